import { objectId, type Repository } from '../../node/git/repository';
import type { Stages } from '../../merge/file/file-merge';

/** The commits that theirs and the base of a merged file may come from. */
export interface Origin {
  readonly theirs: string;
  readonly base?: string;
}

/** How many of the commits that added or replaced a content are looked at. */
const MAX_COMMITS = 16;

/** The commit that `git merge` brings in, which it names in the environment. */
export function mergedCommit(): { commit: string; name: string } | undefined {
  const heads = Object.entries(process.env).filter(([key]) => /^GITHEAD_[0-9a-f]{40,}$/.test(key));
  if (heads.length !== 1) return undefined;
  const [[key, name = 'theirs']] = heads;
  return { commit: key.slice('GITHEAD_'.length), name: name.replace(/^([0-9a-f]{7})[0-9a-f]{33,}$/, '$1') };
}

/**
 * The commits that the contents of a driver come from, if that is certain. Only `git merge` tells. A rebase, a
 * cherry-pick and a stash replay a commit that turned the base into theirs, and a revert one that did the opposite,
 * so that commit is found by the ids of the two contents.
 */
export async function originOf(
  repository: Repository,
  path: string,
  stages: Stages,
): Promise<Origin | undefined> {
  const named = mergedCommit();
  if (named) return sinceFork(repository, named.commit);
  const [base, theirs] = blobsOf(repository, stages);
  return replays(await changesOf(repository, theirs, [path]), base, theirs).at(0);
}

/** All commits that the contents may come from, the likeliest first. */
export async function* possibleOrigins(
  repository: Repository,
  path: string,
  stages: Stages,
): AsyncGenerator<Origin> {
  const named = mergedCommit();
  if (named) yield await sinceFork(repository, named.commit);
  const [base, theirs] = blobsOf(repository, stages);
  // The file may have had another name, but looking at every path takes longer.
  for (const paths of [[path], []]) {
    const changes = await changesOf(repository, theirs, paths);
    yield* replays(changes, base, theirs);
    for (const { commit, after } of changes) if (after === theirs) yield await sinceFork(repository, commit);
    if (changes.length > 0) return;
  }
}

function blobsOf({ objectFormat }: Repository, { base, theirs }: Stages): string[] {
  return [base, theirs].map((bytes) => objectId(objectFormat, 'blob', bytes));
}

async function sinceFork({ git }: Repository, theirs: string): Promise<Origin> {
  const { output } = await git.attempt(['merge-base', 'HEAD', theirs]);
  return { theirs, base: output.toString().trim() || undefined };
}

function replays(changes: readonly BlobChange[], base: string, theirs: string): Origin[] {
  return changes.flatMap(({ commit, parents: [parent], before, after }) => {
    if (before === base && after === theirs) return { theirs: commit, base: parent };
    return before === theirs && after === base ? { theirs: parent, base: commit } : [];
  });
}

interface BlobChange {
  readonly commit: string;
  readonly parents: readonly string[];
  readonly before: string;
  readonly after: string;
}

/** The newest commits that add or replace a blob against their first parent. The reflogs hold the stashes. */
async function changesOf({ git }: Repository, blob: string, paths: readonly string[]): Promise<BlobChange[]> {
  const { output } = await git.attempt([
    ...['log', '--all', '--reflog', '--ignore-missing', 'FETCH_HEAD', `--max-count=${MAX_COMMITS}`],
    ...['--full-history', '--diff-merges=first-parent', '--root', `--find-object=${blob}`],
    ...['--raw', '--no-abbrev', '--no-renames', '--no-color', '--no-show-signature', '--no-follow'],
    ...['--format=%H %P', '--', ...paths],
  ]);
  let [commit, parents]: [string, string[]] = ['', []];
  const changes: BlobChange[] = [];
  for (const line of output.toString().split('\n').filter(Boolean)) {
    const words = line.trim().split(' ');
    if (line.startsWith(':')) changes.push({ commit, parents, before: words[2], after: words[3] });
    else [commit, ...parents] = words;
  }
  return changes;
}
