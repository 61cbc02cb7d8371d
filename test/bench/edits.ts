/** One field is added to, retyped in or deleted from the newest version, in a model and in one ten times its size. */
import type { Step } from '../../core/engine/steps';
import { Transformation } from '../../core/engine/transformation';
import { ModelBuilder } from '../../core/model/comb';
import type { EdgeId } from '../../core/model/edges';
import { MultiVersionModel } from '../../core/model/multi-version';
import { NO_NODE, type NodeId } from '../../core/model/nodes';
import { Workspace } from '../../core/workspace/workspace';
import type { Version } from '../../core/versions/graph';
import {
  duration,
  median,
  quantile,
  ratio,
  seededRandom,
  table,
  timed,
  whole,
  type Options,
} from './measure';

const FIELDS = 700;
const version = 'edited';

export async function run({ repo }: Options): Promise<string> {
  const results = [];
  for (const copies of [1, 10]) {
    const history = await (await Workspace.open(repo)).history({ worktree: false });
    const { grammar, input } = history.transformation;
    const joint =
      copies === 1 ? history.transformation : Transformation.run(grammar, multiplied(input, copies));
    results.push({ nodes: joint.input.nodes.size, ms: editFields(joint, history.head!) });
    await history.dispose();
  }
  const p95 = results.map(({ ms }) => quantile(ms, 0.95));
  return table(
    ['Source nodes in all versions', 'Median', '95th percentile', 'Against the first', 'Slowest'],
    results.map(({ nodes, ms }, i) => [
      whole(nodes),
      duration(median(ms)),
      duration(p95[i]),
      ratio(p95[i], p95[0]),
      duration(Math.max(...ms)),
    ]),
  );
}

function editFields(joint: Transformation, head: Version): number[] {
  const random = seededRandom(1);
  const { input } = joint;
  const classes: string[] = [];
  for (let node = 1 as NodeId; node < input.nodes.end; node++) {
    if (input.typeOf(node)?.name === 'ClassDecl' && input.hasNode(node, head))
      classes.push(input.nodes.id(node));
  }
  joint.apply([{ kind: 'createVersion', name: version, parents: [joint.space.graph.name(head)] }]);
  globalThis.gc!();
  const ms: number[] = [];
  const edit = (...steps: Step[]) => {
    let changed = 0;
    ms.push(timed(() => (changed = Object.values(joint.apply(steps)[0].target).flat().length)));
    if (changed === 0) throw new Error('An edit has not reached the target.');
  };
  for (let i = 0; i < FIELDS; i++) {
    const [owner, used] = [classes[random(classes.length)], classes[random(classes.length)]];
    const [field, access] = [`${owner}/added${i}`, `${owner}/added${i}/type`];
    edit(
      { version, kind: 'createNode', id: field, type: 'FieldDecl', attrs: { name: `added${i}` } },
      { version, kind: 'createNode', id: access, type: 'TypeAccess', attrs: { text: 'int' } },
      { version, kind: 'createEdge', type: 'declaration', source: owner, target: field },
      { version, kind: 'createEdge', type: 'access', source: field, target: access },
    );
    edit(
      { version, kind: 'setAttribute', id: access, name: 'text', value: 'Used' },
      { version, kind: 'createEdge', type: 'type', source: access, target: used },
    );
    edit({ version, kind: 'deleteNode', id: field });
  }
  return ms;
}

/** Several copies of a model side by side, each with the whole history. */
function multiplied(original: MultiVersionModel, copies: number): MultiVersionModel {
  const { metamodel, space, nodes, edges } = original;
  const builder = new ModelBuilder(new MultiVersionModel(metamodel, space));
  for (let copy = 0; copy < copies; copy++) {
    const rows = [NO_NODE];
    for (let node = 1 as NodeId; node < nodes.end; node++) {
      const type = original.typeOf(node);
      const cells = [...type.attributes.values()].map((attribute) => original.cell(node, attribute));
      rows.push(
        builder.addNode(type, `${copy} ${nodes.id(node)}`, NO_NODE, cells as never, nodes.presence[node]),
      );
    }
    for (let edge = 1 as EdgeId; edge < edges.end; edge++) {
      builder.addEdge(
        original.referenceOf(edge),
        rows[edges.source[edge]],
        rows[edges.target[edge]],
        edge,
        edges.presence[edge],
      );
    }
  }
  return builder.finish();
}
