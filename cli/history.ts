import type { History } from '../core/analysis/history';
import { InputError } from '../core/errors';
import type { LiveHistory } from '../core/workspace/history/live-history';
import type { VersionChoice } from '../core/workspace/history/versions';
import type { Version } from '../core/versions/graph';
import { overridesOf, type HistoryFlags } from './flags';
import { note, warn } from './output';
import { withProgress } from './progress';

/** How many things of one kind are listed for a person. */
export const MAX_LISTED = 10;

/** The history of a repository, or an exported one. */
export type OpenedHistory = History & Pick<LiveHistory, 'ms' | 'resolve' | 'exclusive' | 'dispose'>;

/**
 * Loads the history that the flags choose, lends it to `use`, and disposes of it.
 * @param versions The versions that the command needs, which count unless `--revs` is given.
 */
export async function withHistory<T>(
  flags: HistoryFlags,
  use: (history: OpenedHistory) => T | Promise<T>,
  versions: VersionChoice = {},
): Promise<T> {
  const history = await (flags.exported
    ? openExport(flags.exported, flags)
    : openRepository(flags, versions));
  try {
    return await use(history);
  } finally {
    await history.dispose();
  }
}

export async function openRepository(
  flags: HistoryFlags,
  versions: VersionChoice = {},
): Promise<LiveHistory> {
  if (flags.exported) throw new InputError(`This needs a repository, and ${flags.exported} is a file.`);
  const { Workspace } = await import('../core/workspace/workspace');
  const workspace = await Workspace.open();
  const overrides = { ...overridesOf(flags), ...(flags.revs === undefined && versions) };
  const history = await withProgress((task) => workspace.history(overrides, task));
  const isPlainCode = !workspace.configurationFile && history.setup.codeFormat;
  if (!isPlainCode && !(flags.transformation ?? flags.grammar ?? flags.source)) {
    const others = (await workspace.transformations()).slice(1).map(({ name }) => name);
    const listed = others.length > MAX_LISTED ? [...others.slice(0, MAX_LISTED), '…'] : others;
    if (others.length > 0) note(`Using ${history.name}. With -t NAME you can choose ${listed.join(', ')}.`);
  }
  return history;
}

async function openExport(file: string, flags: HistoryFlags): Promise<OpenedHistory> {
  const refused = (['transformation', 'source', 'revs', 'backward'] as const).find((flag) => flags[flag]);
  if (refused) {
    throw new InputError(`--${refused} needs a repository, and ${file} is a file.`, {
      hint: 'Give it to mvtgg export instead.',
    });
  }
  const { ArchivedHistory } = await import('../core/workspace/export/archived-history');
  return withProgress((task) => ArchivedHistory.open(file, overridesOf(flags), task));
}

/** Warns of what could not be read in some versions, or in any. */
export function warnOfProblems(history: History, versions?: readonly Version[]): void {
  const { sets } = history.transformation.space;
  const problems = history
    .problems()
    .filter((problem) => versions?.some((version) => sets.has(problem.versions, version)) ?? true);
  for (const problem of problems.slice(0, MAX_LISTED)) warn({ ...problem, severity: 'warning' });
  if (problems.length > MAX_LISTED) {
    note(`… and ${problems.length - MAX_LISTED} more. 'mvtgg transform --json' lists all.`);
  }
}
