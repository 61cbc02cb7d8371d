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

/** Lists the versions, with each chain of two or more commits that leave the model alone as one line. */
export function linesOf(history: History, { tip, folds, kept }: Filter): Line[] {
  const ancestry = tip === undefined ? undefined : history.ancestry(tip);
  const isListed = ({ key, kind, parents }: VersionRow): boolean =>
    !ancestry || ancestry.has(key) || (kind !== 'commit' && parents.includes(tip!));
  const rows = history.order.map((key) => history.get(key)!).filter(isListed);
  const children = new Map(rows.map(({ key }) => [key, 0]));
  for (const { parents } of rows) {
    for (const parent of parents) if (children.has(parent)) children.set(parent, children.get(parent)! + 1);
  }
  const isFoldable = (row: VersionRow | undefined): row is VersionRow =>
    folds && row !== undefined && isQuiet(row) && children.get(row.key) === 1 && !kept.has(row.key);

  const hidden = new Set<string>();
  return rows.flatMap((row): Line[] => {
    if (hidden.has(row.key)) return [];
    const run: VersionRow[] = [];
    for (let next = history.get(row.key); isFoldable(next); next = history.get(next.parents[0]))
      run.push(next);
    const parents = (run.at(-1) ?? row).parents.filter((parent) => children.has(parent));
    if (run.length < 2) return [{ key: row.key, parents }];
    for (const { key } of run) hidden.add(key);
    return [{ key: row.key, parents, folded: run.map(({ key }) => key) }];
  });
}

function isQuiet({ kind, parents, refs, tally, findings }: VersionRow): boolean {
  const changes = tally.added + tally.removed + tally.changed + (findings?.introduced ?? 0);
  return kind === 'commit' && parents.length === 1 && refs.length === 0 && changes === 0;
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
