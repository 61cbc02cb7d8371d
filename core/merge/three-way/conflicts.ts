import type { EdgeId } from '../../model/edges';
import type { Attribute, Reference } from '../../model/metamodel';
import type { MultiVersionModel } from '../../model/multi-version';
import type { NodeId } from '../../model/nodes';
import { NO_VERSIONS, type VersionSet } from '../../versions/sets';
import { otherParty, PARTIES, type Party } from './party';
import { isProxy, otherEnd, modelAttributes } from '../../model/navigation';
import { append, remembered } from '../../lists';
import type { MergeSet } from './merge-set';
import { SingleValuedSlots, type SingleValuedSlot } from './single-valued-slots';
import { ABSENT, meaning, mergeHas, type Merge } from './state';

/** One side deletes `node` with its contents, and the other uses or changes some of that. */
export interface Deletion {
  readonly over: 'deletion';
  readonly node: NodeId;
  readonly keeper: Party;
  /** If the node has only lost its id: what it is on that side, and how it came to be. */
  readonly successor?: { readonly node: NodeId; readonly moved: boolean; readonly isGuess: boolean };
  /** The edges that the keeping side has added, each with its end that the other side deletes. */
  readonly uses: { readonly edge: EdgeId; readonly end: NodeId }[];
  readonly changes: { readonly node: NodeId; readonly attribute: Attribute }[];
}

/** A conflict in terms of nodes and edges. `ConflictWriter` turns it into the `Conflict` that a user reads. */
export type GraphConflict =
  | Deletion
  | { readonly over: 'attribute'; readonly node: NodeId; readonly attribute: Attribute }
  | ({ readonly over: 'slot' } & SingleValuedSlot)
  /** Both add one id with different types: ours as `node`, and theirs as `namesake`. */
  | { readonly over: 'type'; readonly node: NodeId; readonly namesake: NodeId }
  /** Each of `nodes` contains the next, and the last the first, which is `node`. */
  | { readonly over: 'cycle'; readonly node: NodeId; readonly nodes: readonly NodeId[] }
  | { readonly over: 'order'; readonly node: NodeId; readonly reference: Reference };

/** A conflict's id is made of element ids, so that a user's choice still applies when the model is read again. */
export function conflictId(model: MultiVersionModel, conflict: GraphConflict): string {
  const feature =
    'attribute' in conflict ? conflict.attribute : 'reference' in conflict ? conflict.reference : undefined;
  const subject = conflict.over === 'slot' ? (feature ? 'reference' : 'container') : conflict.over;
  return `${subject}${feature ? `.${feature.name}` : ''} ${model.nodes.id(conflict.node)}`;
}

/**
 * The conflicts of many merges, in one pass over the model. Cycles and orders show only in a merged model.
 * @param among The only elements to look at: what the near sides have changed, and the edges at what they delete.
 */
export function findConflicts<M extends Merge>(
  model: MultiVersionModel,
  merges: MergeSet<M>,
  among?: { readonly nodes: readonly NodeId[]; readonly edges: readonly EdgeId[] },
): Map<M, GraphConflict[]> {
  const search = new ConflictSearch(model, merges);
  search.run(among?.nodes, among?.edges);
  return search.found;
}

class ConflictSearch<M extends Merge> {
  readonly found = new Map<M, GraphConflict[]>();
  private readonly slots: SingleValuedSlots;
  private readonly deletions = remembered<M, Map<NodeId, Deletion>>(() => new Map());
  /** For the presence of an edge and of its end, the merges where one side adds the one and deletes the other. */
  private readonly dangling = remembered((edge: VersionSet) =>
    remembered((end: VersionSet) =>
      this.merges.flippingAny([edge, end]).flatMap((merge) => {
        const keeper = merge.base.has(edge) ? undefined : keeperOf(merge, end);
        return keeper && merge[keeper].has(edge) ? [{ merge, keeper }] : [];
      }),
    ),
  );

  constructor(
    private readonly model: MultiVersionModel,
    private readonly merges: MergeSet<M>,
  ) {
    this.slots = new SingleValuedSlots(model);
  }

  run(someNodes?: readonly NodeId[], someEdges?: readonly EdgeId[]): void {
    const { model, merges, slots } = this;
    const { nodes, edges } = model;
    const contested = new Map<string, SingleValuedSlot>();
    for (let i = 0, count = someEdges?.length ?? edges.end - 1; i < count; i++) {
      const edge = someEdges ? someEdges[i] : ((i + 1) as EdgeId);
      const presence = edges.presence[edge];
      if (presence === NO_VERSIONS) continue;
      this.use(edge, edges.source[edge]);
      if (edges.target[edge] !== edges.source[edge]) this.use(edge, edges.target[edge]);
      if (merges.flipping(presence).length === 0) continue;
      for (const slot of slots.takenBy(edge)) contested.set(`${slot.node} ${slot.reference?.index}`, slot);
    }
    for (const slot of contested.values()) this.slot(slot);

    const attributes = modelAttributes(model);
    for (let i = 0, count = someNodes?.length ?? nodes.end - 1; i < count; i++) {
      const node = someNodes ? someNodes[i] : ((i + 1) as NodeId);
      if (nodes.presence[node] === NO_VERSIONS || isProxy(model, node)) continue;
      for (const attribute of attributes[nodes.type[node]]) {
        if (model.cell(node, attribute) < 0) this.attribute(node, attribute);
      }
      if (merges.flipping(nodes.presence[node]).length > 0) this.type(node);
    }
  }

