import type { Attribute, Metamodel, NodeType, Reference } from '../model/metamodel';
import type { ValueId, Values } from '../versions/values';

export { TOP } from '../model/containment-tree';

export type LinkVisitor = (reference: Reference, other: number) => void;

/** One of two models that are compared, as its containment tree. Its nodes are numbers from 1 to `end - 1`. */
export interface ElementTree {
  readonly metamodel: Metamodel;
  /** Both trees intern their values in the same table. */
  readonly values: Values;
  readonly end: number;
  /** The nodes that are to be paired. Any other is the node with the same number in the other tree. */
  readonly open: readonly number[];
  /** False only if no node has a declared id. */
  readonly hasIds: boolean;
  type(node: number): NodeType;
  value(node: number, attribute: Attribute): ValueId;
  /** The id that a node keeps through renames and moves, if it has one. */
  declaredId(node: number): string | undefined;
  container(node: number): number;
  /** The reference that holds a node, unless it is a root. */
  containment(node: number): Reference | undefined;
  /** In no particular order. */
  contents(node: number): readonly number[];
  /** A number that sorts a node within its list, if the list has an order. */
  position(node: number): number | undefined;
  /** Visits the edges that leave a node, without containments. */
  visitTargets(node: number, visit: LinkVisitor): void;
  /** Visits the edges that end at a node, without containments. */
  visitReferrers(node: number, visit: LinkVisitor): void;
  /** Tells how many nodes of the whole model have each value of an attribute. */
  census(attribute: Attribute): (value: ValueId) => number;
}

/** The attribute that names the nodes of a type, if one does. */
export function nameAttribute(type: NodeType): Attribute | undefined {
  const names = type.name === 'EAnnotation' ? ['source'] : ['name', 'Name', 'key'];
  return names.map((name) => type.attributes.get(name)).find((it) => it !== undefined && it.upper <= 1);
}
