/** Families to Persons with the example's grammar, on a model in memory. */
import { join } from 'node:path';
import type { Step } from '../../core/engine/steps';
import { Transformation } from '../../core/engine/transformation';
import { inputSide, type Direction } from '../../core/grammar/grammar';
import { comb } from '../../core/model/comb';
import type { Model, ModelEdge, ModelNode } from '../../core/model/model';
import { diskLoader, loadGrammar } from '../../core/workspace/grammars';
import { duration, median, quantile, table, timed, times, whole } from './measure';

const PERSONS = 50_000;
const ROLES = ['father', 'mother', 'sons', 'daughters', 'sons'];
const version = 'only';

function families(): Model {
  const nodes: ModelNode[] = [{ id: 'register', type: 'FamilyRegister', attrs: {} }];
  const edges: ModelEdge[] = [];
  for (let i = 0; i < PERSONS / ROLES.length; i++) {
    const family = `/Family${i}`;
    nodes.push({ id: family, type: 'Family', attrs: { name: `Family${i}` } });
    edges.push({ type: 'families', source: 'register', target: family });
    ROLES.forEach((type, j) => {
      nodes.push({ id: `${family}/Member${j}`, type: 'FamilyMember', attrs: { name: `Member${j}` } });
      edges.push({ type, source: family, target: `${family}/Member${j}` });
    });
  }
  return { metamodel: 'Families', nodes, edges };
}

export async function run(): Promise<string> {
  const grammar = loadGrammar('families2persons.tgg', diskLoader(join(process.cwd(), 'examples/families')));
  const measure = (direction: Direction, model: Model, addition: (i: number) => Step[]) => {
    let joint!: Transformation;
    const runs = times(7, () => {
      const input = comb(grammar[inputSide(direction)], [{ name: version, model }]);
      globalThis.gc!();
      return timed(() => (joint = Transformation.run(grammar, input, { direction })));
    });
    const output = joint.project(
      joint.space.graph.get(version),
      direction === 'forward' ? 'target' : 'source',
    );
    const added = times(1000, (i) => timed(() => joint.apply(addition(i))));
    if (joint.untranslated().length > 0) throw new Error(`Going ${direction}, something stays untranslated.`);
    const row = [
      direction,
      whole(output.nodes.length),
      ...[runs[0], median(runs), median(added), quantile(added, 0.95)].map(duration),
    ];
    return { output, row };
  };
  const forward = measure('forward', families(), (i) => [
    { version, kind: 'createNode', id: `new${i}`, type: 'FamilyMember', attrs: { name: `New${i}` } },
    { version, kind: 'createEdge', type: 'sons', source: `/Family${i}`, target: `new${i}` },
  ]);
  const backward = measure('backward', forward.output, (i) => [
    { version, kind: 'createNode', id: `new${i}`, type: 'Male', attrs: { name: `Family${i}, New${i}` } },
    { version, kind: 'createEdge', type: 'persons', source: forward.output.nodes[0].id, target: `new${i}` },
  ]);
  const head = [
    `${whole(PERSONS)} persons`,
    'Nodes made',
    'First run',
    'Median of 7',
    'One more, median',
    '95th percentile',
  ];
  return table(head, [forward.row, backward.row]);
}