  private use(edge: EdgeId, end: NodeId): void {
    const { model } = this;
    const [own, needed] = [model.edges.presence[edge], model.nodes.presence[end]];
    if (own === needed || isProxy(model, end)) return;
    for (const { merge, keeper } of this.dangling(own)(needed)) {
      this.deletion(merge, keeper, end).uses.push({ edge, end });
    }
  }

  private attribute(node: NodeId, attribute: Attribute): void {
    const { model } = this;
    const [cell, presence] = [model.cell(node, attribute), model.nodes.presence[node]];
    const fallback = model.space.values.intern(attribute.default);
    for (const { base, merges } of this.merges.changing(cell, presence)) {
      const old = meaning(base.value(cell, presence), fallback);
      for (const merge of merges) {
        const ours = meaning(merge.ours.value(cell, presence), fallback);
        const theirs = meaning(merge.theirs.value(cell, presence), fallback);
        if (ours === theirs || ours === old || theirs === old) continue;
        if (ours !== ABSENT && theirs !== ABSENT)
          append(this.found, merge, { over: 'attribute', node, attribute });
        else
          this.deletion(merge, ours === ABSENT ? 'theirs' : 'ours', node).changes.push({ node, attribute });
      }
    }
  }

  private slot(slot: SingleValuedSlot): void {
    const { model } = this;
    const { nodes, edges } = model;
    const rivals = this.slots.edges(slot);
    if (rivals.length < 2 || isProxy(model, slot.node)) return;
    for (const merge of this.merges.flippingAny(rivals.map((edge) => edges.presence[edge]))) {
      if (!PARTIES.every((party) => merge[party].has(nodes.presence[slot.node]))) continue;
      const [ours, theirs, old] = [merge.ours, merge.theirs, merge.base].map((state) =>
        rivals.filter((edge) => state.has(edges.presence[edge])),
      );
      if (ours.length > 1 || theirs.length > 1 || old.length > 1) continue;
      if (ours[0] === theirs[0] || ours[0] === old[0] || theirs[0] === old[0]) continue;
      // No conflict: that side cleared the reference only by deleting its target.
      const emptied = ours.length === 0 ? merge.ours : theirs.length === 0 ? merge.theirs : undefined;
      const former = emptied && otherEnd(model, old[0], slot.node);
      if (former && !emptied.has(nodes.presence[former]) && !isProxy(model, former)) continue;
      append(this.found, merge, { over: 'slot', ...slot });
    }
  }

  private type(node: NodeId): void {
    const { nodes } = this.model;
    for (const rival of nodes.find(nodes.id(node))) {
      if (rival === node) continue;
      const [own, other] = [nodes.presence[node], nodes.presence[rival]];
      for (const { near, merges } of this.merges.flipping(own)) {
        for (const merge of near.has(own) ? merges : []) {
          if (!mergeHas(merge, other)) continue;
          const [ours, theirs] = near === merge.ours ? [node, rival] : [rival, node];
          append(this.found, merge, { over: 'type', node: ours, namesake: theirs });
        }
      }
    }
  }

  /** The conflict over the outermost deleted element that is, or contains, a deleted node. */
  private deletion(merge: M, keeper: Party, deleted: NodeId): Deletion {
    const { nodes, edges } = this.model;
    const known = this.deletions(merge);
    const chain = new Set([deleted]);
    let conflict: Deletion | undefined;
    for (const node of chain) {
      if ((conflict = known.get(node))) break;
      const edge = this.slots.edges({ node }).find((it) => merge[keeper].has(edges.presence[it]));
      if (edge && keeperOf(merge, nodes.presence[edges.source[edge]])) chain.add(edges.source[edge]);
    }
    if (!conflict) {
      conflict = { over: 'deletion', node: [...chain].at(-1)!, keeper, uses: [], changes: [] };
      append(this.found, merge, conflict);
    }
    for (const node of chain) known.set(node, conflict);
    return conflict;
  }
}

/** The side that still has what the other has deleted. */
export function keeperOf(merge: Merge, presence: VersionSet): Party | undefined {
  if (!merge.base.has(presence)) return undefined;
  return PARTIES.find((party) => merge[party].has(presence) && !merge[otherParty(party)].has(presence));
}
