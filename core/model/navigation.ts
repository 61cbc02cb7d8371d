import type { EdgeId } from './edges';
import type { Attribute, Metamodel, NodeType, Reference } from './metamodel';
import type { MultiVersionModel } from './multi-version';
import type { NodeId } from './nodes';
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

/** For each type, its attributes without those that only serve a file format. */
export function modelAttributes({ metamodel }: MultiVersionModel): Attribute[][] {
  return metamodel.types.map((type) => [...type.attributes.values()].filter(({ technical }) => !technical));
}
