import type { EdgeId } from '../../model/edges';
import { compareIds } from '../../model/model';
import type { MultiVersionModel } from '../../model/multi-version';
import type { NodeId } from '../../model/nodes';
import type { Version } from '../../versions/graph';
import { NO_VERSIONS, type VersionSet } from '../../versions/sets';
import { groupBy } from '../../lists';
import type { Violation } from './violation';

/** The cycles of containment. Each is reported at its node with the least id. */
export function containmentCycles(model: MultiVersionModel, within: VersionSet): Violation[] {
  const { nodes, edges } = model;
  const { sets } = model.space;
  const inward = groupBy(edgesOnPossibleCycles(model, within), (edge) => edges.target[edge]);
  const ids = new Map([...inward.keys()].map((node) => [node, nodes.id(node)]));
  const order = [...ids.keys()].sort((a, b) => compareIds(ids.get(a)!, ids.get(b)!));
  const ranks = new Map(order.map((node, rank) => [node, rank]));

  return order.flatMap((start, rank): Violation[] => {
    const upward = (node: NodeId): EdgeId[] =>
      inward.get(node)!.filter((edge) => (ranks.get(edges.source[edge]) ?? -1) >= rank);
    // For each node, the versions in which it is known to contain `start`.
    const above = new Map<NodeId, VersionSet>();
    const pending: [NodeId, VersionSet][] = [[start, within]];
    for (const [node, versions] of pending) {
      for (const edge of upward(node)) {
        const container = edges.source[edge];
        const known = above.get(container) ?? NO_VERSIONS;
        const news = sets.subtract(sets.intersect(versions, edges.presence[edge]), known);
        if (news === NO_VERSIONS) continue;
        above.set(container, sets.union(known, news));
        if (container !== start) pending.push([container, news]);
      }
    }
    const versions = above.get(start);
    if (versions === undefined) return [];
    const describe: Violation['describe'] = (naming) => {
      const cycle = cycleAt(model, start, naming.reading.version, upward);
      return { message: describeCycle(cycle.map((node) => naming.name(node))), nodes: cycle };
    };
    return [{ kind: 'containment-cycle', versions, describe }];
  });
}

const MAX_NAMED = 6;

/** @param names Of the elements on a cycle, each before the one that it contains. */
export function describeCycle([first, ...rest]: readonly string[]): string {
  if (rest.length === 0) return `${first} contains itself`;
  const more = rest.length > MAX_NAMED ? [`${rest.length - MAX_NAMED} more`] : [];
  return `${first} contains ${[...rest.slice(0, MAX_NAMED), ...more, first].join(', which contains ')}`;
}

/**
 * The containment edges that are left when, with all versions laid over each other, nodes that contain
 * nothing are taken away again and again. In most histories there are none.
 */
function edgesOnPossibleCycles(model: MultiVersionModel, within: VersionSet): EdgeId[] {
  const { nodes, edges, metamodel, space } = model;
  const contains = metamodel.references.map(({ containment }) => containment);
  const contents = new Int32Array(nodes.end);
  const [firstInto, nextInto] = [new Int32Array(nodes.end), new Int32Array(edges.end)];
  for (let edge = 1 as EdgeId; edge < edges.end; edge++) {
    if (!contains[edges.type[edge]]) continue;
    if (space.sets.intersect(edges.presence[edge], within) === NO_VERSIONS) continue;
    contents[edges.source[edge]]++;
    nextInto[edge] = firstInto[edges.target[edge]];
    firstInto[edges.target[edge]] = edge;
  }
  const empty: number[] = [];
  for (let node = 1; node < nodes.end; node++) if (contents[node] === 0) empty.push(node);
  for (let node = empty.pop(); node !== undefined; node = empty.pop()) {
    for (let edge = firstInto[node]; edge !== 0; edge = nextInto[edge]) {
      if (--contents[edges.source[edge]] === 0) empty.push(edges.source[edge]);
    }
  }
  const tangled: EdgeId[] = [];
  for (let node = 1; node < nodes.end; node++) {
    if (contents[node] === 0) continue;
    for (let edge = firstInto[node]; edge !== 0; edge = nextInto[edge]) tangled.push(edge as EdgeId);
  }
  return tangled;
}

function cycleAt(
  model: MultiVersionModel,
  start: NodeId,
  version: Version,
  upward: (node: NodeId) => EdgeId[],
): NodeId[] {
  const below = new Map<NodeId, NodeId>();
  const reached = new Set([start]);
  for (const node of reached) {
    for (const edge of upward(node)) {
      const container = model.edges.source[edge];
      if (!model.hasEdge(edge, version) || below.has(container)) continue;
      below.set(container, node);
      reached.add(container);
    }
  }
  const cycle = [start];
  for (let node = below.get(start)!; node !== start; node = below.get(node)!) cycle.push(node);
  return cycle;
}
