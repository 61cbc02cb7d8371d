import type { Side } from '../grammar/grammar';
import type { Reference } from '../model/metamodel';
import type { Node } from './elements';
import type { SyncRule, View } from './rules';
import type { Work } from './work';

const ENDS = ['source', 'target'] as const;

/** The references whose edges some rule creates, but only ever together with the node at one end. */
export type Attached = Readonly<Record<(typeof ENDS)[number], readonly Reference[]>>;

export function attachedReferences(rules: readonly SyncRule[], side: Side): Attached {
  const edges = rules
    .flatMap(({ pattern }) => pattern.edges)
    .filter((it) => it.created && it.reference && it.source.side === side);
  const [source, target] = ENDS.map((end) =>
    [...new Set(edges.map(({ reference }) => reference!))].filter((reference) =>
      edges.every((it) => it.reference !== reference || it[end].created),
    ),
  );
  return { source, target };
}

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
