import { InputError, type Place, type Problem } from '../../errors';
import { getOrCreate } from '../../lists';
import { editsBetween, type Edit, type Fragment } from '../../model/edits';
import type { Metamodel } from '../../model/metamodel';
import type { Model } from '../../model/model';
import { MultiVersionModel } from '../../model/multi-version';
import { outline } from '../../model/proj';
import type { Task } from '../../task';
import type { Version } from '../../versions/graph';
import { NO_VERSIONS, type VersionSet } from '../../versions/sets';
import type { Holder, Sweep } from '../../versions/space';
import type { FileChange, FileHistory, FileRevision } from '../file-history';
import type { Contents, ModelReader, ReadProblem } from '../reader';
import { Schema } from '../xmi/schema';
import { assemble, modelOf } from './assemble';
import type { ModelDocument } from './document';
import { FileSet, type ModelPiece, type PieceChanges } from './file-set';
import { MultiVersionBuilder } from './multi-version-builder';
import { readDocument } from './detect';
import { unreadable } from './parse';
import { FileStates } from './file-states';
import { HREF } from './format-attributes';

/** Reads a history of model files, each in any format that has a `syntax`. */
export function openModelReader(metamodel: Metamodel, files: FileHistory, contents: Contents): ModelReader {
  return new HistoryReader(new MultiVersionModel(metamodel, files.space), files, contents);
}

/** The files of the version that was last asked about, linked, and the content that each of them has. */
interface LinkedVersion {
  readonly set: FileSet;
  readonly blobs: Map<string, string>;
}

class HistoryReader implements ModelReader, Holder {
  private readonly schema: Schema;
  /** By their text and place. */
  private readonly found = new Map<string, { problem: Problem; versions: VersionSet }>();
  private readonly edited: LinkedVersion;
  private readonly viewed: LinkedVersion;
  /** The content last checked for breakage, which an update usually asks for next. */
  private checked?: { blob: string; document: ModelDocument };

  constructor(
    readonly model: MultiVersionModel,
    private readonly files: FileHistory,
    private readonly contents: Contents,
  ) {
    this.schema = new Schema(model.metamodel);
    [this.edited, this.viewed] = [this.emptyVersion(), this.emptyVersion()];
    model.space.hold(this);
  }

  get weight(): number {
    return this.found.size;
  }

  async load(task?: Task): Promise<void> {
    const states = new FileStates(this.files);
    const builder = new MultiVersionBuilder(this.model);
    const problems = new Map<string, { problem: Problem; all: VersionSet[] }>();
    const began = new Map<ModelPiece, number>();
    const retire = (piece: ModelPiece, end: number): void => {
      const first = began.get(piece)!;
      began.delete(piece);
      if (piece.nodes.length + piece.edges.length + piece.problems.length === 0) return;
      const versions = states.versions(first, end);
      builder.add(piece, versions);
      for (const problem of piece.problems) {
        const key = JSON.stringify(problem);
        getOrCreate(problems, key, () => ({ problem, all: [] })).all.push(versions);
      }
    };

    const set = new FileSet(this.schema);
    let state = 0;
    for await (const changes of this.documentsOf(states.steps, task)) {
      const { removed, added } = set.change(changes);
      for (const piece of removed) retire(piece, state);
      for (const piece of added) began.set(piece, state);
      state++;
      task?.onProgress?.({ phase: 'Reading models', done: state, total: states.steps.length });
    }
    for (const piece of set.pieces()) retire(piece, state);
    builder.finish();
    for (const [key, { problem, all }] of problems) {
      this.found.set(key, { problem, versions: this.model.space.sets.unionOf(all) });
    }
  }

  async update(version: Version, changes: readonly FileChange[], task?: Task): Promise<Edit[]> {
    if (changes.length === 0) return [];
    const { edited } = this;
    const revisions = this.files.list(version);
    const before = new Map(revisions.map(({ path, blob }) => [path, blob]));
    for (const { path, before: old } of changes.toReversed()) {
      if (old) before.set(path, old.blob);
      else before.delete(path);
    }
    const continues =
      before.size === edited.blobs.size &&
      [...before].every(([path, blob]) => edited.blobs.get(path) === blob);
    const { removed, added } = await this.advance(edited, revisions, task);
    const pieces = edited.set.pieces();
    this.replaceProblems(
      version,
      pieces.flatMap(({ problems }) => problems),
    );
    if (!continues) return editsBetween(this.held(version), assemble(pieces));
    // A proxy that an unchanged file refers to stays, even if the changed files no longer refer to it.
    const fresh = new Set(added);
    const shared = edited.set
      .files()
      .flatMap(({ own, linked, document }) =>
        (document.mayListProxies ? [own!, linked!] : [linked!]).filter((piece) => !fresh.has(piece)),
      )
      .map((piece) => ({ ...piece, nodes: piece.nodes.filter(({ attrs }) => HREF in attrs), edges: [] }));
    return editsBetween(assemble([...removed, ...shared]), assemble([...added, ...shared]));
  }

  async breakage(path: string, blob: string): Promise<Problem | undefined> {
    const document = (await this.read([{ path, blob }])).get(blob)!;
    this.checked = { blob, document };
    return document.breakage && { ...document.breakage, place: { ...document.breakage.place, file: path } };
  }

