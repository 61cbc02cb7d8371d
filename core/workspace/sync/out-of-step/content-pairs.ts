import { createHash } from 'node:crypto';
import { isLoss } from '../../../analysis/gaps';
import { InputError } from '../../../errors';
import { bySide, inputSide, otherSide, type Side } from '../../../grammar/grammar';
import { isGlob } from '../../../node/files/pattern';
import { diffTrees } from '../../../node/git/trees';
import type { Version } from '../../../versions/graph';
import type { LiveHistory } from '../../history/live-history';
import type { Setup } from '../../setup';
import { declaredId, SingleFile } from '../side-files';
import type { ModelPair } from './verdict';

/** What the input files and the stored file hold in a commit, and in its descendants until one of them changes. */
export interface ContentPair {
  /** The commit that brought these contents. */
  readonly commit: string;
  /** The exclusive or of a hash for each input file, and so 0 if there is none. */
  readonly input: bigint;
  /** The blob of the stored file. */
  readonly stored: string | undefined;
  /** Equal for equal contents. */
  readonly key: string;
  /** That of the commit's first parent, if it is among the versions. */
  readonly previous: ContentPair | undefined;
}

/** The file of `mvtgg.json` that holds the side which a transformation derives, if it names one. */
export function storedFile({ declared, direction, isListed }: Setup): string | undefined {
  const path = declared[otherSide(inputSide(direction))];
  return !isListed || path === undefined || isGlob(path) ? undefined : path;
}

/** The contents of both sides of a transformation in each commit of a history. */
export class ContentPairs {
  readonly storedSide: Side;
  /** The path or glob of each side. */
  readonly paths: Readonly<Record<Side, string>>;
  private readonly byCommit = new Map<string, ContentPair>();

  constructor(
    readonly history: LiveHistory,
    readonly stored: string,
  ) {
    const { direction, pattern } = history.setup;
    this.storedSide = otherSide(inputSide(direction));
    this.paths = bySide((side) => (side === this.storedSide ? stored : pattern.text));
  }

  /** Nothing for a version that is no commit. */
  at(version: Version): ContentPair | undefined {
    return this.byCommit.get(this.history.pipeline.graph.name(version));
  }

  /** Follows the commits of the history. One Git process tells what all new ones do to the stored file. */
  async refresh(): Promise<void> {
    const { byCommit } = this;
    const { graph, files } = this.history.pipeline;
    const { repository, commits } = files;
    if ([...byCommit.keys()].some((commit) => !commits.has(commit))) byCommit.clear();
    const added = graph.list().filter((it) => commits.has(graph.name(it)) && !this.at(it));
    if (!repository || added.length === 0) return;
    const treeOf = (version: Version | undefined): string =>
      version === undefined ? repository.emptyTree : commits.get(graph.name(version))!.tree;
    const trees = added.map((version) => [treeOf(graph.parents(version).at(0)), treeOf(version)] as const);
    const inputChanges = this.inputChanges();
    let index = 0;
    for await (const changes of diffTrees(repository, trees, { paths: [this.stored] })) {
      const version = added[index++];
      const [commit, parent] = [graph.name(version), graph.parents(version).at(0)];
      const previous = parent === undefined ? undefined : this.at(parent);
      const change = changes.find(({ path }) => path === this.stored);
      const input = (previous?.input ?? 0n) ^ (inputChanges.get(version) ?? 0n);
      const stored = change ? change.after : previous?.stored;
      const key = `${input.toString(36)} ${stored}`;
      byCommit.set(commit, previous?.key === key ? previous : { commit, input, stored, key, previous });
    }
  }

  /** Both sides, unless the commit lacks one. Throws an `InputError` if one cannot be read in full. */
  async read({ commit, input, stored }: ContentPair): Promise<ModelPair | undefined> {
    if (input === 0n || stored === undefined) return undefined;
    return this.sides(this.history.pipeline.graph.get(commit), await this.bytes(this.stored, stored));
  }

  /** The input of a version, with a content of the stored file. */
  async sides(version: Version, stored: Uint8Array): Promise<ModelPair> {
    const { history, storedSide } = this;
    const { grammar, pattern } = history.setup;
    const side = otherSide(storedSide);
    const storedSideFile = new SingleFile(this.stored, stored, grammar[storedSide]);
    if (pattern.single !== undefined) {
      const [{ path, blob }] = history.pipeline.files.history.list(version);
      const sideFile = new SingleFile(path, await this.bytes(path, blob), grammar[side]);
      return bySide((it) => (it === side ? sideFile : storedSideFile));
    }
    const { sets } = history.transformation.space;
    const loss = history.problems().find((it) => isLoss(it) && sets.has(it.versions, version));
    if (loss) throw new InputError(loss.message, loss);
    const model = history.transformation.project(version, side);
    return bySide((it) => (it === side ? { model, identifier: declaredId } : storedSideFile));
  }

  async bytes(path: string, blob: string): Promise<Uint8Array> {
    const bytes = await this.history.pipeline.contents.bytes(blob);
    if (bytes) return bytes;
    throw new AbsentError('The repository lacks the content of this file.', { place: { file: path } });
  }

  /** For each version, the hashes of the input files that it gains or loses against its first parent. */
  private inputChanges(): Map<Version, bigint> {
    const { history, space } = this.history.pipeline.files;
    const changes = new Map<Version, bigint>();
    for (const { path, blob, versions } of history.list()) {
      const hash = BigInt(`0x${createHash('sha256').update(`${blob} ${path}`).digest('hex')}`);
      for (const flip of space.sets.flips(versions) as Iterable<Version>)
        changes.set(flip, (changes.get(flip) ?? 0n) ^ hash);
    }
    return changes;
  }
}

/** A partial or damaged clone lacks a content. */
export class AbsentError extends InputError {}
