import type { EdgeId } from '../../model/edges';
import { compareIds } from '../../model/model';
import type { MultiVersionModel } from '../../model/multi-version';
import type { NodeId } from '../../model/nodes';
import { otherParty, PARTIES, type Party } from './party';
import { findConflicts, keeperOf, type GraphConflict, type Deletion, conflictId } from './conflicts';
import { MergeDraft, type Candidates } from './draft';
import { MergeSet } from './merge-set';
import { mergedLists, type MergedList } from './merged-lists';
import type { Merge } from './state';

/** Gives the side that is picked for the conflict with an id, if one is. */
export type Chooser = (id: string) => Party | undefined;

export interface ResolutionOptions {
  /** The side for a conflict with no choice. By default, that which keeps an element, or else ours. */
  readonly policy?: (conflict: GraphConflict) => Party;
  /** Limits the work to these elements and what follows from them. All else stays as ours has it. */
  readonly candidates?: Candidates;
  readonly choose?: Chooser;
}

export interface Decision {
  readonly id: string;
  readonly conflict: GraphConflict;
  readonly shown: Party;
  readonly chosen: boolean;
}

/** Settles the conflicts of one merge, so that its containment is a forest and no slot is taken twice. */
export class Resolution {
  readonly draft: MergeDraft;
  readonly decisions: Decision[] = [];
  /** The lists that may not be as ours has them. */
  readonly lists: MergedList[];

  constructor(
    private readonly model: MultiVersionModel,
    private readonly merge: Merge,
    private readonly options: ResolutionOptions,
  ) {
    const draft = (this.draft = new MergeDraft(model, merge, options.candidates));
    const conflicts =
      findConflicts(model, MergeSet.single(merge), options.candidates && draft).get(merge) ?? [];
    const decided = this.withDisputedTypes(conflicts)
      .map((conflict) => this.decide(conflict))
      .sort((a, b) => compareIds(a.id, b.id));
    for (const { conflict, shown } of decided) {
      if (conflict.over === 'deletion' && shown === conflict.keeper) this.restore(conflict);
      else if (conflict.over === 'attribute') draft.pickValue(conflict.node, conflict.attribute, shown);
      else if (conflict.over === 'type')
        draft.setNode(shown === 'ours' ? conflict.namesake : conflict.node, false);
    }
    for (const { conflict, shown } of decided) if (conflict.over === 'slot') draft.pickSlot(conflict, shown);
    for (const { conflict, shown } of decided) {
      if (conflict.over === 'deletion' && shown !== conflict.keeper) this.withdrawUses(conflict);
    }
    const broken = new Set<string>();
    do this.findContainers();
    while (this.breakCycles(broken));
    this.lists = mergedLists(
      draft,
      (node, reference) => this.decide({ over: 'order', node, reference }).shown,
    );
    this.decisions.sort((a, b) => compareIds(a.id, b.id));
  }

  /**
   * Where common ancestors give one id two types, their merge has both nodes. Sides that keep one each have not
   * deleted the element: they disagree on its type.
   */
  private withDisputedTypes(conflicts: GraphConflict[]): GraphConflict[] {
    const { model, merge, draft } = this;
    const { nodes } = model;
    const types: GraphConflict[] = [];
    const disputed = new Set<NodeId>();
    for (const node of draft.nodes) {
      if (draft.hasNode(node) || keeperOf(merge, nodes.presence[node]) !== 'ours') continue;
      const rival = nodes.find(nodes.id(node)).find((it) => keeperOf(merge, nodes.presence[it]) === 'theirs');
      if (rival === undefined) continue;
      types.push({ over: 'type', node, namesake: rival });
      disputed.add(node).add(rival);
    }
    for (const node of disputed) draft.setNode(node, true);
    return [...conflicts.filter(({ over, node }) => over !== 'deletion' || !disputed.has(node)), ...types];
  }

  private decide(conflict: GraphConflict): Decision {
    const id = conflictId(this.model, conflict);
    const choice = this.options.choose?.(id);
    const shown =
      choice ?? this.options.policy?.(conflict) ?? (conflict.over === 'deletion' ? conflict.keeper : 'ours');
    const decision = { id, conflict, shown, chosen: choice !== undefined };
    this.decisions.push(decision);
    return decision;
  }

