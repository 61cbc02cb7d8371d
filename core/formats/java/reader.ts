import type { Place, Problem } from '../../errors';
import { groupBy } from '../../lists';
import type { Edit } from '../../model/edits';
import type { Metamodel } from '../../model/metamodel';
import type { Model } from '../../model/model';
import { MultiVersionModel } from '../../model/multi-version';
import { proj } from '../../model/proj';
import type { Task } from '../../task';
import type { Version } from '../../versions/graph';
import { NO_VERSIONS } from '../../versions/sets';
import { VersionSpace, type Holder, type Sweep } from '../../versions/space';
import type { FileChange, FileHistory, FileRevision } from '../file-history';
import type { ModelReader, ReadProblem } from '../reader';
import { editsFor } from './changes';
import { buildGraph } from './graph';
import { NameIndex } from './name-index';
import { EMPTY_OUTLINE, type JavaSyntaxError, type Outline } from './outline';
import type { ParsedFile, PlacedOutline } from './parser';
import { topLevelTypeOf, spanOf } from './locate';
import { JavaSnapshot } from './snapshot';
import { SymbolTable, type CompilationUnit } from './symbols';

/** Gives the outlines of blobs. A blob that the repository lacks is left out. */
export interface Outlines {
  /** From the skeletons and the caches. Similar blobs should be next to each other. */
  quick(blobs: readonly string[], task?: Task): Promise<Map<string, ParsedFile>>;
  /** By a full parse of each. */
  plain(blobs: readonly string[], task?: Task): Promise<Map<string, Outline>>;
  placed(blobs: readonly string[]): Promise<Map<string, PlacedOutline>>;
  dispose(): Promise<void>;
}

/** Reads Java files into the abstract syntax graph of `javaMetamodel`. */
export class JavaReader implements ModelReader, Holder {
  readonly model: MultiVersionModel;
  private readonly table = new SymbolTable();
  /** Built when a type first comes or goes, which a batch run never needs. */
  private nameIndex?: NameIndex;
  private initialIndexSize = 0;
  /** The full parses of the version that was last read alone. The next one usually shares most of them. */
  private lastAlone = new Map<string, Outline>();

  constructor(
    metamodel: Metamodel,
    private readonly files: FileHistory,
    private readonly outlines: Outlines,
  ) {
    this.model = new MultiVersionModel(metamodel, files.space);
    files.space.hold(this);
  }

  get weight(): number {
    return this.table.size + (this.nameIndex?.size ?? 0) - this.initialIndexSize;
  }

  async load(task?: Task): Promise<void> {
    await this.enter(this.files.list(), task);
    buildGraph(this.table, this.model, task);
  }

  async update(version: Version, changes: readonly FileChange[], task?: Task): Promise<Edit[]> {
    const { table } = this;
    const replaced = new Map(changes.toReversed().map(({ path, before }) => [path, before]));
    const current = new Map(changes.map(({ path, after }) => [path, after]));
    const revisions = [...replaced.values(), ...current.values()].filter(
      (revision) => revision !== undefined,
    );
    await this.enter(revisions, task);

    const units = (of: Map<string, FileRevision | undefined>): Map<string, CompilationUnit | undefined> =>
      new Map([...of].map(([path, revision]) => [path, revision && table.unitOf(revision)]));
    const [before, after] = [replaced, current].map((of) => this.snapshot(version, units(of)));
    const edits = editsFor(before, after, current.keys(), (name) => this.mentioning(name));
    after.fragment.storeFingerprints(this.model, version);
    for (const path of current.keys()) table.prune(path, ({ versions }) => versions !== NO_VERSIONS);
    return edits;
  }

  async breakage(path: string, blob: string): Promise<Problem | undefined> {
    const syntaxError = (await this.outlines.quick([blob])).get(blob)?.outline.syntaxError;
    return syntaxError?.severe ? problemOf(syntaxError, path) : undefined;
  }

  problems(): ReadProblem[] {
    const { sets } = this.files.space;
    const problems = new Map<string, ReadProblem>();
    for (const units of this.table.units.values()) {
      for (const { path, outline, revisions } of units) {
        if (!outline.syntaxError) continue;
        const problem = problemOf(outline.syntaxError, path);
        const key = JSON.stringify(problem);
        let versions = problems.get(key)?.versions ?? NO_VERSIONS;
        for (const revision of revisions)
          versions = sets.union(versions, sets.intersect(revision.versions, sets.all));
        if (versions !== NO_VERSIONS) problems.set(key, { ...problem, versions });
      }
    }
    return [...problems.values()];
  }

