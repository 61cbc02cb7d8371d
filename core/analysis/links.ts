import type { EdgeId } from '../model/edges';
import type { Metamodel, NodeType, Reference } from '../model/metamodel';
import type { MultiVersionModel } from '../model/multi-version';
import type { NodeId } from '../model/nodes';
import { UNSET } from '../versions/values';

/** The edges that a reference shows at a node in any version, whichever end they are stored at. */
export function edgesAt({ edges }: MultiVersionModel, node: NodeId, reference: Reference): EdgeId[] {
  return reference.mirrored ? edges.into(node, reference.opposite!.index) : edges.from(node, reference.index);
}

export function otherEnd({ edges }: MultiVersionModel, edge: EdgeId, end: NodeId): NodeId {
  return edges.source[edge] === end ? edges.target[edge] : edges.source[edge];
}

export function containmentsInto(metamodel: Metamodel, type: NodeType): Reference[] {
  return metamodel.references.filter(({ containment, target }) => containment && type.isA(target));
}

/** Whether a node only stands in for something outside the model. */
export function isProxy(model: MultiVersionModel, node: NodeId): boolean {
  const name = model.metamodel.spec.proxyAttribute;
  const attribute = name === undefined ? undefined : model.typeOf(node).attributes.get(name);
  return attribute !== undefined && model.cell(node, attribute) !== UNSET;
}