  problems(): ReadProblem[] {
    const { sets } = this.model.space;
    return [...this.found.values()]
      .map(({ problem, versions }) => ({ ...problem, versions: sets.intersect(versions, sets.all) }))
      .filter(({ versions }) => versions !== NO_VERSIONS);
  }

  async locate(version: Version, ids: readonly string[]): Promise<(Place | undefined)[]> {
    await this.advance(this.viewed, this.files.list(version));
    return ids.map((id) => {
      const found = this.viewed.set.find(id);
      return found && { ...found.file.document.place(found.node), file: found.file.path };
    });
  }

  async readAlone(version: Version, task?: Task): Promise<Model> {
    const revisions = this.files.list(version);
    const documents = new Map<string, ModelDocument>();
    for await (const [blob, document] of this.parse(revisions, task)) documents.set(blob, document);
    const set = new FileSet(this.schema);
    set.change(revisions.map(({ path, blob }) => [path, documents.get(blob)]));
    return modelOf(set.pieces(), this.model.metamodel.name);
  }

  dispose(): Promise<void> {
    this.model.space.release(this);
    return Promise.resolve();
  }

  sweep({ set }: Sweep): void {
    for (const [key, entry] of this.found) {
      if ((entry.versions = set(entry.versions)) === NO_VERSIONS) this.found.delete(key);
    }
  }

  private emptyVersion(): LinkedVersion {
    return { set: new FileSet(this.schema), blobs: new Map() };
  }

  /** Parses each distinct content once, in the order given. */
  private async *parse(
    revisions: readonly Content[],
    task?: Task,
  ): AsyncGenerator<[string, ModelDocument], void> {
    const paths = new Map(revisions.map(({ blob, path }) => [blob, path]));
    if (paths.size === 0) return;
    for await (const batch of this.contents.read([...paths.keys()], task)) {
      for (const { blob, bytes } of batch) {
        task?.signal?.throwIfAborted();
        const path = paths.get(blob)!;
        const lacking = (): InputError =>
          new InputError('The repository lacks the content of this file.', { place: { file: path } });
        yield [blob, bytes ? readDocument({ path, bytes }, this.schema) : unreadable(path, lacking())];
      }
    }
  }

  /** The documents for each step of the `FileStates`. Each is held from the first step that needs it to the last. */
  private async *documentsOf(
    steps: FileStates['steps'],
    task?: Task,
  ): AsyncGenerator<[string, ModelDocument | undefined][]> {
    const needed = steps.flatMap((step) => [...step.values()].filter((revision) => revision !== undefined));
    const lastUse = new Map(needed.map(({ blob }, i) => [blob, i]));
    const parsed = this.parse(needed, task);
    const held = new Map<string, ModelDocument>();
    let use = 0;
    try {
      for (const step of steps) {
        const changes: [string, ModelDocument | undefined][] = [];
        for (const [path, revision] of step) {
          if (revision && !held.has(revision.blob)) held.set(...(await parsed.next()).value!);
          changes.push([path, revision && held.get(revision.blob)]);
          if (revision && lastUse.get(revision.blob) === use++) held.delete(revision.blob);
        }
        yield changes;
      }
    } finally {
      await parsed.return();
    }
  }

  /** Like `parse`, but takes the documents that are at hand. */
  private async read(revisions: readonly Content[], task?: Task): Promise<Map<string, ModelDocument>> {
    const documents = new Map(this.checked ? [[this.checked.blob, this.checked.document]] : []);
    for (const { set, blobs } of [this.edited, this.viewed]) {
      for (const { path, document } of set.files()) documents.set(blobs.get(path)!, document);
    }
    const missing = revisions.filter(({ blob }) => !documents.has(blob));
    for await (const [blob, document] of this.parse(missing, task)) documents.set(blob, document);
    return documents;
  }

  /** Changes linked files to those of a version. They are compared after the `await`, so calls may overlap. */
  private async advance(
    { set, blobs }: LinkedVersion,
    revisions: readonly FileRevision[],
    task?: Task,
  ): Promise<PieceChanges> {
    const documents = await this.read(revisions, task);
    const changes = new Map<string, ModelDocument | undefined>(
      [...blobs.keys()].map((path) => [path, undefined]),
    );
    for (const { path, blob } of revisions) {
      if (blobs.get(path) === blob) changes.delete(path);
      else changes.set(path, documents.get(blob));
    }
    blobs.clear();
    for (const { path, blob } of revisions) blobs.set(path, blob);
    return set.change(changes);
  }

  /** A version as the model has it now. */
  private held(version: Version): Fragment {
    const { model } = this;
    const { nodes, edges } = outline(model, version);
    return {
      nodes: nodes.map((node) => model.plainNode(node, version)),
      edges: edges.map((edge) => ({ ...model.plainEdge(edge), position: model.positionIn(edge, version) })),
    };
  }

  private replaceProblems(version: Version, problems: readonly Problem[]): void {
    const { sets } = this.model.space;
    const only = sets.only(version);
    for (const entry of this.found.values()) entry.versions = sets.subtract(entry.versions, only);
    for (const problem of problems) {
      const key = JSON.stringify(problem);
      this.found.set(key, {
        problem,
        versions: sets.union(this.found.get(key)?.versions ?? NO_VERSIONS, only),
      });
    }
  }
}

type Content = Pick<FileRevision, 'path' | 'blob'>;
