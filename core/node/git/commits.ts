import type { GitInput } from './program';
import type { Repository } from './repository';

export interface Commit {
  readonly id: string;
  readonly tree: string;
  /** All its parents, also those that are not among the versions. */
  readonly parents: readonly string[];
  readonly author: string;
  /** Milliseconds since 1970. */
  readonly date: number;
  readonly subject: string;
}

const LISTING = ['--topo-order', '--reverse', '--encoding=UTF-8', '--format=%T%x00%P%x00%aN%x00%at%x00%s'];

/** What `git rev-list` selects with these arguments, each commit after its parents. */
export async function listCommits(
  repository: Repository,
  args: readonly string[],
  input?: GitInput,
): Promise<Commit[]> {
  const lines = await repository.git.lines(['rev-list', ...LISTING, ...args, '--'], input);
  const commits: Commit[] = [];
  // A commit takes two lines: `commit ID`, and the format.
  for (let i = 0; i < lines.length; i += 2) {
    const [tree, parents, author, seconds, subject] = lines[i + 1].split('\0');
    const id = lines[i].slice('commit '.length);
    commits.push({
      id,
      tree,
      parents: parents ? parents.split(' ') : [],
      author,
      date: +seconds * 1000,
      subject,
    });
  }
  return commits;
}

/**
 * The histories of some commits, each commit after its parents. Git is asked only about what is new.
 * @param known Whole histories, each commit after its parents.
 */
export async function listHistories(
  repository: Repository,
  tips: readonly string[],
  known: readonly Commit[] = [],
  signal?: AbortSignal,
): Promise<Commit[]> {
  const ids = new Set(known.map(({ id }) => id));
  const unknown = tips.filter((tip) => !ids.has(tip));
  let added: Commit[] = [];
  if (unknown.length > 0) {
    const inner = new Set(known.flatMap(({ parents }) => parents));
    const ends = [...ids].filter((id) => !inner.has(id)).map((id) => `^${id}`);
    const input = [...unknown, ...ends].join('\n') + '\n';
    // A known commit may have been pruned since. Then its ancestors are listed again.
    added = await listCommits(repository, ['--ignore-missing', '--stdin'], { input, signal });
  }
  const reached = new Set(tips);
  const commits = [...known, ...added.filter(({ id }) => !ids.has(id))];
  for (let i = commits.length - 1; i >= 0; i--) {
    if (reached.has(commits[i].id)) for (const parent of commits[i].parents) reached.add(parent);
  }
  return commits.filter(({ id }) => reached.has(id));
}

/** Puts commits in an order where each comes after those of its parents that are there, and comes once. */
export function parentsFirst(commits: readonly Commit[]): Commit[] {
  const waiting = new Map(commits.map((commit) => [commit.id, commit]));
  const ordered: Commit[] = [];
  for (const start of commits) {
    for (const path = [start]; path.length > 0;) {
      const commit = path[path.length - 1];
      const parent = commit.parents.find((id) => waiting.has(id));
      if (parent !== undefined) path.push(waiting.get(parent)!);
      else if (waiting.delete(path.pop()!.id)) ordered.push(commit);
    }
  }
  return ordered;
}
