import { column, grown, mix, type Column } from '../columns';
import type { Version, VersionGraph } from './graph';
import { ListPool } from './pool';

/** An interned set of versions: equal sets have equal numbers. */
export type VersionSet = number & { readonly brand: 'VersionSet' };

export const NO_VERSIONS = 0 as VersionSet;

// An operation is its truth table: bit (a + 2b) says whether a version in a, b or both is in the result.
const INTERSECT = 0b1000;
const UNION = 0b1110;
const SUBTRACT = 0b0010;

const MEMO_ENTRIES = 1 << 15;

/**
 * Version sets and their algebra.
 *
 * A set is stored as its flips: the versions that are in it while their first parent is not, and the
 * other way round, in label order. An element that is created once and deleted once takes two flips
 * however the history branches. A new version has no flips, so it joins its parent's sets by itself,
 * and every remembered result stays true.
 */
export class VersionSets {
  private pool = new ListPool();
  /** Remembered results, four integers each: operation, both operands, result. */
  private readonly memo: Column = column(MEMO_ENTRIES * 4);
  private result: Column = column();
  private path: Column = column();
  private everything = { revision: 0, set: NO_VERSIONS };

  constructor(readonly graph: VersionGraph) {}

  /** An upper bound of the numbers of sets, for tables indexed by set. */
  get count(): number {
    return this.pool.count;
  }

  get weight(): number {
    return this.pool.weight;
  }

  /** Every version. Other sets can still mention discarded versions; intersect with this to drop them. */
  get all(): VersionSet {
    if (this.everything.revision !== this.graph.revision) {
      this.everything = { revision: this.graph.revision, set: this.of(this.graph.list()) };
    }
    return this.everything.set;
  }

  /** The set of just this version, until it gets another child. */
  only(version: Version): VersionSet {
    return this.pool.intern([version, ...this.graph.heirs(version)]) as VersionSet;
  }

  of(versions: Iterable<Version>): VersionSet {
    const members = new Set(versions);
    const flips: Version[] = [];
    for (const version of members) {
      if (!members.has(this.graph.parents(version)[0])) flips.push(version);
      for (const heir of this.graph.heirs(version)) if (!members.has(heir)) flips.push(heir);
    }
    return this.flippedAt(flips);
  }

  /** The set whose membership differs from that of the first parent at exactly these distinct versions. */
  flippedAt(flips: readonly Version[]): VersionSet {
    const { enter } = this.graph;
    return this.pool.intern(flips.toSorted((a, b) => enter[a] - enter[b])) as VersionSet;
  }

  /** The versions where membership differs from that of the first parent, in label order. */
  flips(set: VersionSet): Column<Version> {
    return this.pool.get(set) as Column<Version>;
  }

  has(set: VersionSet, version: Version): boolean {
    const { enter, exit } = this.graph;
    const { items, start } = this.pool;
    const label = enter[version];
    let member = false;
    for (let i = start[set], end = start[set + 1]; i < end && enter[items[i]] <= label; i++) {
      if (label < exit[items[i]]) member = !member;
    }
    return member;
  }

  /** A fast test for one version against many sets. It is good until the next collection. */
  tester(version: Version): (set: VersionSet) => boolean {
    const [IN, OUT] = [1, 2];
    const known = new Uint8Array(this.count);
    return (set) => (known[set] ||= this.has(set, version) ? IN : OUT) === IN;
  }

  /** The version, if the set has exactly one. */
  sole(set: VersionSet): Version | undefined {
    const { items, start } = this.pool;
    if (set === NO_VERSIONS) return undefined;
    const version = items[start[set]] as Version;
    const heirs = this.graph.heirs(version);
    if (start[set + 1] - start[set] !== heirs.length + 1) return undefined;
    for (let i = 0; i < heirs.length; i++) if (items[start[set] + 1 + i] !== heirs[i]) return undefined;
    return version;
  }

  /** The versions of a set, each after its parents. */
  members(set: VersionSet): Version[] {
    const flips = new Set<number>(this.flips(set));
    const members = new Set<Version>();
    for (const version of this.graph.list()) {
      if (members.has(this.graph.parents(version)[0]) !== flips.has(version)) members.add(version);
    }
    return [...members];
  }