  /** Brings back a deleted element with its contents and their edges, as the side that kept it has them. */
  private restore({ node: root, keeper }: Deletion): void {
    const { model, merge, draft } = this;
    const { nodes, edges } = model;
    const restored = new Set([root]);
    for (const node of restored) {
      for (const namesake of nodes.find(nodes.id(node))) draft.setNode(namesake, namesake === node);
      for (const edge of model.edgesFrom(node)) {
        if (!model.referenceOf(edge).containment || !draft.holds(keeper, edge)) continue;
        if (keeperOf(merge, nodes.presence[edges.target[edge]])) restored.add(edges.target[edge]);
      }
    }
    if (draft.slots.edges({ node: root }).some((edge) => draft.holds(keeper, edge))) {
      draft.pickSlot({ node: root }, keeper);
    }
    for (const node of restored) {
      for (const edge of [...model.edgesFrom(node), ...model.edgesInto(node)]) {
        if (draft.holds(keeper, edge)) draft.offer(edge);
      }
    }
  }

  /** Drops the new edges to a deleted element. If one had replaced another edge, that edge is restored. */
  private withdrawUses({ uses, keeper }: Deletion): void {
    const { draft } = this;
    for (const slot of uses.flatMap(({ edge }) => draft.slots.takenBy(edge))) {
      for (const edge of draft.slots.edges(slot))
        if (draft.holds(otherParty(keeper), edge)) draft.offer(edge);
    }
  }

  /** An element that has lost its container goes back to one that a side has for it, or else is deleted. */
  private findContainers(): void {
    const { model, merge, draft } = this;
    const { nodes, edges } = model;
    const pending = this.containments()
      .filter((edge) => !draft.hasEdge(edge))
      .map((edge) => edges.target[edge]);
    for (const node of pending) {
      if (!draft.hasNode(node) || draft.occupant({ node })) continue;
      const homes = PARTIES.filter((party) => merge[party].has(nodes.presence[node])).map((party) =>
        draft.slots.edges({ node }).find((edge) => draft.holds(party, edge)),
      );
      if (homes.includes(undefined) || homes.some((edge) => draft.offer(edge!))) continue;
      draft.setNode(node, false);
      for (const edge of model.edgesFrom(node)) {
        if (model.referenceOf(edge).containment) pending.push(edges.target[edge]);
      }
    }
  }

  /**
   * Gives the elements of each new cycle the containers of one side. Says whether there was any.
   * @param broken The cycles met before. If choices close one again, it is cut.
   */
  private breakCycles(broken: Set<string>): boolean {
    const { model, merge, draft } = this;
    const { nodes, edges } = model;
    const visited = new Set<NodeId>();
    let found = false;
    for (const start of this.containments()) {
      if (draft.holds('ours', start) || !draft.hasEdge(start)) continue;
      const path: EdgeId[] = [];
      let next: EdgeId | undefined = start;
      for (; next && !visited.has(edges.target[next]); next = draft.occupant({ node: edges.source[next] })) {
        visited.add(edges.target[next]);
        path.push(next);
      }
      const cycle = next && path.includes(next) ? path.slice(path.indexOf(next)).reverse() : [];
      if (PARTIES.some((party) => cycle.every((edge) => draft.holds(party, edge)))) continue;
      const ring = cycle.map((edge) => edges.target[edge]);
      const first = ring.indexOf(ring.reduce((a, b) => (compareIds(nodes.id(a), nodes.id(b)) < 0 ? a : b)));
      const conflict: GraphConflict = {
        over: 'cycle',
        node: ring[first],
        nodes: [...ring.slice(first), ...ring.slice(0, first)],
      };
      found = true;
      if (broken.size === broken.add(conflictId(model, conflict)).size) {
        draft.setNode(conflict.node, false);
        continue;
      }
      const { shown } = this.decide(conflict);
      for (const node of ring) if (merge[shown].has(nodes.presence[node])) draft.pickSlot({ node }, shown);
    }
    return found;
  }

  /** In the order of their rows, so that the outcome is the same with and without candidates. */
  private containments(): EdgeId[] {
    return this.draft.edges.filter((edge) => this.model.referenceOf(edge).containment).sort((a, b) => a - b);
  }
}
