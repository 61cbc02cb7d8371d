import type { NodeId } from '../model/nodes';
import { groupBy } from '../lists';
import type { VersionReading } from '../notation/version-reading';

/**
 * Checks the nodes of one version, without its proxies.
 * @param names Gives the full names of elements, as a list in words.
 */
export type Validator = (
  nodes: readonly NodeId[],
  reading: VersionReading,
  names: (...nodes: NodeId[]) => string,
) => ValidityError[];

/** A rule of a format that one version breaks. */
export interface ValidityError {
  readonly rule: string;
  readonly message: string;
  /** The elements concerned, the main one first. */
  readonly nodes: readonly NodeId[];
  /** Tells whether another version has the same error, where its elements do not. */
  readonly key?: string;
}

/** The groups of items that share a key. An item without a key is in none. */
export function duplicates<T>(items: Iterable<T>, keyOf: (item: T) => string | undefined): [string, T[]][] {
  const groups = [...groupBy(items, keyOf)];
  return groups.filter((group): group is [string, T[]] => group[0] !== undefined && group[1].length > 1);
}
