import { otherSide } from '../../grammar/grammar';
import type { Reference } from '../../model/metamodel';
import { edgeId } from '../../model/model';
import { sameValue } from '../../versions/values';
import { isBound, withChoices } from './choices';
import type { Former } from './former';
import { edgeBetween, type Element, type Graph, type Node } from './graph';
import { edgeAt } from './matcher';
import { BASE, NOW, type NodeSlot } from './pattern';
import type { View } from './rules';
import { valueOf, type Work } from './work';

/** A node of a former application that a new one can take over, with all that the grammar does not map. */
interface Leftover {
  readonly node: Node;
  readonly former: Former;
  readonly slot: number;
}

/** Makes what a view creates for a match, and completes the match with it. It repairs where it can. */
export function buildOutput(work: Work, view: View, nodes: Node[], anchor: Element): void {
  const graph = work.graphs[otherSide(view.input)];
  const values = view.setters.map((setter) => valueOf(setter, nodes, NOW));
  const slots = view.whole.nodes.filter(({ role }) => role === 'create');
  const taken = takeOver(view, slots, nodes, leftovers(work, view, nodes));
  for (const wanted of slots) {
    const leftover = taken.get(wanted);
    const node = leftover?.node ?? graph.create(wanted.type, idFor(view, wanted, anchor));
    if (leftover) refit(graph, leftover, wanted, view);
    if (!node.given) node.order = anchor.order;
    nodes[wanted.slot] = node;
  }
  view.setters.forEach((setter, i) => {
    const { attrs, base } = nodes[setter.slot];
    if (!base) graph.set(nodes[setter.slot], setter.attribute.name, values[i]);
    else if (isBound(setter) || !(setter.attribute.name in attrs)) work.assign(setter, nodes, values[i]);
  });
  if (taken.size > 0)
    for (const [setter, value] of withChoices(view, nodes, NOW, [])) work.assign(setter, nodes, value);
  for (const { reference, source, target, role } of view.whole.edges) {
    if (role !== 'create' || !reference) continue;
    displace(reference, nodes[source], nodes[target]);
    const edge = graph.connect(reference, nodes[source], nodes[target]);
    // What a node is created with comes first in its lists.
    edge.order = slots.some(({ slot }) => slot === source) ? 0 : anchor.order;
  }
}

function idFor({ rule: { shape } }: View, { slot }: NodeSlot, anchor: Element): string {
  const origin =
    anchor.kind === 'node'
      ? anchor.id
      : edgeId({ type: anchor.reference!.name, source: anchor.source.id, target: anchor.target.id });
  return `${origin}~${shape.rule}.${shape.nodes[slot].name}`;
}

function leftovers({ decisions }: Work, { match, input }: View, nodes: readonly Node[]): Leftover[] {
  const formers = new Set<Former | undefined>();
  for (const { role, slot } of match.nodes) if (role === 'translate') formers.add(nodes[slot].former);
  for (const edge of match.edges) if (edge.role === 'translate') formers.add(edgeAt(edge, nodes)!.former);
  return [...formers].flatMap((former) => {
    if (!former) return [];
    // A deleted node comes back only where the user has decided against the deletion.
    const isFree = (node: Node): boolean => (node.alive ? node.spare : decisions.leaders.has(former.index));
    return former.nodes.flatMap((node, slot) =>
      node.side !== input && isFree(node) ? [{ node, former, slot }] : [],
    );
  });
}

/** Gives each slot the leftover that fits it best: by the counterpart, the name in the rule, and the type. */
function takeOver(
  view: View,
  slots: NodeSlot[],
  nodes: readonly Node[],
  all: Leftover[],
): Map<NodeSlot, Leftover> {
  const taken = new Map<NodeSlot, Leftover>();
  if (all.length === 0) return taken;
  type Test = (wanted: NodeSlot, leftover: Leftover) => boolean;
  const linked: Test = ({ slot }, { node }) =>
    view.whole.edges.some(({ reference, source, target }) => {
      if (reference || (source !== slot && target !== slot)) return false;
      const [from, to] = source === slot ? [node, nodes[target]] : [nodes[source], node];
      return edgeBetween(undefined, from, to) !== undefined;
    });
  const named: Test = ({ slot }, it) =>
    it.former.shape.nodes[it.slot].name === view.rule.shape.nodes[slot].name;
  const typed: Test = ({ type }, { node }) => node.type.isA(type);
  const own: Test = (_, { node, former }) => node.former === former;
  const free = new Set(all);
  for (const tests of [
    [linked, named],
    [linked, typed],
    [named, typed],
    [linked],
    [own, named],
    [own, typed],
  ]) {
    for (const wanted of slots.filter((slot) => !taken.has(slot))) {
      const leftover = [...free].find((it) => tests.every((test) => test(wanted, it)));
      if (!leftover) continue;
      taken.set(wanted, leftover);
      for (const other of free) if (other.node === leftover.node) free.delete(other);
    }
  }
  return taken;
}

/** Takes from a node what its former rule gave it, and gives it the type that the new one asks for. */
function refit(graph: Graph, { node, former, slot }: Leftover, wanted: NodeSlot, view: View): void {
  if (!node.alive) restore(graph, node);
  const isSameRole = former.shape.nodes[slot].type === wanted.type.name && node.type.isA(wanted.type);
  if (!isSameRole) graph.retype(node, wanted.type);
  for (const setter of former.rule?.views[view.input]?.setters ?? []) {
    const { attribute } = setter;
    const next = view.setters.find((it) => it.slot === wanted.slot && it.attribute.name === attribute.name);
    if (setter.slot !== slot || (next && !next.isDefault)) continue;
    const old = valueOf(setter, former.nodes, BASE) ?? attribute.default;
    if (sameValue(NOW(node, attribute), old)) graph.set(node, attribute.name, undefined);
  }
}

/** Brings a deleted node back, with the unmapped elements that it contained or referred to. */
function restore(graph: Graph, top: Node): void {
  const nodes = [top];
  graph.revive(top);
  for (const node of nodes) {
    for (const { target, former, inBase } of node.contents()) {
      if (former || target.former || target.alive || !inBase) continue;
      graph.revive(target);
      nodes.push(target);
    }
  }
  for (const edge of nodes.flatMap((node) => node.edges())) {
    const isMoved = edge.reference!.containment && !nodes.includes(edge.target);
    if (!edge.former && !isMoved && edge.source.alive && edge.target.alive) edge.alive = true;
  }
}

/** Removes the edges that cannot be there together with a new one. */
function displace(reference: Reference, source: Node, target: Node): void {
  const rivals = [
    ...(reference.containment ? target.containments() : []),
    ...(reference.upper === 1 ? (source.outgoing[reference.index] ?? []) : []),
  ];
  for (const edge of rivals) if (!edge.covered) edge.alive = false;
}
