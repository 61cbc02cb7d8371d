import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readModel } from '../../core/formats/model-files';
import type { Side } from '../../core/grammar/grammar';
import { families, familiesIn, Pair, personsIn } from './families';
import { CLASSIC, CONCURRENT, ROUND_TRIP, type Stage } from './scenarios';

/** The folder with the suite's expected models. */
const folder = process.env.MVTGG_BENCHMARX;

/** Two states of a file cannot tell these from other edits: the first ends in a question, the second in another result. */
const NEED_EDITS: Record<string, string> = {
  'incremental forward: deletions': "'Bart' cannot be recognized for sure",
  'incremental backward: mixed': 'to deeply equal',
};

function expected(name: string, side: Side) {
  const path = join(folder!, `${name}.xmi`);
  const { model, problems } = readModel([{ path, bytes: readFileSync(path) }], families[side]);
  expect(problems).toEqual([]);
  return model;
}

/** As in the suite, order does not count. Birthdays count by their day, and one in the year 1 is the default. */
function stage(mode: Pair['mode']): Stage {
  const pair = new Pair(mode);
  const byDay = (persons: string[]) => persons.map((it) => it.replace(/ \*000.*|(?<=\*.{10}).*/, '')).sort();
  const reach = (source: string, target: string) => {
    expect(familiesIn(pair.state.source, true)).toEqual(familiesIn(expected(source, 'source'), true));
    expect(byDay(pair.persons)).toEqual(byDay(personsIn(expected(target, 'target'))));
  };
  return { pair, reach };
}

describe.skipIf(!folder).each([
  ['classic', CLASSIC, 34],
  ['round trip', ROUND_TRIP, 3],
  ['concurrent', CONCURRENT, 13],
])('Benchmarx, %s', (_, scenarios, count) => {
  test('has all scenarios', () => expect(Object.keys(scenarios)).toHaveLength(count));

  for (const [name, play] of Object.entries(scenarios)) {
    test(`${name}, by edits`, () => void play(stage('edits')));
    if (!(name in NEED_EDITS)) test(`${name}, by files`, () => void play(stage('files')));
    else test(`${name}, not by files`, () => expect(() => play(stage('files'))).toThrow(NEED_EDITS[name]));
  }
});
