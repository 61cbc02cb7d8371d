import type { Ref } from '../../core/analysis/history';
import { InputError } from '../../core/errors';
import { readRefs } from '../../core/node/git/refs';
import { Repository } from '../../core/node/git/repository';

const MAIN_BRANCHES = ['refs/remotes/origin/HEAD', 'refs/heads/main', 'refs/heads/master'];

interface In {
  readonly directory: string;
}

async function repositoryOf(directory: string): Promise<Repository> {
  const repository = await Repository.find(directory);
  if (repository) return repository;
  throw new InputError('This folder is not in a Git repository.', {
    hint: "Start one with 'Git: Initialize Repository'.",
  });
}

/** The requests that only need Git. */
export const gitRequests = {
  /** The local branches, and then the remote-tracking ones. */
  async branches({ directory }: In): Promise<(Ref & { commit: string })[]> {
    const { refs } = await readRefs(await repositoryOf(directory));
    return [...refs]
      .flatMap(([commit, list]) => list.map((ref) => ({ ...ref, commit })))
      .filter(({ kind }) => kind !== 'tag')
      .sort((a, b) => a.kind.localeCompare(b.kind) || a.name.localeCompare(b.name));
  },

  /**
   * The merge base of a commit with `from`. By default that is with the main branches that lack the commit, or
   * else with HEAD. There is none if the commit has not branched off from them.
   */
  async forkPoint({
    directory,
    commit,
    from,
  }: In & { commit: string; from?: string }): Promise<string | undefined> {
    const repository = await repositoryOf(directory);
    const tip = await repository.commit(commit);
    const baseWith = async (others: string[]): Promise<string | undefined> => {
      const base = (await repository.git.attempt(['merge-base', tip, ...others])).output.toString().trim();
      return base === '' || base === tip ? undefined : base;
    };
    for (const names of from === undefined ? [MAIN_BRANCHES, ['HEAD']] : [[from]]) {
      const others: string[] = [];
      for (const name of names) {
        const other = await repository.findCommit(name);
        if (other !== undefined && (await baseWith([other]))) others.push(other);
      }
      if (others.length > 0) return baseWith(others);
    }
    return undefined;
  },

  async createBranch({ directory, name, commit }: In & { name: string; commit: string }): Promise<void> {
    await (await repositoryOf(directory)).createBranch(name, commit);
  },

  async checkOut({ directory, revision }: In & { revision: string }): Promise<void> {
    await (await repositoryOf(directory)).checkOut(revision);
  },

  async mergeBranch({ directory, branch }: In & { branch: string }): Promise<{ conflicts: string[] }> {
    return (await repositoryOf(directory)).merge(branch);
  },

  /** The content of a file in a commit. Its path is from the top of the repository. */
  async fileAt({
    directory,
    commit,
    path,
  }: In & { commit: string; path: string }): Promise<Uint8Array | undefined> {
    if (!/^[0-9a-f]{40,64}$/.test(commit)) return undefined;
    const { git } = await repositoryOf(directory);
    const { status, output } = await git.attempt(['cat-file', 'blob', `${commit}:${path}`]);
    return status === 0 ? output : undefined;
  },
};
