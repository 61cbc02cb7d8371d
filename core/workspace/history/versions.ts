import { WORKTREE } from '../../analysis/history';
import { InputError } from '../../errors';
import { listCommits, listHistories, parentsFirst, type Commit } from '../../node/git/commits';
import { checkedOut, defaultTips, NO_REFS, readRefs, type RefState } from '../../node/git/refs';
import type { Repository } from '../../node/git/repository';

/** Which versions to load. By default: HEAD, the local and remote-tracking branches, and `WORKTREE`. */
export interface VersionChoice {
  /** Revisions and ranges as `git log` takes them, separated by spaces. `WORKTREE` is there only if named. */
  readonly revs?: string;
  /** Just these revisions, without their histories. It overrules `revs`. */
  readonly only?: readonly string[];
  /** Whether `WORKTREE` is a version, whatever the revisions say. */
  readonly worktree?: boolean;
}

export interface VersionList {
  readonly refs: RefState;
  /** Each after its parents. */
  readonly commits: readonly Commit[];
  /** Whether the commits are the whole histories of all branches. */
  readonly complete: boolean;
  readonly worktree: boolean;
}

/** The options of `git rev-list` that do nothing but choose commits. */
const CHOOSING_OPTION =
  /^(--(all|first-parent|(branches|tags|remotes)(=.+)?|(max-count|skip)=\d+|(since|until)=.+)|-n?\d+)$/;
const WORKTREE_AT_END = /(^|\.\.)WORKTREE(\^!)?$/;

/**
 * Asks Git for the versions.
 * @param since.extra Commits to have in any case.
 * @param since.previous The last answer to the same choice, which spares Git most of the work.
 */
export async function listVersions(
  repository: Repository | undefined,
  choice: VersionChoice = {},
  since: { extra?: readonly string[]; previous?: VersionList; signal?: AbortSignal } = {},
): Promise<VersionList> {
  const { extra = [], previous, signal } = since;
  // A space inside braces belongs to a revision, as in `main@{1 week ago}`.
  const words = choice.only ?? choice.revs?.match(/(?:\{[^}]*\}|\S)+/g) ?? undefined;
  const namesWorktree = words?.some((word) => WORKTREE_AT_END.test(word));
  if (!repository) {
    for (const word of words ?? []) if (word !== WORKTREE) throw notVersioned(word);
    return { refs: NO_REFS, commits: [], complete: true, worktree: true };
  }
  if (namesWorktree && !repository.workTree) throw noWorkTree();
  const refs = await readRefs(repository);
  const worktree = repository.workTree !== undefined && (choice.worktree ?? namesWorktree ?? true);
  if (!words) {
    const known = previous?.refs.shallow === refs.shallow ? previous.commits : [];
    const commits = await listHistories(repository, [...defaultTips(refs), ...extra], known, signal);
    return { refs, commits, complete: true, worktree };
  }

  const named = (choice.only ?? []).filter((word) => word !== WORKTREE);
  const singles = [...(await Promise.all(named.map((word) => repository.commit(word)))), ...extra];
  const commits = [
    ...(choice.only ? [] : await listRange(repository, words, refs, signal)),
    ...(singles.length === 0
      ? []
      : await listCommits(repository, ['--no-walk', '--ignore-missing', ...singles], { signal })),
  ];
  return { refs, commits: parentsFirst(commits), complete: false, worktree };
}

export function notVersioned(revision: string): InputError {
  return new InputError(
    `There is no version '${revision}', because this folder is not in a Git repository.`,
    {
      hint: 'Its only version is WORKTREE. Name a repository with -C DIR, or start one with git init.',
    },
  );
}

export function noWorkTree(): InputError {
  return new InputError('There is no version WORKTREE, because the repository is bare.', {
    hint: 'Name a commit, such as HEAD.',
  });
}

async function listRange(
  repository: Repository,
  words: readonly string[],
  refs: RefState,
  signal?: AbortSignal,
): Promise<Commit[]> {
  const options = words.filter((word) => word.startsWith('-'));
  const refused = options.find((option) => !CHOOSING_OPTION.test(option));
  if (refused !== undefined) {
    throw new InputError(`'${refused}' is not a revision or a range.`, {
      hint: 'Give revisions such as HEAD or v1..main, or --all, --branches, --tags, --remotes, --first-parent, --max-count=N, --since=DATE.',
    });
  }
  const revisions = words
    .filter((word) => !word.startsWith('-'))
    .flatMap((word) =>
      WORKTREE_AT_END.test(word)
        ? checkedOut(refs).map((id) => word.replace(WORKTREE_AT_END, `$1${id}$2`))
        : word,
    );
  const namesTips = words.some((word) => /^([^-]|--(all|branches|tags|remotes))/.test(word));
  if (!namesTips) revisions.push('HEAD');
  if (revisions.length + options.length === 0) return [];
  try {
    return await listCommits(repository, [...options, '--end-of-options', ...revisions], { signal });
  } catch (error) {
    signal?.throwIfAborted();
    // Git names the whole range. The user wants to know which end of it is wrong.
    const ends = revisions.flatMap((word) => word.replace(/^\^|\^[!@-]\d*$/g, '').split(/\.{2,3}/));
    for (const end of ends) await repository.commit(end || 'HEAD');
    throw error;
  }
}
