import type { Choices } from '../../core/analysis/findings';
import { mergeInProgress } from '../../core/merge/preview';
import { InputError } from '../../core/errors';
import { Git } from '../../core/node/git/program';
import { Repository } from '../../core/node/git/repository';
import { installDriver, type Installation } from '../../core/workspace/merge/install';
import {
  chooser,
  isModelFile,
  resolveConflicts,
  type ResolvedFile,
} from '../../core/workspace/merge/resolve';
import type { Launch } from '../../core/workspace/merge/driver-command';
import type { Context } from '../worker/context';

/** The picks in the preview of two commits. They hold for the files that the transformation reads. */
export interface Picks {
  readonly ours: string;
  readonly theirs: string;
  readonly choices: Choices;
}

interface In {
  readonly directory: string;
}

async function repositoryOf(directory: string): Promise<Repository> {
  const repository = await Repository.find(directory);
  if (repository) return repository;
  throw new InputError('This folder is not in a Git repository, so it has no merge to resolve.');
}

export const mergeRequests = {
  installMergeDriver: ({ directory, launch }: In & { launch: Launch }): Promise<Installation> =>
    installDriver(directory, launch),

  /** The two commits that Git is merging, if both are among the versions. */
  mergeInProgress: (_: object, { history }: Context): Promise<ReturnType<typeof mergeInProgress>> =>
    history.exclusive(() => mergeInProgress(history)),

  /** Whether `resolvedFiles` would merge a file. */
  async isUnmergedModel({ directory, path }: In & { path: string }): Promise<boolean> {
    const repository = await Repository.find(directory);
    const stages = (await repository?.git.lines(['ls-files', '--unmerged', '--', path])) ?? [];
    return stages.length > 0 && isModelFile(repository!, path);
  },

  /** What the unmerged model files come to with some picks. Only those of a preview need a history. */
  async resolvedFiles(
    { directory, preview, byFile }: In & { preview?: Picks; byFile: ReadonlyMap<string, Choices> },
    context: Context,
  ): Promise<ResolvedFile[]> {
    if (preview) {
      const merge = await context.history.exclusive(() => mergeInProgress(context.history));
      if (merge?.ours !== preview.ours || merge.theirs !== preview.theirs) {
        throw new InputError('Git is not in the middle of the merge that these picks are for.');
      }
    }
    return resolveConflicts(await repositoryOf(directory), (path) => {
      const previewed = preview && context.history.setup.pattern.matches(path) && preview.choices;
      return chooser({ ...previewed, ...byFile.get(path) }, path);
    });
  },

  async markResolved({ directory, paths }: In & { paths: readonly string[] }): Promise<void> {
    const { git } = await repositoryOf(directory);
    await new Git(git.directory, 'writing').run(['add', '--', ...paths.map((path) => `:(literal)${path}`)]);
  },
};