  declaredIn(version: Version, accepts: (path: string) => boolean): string[] {
    const snapshot = this.snapshot(version);
    const units = [...this.table.units.keys()].filter(accepts).map((path) => snapshot.unitAt(path));
    return units.flatMap((unit) => unit?.types.map(({ symbol }) => snapshot.idOf(symbol)) ?? []);
  }

  async locate(version: Version, ids: readonly string[]): Promise<(Place | undefined)[]> {
    const snapshot = this.snapshot(version);
    const targets = ids.map((id) => {
      const top =
        this.model.find(id, version) === undefined ? undefined : topLevelTypeOf(id, this.table, snapshot);
      return top && { id, top, topId: snapshot.idOf(top), blob: this.files.at(version, top.path)!.blob };
    });
    const files = await this.outlines.placed([...new Set(targets.flatMap((target) => target?.blob ?? []))]);
    return targets.map((target) => {
      const file = target && files.get(target.blob);
      return (
        target && { file: target.top.path, ...(file && spanOf(target.id, target.top, target.topId, file)) }
      );
    });
  }

  async readAlone(version: Version, task?: Task): Promise<Model> {
    const revisions = this.files.list(version);
    const [blobs, known] = [blobsOf(revisions), this.lastAlone];
    const outlines = await this.outlines.plain(
      blobs.filter((blob) => !known.has(blob)),
      task,
    );
    for (const blob of blobs) if (known.has(blob)) outlines.set(blob, known.get(blob)!);
    this.lastAlone = outlines;
    const space = new VersionSpace();
    const only = space.graph.add('alone');
    const table = new SymbolTable();
    for (const { path, blob } of revisions) {
      table.add({ path, blob, versions: space.sets.all }, outlines.get(blob) ?? EMPTY_OUTLINE);
    }
    const model = new MultiVersionModel(this.model.metamodel, space);
    buildGraph(table, model, { signal: task?.signal });
    return proj(model, only);
  }

  /** The file history is swept after this, so its revisions still have their old sets. */
  sweep({ set }: Sweep): void {
    this.table.pruneAll(({ versions }) => set(versions) !== NO_VERSIONS);
    this.nameIndex = undefined;
    this.initialIndexSize = 0;
  }

  async dispose(): Promise<void> {
    this.files.space.release(this);
    await this.outlines.dispose();
  }

  /** Puts the revisions that are new into the symbol table. */
  private async enter(revisions: readonly FileRevision[], task?: Task): Promise<void> {
    const { table } = this;
    const fresh = [...new Set(revisions)].filter((revision) => !table.unitOf(revision));
    const parsed = await this.outlines.quick(blobsOf(fresh), task);
    for (const revision of fresh) {
      const { outline = EMPTY_OUTLINE, fingerprints } = parsed.get(revision.blob) ?? {};
      this.nameIndex?.add(revision.path, outline, table.units.get(revision.path)?.at(-1)?.outline);
      table.add(revision, outline, fingerprints);
    }
  }

  private snapshot(version: Version, units?: Map<string, CompilationUnit | undefined>): JavaSnapshot {
    return new JavaSnapshot(this.table, this.files.space.sets, version, units);
  }

  private mentioning(name: string): readonly string[] {
    if (!this.nameIndex) {
      this.nameIndex = new NameIndex(this.table);
      this.initialIndexSize = this.nameIndex.size;
    }
    return this.nameIndex.of(name);
  }
}

/** The distinct blobs, with those of files of one name together. */
function blobsOf(revisions: readonly FileRevision[]): string[] {
  const byName = groupBy(revisions, ({ path }) => path.slice(path.lastIndexOf('/') + 1));
  return [...new Set([...byName.values()].flat().map(({ blob }) => blob))];
}

function problemOf({ message, span, severe }: JavaSyntaxError, file: string): Problem {
  const hint = severe ? 'Declarations near this place may be missing from the model.' : undefined;
  return { severity: 'warning', code: 'java-syntax', message, place: { file, ...span }, hint };
}
