import type { Version } from '../../versions/graph';
import type { VersionSet } from '../../versions/sets';
import type { VersionSpace } from '../../versions/space';
import type { Cell } from '../../versions/timelines';
import { remembered } from '../../lists';
import { forEachCommonAncestor } from './ancestors';
import { VersionState, type Merge, type State } from './state';

/** A merge whose base is one latest common ancestor. */
export interface MergeParents extends Merge {
  readonly base: VersionState;
}

/** The merges that share a base and a near side. */
export interface Fork<M extends Merge> {
  readonly near: VersionState;
  readonly base: State;
  readonly merges: M[];
}

/**
 * Many merges, indexed by what they change. Of a merge's two parents, the near side has fewer commits since the base,
 * and the other is the far side. Every conflict involves a change of the near side, so merges are grouped by base and
 * near side into forks. With branches off a main line that gives about one fork for each tip, so an element costs one
 * test for each tip and not for each pair of tips.
 */
export class MergeSet<M extends Merge = Merge> {
  /** The forks whose near side has added or removed the elements with some presence. */
  readonly flipping = remembered((set: VersionSet) =>
    this.forks.filter(({ near, base }) => near.has(set) !== base.has(set)),
  );

  constructor(readonly forks: readonly Fork<M>[]) {}

  static single(merge: Merge): MergeSet {
    return new MergeSet([{ near: merge.theirs, base: merge.base, merges: [merge] }]);
  }

  /**
   * All pairs of tips that have a common ancestor and are not ancestors of each other. Ours comes first.
   * @param only The one tip that may be ours.
   */
  static between(space: VersionSpace, tips: readonly Version[], only?: Version): MergeSet<MergeParents> {
    const { graph } = space;
    const depths = new Map<Version, number>();
    for (const version of graph.list()) {
      depths.set(version, 1 + Math.max(0, ...graph.parents(version).map((parent) => depths.get(parent)!)));
    }
    const state = remembered((version: Version) => new VersionState(space, version));
    const forks: Fork<MergeParents>[] = [];
    const forkAt = remembered((base: VersionState) =>
      remembered((near: VersionState) => forks[forks.push({ near, base, merges: [] }) - 1]),
    );
    forEachCommonAncestor(graph, tips, (first, second, ancestor) => {
      const [a, b] = [tips[first], tips[second]];
      if (ancestor === a || ancestor === b || a !== (only ?? a)) return;
      const [ours, theirs, base] = [state(a), state(b), state(ancestor)];
      forkAt(base)(depths.get(a)! < depths.get(b)! ? ours : theirs).merges.push({ ours, theirs, base });
    });
    return new MergeSet(forks);
  }

  /** The forks whose near side has changed a cell, or added or removed its element. */
  changing(cell: Cell, presence: VersionSet): readonly Fork<M>[] {
    if (cell >= 0) return this.flipping(presence);
    return this.forks.filter(({ near, base }) => near.value(cell, presence) !== base.value(cell, presence));
  }

  /** The merges whose near side has flipped any of the sets. */
  flippingAny(sets: readonly VersionSet[]): M[] {
    return [...new Set(sets.flatMap(this.flipping))].flatMap(({ merges }) => merges);
  }
}

export function farSide({ ours, theirs }: Merge, near: VersionState): VersionState {
  return near === ours ? theirs : ours;
}
