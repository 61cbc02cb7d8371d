import type { EdgeId } from '../../model/edges';
import type { MultiVersionModel } from '../../model/multi-version';
import type { NodeId } from '../../model/nodes';
import { PARTIES } from '../../analysis/findings';
import type { MergeSet } from '../three-way/merge-set';
import type { Merge } from '../three-way/state';

/**
 * The elements that both sides add to one list, but in different gaps between its old items. They are one element
 * of the merged model, while a merge by line has them twice.
 */
export function findDuplicateAdditions<M extends Merge>(
  model: MultiVersionModel,
  merges: MergeSet<M>,
): { merge: M; node: NodeId }[] {
  const { nodes, edges } = model;
  const duplicates: { merge: M; node: NodeId }[] = [];
  for (let edge = 1 as EdgeId; edge < edges.end; edge++) {
    if (model.position(edge) >= 0 || !model.referenceOf(edge).containment) continue;
    const [presence, container, node] = [edges.presence[edge], edges.source[edge], edges.target[edge]];
    for (const { base, merges: list } of merges.flipping(presence)) {
      if (base.has(nodes.presence[node]) || !base.has(nodes.presence[container])) continue;
      for (const merge of list) {
        const isOnBoth = (it: EdgeId): boolean =>
          PARTIES.every((party) => merge[party].has(edges.presence[it]));
        if (!isOnBoth(edge)) continue;
        const old = edges
          .from(container, edges.type[edge])
          .filter((it) => base.has(edges.presence[it]) && isOnBoth(it));
        const [ours, theirs] = [merge.ours, merge.theirs].map(
          ({ version }) =>
            old.filter((it) => model.positionIn(it, version) < model.positionIn(edge, version)).length,
        );
        if (ours !== theirs) duplicates.push({ merge, node });
      }
    }
  }
  return duplicates;
}
