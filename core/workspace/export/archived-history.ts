import type { History, VersionInfo } from '../../analysis/history';
import { Transformation } from '../../engine/transformation';
import { InputError, type Place } from '../../errors';
import { ExportedHistory } from './read';
import type { ReadProblem } from '../../formats/reader';
import { inputSide } from '../../grammar/grammar';
import { suggest } from '../../suggest';
import type { Task } from '../../task';
import type { Version } from '../../versions/graph';
import type { TransformationChoice } from '../configuration/choice';
import { diskLoader, loadGrammar } from '../grammars';

/** A revision is a name, and then steps to parents. */
const REVISION = /^(.*?)((?:[~^]\d*)*)$/s;
const SHORTEST_HASH = 4;

/** A history that `mvtgg export` has written, in place of its repository. It has no files to follow. */
export class ArchivedHistory implements History {
  readonly staleFiles = [];
  private readonly infos: ReadonlyMap<string, VersionInfo>;

  private constructor(
    private readonly exported: ExportedHistory,
    readonly transformation: Transformation,
    private found: ReadProblem[],
    /** How long reading and transforming took, in milliseconds. */
    readonly ms: { readonly read: number; readonly transform: number },
  ) {
    this.infos = new Map(exported.versions.map((info) => [info.name, info]));
    transformation.space.hold({
      weight: 0,
      sweep: ({ set }) => (this.found = this.found.map((it) => ({ ...it, versions: set(it.versions) }))),
    });
  }

  /** Transforms an export again: with the grammar that it holds, unless another is chosen. */
  static open(
    file: string,
    choice: Pick<TransformationChoice, 'grammar' | 'options'> = {},
    task: Task = {},
  ): ArchivedHistory {
    const start = performance.now();
    const bytes = diskLoader()(file);
    if (!bytes) throw new InputError(`There is no file '${file}'.`);
    const exported = new ExportedHistory({ path: file, bytes });
    const isOwn = choice.grammar === undefined;
    const grammar = isOwn ? loadGrammar(exported.grammar, exported.load) : loadGrammar(choice.grammar);
    const { direction } = exported;
    const { model, problems } = exported.read(grammar[inputSide(direction)]);
    const read = performance.now() - start;
    const options = { ...(isOwn && exported.options), ...choice.options };
    const transformation = Transformation.run(grammar, model, { ...task, direction, options });
    const ms = { read, transform: performance.now() - start - read };
    return new ArchivedHistory(exported, transformation, problems, ms);
  }

  get name(): string {
    return this.exported.name;
  }

  get head(): Version | undefined {
    const { head } = this.exported;
    return head === undefined ? undefined : this.transformation.space.graph.find(head);
  }

  info(version: Version): VersionInfo {
    const name = this.transformation.space.graph.name(version);
    return this.infos.get(name) ?? { name, kind: 'preview', subject: name, refs: [] };
  }

  problems(): ReadProblem[] {
    return [...this.found];
  }

  locate(_: Version, ids: readonly string[]): Promise<(Place | undefined)[]> {
    return Promise.resolve(ids.map(() => undefined));
  }

  /** The version for a name, a branch, a tag, the start of a hash or `HEAD`, each with `~N` and `^N` after it. */
  resolve(revision: string): Promise<Version> {
    return this.exclusive(() => {
      const { graph } = this.transformation.space;
      const [, name, steps] = REVISION.exec(revision)!;
      let version = this.named(name);
      for (const [, kind, digits] of steps.matchAll(/([~^])(\d*)/g)) {
        const number = Number(digits || 1);
        const [times, parent] = kind === '~' ? [number, 0] : [Math.min(number, 1), number - 1];
        for (let i = 0; i < times && version !== undefined; i++) version = graph.parents(version).at(parent);
      }
      if (version !== undefined) return version;
      const names = this.exported.versions.flatMap(({ refs }) => refs.map((ref) => ref.name));
      throw new InputError(`The export has no version '${revision}'.`, {
        hint: this.named(name) === undefined ? suggest(name, names) : undefined,
      });
    });
  }

  async exclusive<T>(work: () => T | Promise<T>): Promise<T> {
    return work();
  }

  dispose(): Promise<void> {
    return Promise.resolve();
  }

  private named(name: string): Version | undefined {
    if (name === 'HEAD') return this.head;
    const { versions } = this.exported;
    const byHash = versions.filter((info) => name.length >= SHORTEST_HASH && info.name.startsWith(name));
    const byRef = versions.find(({ refs }) => refs.some((ref) => ref.name === name));
    const meant = byRef ?? (byHash.length === 1 ? byHash[0] : undefined);
    const { graph } = this.transformation.space;
    return graph.find(name) ?? (meant && graph.find(meant.name));
  }
}
