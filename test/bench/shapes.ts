/** The shapes that hurt, each at a tenth of its size and in full. A quadratic step would show as 100×. */
import { Transformation } from '../../core/engine/transformation';
import { comb } from '../../core/model/comb';
import { NESTING, treeGrammar } from '../engine/cases';
import { SHAPES, type Shape } from '../engine/shapes';
import { duration, median, ratio, table, timed, times, whole } from './measure';

const grammar = treeGrammar(NESTING.replace('box.name + "/" + i.name', 'i.name'));

/** Builds the history by edits, transforms it again from scratch, and projects its last version. */
function measure(shape: Shape, size: number): number[] {
  const runs = times(3, () => {
    const steps = shape.steps(size);
    const live = Transformation.run(grammar, comb(grammar.source, []));
    globalThis.gc!();
    let joint!: Transformation;
    return [
      timed(() => steps.forEach((step) => live.apply(step))),
      timed(() => (joint = Transformation.run(grammar, live.input))),
      timed(() => joint.project(joint.space.graph.list().at(-1)!, 'target')),
    ];
  });
  return times(3, (i) => median(runs.map((ms) => ms[i])));
}

export async function run(): Promise<string> {
  const rows = SHAPES.map((shape) => {
    const [large, small] = [measure(shape, shape.size), measure(shape, shape.size / 10)];
    return [
      `${whole(shape.size)} ${shape.title}`,
      ...large.map((ms, i) => `${duration(ms)} (${ratio(ms, small[i])})`),
    ];
  });
  return table(['Shape (against a tenth of it)', 'Built by edits', 'Transformed jointly', 'Projected'], rows);
}
