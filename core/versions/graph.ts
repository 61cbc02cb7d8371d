import { InputError } from '../errors';

/** A version's number. The number of a discarded version is used again, so hold names across edits. */
export type Version = number & { readonly brand: 'Version' };

const LABEL_RANGE = 2 ** 52;
/** The part of its parent's label range that a first child leaves for later ones. */
const SIBLING_SHARE = 1 / 256;
/** Stands above all roots and belongs to no set. */
const ORIGIN = 0 as Version;

interface Entry {
  readonly name: string;
  readonly parents: readonly Version[];
  readonly children: Version[];
  /** Its children in the tree of first parents, in label order and with the discarded ones. */
  heirs: Version[];
  discarded: boolean;
}

/**
 * The versions and their parents: a directed acyclic graph of any shape.
 *
 * First parents form a tree, over which version sets and timelines are stored. A version's children in that tree are
 * its heirs. Each version has a range of labels, from `enter` to `exit`, that encloses those of its heirs, so an
 * ancestor test is two comparisons. Labels change now and then, but never their order.
 */
export class VersionGraph {
  enter = new Float64Array(16);
  exit = new Float64Array(16);
  /** Counts the changes to the graph. */
  revision = 0;
  /** How many discarded versions still hold a place in the tree. */
  discarded = 0;
  private readonly entries: Entry[] = [{ name: '', parents: [], children: [], heirs: [], discarded: false }];
  private readonly byName = new Map<string, Version>();
  private readonly unused: Version[] = [];

  constructor() {
    this.exit[ORIGIN] = LABEL_RANGE;
  }

  get size(): number {
    return this.byName.size;
  }

  /** All versions, each after its parents. */
  list(): Version[] {
    return [...this.byName.values()];
  }

  /** Adds a version. It belongs to every set that its first parent belongs to, at no cost. */
  add(name: string, parents: readonly Version[] = []): Version {
    if (this.byName.has(name)) throw new InputError(`There already is a version '${name}'.`);
    const version = this.unused.pop() ?? (this.entries.length as Version);
    const distinct = [...new Set(parents)];
    this.entries[version] = { name, parents: distinct, children: [], heirs: [], discarded: false };
    this.byName.set(name, version);
    for (const parent of distinct) this.entries[parent].children.push(version);
    this.label(version, distinct[0] ?? ORIGIN);
    this.revision++;
    return version;
  }

  /** Like `add`, with the names of the parents. */
  addAfter(name: string, parents: readonly string[] = []): Version {
    const versions = parents.map((parent) => this.get(parent));
    return this.add(name, versions);
  }

  /** Takes a version without children out of the graph. Sets forget it at the next collection. */
  discard(version: Version): void {
    this.requireLeaf(version, 'discarded');
    const entry = this.entries[version];
    entry.discarded = true;
    this.byName.delete(entry.name);
    for (const parent of entry.parents) {
      const siblings = this.entries[parent].children;
      siblings.splice(siblings.lastIndexOf(version), 1);
    }
    this.discarded++;
    this.revision++;
  }

  find(name: string): Version | undefined {
    return this.byName.get(name);
  }

  /** Like `find`, but an unknown name is an error. */
  get(name: string): Version {
    const version = this.byName.get(name);
    if (version === undefined) throw new InputError(`There is no version '${name}'.`);
    return version;
  }

  name(version: Version): string {
    return this.entries[version].name;
  }

  parents(version: Version): readonly Version[] {
    return this.entries[version].parents;
  }

  children(version: Version): readonly Version[] {
    return this.entries[version].children;
  }

  isLeaf(version: Version): boolean {
    return this.entries[version].children.length === 0;
  }

  requireLeaf(version: Version, action: string): void {
    const [child] = this.children(version);
    if (child === undefined) return;
    throw new InputError(
      `Version '${this.name(version)}' cannot be ${action}, because '${this.name(child)}' builds on it.`,
      { hint: 'Only a version without children can change. Create a new version from it instead.' },
    );
  }

  isDiscarded(version: Version): boolean {
    return this.entries[version].discarded;
  }

  /** The versions whose first parent is `version`, or the roots; discarded ones included. */
  heirs(version: Version = ORIGIN): readonly Version[] {
    return this.entries[version].heirs;
  }

  /** Whether first parents lead from `version` to `ancestor`, or the two are the same. */
  inherits(version: Version, ancestor: Version): boolean {
    return this.enter[ancestor] <= this.enter[version] && this.enter[version] < this.exit[ancestor];
  }

  /** The common ancestors of two versions that no other common ancestor descends from. */
  latestCommonAncestors(a: Version, b: Version): Version[] {
    const [FROM_A, FROM_B, SUPERSEDED] = [1, 2, 4];
    const marks = new Uint8Array(this.entries.length);
    marks[a] |= FROM_A;
    marks[b] |= FROM_B;
    const latest: Version[] = [];
    for (const version of this.list().reverse()) {
      if (marks[version] === (FROM_A | FROM_B)) {
        latest.push(version);
        marks[version] |= SUPERSEDED;
      }
      for (const parent of this.parents(version)) marks[parent] |= marks[version];
    }
    return latest;
  }

  /** Frees the numbers of discarded versions. No set or timeline may mention them any more. */
  releaseDiscarded(): void {
    for (const entry of this.entries) entry.heirs = entry.heirs.filter((heir) => !this.isDiscarded(heir));
    this.unused.length = 0;
    this.entries.forEach((entry, version) => entry.discarded && this.unused.push(version as Version));
    this.discarded = 0;
    this.revision++;
  }

  private label(version: Version, parent: Version): void {
    if (version === this.enter.length) [this.enter, this.exit] = [doubled(this.enter), doubled(this.exit)];
    const siblings = this.entries[parent].heirs;
    const low = siblings.length > 0 ? this.exit[siblings[siblings.length - 1]] : this.enter[parent];
    const free = this.exit[parent] - low;
    const reserved = Math.ceil(free * (siblings.length > 0 ? 1 - SIBLING_SHARE : SIBLING_SHARE));
    siblings.push(version);
    if (free - reserved < 2) return this.relabel();
    this.enter[version] = low + 1;
    this.exit[version] = this.exit[parent] - reserved;
  }

  private relabel(): void {
    const step = Math.floor(LABEL_RANGE / (2 * this.entries.length));
    let label = 0;
    // A complemented entry stands for leaving that version.
    const pending: number[] = [ORIGIN];
    for (let next = pending.pop(); next !== undefined; next = pending.pop(), label += step) {
      if (next < 0) {
        this.exit[~next] = label;
        continue;
      }
      this.enter[next] = label;
      pending.push(~next);
      const { heirs } = this.entries[next];
      for (let i = heirs.length - 1; i >= 0; i--) pending.push(heirs[i]);
    }
  }
}

function doubled(labels: Float64Array): Float64Array<ArrayBuffer> {
  const longer = new Float64Array(labels.length * 2);
  longer.set(labels);
  return longer;
}
