import type { Version } from '../../versions/graph';
import type { VersionSet, VersionSets } from '../../versions/sets';

/** A version set as the paper writes it. Its members are what `suc` leads to from a `cv` without passing a `dv`. */
export interface Bounds {
  /** The members that have no parent in the set. */
  readonly cv: readonly Version[];
  /** The versions outside the set that have a parent in it. */
  readonly dv: readonly Version[];
}

/** @param merges All versions with several parents. Only they and a set's flips can be its `dv`. */
export function boundsOf(sets: VersionSets, set: VersionSet, merges: readonly Version[]): Bounds {
  const { graph } = sets;
  const isLeft = (version: Version): boolean =>
    !graph.isDiscarded(version) &&
    !sets.has(set, version) &&
    graph.parents(version).some((parent) => sets.has(set, parent));
  const candidates = new Set([...(sets.flips(set) as Iterable<Version>), ...merges]);
  return { cv: sets.createdIn(set), dv: [...candidates].filter(isLeft) };
}

/** The paper's p. */
export function setWithin(sets: VersionSets, { cv, dv }: Bounds): VersionSet {
  const deleted = new Set(dv);
  const members = new Set(cv.filter((version) => !deleted.has(version)));
  for (const member of members) {
    for (const child of sets.graph.children(member)) if (!deleted.has(child)) members.add(child);
  }
  return sets.of(members);
}
