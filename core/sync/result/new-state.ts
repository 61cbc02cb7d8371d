import { compareLocations } from '../../engine/order/locations';
import { bySide, SIDES } from '../../grammar/grammar';
import { compareIds, type Model } from '../../model/model';
import { outline } from '../../model/proj';
import { SyncRun } from '../run';
import type { SyncState } from '../state/state';
import type { Edge, Element, Node } from '../triple/elements';
import type { SideModel } from '../triple/side';

export function stateOf({ sides, applications, rules }: SyncRun): SyncState {
  const projected = bySide((side) => project(sides[side]));
  const indexes = new Map<Node, number>();
  for (const side of SIDES) projected[side].nodes.forEach((node, i) => indexes.set(node, i));
  const shapes = new Map(rules.all.map((rule, i) => [rule, i]));
  return {
    source: projected.source.model,
    target: projected.target.model,
    grammar: rules.fingerprint,
    shapes: rules.all.map(({ shape }) => shape),
    applications: applications
      .filter(({ nodes }) => nodes.every(({ alive }) => alive))
      .map(({ rule, nodes }) => [shapes.get(rule)!, ...nodes.map((node) => indexes.get(node)!)]),
  };
}

/**
 * A side as it is now, and the node for each of the model's. What was given keeps its order, and what is new goes
 * last, in the order of what it comes from. A side that is all new is listed as a transformation would list it.
 */
function project(side: SideModel): { model: Model; nodes: Node[] } {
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
    const listed = outline(side.model, side.stages.versions.now, {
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

/** An element that was restored from the state has no origin, and goes before those that rules have created. */
function ordered<Kind extends Element>(elements: readonly Kind[]): Kind[] {
  const alive = elements.filter((it) => it.alive);
  const made = alive.filter(({ given, origin }) => !given && origin);
  return [
    ...alive.filter(({ given, origin }) => given || !origin),
    ...made.sort((a, b) => compareLocations(a.origin!, b.origin!)),
  ];
}
