import type { Version } from '../../versions/graph';
import type { VersionSet } from '../../versions/sets';
import type { VersionSpace } from '../../versions/space';
import type { Cell } from '../../versions/timelines';
import { UNSET, type ValueId } from '../../versions/values';

/** The value of a cell whose element is not there. */
export const ABSENT = -1 as ValueId;
/** A value that two common ancestors disagree on. It equals no other, so a later disagreement is a conflict. */
const DISPUTED = -2 as ValueId;

/** A version as a merge reads it. It can also be a virtual base, merged from several common ancestors. */
export interface State {
  has(set: VersionSet): boolean;
  /** @param presence That of the element that has the cell. */
  value(cell: Cell, presence: VersionSet): ValueId;
}

export class VersionState implements State {
  constructor(
    private readonly space: VersionSpace,
    readonly version: Version,
  ) {}

  has(set: VersionSet): boolean {
    return this.space.sets.has(set, this.version);
  }

  value(cell: Cell, presence: VersionSet): ValueId {
    return this.has(presence) ? this.space.timelines.at(cell, this.version) : ABSENT;
  }
}

/** Two versions, and what they both come from. */
export interface Merge {
  readonly ours: VersionState;
  readonly theirs: VersionState;
  readonly base: State;
}

/** An element is in a merge if it is on either side, and on both if it is in the base. */
export function mergeHas({ ours, theirs, base }: Record<keyof Merge, State>, set: VersionSet): boolean {
  const own = ours.has(set);
  return own === theirs.has(set) ? own : !base.has(set);
}

/**
 * The value that one side has changed, and ours if both have.
 * @param fallback The attribute's default. To spell it out, or to leave it out, is no change that counts.
 */
export function mergeValue(
  { ours, theirs, base }: Merge,
  cell: Cell,
  presence: VersionSet,
  fallback: ValueId,
): ValueId {
  const [own, other] = [ours.value(cell, presence), theirs.value(cell, presence)];
  if (own === ABSENT || other === ABSENT) return own === ABSENT ? other : own;
  const old = base.value(cell, presence);
  return other !== old && meaning(own, fallback) === meaning(old, fallback) ? other : own;
}

export function meaning(value: ValueId, fallback: ValueId): ValueId {
  return value === UNSET ? fallback : value;
}

/** The base for latest common ancestors. As in Git, several are merged first, and none is the empty model. */
export function baseOf(space: VersionSpace, ancestors: readonly Version[]): State {
  if (ancestors.length === 0) return { has: () => false, value: () => ABSENT };
  const [first, ...rest] = ancestors;
  return rest.reduce<State>(
    (ours, version) => {
      const theirs = new VersionState(space, version);
      let known: State | undefined;
      const below = (): State => (known ??= baseOf(space, space.graph.latestCommonAncestors(first, version)));
      const has = (set: VersionSet): boolean =>
        ours.has(set) === theirs.has(set) ? ours.has(set) : !below().has(set);
      const value = (cell: Cell, presence: VersionSet): ValueId => {
        if (!has(presence)) return ABSENT;
        const [own, other] = [ours.value(cell, presence), theirs.value(cell, presence)];
        if (own === other) return own;
        const old = below().value(cell, presence);
        return own === old ? other : other === old ? own : DISPUTED;
      };
      return { has, value };
    },
    new VersionState(space, first),
  );
}
