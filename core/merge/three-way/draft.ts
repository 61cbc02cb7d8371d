import type { EdgeId } from '../../model/edges';
import type { Attribute } from '../../model/metamodel';
import type { MultiVersionModel } from '../../model/multi-version';
import type { NodeId } from '../../model/nodes';
import { NO_VERSIONS, type VersionSet } from '../../versions/sets';
import type { Value, ValueId } from '../../versions/values';
import { PARTIES, type Party } from './party';
import { isProxy } from '../../model/navigation';
import { remembered } from '../../lists';
import { SingleValuedSlots, type SingleValuedSlot } from './single-valued-slots';
import { mergeHas, mergeValue, type Merge } from './state';

/** The only elements that a merge has to look at. They include all in which theirs differs from the base. */
export interface Candidates {
  readonly nodes: Iterable<NodeId>;
  readonly edges: Iterable<EdgeId>;
}

/**
 * The result of one merge while its conflicts are being settled: `mergeHas` gives the start, and choices correct it.
 */
export class MergeDraft {
  readonly slots: SingleValuedSlots;
  /** The edges that either side has. With candidates, only those that may not stay as ours has them. */
  readonly edges: EdgeId[] = [];
  /** Likewise the nodes. */
  readonly nodes: NodeId[] = [];
  /** What is in those two lists, if they grow from candidates. */
  private readonly listed?: { readonly nodes: Set<NodeId>; readonly edges: Set<EdgeId> };
  private readonly nodeCorrections = new Map<NodeId, boolean>();
  private readonly edgeCorrections = new Map<EdgeId, boolean>();
  private readonly pickedValues = new Map<string, Party>();
  private readonly merged = remembered((set: VersionSet) => mergeHas(this.merge, set));

  constructor(
    readonly model: MultiVersionModel,
    readonly merge: Merge,
    candidates?: Candidates,
  ) {
    const { nodes, edges, space } = model;
    this.slots = new SingleValuedSlots(model);
    if (candidates) {
      this.listed = { nodes: new Set(), edges: new Set() };
      for (const node of candidates.nodes) this.listNode(node);
      for (const edge of candidates.edges) this.listEdge(edge);
      return;
    }
    const [ours, theirs] = PARTIES.map((party) => space.sets.tester(merge[party].version));
    const held = (set: VersionSet): boolean => set !== NO_VERSIONS && (ours(set) || theirs(set));
    for (let node = 1 as NodeId; node < nodes.end; node++)
      if (held(nodes.presence[node])) this.nodes.push(node);
    for (let edge = 1 as EdgeId; edge < edges.end; edge++)
      if (held(edges.presence[edge])) this.edges.push(edge);
    // A proxy is there whenever something refers to it.
    for (const node of this.nodes) if (isProxy(model, node)) this.setNode(node, true);
  }

  /** Whether an edge is known to stay as ours has it, in its presence and its position. */
  skips(edge: EdgeId): boolean {
    return this.listed !== undefined && !this.listed.edges.has(edge);
  }

  /** Whether the result has a node: a proxy goes with the last edge at it. */
  keeps(node: NodeId): boolean {
    const { model } = this;
    if (!this.hasNode(node) || !isProxy(model, node)) return this.hasNode(node);
    return [...model.edgesInto(node), ...model.edgesFrom(node)].some((edge) => this.hasEdge(edge));
  }

  hasNode(node: NodeId): boolean {
    return this.nodeCorrections.get(node) ?? this.merged(this.model.nodes.presence[node]);
  }

  hasEdge(edge: EdgeId): boolean {
    const { presence, source, target } = this.model.edges;
    const wanted = this.edgeCorrections.get(edge) ?? this.merged(presence[edge]);
    return wanted && this.hasNode(source[edge]) && this.hasNode(target[edge]);
  }

  value(node: NodeId, attribute: Attribute): Value | undefined {
    const { model, merge } = this;
    const { values } = model.space;
    const [cell, presence] = [model.cell(node, attribute), model.nodes.presence[node]];
    if (cell >= 0) return model.value(node, attribute, merge.ours.version);
    const picked = this.pickedValues.get(`${node} ${attribute.index}`);
    return values.get(
      picked
        ? merge[picked].value(cell, presence)
        : mergeValue(merge, cell, presence, this.fallback(attribute)),
    );
  }

  /** Whether a side has an edge. */
  holds(party: Party, edge: EdgeId): boolean {
    return this.merge[party].has(this.model.edges.presence[edge]);
  }

  occupant(slot: SingleValuedSlot): EdgeId | undefined {
    return this.slots.edges(slot).find((edge) => this.hasEdge(edge));
  }

  setNode(node: NodeId, present: boolean): void {
    this.nodeCorrections.set(node, present);
    this.listNode(node);
  }

  pickValue(node: NodeId, attribute: Attribute, party: Party): void {
    this.pickedValues.set(`${node} ${attribute.index}`, party);
  }

  clear(slot: SingleValuedSlot): void {
    for (const edge of this.slots.edges(slot)) this.setEdge(edge, false);
  }

  /** Fills a single-valued slot as one side has it, and removes the edges that compete with that. */
  pickSlot(slot: SingleValuedSlot, party: Party): void {
    this.clear(slot);
    for (const edge of this.slots.edges(slot)) {
      if (!this.holds(party, edge)) continue;
      for (const taken of this.slots.takenBy(edge)) this.clear(taken);
      this.setEdge(edge, true);
    }
  }

  /** Adds an edge if it has both its ends and takes no other's slot. */
  offer(edge: EdgeId): boolean {
    const { source, target } = this.model.edges;
    const fits =
      this.hasNode(source[edge]) &&
      this.hasNode(target[edge]) &&
      this.slots.takenBy(edge).every((slot) => (this.occupant(slot) ?? edge) === edge);
    if (fits) this.setEdge(edge, true);
    return fits;
  }

  private setEdge(edge: EdgeId, present: boolean): void {
    this.edgeCorrections.set(edge, present);
    this.listEdge(edge);
  }

  /** A node that is not in the merge brings its edges along, since they go with it. */
  private listNode(node: NodeId): void {
    const { model, listed } = this;
    if (!listed || !this.isOnASide(model.nodes.presence[node])) return;
    if (listed.nodes.size < listed.nodes.add(node).size) this.nodes.push(node);
    if (isProxy(model, node)) this.nodeCorrections.set(node, true);
    if (this.hasNode(node)) return;
    for (const edge of [...model.edgesFrom(node), ...model.edgesInto(node)]) this.listEdge(edge);
  }

  private listEdge(edge: EdgeId): void {
    const { model, listed } = this;
    const { presence, source, target } = model.edges;
    if (!listed || listed.edges.has(edge) || !this.isOnASide(presence[edge])) return;
    listed.edges.add(edge);
    this.edges.push(edge);
    for (const end of [source[edge], target[edge]]) if (isProxy(model, end)) this.listNode(end);
  }

  private isOnASide(presence: VersionSet): boolean {
    return this.merge.ours.has(presence) || this.merge.theirs.has(presence);
  }

  private fallback(attribute: Attribute): ValueId {
    return this.model.space.values.intern(attribute.default);
  }
}
