import { idSuffix } from '../engine/creation';
import { compareLocations, derivedLocation } from '../engine/order/locations';
import type { NodeVariable } from '../grammar/directed';
import { otherSide } from '../grammar/grammar';
import { edgeId } from '../model/model';
import { sameValue } from '../versions/values';
import type { Element, Former, Node } from './elements';
import { BASE, NOW, valueOf } from './formulas';
import { isBound, withChoices } from './free-attributes';
import type { View } from './rules';
import { canHold, type SideModel } from './side';
import { displace, hasRoom } from './upper-bounds';
import type { Work } from './work';

/** A node of a former application that a new one can take over, with all that the grammar does not map. */
interface Leftover {
  readonly node: Node;
  readonly former: Former;
  readonly slot: number;
}

/** Makes what a view creates for a match, and completes the match with it. It repairs where it can. */
export function buildOutput(work: Work, view: View, nodes: Node[]): void {
  const { directed, slotOf } = view;
  const side = work.sides[otherSide(view.input)];
  const anchor = work.matcherOf(view).elementOf(directed.variables[0], nodes);
  const location = work.triple.locate(anchor);
  const values = view.setters.map((setter) => valueOf(setter, nodes));
  const created = directed.created.filter((it) => it.kind === 'node');
  const taken = takeOver(work, view, created, nodes, leftovers(work, view, nodes));
  for (const wanted of created) {
    const leftover = taken.get(wanted);
    const node = leftover?.node ?? side.create(wanted.type, idOf(anchor) + idSuffix(directed, wanted));
    if (leftover) refit(side, leftover, wanted, view);
    if (!node.given) node.origin = derivedLocation(location, wanted.slot);
    nodes[slotOf(wanted)] = node;
  }
  view.setters.forEach((setter, i) => {
    const node = nodes[setter.slot];
    if (!node.base) side.set(node, setter.attribute, values[i]);
    else if (isBound(setter) || !(setter.attribute.name in node.attrs)) work.assign(setter, nodes, values[i]);
  });
  if (taken.size > 0)
    for (const [setter, value] of withChoices(view, nodes, NOW, [])) work.assign(setter, nodes, value);
  for (const wanted of directed.created) {
    if (wanted.kind === 'node' || !wanted.reference) continue;
    const [source, target] = [nodes[slotOf(wanted.source)], nodes[slotOf(wanted.target)]];
    displace(side, wanted.reference, source, target);
    const edge = side.connect(wanted.reference, source, target);
    const origin = derivedLocation(location, wanted.slot);
    if (!edge.given && (!edge.origin || compareLocations(origin, edge.origin) < 0)) edge.origin = origin;
  }
}

function idOf(element: Element): string {
  if (element.kind === 'node') return element.id;
  return edgeId({ type: element.reference!.name, source: element.source.id, target: element.target.id });
}

function leftovers(work: Work, view: View, nodes: readonly Node[]): Leftover[] {
  const [{ decisions }, { input }, matcher] = [work, view, work.matcherOf(view)];
  const formers = new Set<Former | undefined>();
  for (const it of view.directed.variables)
    if (it.role === 'translate') formers.add(matcher.elementOf(it, nodes).former);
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
  { triple }: Work,
  view: View,
  slots: readonly NodeVariable[],
  nodes: readonly Node[],
  all: Leftover[],
): Map<NodeVariable, Leftover> {
  const taken = new Map<NodeVariable, Leftover>();
  if (all.length === 0) return taken;
  type Test = (wanted: NodeVariable, leftover: Leftover) => boolean;
  const linked: Test = (wanted, { node }) =>
    view.directed.created.some((it) => {
      if (it.kind === 'node' || it.domain !== 'link' || it.target !== wanted) return false;
      const input = nodes[view.slotOf(it.source)];
      const [from, to] = view.input === 'source' ? [input, node] : [node, input];
      return triple.edgeBetween(undefined, from, to) !== undefined;
    });
  const named: Test = ({ name }, it) => it.former.shape.nodes[it.slot].name === name;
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
function refit(side: SideModel, { node, former, slot }: Leftover, wanted: NodeVariable, view: View): void {
  if (!node.alive) restore(side, node);
  const isSameRole = former.shape.nodes[slot].type === wanted.type.name && node.type.isA(wanted.type);
  if (!isSameRole && node.type !== wanted.type) side.retype(node, wanted.type);
  for (const setter of former.rule?.views[view.input]?.setters ?? []) {
    const { attribute } = setter;
    const next = view.setters.find(
      (it) => it.slot === view.slotOf(wanted) && it.attribute.name === attribute.name,
    );
    if (setter.slot !== slot || (next && !next.isDefault)) continue;
    const old = valueOf(setter, former.nodes, BASE) ?? attribute.default;
    if (sameValue(NOW(node, attribute), old)) side.set(node, attribute, undefined);
  }
}

/** Brings a deleted node back, with the unmapped elements that it contained or referred to. */
function restore(side: SideModel, top: Node): void {
  const nodes = [top];
  side.revive(top);
  for (const node of nodes) {
    for (const { target, former, inBase } of node.contents()) {
      if (former || target.former || target.alive || !inBase) continue;
      side.revive(target);
      nodes.push(target);
    }
  }
  for (const edge of nodes.flatMap((node) => node.edges())) {
    const isMoved = edge.reference!.containment && !nodes.includes(edge.target);
    if (!edge.former && !isMoved && edge.source.alive && edge.target.alive && canHold(edge) && hasRoom(edge))
      side.revive(edge);
  }
}