  /** The paper's `cv`: the members that have no parent in the set. */
  createdIn(set: VersionSet): Version[] {
    return [...(this.flips(set) as Iterable<Version>)].filter(
      (version) =>
        !this.graph.isDiscarded(version) &&
        this.has(set, version) &&
        !this.graph.parents(version).some((parent) => this.has(set, parent)),
    );
  }

  /** The paper's `dv`: the versions outside the set that have a parent in it. */
  deletedIn(set: VersionSet): Version[] {
    const members = new Set(this.members(set));
    return this.graph
      .list()
      .filter((version) => !members.has(version) && this.graph.parents(version).some((p) => members.has(p)));
  }

  intersect(a: VersionSet, b: VersionSet): VersionSet {
    if (a === b || a === NO_VERSIONS) return a;
    if (b === NO_VERSIONS) return b;
    return a < b ? this.remembered(INTERSECT, a, b) : this.remembered(INTERSECT, b, a);
  }

  union(a: VersionSet, b: VersionSet): VersionSet {
    if (a === b || b === NO_VERSIONS) return a;
    if (a === NO_VERSIONS) return b;
    return a < b ? this.remembered(UNION, a, b) : this.remembered(UNION, b, a);
  }

  /** Unites in pairs. One by one, many scattered sets would take time by the square of their number. */
  unionOf(all: readonly VersionSet[], first = 0, end = all.length): VersionSet {
    if (end - first <= 1) return first < end ? all[first] : NO_VERSIONS;
    const middle = (first + end) >> 1;
    return this.union(this.unionOf(all, first, middle), this.unionOf(all, middle, end));
  }

  subtract(a: VersionSet, b: VersionSet): VersionSet {
    if (a === b || a === NO_VERSIONS) return NO_VERSIONS;
    return b === NO_VERSIONS ? a : this.remembered(SUBTRACT, a, b);
  }

  /** Starts an empty pool, and returns the function that carries a set over to it without discarded versions. */
  renew(): (set: VersionSet) => VersionSet {
    const old = this.pool;
    const moved = new Int32Array(old.count).fill(-1) as Column<VersionSet>;
    this.pool = new ListPool();
    this.memo.fill(0);
    this.everything.revision = -1;
    return (set) => {
      if (moved[set] < 0) {
        const flips = old.get(set).filter((version) => !this.graph.isDiscarded(version as Version));
        moved[set] = this.pool.intern(flips) as VersionSet;
      }
      return moved[set];
    };
  }

  private remembered(operation: number, a: VersionSet, b: VersionSet): VersionSet {
    const { memo } = this;
    const at = (mix(Math.imul(a, 0x9e3779b1) + (b << 4) + operation) & (MEMO_ENTRIES - 1)) * 4;
    if (memo[at] !== operation || memo[at + 1] !== a || memo[at + 2] !== b) {
      memo[at] = operation;
      memo[at + 1] = a;
      memo[at + 2] = b;
      memo[at + 3] = this.combine(operation, a, b);
    }
    return memo[at + 3] as VersionSet;
  }

  // Merges both lists of flips. `path` holds the flips above the current one, each as its version
  // shifted left by two bits, which say whether it is in a and in b.
  private combine(operation: number, a: VersionSet, b: VersionSet): number {
    const { enter, exit } = this.graph;
    const { items, start } = this.pool;
    let i = start[a];
    let j = start[b];
    const endOfA = start[a + 1];
    const endOfB = start[b + 1];
    const result = (this.result = grown(this.result, endOfA - i + endOfB - j));
    const path = (this.path = grown(this.path, result.length));
    let length = 0;
    let depth = 0;
    while (i < endOfA || j < endOfB) {
      const nextInA = i < endOfA ? enter[items[i]] : Infinity;
      const nextInB = j < endOfB ? enter[items[j]] : Infinity;
      const version = nextInA <= nextInB ? items[i] : items[j];
      while (depth > 0 && exit[path[depth - 1] >> 2] < enter[version]) depth--;
      const before = depth > 0 ? path[depth - 1] & 3 : 0;
      let after = before;
      if (nextInA <= nextInB) {
        after ^= 1;
        i++;
      }
      if (nextInB <= nextInA) {
        after ^= 2;
        j++;
      }
      path[depth++] = (version << 2) | after;
      if (((operation >> before) ^ (operation >> after)) & 1) result[length++] = version;
    }
    return this.pool.intern(result, length);
  }
}
