import { join, posix } from 'node:path';
import { WORKTREE, type GitMerge, type History, type VersionInfo } from '../../analysis/history';
import type { Transformation } from '../../engine/transformation';
import { InputError, type Place } from '../../errors';
import type { ReadProblem } from '../../formats/reader';
import type { Task } from '../../task';
import type { Version } from '../../versions/graph';
import { NO_VERSIONS } from '../../versions/sets';
import { isFolder } from '../../node/files/disk';
import { tryMerge } from '../../node/git/merge-tree';
import { checkedOut, sameRefs } from '../../node/git/refs';
import type { Loaded } from './load';
import type { Pipeline } from './pipeline';
import { CONFIGURATION_FILE } from '../configuration/transformations';
import type { Setup } from '../setup';
import { PendingUpdate, type Update } from './update';
import { listVersions, notVersioned, noWorkTree, type VersionChoice, type VersionList } from './versions';
import { WorkingVersion } from './working-version';

/** With more changed paths than this, one look at everything is the cheaper. */
const MAX_PATHS = 64;

/** A transformation of all versions that follows Git, the disk and unsaved editors. Updates run one at a time. */
export class LiveHistory implements History {
  /** How long the first run took, in milliseconds. */
  readonly ms: { readonly read: number; readonly transform: number };
  /** @internal */
  readonly pipeline: Pipeline;
  private readonly pending = new PendingUpdate();
  private readonly working?: WorkingVersion;
  private versions: VersionList;
  /** Commits that were asked for by name, and stay whether or not a branch holds them. */
  private readonly extra = new Set<string>();
  private queue: Promise<unknown> = Promise.resolve();
  private disposed = false;

  /** @internal */
  static async of(setup: Setup, choice: VersionChoice, loaded: Loaded): Promise<LiveHistory> {
    const history = new LiveHistory(setup, choice, loaded);
    try {
      await history.update(async () => history.working?.setConflictsAside());
      return history;
    } catch (error) {
      await history.dispose();
      throw error;
    }
  }

  private constructor(
    /** @internal */
    readonly setup: Setup,
    private readonly choice: VersionChoice,
    { pipeline, versions, workTree, ms }: Loaded,
  ) {
    [this.pipeline, this.versions, this.ms] = [pipeline, versions, ms];
    this.working = workTree && new WorkingVersion(workTree, pipeline, this.pending);
  }

  get name(): string {
    return this.setup.name;
  }

  get transformation(): Transformation {
    return this.pipeline.transformation;
  }

  get head(): Version | undefined {
    const { head } = this.versions.refs;
    return head === undefined ? undefined : this.pipeline.graph.find(head);
  }

  get staleFiles(): string[] {
    return [...(this.working?.stale.keys() ?? [])];
  }

  info(version: Version): VersionInfo {
    const name = this.pipeline.graph.name(version);
    if (name === WORKTREE) return { name, kind: 'worktree', subject: 'Working tree', refs: [] };
    const commit = this.pipeline.files.commits.get(name);
    if (!commit) return { name, kind: 'preview', subject: name, refs: [] };
    const { subject, author, date } = commit;
    return { name, kind: 'commit', subject, author, date, refs: this.versions.refs.refs.get(name) ?? [] };
  }

  problems(): ReadProblem[] {
    const { reader, contents, files, graph } = this.pipeline;
    const { sets } = this.transformation.space;
    const missing = contents.missing.size === 0 ? [] : files.history.list();
    const worktree = graph.find(WORKTREE);
    const stale = [...(this.working?.stale.values() ?? [])].map(({ problem }) => problem);
    const problems: ReadProblem[] = [
      ...reader.problems(),
      ...missing.filter(({ blob }) => contents.missing.has(blob)).map(missingBlob),
      ...[...stale, ...(this.working?.workTree.unreadable.values() ?? [])].map((problem) => ({
        ...problem,
        versions: worktree === undefined ? NO_VERSIONS : sets.only(worktree),
      })),
    ];
    return problems
      .map((problem) => ({ ...problem, versions: sets.intersect(problem.versions, sets.all) }))
      .filter(({ versions }) => versions !== NO_VERSIONS);
  }

