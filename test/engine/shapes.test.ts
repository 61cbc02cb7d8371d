import { expect, test } from 'vitest';
import { Transformation } from '../../core/engine/transformation';
import { comb } from '../../core/model/comb';
import { NESTING, treeGrammar } from './cases';
import { SHAPES } from './shapes';

const grammar = treeGrammar(NESTING.replace('box.name + "/" + i.name', 'i.name'));

test.each(SHAPES)('$size $title: edits and a first run agree, and no stack overflows', ({ size, steps }) => {
  const live = Transformation.run(grammar, comb(grammar.source, []));
  for (const step of steps(size)) live.applyQuietly(step);
  const joint = Transformation.run(grammar, live.input);
  const last = live.space.graph.list().at(-1)!;
  const target = joint.project(last, 'target');
  expect(target.nodes.length).toBe(live.project(last, 'source').nodes.length);
  expect(JSON.stringify(target) === JSON.stringify(live.project(last, 'target'))).toBe(true);
});
