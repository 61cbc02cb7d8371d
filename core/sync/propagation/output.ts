import { idSuffix } from '../../engine/creation';
import { compareLocations, derivedLocation } from '../../engine/order/locations';
import type { NodeVariable } from '../../grammar/directed';
import { otherSide } from '../../grammar/grammar';
import { edgeId } from '../../model/model';
import { sameValue } from '../../versions/values';
import { BASE, NOW, valueOf } from '../rules/formulas';
import { isDetermined, withFreeAttributes } from '../rules/free-attributes';
import type { Operation } from '../rules/rules';
import type { SyncRun } from '../run';
import type { Element, Node, PreviousApplication } from '../triple/elements';
import { canHold, type SideModel } from '../triple/side';
import { displace, fitsBounds } from './upper-bounds';

/** A node of a revoked application. A new application that reuses it keeps its unmapped values and links. */
interface Reusable {
  readonly node: Node;
  readonly previous: PreviousApplication;
  readonly slot: number;
}

/** Makes what a rule creates at a match, and completes the match with it. It reuses revoked nodes where it can. */
export function buildOutput(run: SyncRun, operation: Operation, nodes: Node[]): void {
  const { directed, slotOf, setters } = operation;
  const side = run.sides[otherSide(operation.input)];
  const anchor = run.matcherOf(operation).anchorOf(nodes);
  const location = run.triple.locate(anchor);
  const values = setters.map((setter) => valueOf(setter, nodes));
  const created = directed.created.filter((it) => it.kind === 'node');
  const taken = assignReusable(run, operation, created, nodes, reusableNodes(run, operation, nodes));
  for (const wanted of created) {
    const reusable = taken.get(wanted);
    const node = reusable?.node ?? side.create(wanted.type, idOf(anchor) + idSuffix(directed, wanted));
    if (reusable) adapt(side, reusable, wanted, operation);
    if (!node.given) node.origin = derivedLocation(location, wanted.slot);
    nodes[slotOf(wanted)] = node;
  }
  setters.forEach((setter, i) => {
    const node = nodes[setter.slot];
    if (!node.base) side.set(node, setter.attribute, values[i]);
    else if (isDetermined(setter) || !(setter.attribute.name in node.attrs))
      run.assign(nodes, [[setter, values[i]]]);
  });
  if (taken.size > 0) run.assign(nodes, withFreeAttributes(operation, nodes, NOW, []));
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

function reusableNodes(run: SyncRun, operation: Operation, nodes: readonly Node[]): Reusable[] {
  const [{ decisions }, { input }, matcher] = [run, operation, run.matcherOf(operation)];
  const allPrevious = new Set<PreviousApplication | undefined>();
  for (const it of operation.directed.variables)
    if (it.role === 'translate') allPrevious.add(matcher.elementOf(it, nodes).previous);
  return [...allPrevious].flatMap((previous) => {
    if (!previous) return [];
    // A deleted node comes back only where the user has decided against the deletion.
    const isFree = (node: Node): boolean =>
      node.alive ? node.revoked : decisions.newInputs.has(previous.index);
    return previous.nodes.flatMap((node, slot) =>
      node.side !== input && isFree(node) ? [{ node, previous, slot }] : [],
    );
  });
}

/** Gives each slot the reusable node that fits it best: by the counterpart, the name in the rule, and the type. */
function assignReusable(
  { triple }: SyncRun,
  operation: Operation,
  slots: readonly NodeVariable[],
  nodes: readonly Node[],
  all: Reusable[],
): Map<NodeVariable, Reusable> {
  const taken = new Map<NodeVariable, Reusable>();
  if (all.length === 0) return taken;
  type Test = (wanted: NodeVariable, reusable: Reusable) => boolean;
  const linked: Test = (wanted, { node }) =>
    operation.directed.created.some((it) => {
      if (it.kind === 'node' || it.domain !== 'link' || it.target !== wanted) return false;
      const input = nodes[operation.slotOf(it.source)];
      const [from, to] = operation.input === 'source' ? [input, node] : [node, input];
      return triple.edgeBetween(undefined, from, to) !== undefined;
    });
  const named: Test = ({ name }, it) => it.previous.shape.nodes[it.slot].name === name;
  const typed: Test = ({ type }, { node }) => node.type.isA(type);
  const own: Test = (_, { node, previous }) => node.previous === previous;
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
      const reusable = [...free].find((it) => tests.every((test) => test(wanted, it)));
      if (!reusable) continue;
      taken.set(wanted, reusable);
      for (const other of free) if (other.node === reusable.node) free.delete(other);
    }
  }
  return taken;
}

/** Unsets the values that a node's previous rule gave it, and gives it the type that the new one asks for. */
function adapt(side: SideModel, reusable: Reusable, wanted: NodeVariable, operation: Operation): void {
  const { node, previous, slot } = reusable;
  if (!node.alive) restore(side, node);
  const isSameType = previous.shape.nodes[slot].type === wanted.type.name && node.type.isA(wanted.type);
  if (!isSameType && node.type !== wanted.type) side.retype(node, wanted.type);
  const own = operation.setters.filter((it) => it.slot === operation.slotOf(wanted));
  for (const setter of previous.rule?.operations[operation.input]?.setters ?? []) {
    const { attribute } = setter;
    const next = own.find((it) => it.attribute.name === attribute.name);
    if (setter.slot !== slot || (next && !next.isDefault)) continue;
    const old = valueOf(setter, previous.nodes, BASE) ?? attribute.default;
    if (sameValue(NOW(node, attribute), old)) side.set(node, attribute, undefined);
  }
}

/** Brings a deleted node back, with the unmapped elements that it contained or referred to. */
function restore(side: SideModel, top: Node): void {
  const nodes = [top];
  side.revive(top);
  for (const node of nodes) {
    for (const { target, previous, inBase } of node.contents()) {
      if (previous || target.previous || target.alive || !inBase) continue;
      side.revive(target);
      nodes.push(target);
    }
  }
  for (const edge of nodes.flatMap((node) => node.edges())) {
    if (edge.previous || (edge.reference!.containment && !nodes.includes(edge.target))) continue;
    if (edge.source.alive && edge.target.alive && canHold(edge) && fitsBounds(edge)) side.revive(edge);
  }
}
