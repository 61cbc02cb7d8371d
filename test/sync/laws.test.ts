import { expect, test } from 'vitest';
import { outOfStep } from './reference';
import { transformModel } from '../../core/engine/transform-model';
import { synchronize, synchronizeEdits, type SyncResult, type SyncState } from '../../core/sync';
import { otherSide, type Grammar, type Side } from '../../core/grammar/grammar';
import type { Edit } from '../../core/model/edits';
import type { Model } from '../../core/model/model';
import { edited } from '../engine/histories';
import {
  excesses,
  forSeeds,
  randomEdits,
  randomGrammar,
  randomModel,
  type Random,
  type Shaping,
} from '../engine/random';

const SIDES = ['source', 'target'] as const;

/** A random grammar, and a random model on one of its sides that has been synchronized into nothing. */
function start(random: Random, shaping: Shaping) {
  const [{ grammar, text }, side] = [randomGrammar(random), random.pick(SIDES)];
  const model = randomModel(random, grammar[side], shaping);
  return {
    grammar,
    text,
    side,
    model,
    state: inStep(grammar, synchronize(grammar, { [side]: model }), text),
  };
}

function inStep(grammar: Grammar, result: SyncResult, text: string): SyncState {
  if (!result.state) throw new Error(`${result.conflicts[0].message}\n${text}`);
  expect(outOfStep(grammar, result.state, result.untranslated), text).toEqual([]);
  return result.state;
}

function editsOf(random: Random, grammar: Grammar, state: SyncState, side: Side, shaping: Shaping): Edit[] {
  let model = state[side];
  return Array.from({ length: 1 + random.below(2) }).flatMap(() => {
    const edits = randomEdits(random, grammar[side], model, shaping);
    for (const edit of edits) model = edited(grammar[side], model, edit);
    return edits;
  });
}

test('a synchronization with a side missing gives what a transformation gives', () => {
  forSeeds(200, (random) => {
    const { grammar, text, side, model, state } = start(random, { wellFormed: random.chance(80) });
    const direction = side === 'source' ? 'forward' : 'backward';
    const { transformation, version } = transformModel(grammar, model, { direction });
    expect(state[otherSide(side)], text).toEqual(transformation.project(version, otherSide(side)));
    expect(state[side], text).toEqual(model);
  });
});

test('after any edits the sides are in step and within their bounds, and a second synchronization changes nothing', () => {
  forSeeds(200, (random) => {
    const shaping = { wellFormed: true };
    const { grammar, text, ...first } = start(random, shaping);
    let { state } = first;
    for (let round = 0; round < 2; round++) {
      const sides = random.chance(25) ? SIDES : [random.pick(SIDES)];
      const edits = Object.fromEntries(sides.map((it) => [it, editsOf(random, grammar, state, it, shaping)]));
      const result = synchronizeEdits(grammar, state, edits, { prefer: random.pick(sides) });
      if (result.conflicts.some(({ choices }) => choices.length < 2)) return;
      state = inStep(grammar, result, text);
      for (const side of SIDES) expect(excesses(state[side], grammar[side]), text).toEqual([]);
      const again = synchronize(grammar, { ...state, state });
      expect(again, text).toMatchObject({ conflicts: [], changes: [] });
    }
  });
});

test('without a state, what a transformation gives is in step, and goes on as with the state', () => {
  let [tried, compared] = [0, 0];
  forSeeds(200, (random) => {
    const shaping = { wellFormed: true, uniqueNames: true };
    const { grammar, text, side, state } = start(random, shaping);
    const result = synchronize(grammar, { source: state.source, target: state.target });
    const found = inStep(grammar, result, text);
    expect(result, text).toMatchObject({ changes: [] });

    // The files cannot tell which of several derivations has made them.
    const [recorded, recognized] = [state, found].map(({ applications }) =>
      applications.map(String).sort().join(' '),
    );
    tried++;
    if (recorded !== recognized) return;
    compared++;
    const edits = { [side]: editsOf(random, grammar, state, side, shaping) };
    const [expected, actual] = [state, found].map(
      (it) => synchronizeEdits(grammar, it, edits, { prefer: side }).state,
    );
    expect([actual?.source, actual?.target], text).toEqual([expected?.source, expected?.target]);
  });
  if (tried >= 100) expect(compared / tried > 0.8).toBe(true);
});

test('any two models end up in step, with or without a state, also where a node has changed its type', () => {
  forSeeds(200, (random) => {
    const shaping = { wellFormed: true, uniqueNames: random.chance(50) };
    const { grammar, text, state } = start(random, shaping);
    const [source, target] = SIDES.map((side) => {
      const edits = random.chance(60) ? editsOf(random, grammar, state, side, shaping) : [];
      const model = edits.reduce((it, edit) => edited(grammar[side], it, edit), state[side]);
      return random.chance(40) ? retyped(random, grammar[side], model) : model;
    });
    const known = random.chance(50) ? state : undefined;
    const result = synchronize(grammar, { source, target, state: known, prefer: random.pick(SIDES) });
    if (result.conflicts.some(({ choices }) => choices.length < 2)) return;
    const after = inStep(grammar, result, text);
    for (const side of SIDES) expect(excesses(after[side], grammar[side]), text).toEqual([]);
    expect(synchronize(grammar, { ...after, state: after }), text).toMatchObject({
      conflicts: [],
      changes: [],
    });
  });
});

/** Makes a leaf a group, or an empty group a leaf. */
function retyped(random: Random, { types: [, group, leaf] }: Grammar['source'], model: Model): Model {
  const chosen = random.pick(model.nodes);
  if (model.edges.some(({ source, type }) => source === chosen?.id && /items|cover/.test(type))) return model;
  const other = (type: string) => (type === group.name ? leaf : group).name;
  return { ...model, nodes: model.nodes.map((it) => (it === chosen ? { ...it, type: other(it.type) } : it)) };
}
