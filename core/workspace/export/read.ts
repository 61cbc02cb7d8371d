import type { Ref, VersionInfo } from '../../analysis/history';
import { unlessBadInput } from '../../errors';
import { inputSide, type Direction } from '../../grammar/grammar';
import type { Metamodel } from '../../model/metamodel';
import type { MultiVersionModel } from '../../model/multi-version';
import { VersionSpace } from '../../versions/space';
import type { Scalar } from '../../versions/values';
import type { Loader } from '../../formats/ecore/load';
import { parseJson } from '../../formats/json/syntax';
import type { ModelFile } from '../../formats/model-files/parse';
import type { ReadProblem } from '../../formats/reader';
import { Lines } from '../../formats/text/lines';
import { ElementReader } from './elements';
import { childrenOf, ExportFile, type Entry } from './entries';
import { AdaptedSide } from './type-graph';

export interface ExportedVersion extends VersionInfo {
  /** Their names, the first parent first. */
  readonly parents: readonly string[];
}

/** A file that `writeExport` has written. Whatever is wrong with it gives an `InputError` with its place. */
export class ExportedHistory {
  readonly name: string;
  /** The name of a built-in grammar, or a path for `load`. */
  readonly grammar: string;
  readonly direction: Direction;
  readonly options: Readonly<Record<string, Scalar>>;
  /** Each after its parents. */
  readonly versions: readonly ExportedVersion[];
  /** The name of the version that was checked out. */
  readonly head: string | undefined;
  /** Gives the grammar and its metamodels, which the export holds. */
  readonly load: Loader;
  private readonly file: ExportFile;
  /** The name of each version, by its `xmi:id`. */
  private readonly names = new Map<string, string>();

  constructor(source: ModelFile) {
    const file = (this.file = new ExportFile(source));
    const { root } = file;
    [this.name, this.grammar] = [file.text(root, 'name'), file.text(root, 'grammar')];
    this.direction = file.choice(root, 'direction', ['forward', 'backward']);
    this.options = this.readOptions();
    this.versions = this.readVersions();
    this.head = file.targets(root, 'head', this.names).at(0);
    const texts = new Map(
      childrenOf(root, 'files').map((it) => [file.text(it, 'path'), file.text(it, 'text')]),
    );
    // The byte order mark overrules the encoding that the text may declare.
    this.load = (path) =>
      texts.has(path) ? new TextEncoder().encode(`\ufeff${texts.get(path)}`) : undefined;
  }

  /** The input of the transformation in all versions, and what had been wrong with its files. */
  read(metamodel: Metamodel): { model: MultiVersionModel; problems: ReadProblem[] } {
    const space = new VersionSpace();
    const { file } = this;
    const { graph } = space;
    for (const { name, parents } of this.versions) graph.addAfter(name, parents);
    const versions = new Map([...this.names].map(([id, name]) => [id, graph.get(name)]));
    const reader = new ElementReader(
      file,
      new AdaptedSide(inputSide(this.direction), metamodel),
      space,
      versions,
    );
    const problems = childrenOf(file.root, 'problems').map((entry): ReadProblem => {
      const [code, hint, path] = ['code', 'hint', 'file'].map((name) => file.optional(entry, name));
      const [line, column] = ['line', 'column'].map((name) => file.number(entry, name));
      return {
        severity: file.choice(entry, 'severity', ['error', 'warning', 'info']),
        code,
        message: file.text(entry, 'message'),
        hint,
        place: path === undefined ? undefined : { file: path, line, column },
        versions: reader.presence(entry),
      };
    });
    return { model: reader.read(), problems };
  }

  private readOptions(): Record<string, Scalar> {
    const { file } = this;
    const json = unlessBadInput(() => parseJson(new Lines(file.optional(file.root, 'options') ?? '{}', '')));
    if (!json) return file.fail(file.root, "its 'options' are not JSON");
    const members = json.kind === 'object' ? json.children! : [];
    return Object.fromEntries(members.map(({ key, value }) => [key!, value ?? '']));
  }

  private readVersions(): ExportedVersion[] {
    const { file, names } = this;
    const entries = childrenOf(file.root, 'versions');
    const parents = new Map<string, string[]>();
    for (const entry of entries) {
      const [id, name] = [entry.id ?? '', file.text(entry, 'name')];
      if (id === '' || names.has(id) || parents.has(name))
        file.fail(entry, 'each version needs an xmi:id and a name of its own');
      names.set(id, name);
      parents.set(name, []);
    }
    if (entries.length === 0) file.fail(file.root, 'it has no versions');
    const listed = new Set<string>();
    return entries.map((entry): ExportedVersion => {
      const name = names.get(entry.id!)!;
      listed.add(name);
      for (const child of new Set(file.targets(entry, 'suc', names))) {
        if (listed.has(child)) file.fail(entry, 'a version must come before its successors');
        parents.get(child)!.push(name);
      }
      const [first] = file.targets(entry, 'firstParent', names);
      return {
        name,
        kind: file.choice(entry, 'kind', ['commit', 'worktree', 'preview']),
        subject: file.optional(entry, 'subject') ?? '',
        author: file.optional(entry, 'author'),
        date: file.number(entry, 'date'),
        refs: childrenOf(entry, 'refs').map((ref) => this.readRef(ref)),
        parents: parents.get(name)!.toSorted((a, b) => Number(b === first) - Number(a === first)),
      };
    });
  }

  private readRef(entry: Entry): Ref {
    const { file } = this;
    const ref = {
      name: file.text(entry, 'name'),
      kind: file.choice(entry, 'kind', ['branch', 'remote', 'tag']),
    };
    return entry.attributes.current === 'true' ? { ...ref, current: true } : ref;
  }
}
