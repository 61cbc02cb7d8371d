import type { Step, VersionChange } from '../../engine/steps';
import { Transformation } from '../../engine/transformation';
import type { ModelReader } from '../../formats/reader';
import type { Task } from '../../task';
import type { VersionGraph } from '../../versions/graph';
import type { BlobStore } from '../../node/files/contents';
import type { FileState, VersionedFiles } from '../../node/files/versioned';
import type { Commit } from '../../node/git/commits';
import type { Setup } from '../setup';

/** The files, the model read from them and its transformation, changed together so that they stay in step. */
export class Pipeline {
  private constructor(
    readonly files: VersionedFiles,
    readonly contents: BlobStore,
    readonly reader: ModelReader,
    readonly transformation: Transformation,
    /** How long the engine took for the first run, in milliseconds. */
    readonly transformTime: number,
  ) {}

  /** Reads and transforms all versions of the files jointly. */
  static async run(
    setup: Setup,
    files: VersionedFiles,
    contents: BlobStore,
    task: Task = {},
  ): Promise<Pipeline> {
    const reader = await setup.openReader(files, contents);
    try {
      await reader.load(task);
      const { grammar, direction, options } = setup;
      const start = performance.now();
      const transformation = Transformation.run(grammar, reader.model, { ...task, direction, options });
      return new Pipeline(files, contents, reader, transformation, performance.now() - start);
    } catch (error) {
      await reader.dispose();
      throw error;
    }
  }

  get graph(): VersionGraph {
    return this.transformation.space.graph;
  }

  /** Adds commits, listed parents first, one by one. Each is added wholly or not at all. */
  async addCommits(commits: readonly Commit[], task: Task, onAdded?: (id: string) => void): Promise<void> {
    let done = 0;
    for await (const [commit, changes] of this.files.changesOf(commits, task)) {
      task.signal?.throwIfAborted();
      this.create(commit.id, this.files.parentsOf(commit));
      this.files.commits.set(commit.id, commit);
      try {
        await this.fill(
          commit.id,
          changes.map(({ path, after }) => [path, after]),
        );
      } catch (error) {
        this.drop(commit.id);
        throw error;
      }
      onAdded?.(commit.id);
      task.onProgress?.({ phase: 'Adding commits', done: ++done, total: commits.length });
    }
  }

  /** Adds a version that equals its first parent. */
  create(name: string, parents: readonly string[]): void {
    this.transformation.applyQuietly([{ kind: 'createVersion', name, parents: [...parents] }]);
  }

  /** Changes files in a leaf version. If this fails, the version is out of step and has to be dropped. */
  async change(name: string, states: Iterable<FileState>): Promise<VersionChange[]> {
    return this.transformation.apply(await this.stepsFor(name, states));
  }

  /** Like `change`, for a new version, whose changes nobody asks for. */
  async fill(name: string, states: Iterable<FileState>): Promise<void> {
    this.transformation.applyQuietly(await this.stepsFor(name, states));
  }

  /** Discards a version and all that descend from it, and returns their names. */
  drop(name: string): string[] {
    const { graph } = this;
    const dropped: string[] = [];
    for (const path = graph.find(name) === undefined ? [] : [name]; path.length > 0;) {
      const child = graph.children(graph.get(path[path.length - 1])).at(-1);
      if (child !== undefined) {
        path.push(graph.name(child));
        continue;
      }
      const leaf = path.pop()!;
      this.transformation.discard(leaf);
      this.files.commits.delete(leaf);
      dropped.push(leaf);
    }
    return dropped;
  }

  /** The names of a version's parents, or nothing if there is no such version. */
  parentsOf(name: string): string[] | undefined {
    const version = this.graph.find(name);
    return version && this.graph.parents(version).map((parent) => this.graph.name(parent));
  }

  async dispose(): Promise<void> {
    await Promise.all([this.reader.dispose(), this.contents.close()]);
  }

  private async stepsFor(name: string, states: Iterable<FileState>): Promise<Step[]> {
    const version = this.graph.get(name);
    const changes = this.files.set(version, states);
    const edits = changes.length === 0 ? [] : await this.reader.update(version, changes);
    return edits.map((edit) => ({ ...edit, version: name }));
  }
}
