import { column, grown, type Column } from '../columns';
import { NO_EDGE, type EdgeId, type Heads } from './edges';
import type { Metamodel, NodeType } from './metamodel';
import type { NodeId, NodeTable } from './nodes';

const ABSENT = -1;

/**
 * A block of integers for each node, laid out by its type: a cell for each attribute, then the head of an
 * edge list for each reference that can leave or reach the type.
 */
export class Slots {
  items: Column = column();
  /** Where each node's block begins; 0 if it has none yet. */
  private base: Column = column();
  private end = 1;
  /** For each type, the offset of each attribute, each outgoing reference and each incoming reference. */
  private readonly offsets: Int32Array;
  private readonly features: number;
  private readonly widths: number[];
  private readonly unused: number[][];
  readonly outgoing: Heads;
  readonly incoming: Heads;
  /** For each type, the references whose edges can leave it, and those whose edges can end at it. */
  readonly leaving: number[][];
  readonly arriving: number[][];

  constructor(
    metamodel: Metamodel,
    private readonly nodes: NodeTable,
  ) {
    const { types, attributes, references } = metamodel;
    this.features = attributes.length + 2 * references.length;
    this.offsets = new Int32Array(types.length * this.features).fill(ABSENT);
    this.widths = types.map((type) => this.layOut(type, metamodel));
    this.unused = types.map(() => []);
    this.outgoing = new SlotHeads(this, attributes.length);
    this.incoming = new SlotHeads(this, attributes.length + references.length);
    [this.leaving, this.arriving] = [attributes.length, attributes.length + references.length].map((first) =>
      types.map((type) =>
        [...references.keys()].filter(
          (index) => this.offsets[type.index * this.features + first + index] !== ABSENT,
        ),
      ),
    );
  }

  /** The index of a node's slot in `items`, or -1 if its type has none for the feature. */
  index(node: NodeId, feature: number): number {
    const offset = this.offsets[this.nodes.type[node] * this.features + feature];
    return offset === ABSENT ? ABSENT : this.base[node] + offset;
  }

  /** Gives a node a block of zeros, unless it has one. */
  allocate(node: NodeId): void {
    if (node >= this.base.length) this.base = grown(this.base, node + 1);
    if (this.base[node] !== 0) return;
    const type = this.nodes.type[node];
    const reused = this.unused[type].pop();
    this.base[node] = reused ?? this.end;
    if (reused !== undefined) return;
    this.end += this.widths[type];
    this.items = grown(this.items, this.end);
  }

  free(node: NodeId): void {
    const type = this.nodes.type[node];
    this.items.fill(0, this.base[node], this.base[node] + this.widths[type]);
    this.unused[type].push(this.base[node]);
    this.base[node] = 0;
  }

  private layOut(type: NodeType, { attributes, references }: Metamodel): number {
    let width = 0;
    const place = (feature: number): void =>
      void (this.offsets[type.index * this.features + feature] = width++);
    for (const attribute of attributes) if (type.isA(attribute.owner)) place(attribute.index);
    for (const reference of references) {
      if (reference.mirrored) continue;
      const { owner, target, opposite, index } = reference;
      if (type.isA(owner) || (opposite && type.isA(opposite.target))) place(attributes.length + index);
      if (type.isA(target) || (opposite && type.isA(opposite.owner))) {
        place(attributes.length + references.length + index);
      }
    }
    return width;
  }
}

class SlotHeads implements Heads {
  constructor(
    private readonly slots: Slots,
    private readonly firstFeature: number,
  ) {}

  get(node: NodeId, type: number): EdgeId {
    const index = this.slots.index(node, this.firstFeature + type);
    return index === ABSENT ? NO_EDGE : (this.slots.items[index] as EdgeId);
  }

  set(node: NodeId, type: number, edge: EdgeId): void {
    this.slots.items[this.slots.index(node, this.firstFeature + type)] = edge;
  }
}
