import { extname } from 'node:path';
import type { Commit } from './commits';
import { records } from './program';
import type { Repository } from './repository';
import { diffTrees, readChanges, type DiffOptions, type TreeChange } from './trees';

export interface Rename {
  readonly from: string;
  readonly to: string;
}

type TreePair = readonly [before: string, after: string];

/** How many paths one command line takes on every system. */
const MAX_ARGUMENTS = 100;

/** The trees before and after each step from a parent to one of the commits, oldest first. */
export function stepsOf(commits: readonly Commit[], all: readonly Commit[]): TreePair[] {
  const trees = new Map(all.map(({ id, tree }) => [id, tree]));
  return commits.flatMap(({ parents, tree }) =>
    parents.filter((parent) => trees.has(parent)).map((parent) => [trees.get(parent)!, tree] as const),
  );
}

/**
 * The renames that Git finds in those steps whose changes to `paths` make one likely. Finding renames is
 * slow, and few steps have any.
 */
export async function committedRenames(
  repository: Repository,
  steps: readonly TreePair[],
  likely: (changes: readonly TreeChange[]) => boolean,
  { paths, signal }: DiffOptions,
): Promise<Rename[]> {
  const suspects: TreePair[] = [];
  let index = 0;
  for await (const changes of diffTrees(repository, steps, { paths, signal })) {
    if (likely(changes)) suspects.push(steps[index]);
    index++;
  }
  const find = async (similarity: string): Promise<Rename[]> => {
    const flags = [similarity, '-l1000', '--diff-filter=R'];
    const found: Rename[][] = [];
    for await (const changes of diffTrees(repository, suspects, { flags, signal }))
      found.push(renamesIn(changes));
    return found.flat();
  };
  // Similarity needs contents, which a partial clone may lack. Equal contents are known by their ids.
  return find('-M').catch(() => find('-M100%'));
}

/** The renames between a commit and the work tree: the staged ones, and files moved as they were. */
export async function uncommittedRenames({ git }: Repository, head: string): Promise<Rename[]> {
  const diff = await git.attempt(['diff-index', '--raw', '-z', '-M', '--diff-filter=DR', head, '--']);
  const changes = readChanges(diff.output);
  const renames = renamesIn(changes);
  const deleted = new Map(changes.flatMap(({ path, before, after }) => (after ? [] : [[before, path]])));
  if (deleted.size === 0) return renames;

  const extensions = new Set([...deleted.values()].map((path) => extname(path)));
  const untracked = records(await git.run(['ls-files', '-z', '--others', '--exclude-standard']))
    .filter((path) => !path.endsWith('/') && extensions.has(extname(path)))
    .slice(0, MAX_ARGUMENTS);
  const blobs = (await git.attempt(['hash-object', '--', ...untracked])).output.toString().split('\n');
  untracked.forEach((to, i) => deleted.has(blobs[i]) && renames.push({ from: deleted.get(blobs[i])!, to }));
  return renames;
}

function renamesIn(changes: readonly TreeChange[]): Rename[] {
  return changes.flatMap(({ from, path }) => (from === undefined ? [] : [{ from, to: path }]));
}
