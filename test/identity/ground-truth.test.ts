import { expect, test } from 'vitest';
import { mergeTrial, syncTrial, type Verdict } from './ground-truth';

/** MVTGG_SEEDS=100000 makes it a long run, and prints how often each verdict came up. */
const seeds = Number(process.env.MVTGG_SEEDS ?? 400);

test.each([
  ['merge', mergeTrial, 0.08],
  ['sync', syncTrial, 0.16],
])(
  'a %s through files without ids gives the true result or a conflict',
  { timeout: Math.max(120_000, 50 * seeds) },
  (name, trial, limit) => {
    const counts: Partial<Record<Verdict, number>> = {};
    for (let seed = 0; seed < seeds; seed++) {
      const { verdict, details } = trial(seed);
      if (verdict === 'silently wrong') expect.fail(`Seed ${seed} is silently wrong:\n${details()}`);
      counts[verdict] = (counts[verdict] ?? 0) + 1;
    }
    if (process.env.MVTGG_SEEDS) console.log(name, counts);
    expect(counts['true result']! / seeds).toBeGreaterThan(0.7);
    expect(counts['needless conflict']! / seeds).toBeLessThan(limit);
    expect((counts['files cannot tell'] ?? 0) / seeds).toBeLessThan(0.02);
  },
);

test('a rename in place is named in the output also where only an edit of its contents depends on it', () => {
  expect(syncTrial(8608).verdict).toBe('announced');
});

test('a guessed move is asked about if the other side adds an element with its name', () => {
  for (const seed of [30234, 98471]) expect(syncTrial(seed).verdict).toBe('needless conflict');
});

test('a new link does not make two equal elements change places', () => {
  expect(syncTrial(85501).verdict).toBe('true result');
});
