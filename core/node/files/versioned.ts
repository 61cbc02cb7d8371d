import { FileHistory, type FileChange } from '../../formats/file-history';
import { append, getOrCreate } from '../../lists';
import type { Task } from '../../task';
import type { Version } from '../../versions/graph';
import { NO_VERSIONS } from '../../versions/sets';
import { VersionSpace } from '../../versions/space';
import type { Commit } from '../git/commits';
import type { Repository } from '../git/repository';
import { diffTrees, type Listing, type TreeChange } from '../git/trees';
import type { FileSelection } from './selection';

/** A path with its new blob, or without one if it is deleted. */
export type FileState = readonly [path: string, blob: string | undefined];

/** The selected files of a repository in all versions. */
export class VersionedFiles {
  readonly space = new VersionSpace();
  /** The commits that are among the versions, by id. */
  readonly commits = new Map<string, Commit>();
  /** What a reader sees. */
  readonly history = new FileHistory(this.space);
  /** For a single file, each of its names, also where a nearer name hides it. */
  private readonly candidates: FileHistory;

  constructor(
    readonly repository: Repository | undefined,
    readonly selection: FileSelection,
  ) {
    this.candidates = selection.isSingle ? new FileHistory(this.space) : this.history;
  }

  /** Fills the empty history with commits, listed parents first. No version is ever listed in full. */
  async load(commits: readonly Commit[], task: Task = {}): Promise<void> {
    const { graph, sets } = this.space;
    // A change against the first parent is a flip in the version sets of both the old and the new content.
    const flips = new Map<string, Map<string, Version[]>>();
    let done = 0;
    for await (const [commit, changes] of this.changesOf(commits, task)) {
      const version = graph.addAfter(commit.id, this.parentsOf(commit));
      this.commits.set(commit.id, commit);
      for (const { path, before, after } of changes) {
        const byBlob = getOrCreate(flips, path, () => new Map());
        for (const blob of [before, after]) if (blob !== undefined) append(byBlob, blob, version);
      }
      task.onProgress?.({ phase: 'Reading the history', done: ++done, total: commits.length });
    }
    for (const [path, byBlob] of flips) {
      for (const [blob, versions] of byBlob) this.candidates.add(path, blob, sets.flippedAt(versions));
    }
    let taken = NO_VERSIONS;
    for (const name of this.selection.names) {
      for (const { blob, versions } of this.candidates.revisionsOf(name)) {
        const shown = sets.subtract(versions, taken);
        if (shown !== NO_VERSIONS) this.history.add(name, blob, shown);
        taken = sets.union(taken, versions);
      }
    }
  }

  /** The parents of a commit that are among the versions. */
  parentsOf(commit: Commit): string[] {
    return commit.parents.filter((parent) => this.commits.has(parent));
  }

  /** Streams what new commits change against their first parent among the versions, or else against nothing. */
  async *changesOf(commits: readonly Commit[], { signal }: Task): AsyncGenerator<[Commit, TreeChange[]]> {
    const { repository, selection } = this;
    if (!repository) return;
    const added = new Map(commits.map((commit) => [commit.id, commit]));
    const treeOf = (id: string): string | undefined => (added.get(id) ?? this.commits.get(id))?.tree;
    const pairs = commits.map(
      ({ parents, tree }) => [parents.map(treeOf).find(Boolean) ?? repository.emptyTree, tree] as const,
    );
    let index = 0;
    for await (const changes of diffTrees(repository, pairs, { paths: selection.paths, signal })) {
      yield [commits[index++], changes.filter(({ path }) => selection.isCandidate(path))];
    }
  }

  blobAt(version: Version, path: string): string | undefined {
    return this.candidates.at(version, path)?.blob;
  }

  listing(version: Version): Listing {
    return new Map(this.candidates.list(version).map(({ path, blob }) => [path, blob]));
  }

  /** Changes files in a leaf version, and returns what that changes for a reader. */
  set(version: Version, states: Iterable<FileState>): FileChange[] {
    const changes = [...states].map(([path, blob]) => this.candidates.set(version, path, blob));
    if (!this.selection.isSingle) return changes.filter((change) => change !== undefined);
    const chosen = this.selection.choose(this.listing(version));
    return this.selection.names
      .map((name) => this.history.set(version, name, chosen.get(name)))
      .filter((change) => change !== undefined);
  }
}

/** The states that turn one listing into another. */
export function statesBetween(before: Listing, after: Listing): FileState[] {
  const deleted = [...before.keys()].filter((path) => !after.has(path));
  const changed = [...after].filter(([path, blob]) => before.get(path) !== blob);
  return [...deleted.map((path) => [path, undefined] as const), ...changed];
}
