import type { Commit } from '../git/commits';
import { committedRenames, stepsOf, uncommittedRenames } from '../git/renames';
import type { Repository } from '../git/repository';
import type { Listing, TreeChange } from '../git/trees';
import type { FilePattern } from './pattern';

/**
 * The files of a model, followed through renames.
 *
 * A single file has every name that Git's renames connect to the given one, and a version holds it under the
 * nearest name that it has. So which file a version holds does not depend on which other versions are loaded.
 * A glob holds exactly what it matches. Ids do not depend on paths, so it needs no renames.
 */
export class FileSelection {
  /** The names of a single file, nearest to the given one first. */
  readonly names: string[];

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

  /** Learns the renames made by `commits`, whose parents are among `all`, and those not yet committed on `head`. */
  async follow(
    repository: Repository,
    history: { commits: readonly Commit[]; all: readonly Commit[]; head: string | undefined },
    signal?: AbortSignal,
  ): Promise<void> {
    const { commits, all, head } = history;
    const steps = stepsOf(commits, all);
    const uncommitted = repository.workTree && head ? await uncommittedRenames(repository, head) : [];
    const mayRename = (changes: readonly TreeChange[]): boolean =>
      changes.some(({ path, before, after }) => this.isCandidate(path) && !(before && after));
    // Each name that is found can lead to further ones.
    for (let i = 0; i < this.names.length; i++) {
      const name = this.names[i];
      const committed = await committedRenames(repository, steps, mayRename, { paths: [name], signal });
      for (const { from, to } of [...committed, ...uncommitted].reverse()) {
        const other = to === name ? from : from === name ? to : name;
        if (!this.names.includes(other)) this.names.push(other);
      }
    }
  }
}
