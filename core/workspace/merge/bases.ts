import { WORKTREE } from '../../analysis/history';
import { Repository } from '../../node/git/repository';
import type { VersionChoice } from '../history/versions';

/** The versions that it takes to merge two revisions: those since their common ancestor, or else all of theirs. */
export async function versionsBetween(directory: string, a: string, b: string): Promise<VersionChoice> {
  const repository = await Repository.find(directory);
  if (!repository) return { only: [a, b] };
  const commits = [];
  for (const revision of [a, b])
    commits.push(await repository.commit(revision === WORKTREE ? 'HEAD' : revision));
  const { output } = await repository.git.attempt(['merge-base', '--all', ...commits]);
  const bases = output.toString().split('\n').filter(Boolean);
  const worktree = [a, b].includes(WORKTREE) ? [WORKTREE] : [];
  return { revs: [...commits, ...worktree, ...(bases.length === 1 ? [`${bases[0]}^!`] : [])].join(' ') };
}
