import type { Place } from '../errors';
import type { Side } from '../grammar/grammar';

/** What can be wrong with one version. `unreadable` is an error in a file, such as a dangling reference. */
export type ViolationKind = 'constraint' | 'multiplicity' | 'containers' | 'containment-cycle' | 'unreadable';

/** What two versions can disagree on. */
export type ConflictKind =
  | 'use-against-delete'
  | 'change-against-delete'
  | 'two-values'
  | 'two-containers'
  | 'containment-cycle'
  | 'two-orders'
  | 'added-twice';

export interface Finding {
  readonly kind: ViolationKind | ConflictKind;
  readonly message: string;
  readonly side: Side;
  /** The ids of the nodes concerned, the main one first. */
  readonly elements: readonly string[];
  /** The name of the grammar's constraint. */
  readonly constraint?: string;
  /** Where a file cannot be read. */
  readonly place?: Place;
}

/** One of the two versions that are merged. */
export type Party = 'ours' | 'theirs';

/** The side that is picked for each conflict, by its id. */
export type Choices = Readonly<Record<string, Party>>;

export interface Conflict extends Finding {
  /** The same whenever the same versions are merged. */
  readonly id: string;
  /** What picking each side means, in a few words. */
  readonly ours: string;
  readonly theirs: string;
  /** The side that the result holds. Without a choice, that is the one that keeps an element, or else ours. */
  readonly shown: Party;
  readonly chosen: boolean;
}

export const PARTIES: readonly Party[] = ['ours', 'theirs'];

export function otherParty(party: Party): Party {
  return party === 'ours' ? 'theirs' : 'ours';
}
