import { column, grown, type Column } from '../columns';
import { NO_VERSIONS, type VersionSet } from '../versions/sets';
import type { NodeId } from './nodes';

/** An edge's row. Rows of edges that no version holds are used again after a collection. */
export type EdgeId = number & { readonly brand: 'EdgeId' };

export const NO_EDGE = 0 as EdgeId;

const FREE = -1;

/** Where each node's list of edges of one type, in one direction, begins. */
export interface Heads {
  get(node: NodeId, type: number): EdgeId;
  set(node: NodeId, type: number, edge: EdgeId): void;
}

/** The edges of all versions, as columns, each linked into a list at its source and one at its target. */
export class EdgeTable {
  /** Rows run from 1 to `end - 1`. */
  end = 1;
  type: Column = column();
  source: Column<NodeId> = column();
  target: Column<NodeId> = column();
  presence: Column<VersionSet> = column();
  nextOut: Column<EdgeId> = column();
  nextIn: Column<EdgeId> = column();
  private readonly unused: EdgeId[] = [];

  constructor(
    readonly outgoing: Heads,
    readonly incoming: Heads,
  ) {}

  get size(): number {
    return this.end - 1 - this.unused.length;
  }

  /** Walks both ends' lists in step, so that a large container costs nothing. */
  find(type: number, source: NodeId, target: NodeId): EdgeId {
    let into = this.incoming.get(target, type);
    if (into === NO_EDGE) return NO_EDGE;
    let out = this.outgoing.get(source, type);
    for (; out !== NO_EDGE && into !== NO_EDGE; out = this.nextOut[out], into = this.nextIn[into]) {
      if (this.source[into] === source) return into;
      if (this.target[out] === target) return out;
    }
    return NO_EDGE;
  }

  /** The row for an edge. A new one is in no version. */
  intern(type: number, source: NodeId, target: NodeId): EdgeId {
    let edge = this.find(type, source, target);
    if (edge !== NO_EDGE) return edge;
    edge = this.unused.pop() ?? this.append();
    this.type[edge] = type;
    this.source[edge] = source;
    this.target[edge] = target;
    this.link(edge);
    return edge;
  }

  /** The edges of some types that leave a node, in any version. */
  from(node: NodeId, ...types: number[]): EdgeId[] {
    return listed(this.outgoing, this.nextOut, node, types);
  }

  /** The edges of some types that end at a node, in any version. */
  into(node: NodeId, ...types: number[]): EdgeId[] {
    return listed(this.incoming, this.nextIn, node, types);
  }

  /** Carries the presence over, and frees the rows that are in no version. */
  sweep(carry: (set: VersionSet) => VersionSet): void {
    for (let edge = 1 as EdgeId; edge < this.end; edge++) {
      if (this.type[edge] === FREE) continue;
      this.outgoing.set(this.source[edge], this.type[edge], NO_EDGE);
      this.incoming.set(this.target[edge], this.type[edge], NO_EDGE);
      if ((this.presence[edge] = carry(this.presence[edge])) !== NO_VERSIONS) continue;
      this.type[edge] = FREE;
      this.unused.push(edge);
    }
    for (let edge = 1 as EdgeId; edge < this.end; edge++) if (this.type[edge] !== FREE) this.link(edge);
  }

  private link(edge: EdgeId): void {
    const type = this.type[edge];
    this.nextOut[edge] = this.outgoing.get(this.source[edge], type);
    this.outgoing.set(this.source[edge], type, edge);
    this.nextIn[edge] = this.incoming.get(this.target[edge], type);
    this.incoming.set(this.target[edge], type, edge);
  }

  private append(): EdgeId {
    if (this.end === this.type.length) {
      const length = this.end + 1;
      this.type = grown(this.type, length);
      this.source = grown(this.source, length);
      this.target = grown(this.target, length);
      this.presence = grown(this.presence, length);
      this.nextOut = grown(this.nextOut, length);
      this.nextIn = grown(this.nextIn, length);
    }
    return this.end++ as EdgeId;
  }
}

function listed(heads: Heads, next: Column<EdgeId>, node: NodeId, types: readonly number[]): EdgeId[] {
  const edges: EdgeId[] = [];
  for (const type of types) {
    for (let edge = heads.get(node, type); edge !== NO_EDGE; edge = next[edge]) edges.push(edge);
  }
  return edges;
}
