import type { Version } from '../versions/graph';
import type { VersionSet } from '../versions/sets';
import type { VersionSpace } from '../versions/space';
import { remembered } from '../lists';

/**
 * Tells in which versions something began and ended. A merge that only takes over what one of its branches
 * did is not named. It is good until the version graph changes.
 */
export class Lifetimes {
  private readonly ranks = new Map<Version, number>();
  private readonly merges: Version[];
  private readonly basesOf = remembered((pair: string) => {
    const [a, b] = pair.split(' ').map(Number) as Version[];
    return this.space.graph.latestCommonAncestors(a, b);
  });

  constructor(private readonly space: VersionSpace) {
    const all = space.graph.list();
    all.forEach((version, rank) => this.ranks.set(version, rank));
    this.merges = all.filter((version) => space.graph.parents(version).length > 1);
  }

  /** Sorts versions so that each comes after its ancestors. */
  readonly compare = (a: Version, b: Version): number => this.ranks.get(a)! - this.ranks.get(b)!;

  /** The members that have no parent in the set. */
  began(set: VersionSet): Version[] {
    return this.space.sets.createdIn(set).sort(this.compare);
  }

  /** The versions outside the set that have a parent in it, unless another parent had left it before. */
  ended(set: VersionSet): Version[] {
    const { graph, sets } = this.space;
    const has = (version: Version): boolean => sets.has(set, version);
    const ends = (version: Version): boolean => {
      const parents = graph.parents(version);
      if (graph.isDiscarded(version) || has(version)) return false;
      const [holders, others] = [parents.filter(has), parents.filter((parent) => !has(parent))];
      return holders.some((holder) => !others.some((other) => this.basesOf(`${holder} ${other}`).some(has)));
    };
    const candidates = new Set([...(sets.flips(set) as Iterable<Version>), ...this.merges]);
    return [...candidates].filter(ends).sort(this.compare);
  }

  /** A late version of a non-empty set: the last one that can be told from its flips alone. */
  late(set: VersionSet): Version {
    const { graph, sets } = this.space;
    const flips = [...(sets.flips(set) as Iterable<Version>)].filter((flip) => !graph.isDiscarded(flip));
    const members = flips.map((flip) => (sets.has(set, flip) ? flip : graph.parents(flip)[0]));
    return members.reduce((a, b) => (this.compare(a, b) < 0 ? b : a));
  }
}
