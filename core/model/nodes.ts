import { column, grown, mix, type Column } from '../columns';
import { NO_VERSIONS, type VersionSet } from '../versions/sets';

/** A node's row. Rows of nodes that no version holds are used again after a collection. */
export type NodeId = number & { readonly brand: 'NodeId' };

export const NO_NODE = 0 as NodeId;

const FREE = -1;
const EMPTY_HASH = 0x811c9dc5 | 0;

/**
 * The nodes of all versions, as columns. A row stands for an id with a type.
 *
 * An id is stored as another node's id plus a suffix, so a path of containers costs one short string per
 * node, and the whole text is put together only on request.
 */
export class NodeTable {
  /** Rows run from 1 to `end - 1`. */
  end = 1;
  type: Column = column();
  presence: Column<VersionSet> = column();
  private prefix: Column<NodeId> = column();
  private hash: Column = column();
  private readonly suffix: string[] = [''];
  /** Two integers each: a row, and its hash, so that a probe stays in one place in memory. */
  private buckets: Column = column(128);
  private readonly unused: NodeId[] = [];
  /** Rows that the ids in another table build on, noted for the next `sweep`. */
  private readonly pinned = new Set<NodeId>();
  private readonly prefixes: NodeTable;

  /** @param prefixes The table whose nodes give the prefixes, if not this one. */
  constructor(prefixes?: NodeTable) {
    this.prefixes = prefixes ?? this;
    this.hash[NO_NODE] = EMPTY_HASH;
    this.type[NO_NODE] = FREE;
  }

  get size(): number {
    return this.end - 1 - this.unused.length;
  }

  id(node: NodeId): string {
    return this.prefixes.join(this.prefix[node], this.suffix[node]);
  }

  /** The row for a type and the id `id(prefix) + suffix`. A new one is in no version. */
  intern(type: number, suffix: string, prefix: NodeId): NodeId {
    const hash = extend(this.prefixes.hash[prefix], suffix);
    const { buckets } = this;
    const mask = buckets.length - 2;
    let at = mix(hash) & mask;
    for (let node; (node = buckets[at] as NodeId) !== NO_NODE; at = (at + 2) & mask) {
      if (buckets[at + 1] !== hash || this.type[node] !== type) continue;
      if (this.prefix[node] === prefix && this.suffix[node] === suffix) return node;
      if (this.id(node) === this.prefixes.join(prefix, suffix)) return node;
    }
    const node = this.unused.pop() ?? this.append();
    this.type[node] = type;
    this.prefix[node] = prefix;
    this.suffix[node] = suffix;
    this.hash[node] = hash;
    buckets[at] = node;
    buckets[at + 1] = hash;
    if (this.size * 3 > mask) this.rehash(buckets.length * 2);
    return node;
  }

  /** The rows with an id: one for each type that it has in some version. */
  find(id: string): NodeId[] {
    const hash = extend(EMPTY_HASH, id);
    const { buckets } = this;
    const mask = buckets.length - 2;
    const found: NodeId[] = [];
    for (let at = mix(hash) & mask, node; (node = buckets[at] as NodeId) !== NO_NODE; at = (at + 2) & mask) {
      if (buckets[at + 1] === hash && this.id(node) === id) found.push(node);
    }
    return found;
  }

  isFree(node: NodeId): boolean {
    return this.type[node] === FREE;
  }

  /** Carries the presence over, and frees the rows that are in no version and in no other node's id. */
  sweep(carry: (set: VersionSet) => VersionSet, onFree: (node: NodeId) => void): void {
    const kept = new Uint8Array(this.end);
    const keep = (first: NodeId): void => {
      for (let node = first; node !== NO_NODE && !kept[node]; node = this.prefix[node]) {
        kept[node] = 1;
        if (this.prefixes === this) continue;
        const { prefixes } = this;
        if (carriedAway(prefixes, this.prefix[node])) prefixes.pinned.add(this.prefix[node]);
        break;
      }
    };
    // The other table has not been swept yet, so its sets still need carrying.
    const carriedAway = (table: NodeTable, node: NodeId): boolean =>
      carry(table.presence[node]) === NO_VERSIONS;
    for (const node of this.pinned) keep(node);
    this.pinned.clear();
    for (let node = 1 as NodeId; node < this.end; node++) {
      if ((this.presence[node] = carry(this.presence[node])) !== NO_VERSIONS) keep(node);
    }
    for (let node = 1 as NodeId; node < this.end; node++) {
      if (kept[node] || this.isFree(node)) continue;
      onFree(node);
      this.type[node] = FREE;
      this.suffix[node] = '';
      this.unused.push(node);
    }
    this.rehash(this.buckets.length);
  }

  private join(prefix: NodeId, suffix: string): string {
    let id = suffix;
    let node = prefix;
    for (; node !== NO_NODE && this.prefixes === this; node = this.prefix[node]) id = this.suffix[node] + id;
    return node === NO_NODE ? id : this.id(node) + id;
  }

  private append(): NodeId {
    if (this.end === this.type.length) {
      this.type = grown(this.type, this.end + 1);
      this.presence = grown(this.presence, this.end + 1);
      this.prefix = grown(this.prefix, this.end + 1);
      this.hash = grown(this.hash, this.end + 1);
    }
    return this.end++ as NodeId;
  }

  /** Goes through the old buckets, which fills the new ones nearly in order. */
  private rehash(length: number): void {
    const [old, buckets, mask] = [this.buckets, column(length), length - 2];
    const hasFree = this.unused.length > 0;
    for (let from = 0; from < old.length; from += 2) {
      const node = old[from] as NodeId;
      if (node === NO_NODE || (hasFree && this.isFree(node))) continue;
      let at = mix(old[from + 1]) & mask;
      while (buckets[at] !== 0) at = (at + 2) & mask;
      buckets[at] = node;
      buckets[at + 1] = old[from + 1];
    }
    this.buckets = buckets;
  }
}

/** FNV-1a, which can go on from the hash of a prefix. */
function extend(hash: number, text: string): number {
  let sum = hash;
  for (let i = 0; i < text.length; i++) sum = Math.imul(sum ^ text.charCodeAt(i), 0x01000193);
  return sum;
}
