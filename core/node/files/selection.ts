import type { Commit } from '../git/commits';
import { committedRenames, stepsOf, uncommittedRenames, type Rename } from '../git/renames';
import type { Repository } from '../git/repository';
import type { Listing, TreeChange } from '../git/trees';
import type { FilePattern } from './pattern';

/**
 * The files of a model, followed through renames.
 *
 * A single file has every name that Git's renames connect to the given one, and a version holds it under the
 * nearest name that it has. So which file a version holds does not depend on which other versions are loaded.
 * A glob holds exactly what it matches, and renames only tell which of those files are the same.
 */
export class FileSelection {
  /** The names of a single file, nearest to the given one first. */
  readonly names: string[];
  private readonly origins = new Map<string, string>();

  constructor(readonly pattern: FilePattern) {
    this.names = pattern.single === undefined ? [] : [pattern.single];
  }

  get isSingle(): boolean {
    return this.names.length > 0;
  }

  /** Files or folders that hold all candidates, or none if they can be anywhere. */
  get paths(): readonly string[] {
    return this.isSingle ? this.names : this.pattern.folder ? [this.pattern.folder] : [];
  }

  isCandidate(path: string): boolean {
    return this.isSingle ? this.names.includes(path) : this.pattern.matches(path);
  }

  /** The model's files among all those of a version. */
  choose(files: Listing): Listing {
    const paths = this.isSingle
      ? this.names.filter((name) => files.has(name)).slice(0, 1)
      : [...files.keys()].filter(this.pattern.matches);
    return new Map(paths.map((path) => [path, files.get(path)!]));
  }

  /** One name for all the paths of a file. Once given, it never changes. */
  originOf(path: string): string {
    if (this.isSingle) return this.names[0];
    if (!this.origins.has(path)) this.origins.set(path, path);
    return this.origins.get(path)!;
  }

  /** Learns the renames made by `commits`, whose parents are among `all`, and those not yet committed on `head`. */
  async follow(
    repository: Repository,
    history: { commits: readonly Commit[]; all: readonly Commit[]; head: string | undefined },
    signal?: AbortSignal,
  ): Promise<void> {
    const { commits, all, head } = history;
    const steps = stepsOf(commits, all);
    const uncommitted = repository.workTree && head ? await uncommittedRenames(repository, head) : [];
    const renames = async (paths: readonly string[]): Promise<Rename[]> => [
      ...(await committedRenames(repository, steps, (changes) => this.mayRename(changes), { paths, signal })),
      ...uncommitted,
    ];
    if (!this.isSingle) return this.connect(await renames(this.paths));

    // Each name that is found can lead to further ones.
    for (let i = 0; i < this.names.length; i++) {
      const name = this.names[i];
      for (const { from, to } of (await renames([name])).reverse()) {
        const other = to === name ? from : from === name ? to : name;
        if (!this.names.includes(other)) this.names.push(other);
      }
    }
  }

  private mayRename(changes: readonly TreeChange[]): boolean {
    const own = changes.filter(({ path }) => this.isCandidate(path));
    const added = own.some(({ before }) => before === undefined);
    const deleted = own.some(({ after }) => after === undefined);
    return this.isSingle ? added || deleted : added && deleted;
  }

  private connect(renames: readonly Rename[]): void {
    for (const { from, to } of renames) {
      if (this.origins.has(to) || !this.isCandidate(from) || !this.isCandidate(to)) continue;
      this.origins.set(to, this.originOf(from));
    }
  }
}
