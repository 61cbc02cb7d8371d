import type { EdgeId } from '../model/edges';
import type { Attribute } from '../model/metamodel';
import type { MultiVersionModel } from '../model/multi-version';
import type { NodeId } from '../model/nodes';
import { NO_VERSIONS, type VersionSet } from '../versions/sets';
import type { Value, ValueId } from '../versions/values';
import { PARTIES, type Party } from './party';
import { isProxy } from '../model/links';
import { remembered } from '../lists';
import { Seats, type Seat } from './seats';
import { mergeHas, mergeValue, type Merge } from './state';

/** One merge while its conflicts are settled: what the rule of merging gives, with corrections on top. */
export class Draft {
  readonly seats: Seats;
  /** The edges that either side has. */
  readonly edges: EdgeId[] = [];
  /** The nodes that either side has. */
  readonly nodes: NodeId[] = [];
  private readonly nodeCorrections = new Map<NodeId, boolean>();
  private readonly edgeCorrections = new Map<EdgeId, boolean>();
  private readonly pickedValues = new Map<string, Party>();
  private readonly merged = remembered((set: VersionSet) => mergeHas(this.merge, set));

  constructor(
    readonly model: MultiVersionModel,
    readonly merge: Merge,
  ) {
    const { nodes, edges, space } = model;
    this.seats = new Seats(model);
    const [ours, theirs] = PARTIES.map((party) => space.sets.tester(merge[party].version));
    const held = (set: VersionSet): boolean => set !== NO_VERSIONS && (ours(set) || theirs(set));
    for (let node = 1 as NodeId; node < nodes.end; node++)
      if (held(nodes.presence[node])) this.nodes.push(node);
    for (let edge = 1 as EdgeId; edge < edges.end; edge++)
      if (held(edges.presence[edge])) this.edges.push(edge);
    // A proxy is there whenever something refers to it.
    for (const node of this.nodes) if (isProxy(model, node)) this.setNode(node, true);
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

  occupant(seat: Seat): EdgeId | undefined {
    return this.seats.edges(seat).find((edge) => this.hasEdge(edge));
  }

  setNode(node: NodeId, present: boolean): void {
    this.nodeCorrections.set(node, present);
  }

  pickValue(node: NodeId, attribute: Attribute, party: Party): void {
    this.pickedValues.set(`${node} ${attribute.index}`, party);
  }

  clear(seat: Seat): void {
    for (const edge of this.seats.edges(seat)) this.edgeCorrections.set(edge, false);
  }

  /** Fills a seat as one side has it, whatever has to make room for that. */
  pickSeat(seat: Seat, party: Party): void {
    this.clear(seat);
    for (const edge of this.seats.edges(seat)) {
      if (!this.holds(party, edge)) continue;
      for (const taken of this.seats.takenBy(edge)) this.clear(taken);
      this.edgeCorrections.set(edge, true);
    }
  }

  /** Adds an edge if it has both its ends and takes no other's seat. */
  offer(edge: EdgeId): boolean {
    const { source, target } = this.model.edges;
    const fits =
      this.hasNode(source[edge]) &&
      this.hasNode(target[edge]) &&
      this.seats.takenBy(edge).every((seat) => (this.occupant(seat) ?? edge) === edge);
    if (fits) this.edgeCorrections.set(edge, true);
    return fits;
  }

  private fallback(attribute: Attribute): ValueId {
    return this.model.space.values.intern(attribute.default);
  }
}
