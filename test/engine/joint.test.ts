import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { discrepancies } from '../../core/engine/compare-with-reference';
import { transformModel } from '../../core/engine/transform-model';
import { Transformation } from '../../core/engine/transformation';
import { inputSide, otherSide } from '../../core/grammar/grammar';
import { comb } from '../../core/model/comb';
import { CASES } from './cases';
import { histories, seeded } from './histories';

describe.each(CASES)('$title', ({ grammar, direction }) => {
  const metamodel = grammar[inputSide(direction)];

  test('each projection of the joint result is the result of that version alone', () => {
    const rulesSeen = new Set<string>();
    fc.assert(
      fc.property(histories(metamodel), (history) => {
        const joint = Transformation.run(grammar, comb(metamodel, history), { direction });
        for (const { name, model } of history) {
          expect(discrepancies(joint, joint.space.graph.get(name), model)).toEqual([]);
        }
        const { applications, rules } = joint.triple;
        for (let row = 1; row < applications.end; row++) rulesSeen.add(rules[applications.rule[row]].name);

        // The order of the output is the same too, so that it is written byte for byte alike.
        const { name, model } = history.at(-1)!;
        const alone = transformModel(grammar, model, { direction });
        for (const side of [otherSide(inputSide(direction)), 'corr'] as const) {
          expect(joint.project(joint.space.graph.get(name), side)).toEqual(
            alone.transformation.project(alone.version, side),
          );
        }
      }),
      seeded(60),
    );
    expect([...rulesSeen].sort()).toEqual(grammar.rules.map(({ name }) => name).sort());
  });
});
