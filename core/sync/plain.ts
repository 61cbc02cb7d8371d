import type { Metamodel, Reference } from '../model/metamodel';
import { compareIds, type Model, type ModelNode } from '../model/model';
import { outline } from '../model/proj';
import { sameValue, UNSET } from '../versions/values';
import { compareLocations } from '../engine/order/locations';
import type { Edge, Element, Node } from './elements';
import type { SideModel } from './side';

/** Fills an empty side with the model that the user has handed in, whose edges are in their stored direction. */
export function loadGiven(side: SideModel, { nodes, edges }: Model): void {
  const { metamodel, times, byId } = side;
  const { proxyAttribute } = metamodel.spec;
  for (const given of nodes) {
    const row = side.addRow(metamodel.type(given.type)!, given.id, given.attrs, times.fromGivenOn);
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
    edge.row = edge.givenRow = side.place(edge, 'given', times.fromGivenOn);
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
  const { metamodel, model, times } = side;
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
    edge.baseRow = side.place(edge, 'base', times.only.base);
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

/** @param heir The given node that it has become, if any. */
function addBaseNode(side: SideModel, old: ModelNode, heir: Node | undefined): Node | undefined {
  const { model, times } = side;
  const type = side.metamodel.type(old.type);
  if (!type) return undefined;
  const row = heir?.type === type ? heir.row : side.addRow(type, undefined, old.attrs, times.only.base);
  const node = (side.nodeAt[row] = heir ?? side.addNode(row, old.id));
  node.base = old;
  node.baseRow = row;
  if (!node.given) return node;
  node.touched = row !== node.row || !sameAttrs(old.attrs, node.given.attrs);
  if (row !== node.row) return node;
  model.nodes.presence[row] = times.all;
  const { values, timelines } = model.space;
  for (const attribute of node.touched ? type.attributes.values() : []) {
    const before = Object.hasOwn(old.attrs, attribute.name)
      ? values.intern(old.attrs[attribute.name])
      : UNSET;
    const value = timelines.at(model.cell(row, attribute), times.versions.given);
    model.setCell(row, attribute, timelines.edited(before, times.versions.given, value));
  }
  return node;
}

function sameAttrs(a: ModelNode['attrs'], b: ModelNode['attrs']): boolean {
  for (const name in a) if (!sameValue(a[name], b[name])) return false;
  for (const name in b) if (!(name in a)) return false;
  return true;
}

/**
 * A side as it is now, and the node for each of the model's. What was given keeps its order, and what is new goes
 * last, in the order of what it comes from. A side that is all new is listed as a transformation would list it.
 */
export function project(side: SideModel): { model: Model; nodes: Node[] } {
  let [nodes, edges] = [ordered(side.nodes), ordered(side.edges)];
  if (!side.nodes.some(({ given }) => given)) {
    const ranks = new Map<Element, number>([...nodes, ...edges].map((element, rank) => [element, rank]));
    // A contained node is ranked only where the rules have made a cycle of containers, and then by its id.
    let byId: Map<Node, number> | undefined;
    const rankOf = (node: Node): number => {
      if (!node.containments().some(({ alive }) => alive)) return ranks.get(node)!;
      byId ??= new Map(nodes.toSorted((a, b) => compareIds(a.id, b.id)).map((it, rank) => [it, rank]));
      return byId.get(node)!;
    };
    const listed = outline(side.model, side.times.versions.now, {
      node: (row) => rankOf(side.nodeAt[row]!),
      edge: (row) => ranks.get(side.edgeAt[row]!)!,
    });
    [nodes, edges] = [
      listed.nodes.map((row) => side.nodeAt[row]!),
      listed.edges.map((row) => side.edgeAt[row]!),
    ];
  }
  const plainEdge = ({ reference, source, target }: Edge): Model['edges'][number] => ({
    type: reference!.name,
    source: source.id,
    target: target.id,
  });
  const model = {
    metamodel: side.metamodel.name,
    nodes: nodes.map(({ id, type, attrs }) => ({ id, type: type.name, attrs })),
    edges: edges.map(plainEdge),
  };
  return { model, nodes };
}

/** What has come back from the state without a rule's doing has no origin, and goes before what has one. */
function ordered<Kind extends Element>(elements: readonly Kind[]): Kind[] {
  const alive = elements.filter((it) => it.alive);
  const made = alive.filter(({ given, origin }) => !given && origin);
  return [
    ...alive.filter(({ given, origin }) => given || !origin),
    ...made.sort((a, b) => compareLocations(a.origin!, b.origin!)),
  ];
}
