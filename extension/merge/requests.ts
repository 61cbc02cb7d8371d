import type { Choices } from '../../core/analysis/findings';
import { mergeInProgress } from '../../core/analysis/preview';
import { versionLabel } from '../../core/analysis/wording';
import { InputError } from '../../core/errors';
import { Git } from '../../core/node/git/program';
import { installDriver, type Installation, type Launch } from '../../core/node/merge/install';
import { resolveConflicts, type ResolvedFile } from '../../core/node/merge/resolve';
import type { Context } from '../worker/context';

/** The picks for a merge in progress. */
export interface Picks {
  /** The commits that they were made for, if they were made in a preview. */
  readonly ours?: string;
  readonly theirs?: string;
  /** Those of the preview, which hold for the files that the transformation reads. */
  readonly choices?: Choices;
  readonly byFile?: ReadonlyMap<string, Choices>;
}

export const mergeRequests = {
  installMergeDriver: ({ directory, launch }: { directory: string; launch: Launch }): Promise<Installation> =>
    installDriver(directory, launch),

  /** What the unmerged model files come to with some picks. */
  resolvedFiles: (picks: Picks, { history }: Context): Promise<ResolvedFile[]> =>
    history.exclusive(() => {
      const { repository, pattern } = history.setup;
      const merge = mergeInProgress(history);
      if (!repository || !merge) throw new InputError('Git is not in the middle of a merge.');
      if ((picks.ours ?? merge.ours) !== merge.ours || (picks.theirs ?? merge.theirs) !== merge.theirs) {
        throw new InputError('These picks are for another merge than the one that Git is in the middle of.');
      }
      const { graph } = history.transformation.space;
      const [ours, theirs] = [merge.ours, merge.theirs].map((name) => versionLabel(history, graph.get(name)));
      return resolveConflicts(repository, { ours, theirs }, (path) => ({
        ...(pattern.matches(path) && picks.choices),
        ...picks.byFile?.get(path),
      }));
    }),

  async markResolved({ paths }: { paths: readonly string[] }, { history }: Context): Promise<void> {
    await new Git(history.setup.root, 'writing').run([
      'add',
      '--',
      ...paths.map((path) => `:(literal)${path}`),
    ]);
  },
};