  changedFiles(a: Version, b: Version): string[] {
    const { files, graph } = this.pipeline;
    const [inA, inB] = [a, b].map((version) => this.transformation.space.sets.tester(version));
    const changed = files.history.list().filter(({ versions }) => inA(versions) !== inB(versions));
    const stale = [a, b].some((version) => graph.name(version) === WORKTREE) ? this.staleFiles : [];
    return [...new Set([...changed.map(({ path }) => path), ...stale])];
  }

  cutAt(version: Version): 'shallow' | 'range' | undefined {
    const { commits } = this.pipeline.files;
    const commit = commits.get(this.pipeline.graph.name(version));
    if (commit?.parents.length === 0 && this.versions.refs.shallow.includes(commit.id)) return 'shallow';
    return commit?.parents.some((parent) => !commits.has(parent)) ? 'range' : undefined;
  }

  async gitMerge(ours: Version, theirs: Version): Promise<GitMerge | undefined> {
    const { files, graph } = this.pipeline;
    const [a, b] = [graph.name(ours), graph.name(theirs)];
    const areCommits = files.commits.has(a) && files.commits.has(b);
    return areCommits && files.repository ? tryMerge(files.repository, a, b) : undefined;
  }

  declaredIn(version: Version, accepts: (path: string) => boolean): string[] | undefined {
    return this.pipeline.reader.declaredIn?.(version, accepts);
  }

  locate(version: Version, ids: readonly string[]): Promise<(Place | undefined)[]> {
    return this.pipeline.reader.locate(version, ids);
  }

  /** The content of one of the model's files in a version. For `WORKTREE` it is what the model shows. */
  async fileAt(version: Version, path: string): Promise<Uint8Array | undefined> {
    const { files, contents } = this.pipeline;
    const { names } = files.selection;
    const revision = names.includes(path)
      ? files.history.list(version).at(0)
      : files.history.at(version, path);
    return revision && contents.bytes(revision.blob);
  }

  /** The version for any Git revision, `WORKTREE` or a version's name. A commit that is not loaded is added. */
  resolve(revision: string): Promise<Version> {
    return this.exclusive(async () => {
      const { graph, files } = this.pipeline;
      const { repository } = files;
      const named = graph.find(revision);
      if (named !== undefined) return named;
      if (revision === WORKTREE) {
        if (!repository?.workTree) throw noWorkTree();
        throw new InputError('WORKTREE is not among the chosen versions.', { hint: 'Add it to --revs.' });
      }
      if (!repository) throw notVersioned(revision);
      const commit = await repository.commit(revision);
      if (graph.find(commit) === undefined) {
        this.extra.add(commit);
        await this.followGit({});
      }
      return graph.get(commit);
    });
  }

  /** Looks at the refs, HEAD, MERGE_HEAD and the work tree again, and adds and drops versions to match. */
  refresh(task: Task = {}): Promise<Update> {
    return this.update(() => this.followGit(task));
  }

