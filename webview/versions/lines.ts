import type { VersionRow } from '../../core/view/protocol';
import type { History } from './history';

/** A line of the version graph: one version, or a run of them that is folded away. */
export interface Line {
  /** The version, or the newest one of the run. */
  readonly key: string;
  readonly parents: readonly string[];
  readonly folded?: readonly string[];
}

export interface Filter {
  /** The version whose ancestors alone are listed. */
  readonly tip?: string;
  readonly folds: boolean;
  /** Versions that no fold may hide. */
  readonly kept: ReadonlySet<string>;
}

/**
 * Lists the versions, with each run of two or more commits that leave the model alone as one line. A run can
 * hold branches and merges, but only its newest commit has children outside it. So a line leads to another
 * exactly if its version descends from that one.
 */
export function linesOf(history: History, { tip, folds, kept }: Filter): Line[] {
  const ancestry = tip === undefined ? undefined : history.ancestry(tip);
  const isListed = ({ key, kind, parents }: VersionRow): boolean =>
    !ancestry || ancestry.has(key) || (kind !== 'commit' && parents.includes(tip!));
  const runs: VersionRow[][] = [];
  /** For a version that is yet to come, the run that has all its children so far, or null if none has. */
  const claims = new Map<string, VersionRow[] | null>();
  for (const key of history.order) {
    const row = history.get(key)!;
    if (!isListed(row)) continue;
    const isFoldable = folds && isQuiet(row) && !kept.has(key);
    const run = (isFoldable && claims.get(key)) || [];
    if (run.push(row) === 1) runs.push(run);
    claims.delete(key);
    for (const parent of row.parents)
      claims.set(parent, isFoldable && (!claims.has(parent) || claims.get(parent) === run) ? run : null);
  }
  return runs.map((run) => {
    const [{ key, parents }] = run;
    const isKnown = (parent: string): boolean => {
      const row = history.get(parent);
      return row !== undefined && isListed(row);
    };
    if (run.length === 1) return { key, parents: parents.filter(isKnown) };
    return { key, parents: parentsOf(run).filter(isKnown), folded: run.map((row) => row.key) };
  });
}

/** The first is the one that first parents lead to, so that a branch keeps its lane through a fold. */
function parentsOf(run: readonly VersionRow[]): string[] {
  const members = new Map(run.map((row) => [row.key, row]));
  let last = run[0];
  while (members.has(last.parents[0])) last = members.get(last.parents[0])!;
  return [...new Set([last, ...run].flatMap(({ parents }) => parents))].filter((it) => !members.has(it));
}

function isQuiet({ kind, refs, tally, findings, outOfStep, isRecounted }: VersionRow): boolean {
  // A row whose counts have gone with its tests would otherwise fold away under the user's eyes.
  if (isRecounted) return false;
  const changes = tally.added + tally.removed + tally.changed + (findings?.introduced ?? 0);
  return kind === 'commit' && refs.length === 0 && changes === 0 && !outOfStep?.introduced;
}

/** The versions whose message, author or branch has a text, or whose hash starts with it. */
export function matching(history: History, text: string): string[] {
  const wanted = text.trim().toLowerCase();
  if (wanted === '') return [];
  return history.order.filter((key) => {
    const { subject, author = '', refs } = history.get(key)!;
    const texts = [subject, author, ...refs.map(({ name }) => name)];
    return (
      (wanted.length >= 4 && key.startsWith(wanted)) || texts.some((it) => it.toLowerCase().includes(wanted))
    );
  });
}
