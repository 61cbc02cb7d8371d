import fc from 'fast-check';
import { expect, it } from 'vitest';
import type { VersionRow } from '../../core/view/protocol';
import { History } from '../../webview/versions/history';
import { lanesOf } from '../../webview/versions/lanes';
import { linesOf, matching } from '../../webview/versions/lines';

function row(key: string, parents: string[], date: number, rest: Partial<VersionRow> = {}): VersionRow {
  return {
    key,
    parents,
    date,
    kind: 'commit',
    subject: key,
    refs: [],
    tally: { added: 0, removed: 0, changed: 0 },
    ...rest,
  };
}

function historyOf(rows: VersionRow[]) {
  const history = new History();
  history.replace({ put: rows, drop: [], staleFiles: [] });
  return history;
}

const loud = { tally: { added: 1, removed: 0, changed: 0 } };
const forked = historyOf([
  row('root', [], 0, loud),
  ...['a', 'b', 'c'].map((key, i, keys) => row(key, [keys[i - 1] ?? 'root'], 1 + 2 * i)),
  row('side', ['root'], 2, { ...loud, subject: 'Fix the <b>Total</b>' }),
  row('tip', ['c', 'side'], 9, loud),
]);
const listed = (filter: object) =>
  linesOf(forked, { folds: true, kept: new Set(), ...filter }).map(
    ({ key, folded }) => folded?.join('+') ?? key,
  );

it('folds a run of commits that leave the model alone, even with others between them', () => {
  expect(listed({})).toEqual(['tip', 'c+b+a', 'side', 'root']);
  expect(listed({ kept: new Set(['c']) })).toEqual(['tip', 'c', 'b+a', 'side', 'root']);
  expect(listed({ folds: false })).toEqual(['tip', 'c', 'b', 'side', 'a', 'root']);
});

it('folds branches and merges that leave the model alone, but no commit that others start from', () => {
  const history = historyOf([
    row('root', [], 0, loud),
    row('a', ['root'], 1),
    row('fork', ['a'], 2),
    row('change', ['fork'], 3, loud),
    row('b', ['fork'], 4),
    row('topic', ['b'], 5),
    row('merge', ['b', 'topic'], 6),
    row('tip', ['merge', 'change'], 7),
  ]);
  expect(linesOf(history, { folds: true, kept: new Set() })).toEqual([
    { key: 'tip', parents: ['fork', 'change'], folded: ['tip', 'merge', 'topic', 'b'] },
    { key: 'change', parents: ['fork'] },
    { key: 'fork', parents: ['root'], folded: ['fork', 'a'] },
    { key: 'root', parents: [] },
  ]);
});

it('filters by branch, and searches by message or the start of a hash', () => {
  expect(listed({ tip: 'side' })).toEqual(['side', 'root']);
  expect([matching(forked, ' <B>total'), matching(forked, 'side'), matching(forked, '')]).toEqual([
    ['side'],
    ['side'],
    [],
  ]);
});

it('lists children before parents whatever the dates, keeps ancestry through folds, and runs no track through a dot', () => {
  const commit = fc.record({
    parents: fc.array(fc.nat(), { maxLength: 3 }),
    date: fc.nat(5),
    quiet: fc.boolean(),
  });
  fc.assert(
    fc.property(fc.array(commit, { maxLength: 40, size: 'max' }), (commits) => {
      const rows = commits.map(({ parents, date, quiet }, i) =>
        row(
          `${i}`,
          i === 0 ? [] : [...new Set(parents.map((it) => `${i - 1 - (it % Math.min(i, 4))}`))],
          date,
          quiet ? {} : loud,
        ),
      );
      const history = historyOf(rows);
      const lines = linesOf(history, { folds: true, kept: new Set() });
      const drawn = historyOf(lines.map(({ key, parents }) => row(key, [...parents], 0)));
      for (const { key } of lines) {
        const ancestors = [...history.ancestry(key)].filter((it) => drawn.get(it));
        expect([...drawn.ancestry(key)].sort()).toEqual(ancestors.sort());
      }
      const { dots, tracks } = lanesOf(lines);
      expect(lines.flatMap(({ key, folded }) => folded ?? key).sort()).toEqual(
        rows.map(({ key }) => key).sort(),
      );
      expect(tracks.map(({ to }) => lines[to].key)).toEqual(lines.flatMap(({ parents }) => parents));
      for (const { from, to, lane } of tracks) {
        expect(from).toBeLessThan(to);
        expect(dots.slice(from + 1, to).map((dot) => dot.lane)).not.toContain(lane);
      }
    }),
    { seed: 1, numRuns: 200 },
  );
});

it('takes a line of 20,000 versions, given in any order', () => {
  const rows = Array.from({ length: 20_000 }, (_, i) => row(`${i}`, i === 0 ? [] : [`${i - 1}`], 0, loud));
  const lines = linesOf(historyOf(rows.reverse()), { folds: true, kept: new Set() });
  expect([lines.length, lines[0].key, lanesOf(lines).width]).toEqual([20_000, '19999', 1]);
});
