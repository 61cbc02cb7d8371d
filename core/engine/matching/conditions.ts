import type { DirectedCondition } from '../../grammar/directed';
import type { VersionSet, VersionSets } from '../../versions/sets';

/** The search for a condition's pattern, around a match of its rule. */
interface PatternSearch {
  versionsWithMatch(within: VersionSet): VersionSet;
}

/**
 * Evaluates a rule's `require` or `forbid` at a match.
 * @returns The versions of `within` in which a required pattern is there, or a forbidden one is not.
 */
export function versionsMeeting(
  { kind }: DirectedCondition,
  pattern: PatternSearch,
  sets: VersionSets,
  within: VersionSet,
): VersionSet {
  const found = pattern.versionsWithMatch(within);
  return kind === 'require' ? found : sets.subtract(within, found);
}
