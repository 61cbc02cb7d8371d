import type { ElementTree } from '../../identity/tree';
import { TOP } from '../../identity/tree';
import type { MultiVersionModel } from '../../model/multi-version';
import type { NodeId } from '../../model/nodes';
import type { Version } from '../../versions/graph';

/**
 * Gives a test of whether the commits between two versions show a removed and an added node to be two elements: the
 * commit that removed the one added nothing that it could have become, and a later commit added the other.
 * There is none unless first parents lead from the later version to the earlier, past at least one commit.
 */
export function separateLifetimesTest(
  model: MultiVersionModel,
  before: Version,
  after: Version,
  earlier: ElementTree,
  later: ElementTree,
): ((old: number, now: number) => boolean) | undefined {
  const { graph, sets } = model.space;
  const { nodes, edges } = model;
  if (before === after || !graph.inherits(after, before) || graph.parents(after)[0] === before)
    return undefined;
  /** The commits between the two in which a node comes or goes, the earliest first. */
  const flipsOf = (node: NodeId): Version[] =>
    [...(sets.flips(nodes.presence[node]) as Iterable<Version>)]
      .filter((it) => it !== before && graph.inherits(after, it) && graph.inherits(it, before))
      .sort((a, b) => (graph.inherits(b, a) ? -1 : 1));
  return (old, now) => {
    const container = earlier.container(old) as NodeId;
    if (container === TOP || container !== later.container(now)) return false;
    if (model.hasNode(old as NodeId, after) || model.hasNode(now as NodeId, before)) return false;
    const [end, start] = [flipsOf(old as NodeId).at(-1), flipsOf(now as NodeId).at(0)];
    if (end === undefined || start === undefined || end === start) return false;
    const begins = (node: NodeId): boolean =>
      model.hasNode(node, end) && !model.hasNode(node, graph.parents(end)[0]);
    return !model
      .edgesFrom(container)
      .some((edge) => nodes.type[edges.target[edge]] === nodes.type[old] && begins(edges.target[edge]));
  };
}
