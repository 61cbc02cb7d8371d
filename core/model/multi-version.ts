import { column, grown, type Column } from '../columns';
import type { Version } from '../versions/graph';
import { NO_VERSIONS } from '../versions/sets';
import type { Holder, Sweep, VersionSpace } from '../versions/space';
import type { Cell } from '../versions/timelines';
import { UNSET, type Value } from '../versions/values';
import { EdgeTable, type EdgeId } from './edges';
import type { Attribute, Metamodel, NodeType, Reference } from './metamodel';
import type { ModelEdge, ModelNode } from './model';
import { NO_NODE, NodeTable, type NodeId } from './nodes';
import { Slots } from './slots';

/**
 * Every version of a model in one graph. Each node and edge has a presence, the paper's p. Each attribute,
 * and each edge's position in its list, is a cell, which means something only where its element is present.
 */
export class MultiVersionModel implements Holder {
  readonly nodes: NodeTable;
  /** An edge's type is the index of its reference, which is never a mirrored one. */
  readonly edges: EdgeTable;
  private readonly slots: Slots;
  private positions: Column<Cell> = column();
  /** Greater than every position in use, so an edge that gets it goes last in its list. */
  nextPosition = 0;

  /** @param origin The model whose nodes' ids start the ids of this one's, if it is derived from another. */
  constructor(
    readonly metamodel: Metamodel,
    readonly space: VersionSpace,
    origin?: MultiVersionModel,
  ) {
    this.nodes = new NodeTable(origin?.nodes);
    this.slots = new Slots(metamodel, this.nodes);
    this.edges = new EdgeTable(this.slots.outgoing, this.slots.incoming);
    space.hold(this);
  }

  get weight(): number {
    return this.nodes.size + this.edges.size;
  }

  /** The node of a type with the id `id(prefix) + suffix`. A new one is in no version. */
  node(type: NodeType, suffix: string, prefix: NodeId = NO_NODE): NodeId {
    const node = this.nodes.intern(type.index, suffix, prefix);
    this.slots.allocate(node);
    return node;
  }

  /** The node with an id in a version. */
  find(id: string, version: Version): NodeId | undefined {
    return this.nodes.find(id).find((node) => this.hasNode(node, version));
  }

  hasNode(node: NodeId, version: Version): boolean {
    return this.space.sets.has(this.nodes.presence[node], version);
  }

  hasEdge(edge: EdgeId, version: Version): boolean {
    return this.space.sets.has(this.edges.presence[edge], version);
  }

  typeOf(node: NodeId): NodeType {
    return this.metamodel.types[this.nodes.type[node]];
  }

  referenceOf(edge: EdgeId): Reference {
    return this.metamodel.references[this.edges.type[edge]];
  }

  cell(node: NodeId, attribute: Attribute): Cell {
    return this.slots.items[this.slots.index(node, attribute.index)] as Cell;
  }

  setCell(node: NodeId, attribute: Attribute, cell: Cell): void {
    this.slots.items[this.slots.index(node, attribute.index)] = cell;
  }

  position(edge: EdgeId): Cell {
    return edge < this.positions.length ? this.positions[edge] : UNSET;
  }

  setPosition(edge: EdgeId, cell: Cell): void {
    if (edge >= this.positions.length) this.positions = grown(this.positions, edge + 1);
    this.positions[edge] = cell;
  }

  /** An attribute's value in a version, if it is set there. */
  value(node: NodeId, attribute: Attribute, version: Version): Value | undefined {
    return this.space.values.get(this.space.timelines.at(this.cell(node, attribute), version));
  }

  /** A number that sorts an edge within its list. */
  positionIn(edge: EdgeId, version: Version): number {
    return (this.space.values.get(this.space.timelines.at(this.position(edge), version)) as number) ?? 0;
  }

  /** The edges that leave a node, in any version. */
  edgesFrom(node: NodeId): EdgeId[] {
    return this.edges.from(node, ...this.slots.leaving[this.nodes.type[node]]);
  }

  /** The edges that end at a node, in any version. */
  edgesInto(node: NodeId): EdgeId[] {
    return this.edges.into(node, ...this.slots.arriving[this.nodes.type[node]]);
  }

  /** @param values Gives the values, if they are not the stored ones. */
  plainNode(node: NodeId, version: Version, values: Pick<MultiVersionModel, 'value'> = this): ModelNode {
    const type = this.typeOf(node);
    const attrs: Record<string, Value> = {};
    for (const attribute of type.attributes.values()) {
      const value = attribute.fingerprint ? undefined : values.value(node, attribute, version);
      if (value !== undefined) attrs[attribute.name] = value;
    }
    return { id: this.nodes.id(node), type: type.name, attrs };
  }

  plainEdge(edge: EdgeId): ModelEdge {
    const { source, target } = this.edges;
    return {
      type: this.referenceOf(edge).name,
      source: this.nodes.id(source[edge]),
      target: this.nodes.id(target[edge]),
    };
  }

  sweep({ set, cell }: Sweep): void {
    const { nodes, edges, positions } = this;
    edges.sweep(set);
    for (let edge = 1; edge < Math.min(edges.end, positions.length); edge++) {
      positions[edge] = edges.presence[edge] === NO_VERSIONS ? UNSET : cell(positions[edge]);
    }
    nodes.sweep(set, (node) => this.slots.free(node));
    const { types, attributes } = this.metamodel;
    const owned = types.map((type) => attributes.filter((attribute) => type.isA(attribute.owner)));
    for (let node = 1 as NodeId; node < nodes.end; node++) {
      if (nodes.isFree(node)) continue;
      const absent = nodes.presence[node] === NO_VERSIONS;
      for (const attribute of owned[nodes.type[node]]) {
        this.setCell(node, attribute, absent ? UNSET : cell(this.cell(node, attribute)));
      }
    }
  }
}
