import type { EdgeId } from '../../model/edges';
import type { Reference } from '../../model/metamodel';
import { compareIds } from '../../model/model';
import type { NodeId } from '../../model/nodes';
import type { MergeDraft } from './draft';
import { mergeOrder } from './order';
import type { Party } from './party';
import type { State } from './state';

/** A list in its merged order. In a draft with candidates, it lacks the start and end that neither side has changed. */
export interface MergedList {
  readonly edges: readonly EdgeId[];
  /** The last position in that start, or -Infinity. */
  readonly after: number;
  /** The first position in that end, or Infinity. */
  readonly before: number;
}

/**
 * The lists in which theirs has added or moved an edge that the merge keeps.
 * @param decide Is asked if both sides have moved one edge of a list to different places.
 */
export function mergedLists(
  draft: MergeDraft,
  decide: (node: NodeId, reference: Reference) => Party,
): MergedList[] {
  const { model, merge } = draft;
  const { edges } = model;
  const touched = new Map<string, EdgeId>();
  for (const edge of draft.edges) {
    if (draft.hasEdge(edge) && isPlacedByTheirs(draft, edge))
      touched.set(`${edges.source[edge]} ${edges.type[edge]}`, edge);
  }
  return Array.from(touched.values(), (edge) => {
    const [node, reference] = [edges.source[edge], model.referenceOf(edge)];
    const stretch = changedStretch(draft, edges.from(node, reference.index));
    const [base, ours, theirs] = [merge.base, merge.ours, merge.theirs].map((state) =>
      sortedIn(draft, state, stretch.edges),
    );
    return { ...stretch, edges: mergeOrder({ base, ours, theirs }, () => decide(node, reference)) };
  });
}

/** Whether ours lacks an edge, or theirs has changed its position. */
export function isPlacedByTheirs(draft: MergeDraft, edge: EdgeId): boolean {
  const { theirs, base } = draft.merge;
  return (
    !draft.holds('ours', edge) ||
    (draft.model.position(edge) < 0 && position(draft, theirs, edge) !== position(draft, base, edge))
  );
}

/** Those edges of a list that a state has, in its order. */
export function sortedIn(draft: MergeDraft, state: State, list: readonly EdgeId[]): EdgeId[] {
  const { nodes, edges } = draft.model;
  return list
    .filter((edge) => state.has(edges.presence[edge]))
    .map((edge) => ({ edge, at: position(draft, state, edge) }))
    .sort((a, b) => a.at - b.at || compareIds(nodes.id(edges.target[a.edge]), nodes.id(edges.target[b.edge])))
    .map(({ edge }) => edge);
}

/** The kept edges of a list, from the first position that a side has changed to the last. They are not sorted. */
function changedStretch(draft: MergeDraft, list: readonly EdgeId[]): MergedList {
  const { model, merge } = draft;
  const { presence } = model.edges;
  const [edges, unchanged]: EdgeId[][] = [[], []];
  let [first, last, after, before] = [Infinity, -Infinity, -Infinity, Infinity];
  for (const edge of list) {
    if (draft.skips(edge) && model.position(edge) >= 0 && merge.base.has(presence[edge])) {
      if (draft.holds('ours', edge)) unchanged.push(edge);
    } else if (draft.hasEdge(edge)) {
      edges.push(edge);
      for (const state of [merge.base, merge.ours, merge.theirs]) {
        if (!state.has(presence[edge])) continue;
        const at = position(draft, state, edge);
        [first, last] = [Math.min(first, at), Math.max(last, at)];
      }
    }
  }
  for (const edge of unchanged) {
    const at = model.positionIn(edge, merge.ours.version);
    if (at < first) after = Math.max(after, at);
    else if (at > last) before = Math.min(before, at);
    else edges.push(edge);
  }
  return { edges, after, before };
}

function position({ model }: MergeDraft, state: State, edge: EdgeId): number {
  const value = state.value(model.position(edge), model.edges.presence[edge]);
  return (model.space.values.get(value) as number | undefined) ?? 0;
}
