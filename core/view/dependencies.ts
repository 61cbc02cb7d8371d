/** Which boxes refer to which, and what follows from that for a ranking and for the arrows between folders. */
import { append } from '../lists';
import type { NodeId } from '../model/nodes';

/** A reference from a box, or from one of its parts, to another box. */
export interface Dependency {
  readonly from: NodeId;
  readonly to: NodeId;
  /** Whether the version has it, and whether its base does. */
  readonly now: boolean;
  readonly before: boolean;
}

export interface Arrow<Node> {
  readonly from: Node;
  readonly to: Node;
}

/**
 * Puts the best connected node first. Each of the next `count` is the best connected of those that touch an earlier
 * one, if there is any, so that every beginning of the list hangs together. The rest keep their order.
 */
export function byConnections<Node>(
  nodes: readonly Node[],
  arrows: readonly Arrow<Node>[],
  count: number,
): Node[] {
  const neighbours = new Map(nodes.map((node) => [node, new Set<Node>()]));
  for (const { from, to } of arrows) {
    if (from === to || !neighbours.has(from) || !neighbours.has(to)) continue;
    neighbours.get(from)!.add(to);
    neighbours.get(to)!.add(from);
  }
  const sorted = nodes.toSorted((a, b) => neighbours.get(b)!.size - neighbours.get(a)!.size);
  const [chosen, touched] = [new Set<Node>(), new Set<Node>()];
  while (chosen.size < Math.min(count, nodes.length)) {
    const next =
      sorted.find((it) => touched.has(it) && !chosen.has(it)) ?? sorted.find((it) => !chosen.has(it))!;
    chosen.add(next);
    for (const neighbour of neighbours.get(next)!) touched.add(neighbour);
  }
  return [...new Set([...chosen, ...nodes])];
}

/** Gives a test of whether a chain of one or more arrows leads from one node to another. */
export function reachability<Node>(arrows: readonly Arrow<Node>[]): (from: Node, to: Node) => boolean {
  const next = new Map<Node, Node[]>();
  for (const { from, to } of arrows) append(next, from, to);
  const reached = new Map<Node, Set<Node>>();
  for (const [start, first] of next) {
    const found = new Set(first);
    for (const node of found) for (const other of next.get(node) ?? []) found.add(other);
    reached.set(start, found);
  }
  return (from, to) => reached.get(from)?.has(to) ?? false;
}