  /** Reads these files or folders from disk again. Paths are relative to the workspace's root. */
  filesChanged(paths: readonly string[]): Promise<Update> {
    return this.update(async () => {
      if (!this.working || paths.length === 0) return;
      const everything =
        this.setup.followsRenames ||
        paths.length > MAX_PATHS ||
        paths.some((path) => /(^|\/)(\.gitignore|\.\.?|)$|^(\.\.)?\//.test(path));
      await this.followRenames([]);
      await this.followWorkTree(await this.working.workTree.scan(everything ? undefined : paths));
    });
  }

  /** Lets an editor's text stand for a file, or without a text lets the file count again. */
  setUnsaved(path: string, text: string | undefined): Promise<Update> {
    return this.update(async () => {
      if (!this.working || !this.pipeline.files.selection.isCandidate(path)) return;
      await this.working.workTree.setUnsaved(path, text);
      await this.followWorkTree([path]);
    });
  }

  /** What a change to a file or folder calls for: `filesChanged`, or opening the workspace again. */
  affects(path: string): 'model' | 'configuration' | undefined {
    const name = posix.basename(path);
    if (name === CONFIGURATION_FILE || this.setup.files.has(path)) return 'configuration';
    if (!this.working || /(^|\/)\.git(\/|$)/.test(path)) return undefined;
    const { workTree } = this.working;
    const concerned =
      name === '.gitignore' ||
      this.pipeline.files.selection.isCandidate(path) ||
      workTree.holdsFilesIn(path) ||
      isFolder(join(workTree.root, path));
    return concerned ? 'model' : undefined;
  }

  /** Runs `work` while no update is under way. It must not wait for another call that is queued here. */
  exclusive<T>(work: () => T | Promise<T>): Promise<T> {
    const result = this.queue.then(() => {
      if (this.disposed) throw new Error('The history has been disposed.');
      return work();
    });
    this.queue = result.catch(() => {});
    return result;
  }

  /** Ends Git and the worker threads, once the queued updates are done. */
  async dispose(): Promise<void> {
    this.queue = this.queue.then(async () => {
      if (this.disposed) return;
      this.disposed = true;
      await this.pipeline.dispose();
    });
    await this.queue;
  }

  private update(work: () => Promise<void>): Promise<Update> {
    return this.exclusive(() => work().then(() => this.pending.take()));
  }

  private async followGit(task: Task): Promise<void> {
    const { pipeline, pending, working, versions: previous } = this;
    const { repository, commits: loaded } = pipeline.files;
    const since = { extra: [...this.extra], previous, signal: task.signal };
    this.versions = await listVersions(repository, this.choice, since);
    pending.refsChanged ||= !sameRefs(previous.refs, this.versions.refs);

    // A commit also has to go if it has gained or lost a parent, as at the edge of a range or a shallow clone.
    const wanted = new Map(this.versions.commits.map((commit) => [commit.id, commit]));
    const obsolete = [...loaded.keys()].filter((id) => {
      const parents = wanted.get(id)?.parents.filter((parent) => wanted.has(parent));
      return !parents || [...new Set(parents)].join() !== pipeline.parentsOf(id)!.join();
    });
    let changed: string[] = [];
    try {
      if (obsolete.length > 0) working?.drop();
      for (const id of obsolete) pending.drop(pipeline.drop(id));
      const added = this.versions.commits.filter(({ id }) => !loaded.has(id));
      await this.followRenames(added, task.signal);
      await pipeline.addCommits(added, task, (id) => pending.add(id));
      changed = (await working?.workTree.scan()) ?? [];
    } finally {
      await this.followWorkTree(changed);
    }
  }

  private async followRenames(commits: VersionList['commits'], signal?: AbortSignal): Promise<void> {
    const { repository, selection } = this.pipeline.files;
    if (!repository || !this.setup.followsRenames) return;
    const { commits: all, refs } = this.versions;
    await selection.follow(repository, { commits, all, head: refs.head }, signal);
  }

  private async followWorkTree(paths: readonly string[]): Promise<void> {
    const parents = checkedOut(this.versions.refs).filter((id) => this.pipeline.files.commits.has(id));
    await this.working?.follow(parents, paths);
  }
}

function missingBlob({ path, versions }: { path: string; versions: ReadProblem['versions'] }): ReadProblem {
  return {
    severity: 'warning',
    code: 'missing-blob',
    message: 'The repository lacks the content of this file, so it is left out.',
    place: { file: path },
    hint: 'mvtgg never fetches. Complete a partial clone, or run git fsck on a damaged one.',
    versions,
  };
}
