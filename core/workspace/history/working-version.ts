import { WORKTREE } from '../../analysis/history';
import type { Problem } from '../../errors';
import { statesBetween, type FileState } from '../../node/files/versioned';
import type { WorkTree } from '../../node/files/work-tree';
import type { Pipeline } from './pipeline';
import type { PendingUpdate } from './update';

const CONFLICT_MARKER = '<<<<<<<';

/** Keeps the version `WORKTREE` in step with the work tree and with HEAD. */
export class WorkingVersion {
  /** The files that are broken at the moment, each with its last good content. */
  readonly stale = new Map<string, { blob: string; problem: Problem }>();
  /** Set from the start of a change until it has succeeded. */
  private behind = false;
  /** The files that the version had when it was last dropped. */
  private previousFiles?: Map<string, string>;

  constructor(
    readonly workTree: WorkTree,
    private readonly pipeline: Pipeline,
    private readonly pending: PendingUpdate,
  ) {}

  /**
   * For a version that has just been loaded: shows each file that is broken by conflict markers as the parents
   * have it, ours first. That is how it would be shown if the conflict had come while the history was open.
   */
  async setConflictsAside(): Promise<void> {
    const { files, graph, reader, contents } = this.pipeline;
    const version = graph.get(WORKTREE);
    const parents = graph.parents(version);
    if (parents.length === 0) return;
    for (const [path, blob] of statesBetween(files.listing(parents[0]), files.listing(version))) {
      const committed = parents.flatMap((parent) => files.blobAt(parent, path) ?? []);
      if (blob === undefined || committed.length === 0 || committed.includes(blob)) continue;
      const bytes = (await contents.bytes(blob)) ?? new Uint8Array();
      const problem = Buffer.from(bytes).includes(CONFLICT_MARKER) && (await reader.breakage(path, blob));
      if (problem) this.stale.set(path, { blob: committed[0], problem });
    }
    if (this.stale.size > 0) await this.follow(this.pipeline.parentsOf(WORKTREE)!, [...this.stale.keys()]);
  }

  /** Takes the version out of the graph. The next `follow` brings it back. */
  drop(): void {
    const version = this.pipeline.graph.find(WORKTREE);
    if (version === undefined) return;
    this.previousFiles ??= this.pipeline.files.listing(version);
    this.pending.drop(this.pipeline.drop(WORKTREE));
  }

  /**
   * Brings the version onto these parents and up to date. If that fails, it is left equal to its first parent
   * until the next call.
   * @param paths The files that may have changed since the last call.
   */
  async follow(parents: readonly string[], paths: readonly string[]): Promise<void> {
    const { pipeline, workTree } = this;
    const { files, graph } = pipeline;
    if (pipeline.parentsOf(WORKTREE)?.join() !== parents.join()) this.recreate(parents);
    const current = graph.get(WORKTREE);
    const wanted: FileState[] = this.behind
      ? statesBetween(files.listing(current), workTree.listing())
      : paths.map((path) => [path, workTree.blobOf(path)]);
    const changed = new Set(wanted.map(([path]) => path));
    if (this.behind) {
      for (const path of this.stale.keys())
        if (!changed.has(path)) wanted.push([path, workTree.blobOf(path)]);
    }

    this.behind = true;
    const states: FileState[] = [];
    for (const [path, blob] of wanted) {
      const shown = await this.shown(path, blob);
      if (shown !== files.blobAt(current, path)) states.push([path, shown]);
    }
    if (states.length > 0) await this.change(parents, states);
    [this.behind, this.previousFiles] = [false, undefined];
    pipeline.contents.prune((path, blob) => workTree.has(path, blob) || this.stale.get(path)?.blob === blob);
  }

  private async change(parents: readonly string[], states: readonly FileState[]): Promise<void> {
    const { pipeline, pending } = this;
    const { graph, files } = pipeline;
    // Only a leaf can change, and a preview of what it was before is out of date.
    const previews = graph.children(graph.get(WORKTREE)).map((child) => graph.name(child));
    for (const preview of previews) pending.drop(pipeline.drop(preview));
    try {
      pending.change(await pipeline.change(WORKTREE, states));
    } catch (error) {
      // The files are ahead of the model, so the version cannot stay. What it showed is not known any more.
      this.previousFiles ??= new Map([...this.stale].map(([path, { blob }]) => [path, blob]));
      this.recreate(parents);
      this.previousFiles = new Map([...files.listing(graph.get(WORKTREE)), ...this.previousFiles]);
      throw error;
    }
  }

  private recreate(parents: readonly string[]): void {
    this.drop();
    this.pipeline.create(WORKTREE, parents);
    this.pending.add(WORKTREE);
    this.behind = true;
  }

  /** The content to show for a file: the one it has, unless that is broken and replaces a good one. */
  private async shown(path: string, blob: string | undefined): Promise<string | undefined> {
    const { files, graph, reader } = this.pipeline;
    const version = graph.get(WORKTREE);
    const last =
      this.stale.get(path)?.blob ??
      (this.previousFiles ? this.previousFiles.get(path) : files.blobAt(version, path));
    const committed = graph.parents(version).some((parent) => files.blobAt(parent, path) === blob);
    if (blob !== undefined && last !== undefined && blob !== last && !committed) {
      const problem = await reader.breakage(path, blob);
      if (problem && (this.stale.has(path) || !(await reader.breakage(path, last)))) {
        this.stale.set(path, { blob: last, problem });
        return last;
      }
    }
    this.stale.delete(path);
    return blob;
  }
}
