import type { Node } from './elements';
import type { View } from './rules';
import type { Work } from './work';

const ENDS = ['source', 'target'] as const;

/**
 * The dangling edge condition: whether a match accounts for a node of the output, but not for an edge at it that no
 * later application could account for either.
 */
export function leavesDanglingEdge({ rules }: Work, { rule, input }: View, nodes: readonly Node[]): boolean {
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
