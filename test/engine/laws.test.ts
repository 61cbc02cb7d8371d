import { expect, test } from 'vitest';
import { discrepancies } from '../../core/engine/compare-with-reference';
import { transformModel } from '../../core/engine/transform-model';
import { Transformation } from '../../core/engine/transformation';
import { inputSide, otherSide } from '../../core/grammar/grammar';
import { comb } from '../../core/model/comb';
import { expectMaximalDerivation } from './derivation';
import { edited } from './histories';
import { excesses, forSeeds, randomEdits, randomGrammar, randomHistory, randomModel } from './random';

const DIRECTIONS = ['forward', 'backward'] as const;

test('under a random grammar, each projection is the result of that version alone, within all bounds', () => {
  forSeeds(400, (random) => {
    const [{ grammar, text }, direction] = [randomGrammar(random), random.pick(DIRECTIONS)];
    const [input, output] = [inputSide(direction), otherSide(inputSide(direction))];
    const history = randomHistory(random, grammar[input]);
    const joint = Transformation.run(grammar, comb(grammar[input], history), { direction });
    for (const { name, model } of history)
      expect(discrepancies(joint, joint.space.graph.get(name), model), text).toEqual([]);

    const { name, model } = history.at(-1)!;
    const derived = joint.project(joint.space.graph.get(name), output);
    const alone = transformModel(grammar, model, { direction });
    expect(derived, text).toEqual(alone.transformation.project(alone.version, output));
    expect(excesses(derived, grammar[output]), text).toEqual([]);
  });
});

test('under a random grammar, a repair leaves a valid derivation and no match, within all bounds', () => {
  forSeeds(300, (random) => {
    const [{ grammar, text }, direction] = [randomGrammar(random), random.pick(DIRECTIONS)];
    const [input, output] = [inputSide(direction), otherSide(inputSide(direction))];
    const shaping = { wellFormed: random.chance(60) };
    let model = randomModel(random, grammar[input], shaping);
    const { transformation, version } = transformModel(grammar, model, { direction });
    for (let count = 0; count < 4; count++) {
      const edits = randomEdits(random, grammar[input], model, shaping);
      for (const edit of edits) model = edited(grammar[input], model, edit);
      transformation.apply(edits.map((edit) => ({ ...edit, version: 'model' })));
      expect(excesses(transformation.project(version, output), grammar[output]), text).toEqual([]);
    }
    expectMaximalDerivation(transformation, version);
  });
});
