import { staying } from '../../lists';
import type { GraphConflict } from '../../merge/three-way/conflicts';
import type { MergeDraft } from '../../merge/three-way/draft';
import { isPlacedByTheirs, sortedIn, type MergedList } from '../../merge/three-way/merged-lists';
import { otherParty, type Party } from '../../merge/three-way/party';
import { Resolution } from '../../merge/three-way/resolution';
import { baseOf, VersionState } from '../../merge/three-way/state';
import type { EdgeId } from '../../model/edges';
import type { Attribute } from '../../model/metamodel';
import type { Version, VersionGraph } from '../../versions/graph';
import type { ValueId } from '../../versions/values';
import type { ChangedElements } from './changed-elements';
import type { Editor } from './editor';

/** The policy of the `merge` step: a deletion wins over a change, and else the earlier parent. */
function policy(conflict: GraphConflict): Party {
  return conflict.over === 'deletion' ? otherParty(conflict.keeper) : 'ours';
}

/** Edits a new version, which equals its first parent, so that it has the changes of the other parents too. */
export function mergeParents(editor: Editor, changed: ChangedElements): void {
  const { model, version } = editor;
  const { space } = model;
  const parents = space.graph.parents(version);
  for (let i = 1; i < parents.length; i++) {
    const bases = mergeBases(space.graph, parents.slice(0, i), parents[i]);
    const [ours, theirs] = [version, parents[i]].map((it) => new VersionState(space, it));
    const candidates = changed.since(bases, parents[i]);
    const base = baseOf(space, bases);
    write(editor, new Resolution(model, { ours, theirs, base }, { policy, candidates }));
  }
}

/** The latest common ancestors of a version and the merge of some others. */
function mergeBases(graph: VersionGraph, merged: readonly Version[], theirs: Version): Version[] {
  const found = [...new Set(merged.flatMap((parent) => graph.latestCommonAncestors(parent, theirs)))];
  if (merged.length === 1) return found;
  return found.filter((a) => !found.some((b) => a !== b && graph.latestCommonAncestors(a, b)[0] === a));
}

/** The draft reads the version that is edited, so all is read before the first edit. */
function write(editor: Editor, { draft, lists }: Resolution): void {
  const { model, version } = editor;
  const lostEdges = draft.edges.filter((edge) => draft.holds('ours', edge) && !draft.hasEdge(edge));
  const lostNodes = draft.nodes.filter((node) => model.hasNode(node, version) && !draft.keeps(node));
  const keptNodes = draft.nodes
    .filter((node) => draft.keeps(node))
    .map((node) => {
      const values = new Map<Attribute, ValueId>();
      for (const attribute of model.typeOf(node).attributes.values())
        values.set(attribute, model.space.values.intern(draft.value(node, attribute)));
      return { node, values };
    });
  const placed = lists.flatMap((list) => positioned(draft, list));

  for (const edge of lostEdges) editor.deleteEdge(edge);
  for (const node of lostNodes) editor.deleteNode(node);
  for (const { node, values } of keptNodes) {
    if (!model.hasNode(node, version)) editor.createNode(node, (attribute) => values.get(attribute)!);
    else for (const [it, value] of values) if (!it.fingerprint) editor.setValue(node, it, value);
  }
  for (const [edge, position] of placed) {
    if (!model.hasEdge(edge, version)) editor.createEdge(edge, position);
    else if (model.positionIn(edge, version) !== position) editor.moveEdge(edge, position);
  }
}

/** Positions that give a list its merged order. As many edges as possible keep theirs, and the rest go between. */
function positioned(draft: MergeDraft, { edges, after, before }: MergedList): [EdgeId, number][] {
  const { model, merge } = draft;
  const positions = edges.map((edge) => {
    const party = draft.holds('theirs', edge) && isPlacedByTheirs(draft, edge) ? 'theirs' : 'ours';
    return model.positionIn(edge, merge[party].version);
  });
  const ranks = new Map(positions.toSorted((a, b) => a - b).map((position, rank) => [position, rank]));
  const stays = staying(positions.map((position) => ranks.get(position)!));
  for (let start = 0, end = 0; end <= edges.length; end++) {
    if (end < edges.length && !stays[end]) continue;
    const [low, high] = [positions[start - 1] ?? after, positions[end] ?? before];
    for (let i = start; i < end; i++) {
      if (high === Infinity) positions[i] = low + (i - start + 1);
      else if (low === -Infinity) positions[i] = high - (end - i);
      else positions[i] = low + ((high - low) * (i - start + 1)) / (end - start + 1);
    }
    start = end + 1;
  }
  if ([...positions, before].every((position, i) => position > (positions[i - 1] ?? after)))
    return edges.map((edge, i) => [edge, positions[i]]);

  // No number is left between two neighbours, so the whole list is numbered anew.
  const stretch = new Set(edges);
  const all = model.edges.from(model.edges.source[edges[0]], model.edges.type[edges[0]]);
  const rest = sortedIn(draft, merge.ours, all).filter((edge) => draft.hasEdge(edge) && !stretch.has(edge));
  const count = rest.filter((edge) => model.positionIn(edge, merge.ours.version) <= after).length;
  return [...rest.slice(0, count), ...edges, ...rest.slice(count)].map((edge, index) => [edge, index]);
}
