import type { Operation } from '../rules/rules';
import type { SyncRun } from '../run';
import type { Node } from '../triple/elements';

const ENDS = ['source', 'target'] as const;

/**
 * The dangling edge condition: whether a match covers a node of the output, but not an edge at it that no later
 * application could cover either.
 */
export function leavesDanglingEdge(
  { rules }: SyncRun,
  { rule, input }: Operation,
  nodes: readonly Node[],
): boolean {
  const { pattern, shape } = rule;
  return nodes.some((node, slot) => {
    if (node.side === input || !shape.nodes[slot].created) return false;
    return ENDS.some(
      (end) =>
        rules.attached[node.side][end].length > 0 &&
        node.owner.edgesAt(node, end, rules.attached[node.side][end]).some((edge) => {
          const isOwn = ({ source, target, created }: (typeof shape.edges)[number], i: number): boolean =>
            created &&
            pattern.edges[i].reference === edge.reference &&
            nodes[source] === edge.source &&
            nodes[target] === edge.target;
          return edge.alive && !shape.edges.some(isOwn);
        }),
    );
  });
}
