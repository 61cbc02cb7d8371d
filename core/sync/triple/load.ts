import type { Side } from '../../grammar/grammar';
import type { Metamodel, Reference } from '../../model/metamodel';
import type { Model, ModelNode } from '../../model/model';
import { sameValue, UNSET } from '../../versions/values';
import type { SyncRule } from '../rules/rules';
import type { SyncState } from '../state/state';
import { PreviousApplication, type Node } from './elements';
import type { SideModel } from './side';
import type { SyncTriple } from './triple';

/** Fills an empty side with the model that the user has handed in, whose edges are in their stored direction. */
export function loadGiven(side: SideModel, { nodes, edges }: Model): void {
  const { metamodel, stages, byId } = side;
  const { proxyAttribute } = metamodel.spec;
  for (const given of nodes) {
    const row = side.addRow(metamodel.type(given.type)!, given.id, given.attrs, stages.fromGivenOn);
    const node = side.addNode(row, given.id, given);
    if (proxyAttribute !== undefined && proxyAttribute in given.attrs) node.cover(-1);
    byId.set(given.id, node);
  }
  for (const { type, source, target } of edges) {
    const from = byId.get(source)!;
    side.addEdge(from.type.references.get(type)!, from, byId.get(target)!);
  }
  // The storage lists the latest edge first, and a search is to meet them in the order of the file.
  for (const edge of side.edges.toReversed()) {
    edge.row = edge.givenRow = side.place(edge, 'given', stages.fromGivenOn);
    side.noteCoverage(edge);
  }
}

/**
 * Adds the state of the last synchronization, as far as today's metamodel knows its types.
 * @param ancestors For the id of each given node that was there already, its id then.
 * @returns The node for each one of `base`.
 */
export function loadBase(
  side: SideModel,
  base: Model,
  ancestors: ReadonlyMap<string, string>,
): (Node | undefined)[] {
  const { metamodel, model, stages } = side;
  const byOldId = new Map<string, Node>();
  for (const [id, old] of ancestors) byOldId.set(old, side.byId.get(id)!);
  const nodes = base.nodes.map((old) => {
    const node = addBaseNode(side, old, byOldId.get(old.id));
    if (node && !node.given) byOldId.set(old.id, node);
    return node;
  });
  for (const { type, source, target } of base.edges) {
    const [from, to] = [byOldId.get(source), byOldId.get(target)];
    const reference = from?.base && storedReference(metamodel, from.base.type, type);
    if (!reference || !to?.base || !model.typeOf(to.baseRow).isA(reference.target)) continue;
    const edge = side.edgeBetween(reference, from, to) ?? side.addEdge(reference, from, to);
    edge.baseRow = side.place(edge, 'base', stages.only.base);
    edge.row ||= edge.baseRow;
    side.noteCoverage(edge);
  }
  side.edited =
    side.nodes.some(({ touched, base, given }) => touched || !base || !given) ||
    side.edges.some(({ inBase, given }) => inBase !== given);
  return nodes;
}

function storedReference(metamodel: Metamodel, type: string, name: string): Reference | undefined {
  const reference = metamodel.type(type)!.references.get(name);
  return reference?.mirrored ? undefined : reference;
}

/** @param successor The given node that it has become, if any. */
function addBaseNode(side: SideModel, old: ModelNode, successor: Node | undefined): Node | undefined {
  const { model, stages } = side;
  const type = side.metamodel.type(old.type);
  if (!type) return undefined;
  const row =
    successor?.type === type ? successor.row : side.addRow(type, undefined, old.attrs, stages.only.base);
  const node = (side.nodeAt[row] = successor ?? side.addNode(row, old.id));
  node.base = old;
  node.baseRow = row;
  if (!node.given) return node;
  node.touched = row !== node.row || !sameAttrs(old.attrs, node.given.attrs);
  if (row !== node.row) return node;
  model.nodes.presence[row] = stages.all;
  const { values, timelines } = model.space;
  for (const attribute of node.touched ? type.attributes.values() : []) {
    const before = Object.hasOwn(old.attrs, attribute.name)
      ? values.intern(old.attrs[attribute.name])
      : UNSET;
    const value = timelines.at(model.cell(row, attribute), stages.versions.given);
    model.setCell(row, attribute, timelines.edited(before, stages.versions.given, value));
  }
  return node;
}

function sameAttrs(a: ModelNode['attrs'], b: ModelNode['attrs']): boolean {
  for (const name in a) if (!sameValue(a[name], b[name])) return false;
  for (const name in b) if (!(name in a)) return false;
  return true;
}

/**
 * Finds the applications of a state in the triple. One with a type that the metamodel has lost is left out.
 * @param first The index of the first.
 */
export function loadApplications(
  { shapes, applications }: SyncState,
  rules: readonly SyncRule[],
  triple: SyncTriple,
  baseNodes: Record<Side, readonly (Node | undefined)[]>,
  first: number,
): PreviousApplication[] {
  const known = new Map(rules.map((rule) => [JSON.stringify(rule.shape), rule]));
  const kinds = shapes.map((shape) => ({
    shape,
    rule: known.get(JSON.stringify(shape)),
    references: shape.edges.map(({ reference, source }) => {
      const { side, type } = shape.nodes[source];
      return reference === undefined
        ? undefined
        : triple.sides[side].metamodel.type(type)?.references.get(reference);
    }),
  }));
  return applications.flatMap((numbers, index) => {
    const { shape, rule, references } = kinds[numbers[0]];
    const nodes = shape.nodes.map(({ side }, i) => baseNodes[side][numbers[i + 1]]);
    if (!isComplete(nodes)) return [];
    const edges = shape.edges.map(({ reference, source, target }, i) =>
      reference === undefined
        ? triple.linkInBase(nodes[source], nodes[target])
        : references[i] && triple.edgeBetween(references[i], nodes[source], nodes[target]),
    );
    if (!isComplete(edges) || !edges.every(({ inBase }) => inBase)) return [];
    const previous = new PreviousApplication(first + index, shape, rule, nodes, edges);
    for (const element of previous.elements(true)) element.previous = previous;
    return [previous];
  });
}

function isComplete<Item>(items: (Item | undefined)[]): items is Item[] {
  return !items.includes(undefined);
}
