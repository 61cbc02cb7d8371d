import type { LiveHistory } from '../core/node/history';
import type { VersionChoice } from '../core/node/versions';
import type { Version } from '../core/versions/graph';
import { overridesOf, type HistoryFlags } from './flags';
import { note, warn } from './output';
import { withProgress } from './progress';

const MOST_WARNINGS = 10;

/**
 * Loads the history that the flags choose, lends it to `use`, and disposes of it.
 * @param versions The versions that the command needs, which count unless `--revs` is given.
 */
export async function withHistory<T>(
  flags: HistoryFlags,
  use: (history: LiveHistory) => T | Promise<T>,
  versions: VersionChoice = {},
): Promise<T> {
  const history = await openHistory(flags, versions);
  try {
    return await use(history);
  } finally {
    await history.dispose();
  }
}

export async function openHistory(flags: HistoryFlags, versions: VersionChoice = {}): Promise<LiveHistory> {
  const { Workspace } = await import('../core/node/workspace');
  const workspace = await Workspace.open();
  const overrides = { ...overridesOf(flags), ...(flags.revs === undefined && versions) };
  const history = await withProgress((task) => workspace.history(overrides, task));
  if (workspace.configurationFile && !(flags.transformation ?? flags.grammar ?? flags.source)) {
    const others = (await workspace.transformations()).slice(1).map(({ name }) => name);
    if (others.length > 0) note(`Using ${history.name}. With -t NAME you can choose ${others.join(', ')}.`);
  }
  return history;
}

/** Warns of what could not be read in some versions, or in any. */
export function warnOfProblems(history: LiveHistory, versions?: readonly Version[]): void {
  const { sets } = history.transformation.space;
  const problems = history
    .problems()
    .filter((problem) => versions?.some((version) => sets.has(problem.versions, version)) ?? true);
  for (const problem of problems.slice(0, MOST_WARNINGS)) warn({ ...problem, severity: 'warning' });
  if (problems.length > MOST_WARNINGS) {
    note(`… and ${problems.length - MOST_WARNINGS} more. 'mvtgg transform --json' lists all.`);
  }
}
