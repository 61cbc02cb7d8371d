import type { Place } from '../errors';
import type { Side } from '../grammar/grammar';
import type { Party } from '../merge/three-way/party';

export { otherParty, PARTIES, type Party } from '../merge/three-way/party';

/** What can be wrong with one version. `unreadable` is an error in a file, such as a dangling reference. */
export type ViolationKind =
  'constraint' | 'multiplicity' | 'containers' | 'containment-cycle' | 'unreadable' | 'out-of-step';

/** What two versions can disagree on. */
export type ConflictKind =
  | 'use-against-delete'
  | 'change-against-delete'
  | 'two-values'
  | 'two-containers'
  | 'containment-cycle'
  | 'two-orders'
  | 'added-twice'
  | 'identity';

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

/** How a conflict is settled: for a side or, with the kind `identity`, by one of its answers. */
export type Choice = Party | 'deleted' | `same ${string}`;

/** What is picked for each conflict, by its id. */
export type Choices = Readonly<Record<string, Choice>>;

export interface Conflict extends Finding {
  /** The same whenever the same versions are merged. */
  readonly id: string;
  /** What picking each side means, in a few words. */
  readonly ours: string;
  readonly theirs: string;
  /** What the common ancestor had, where both sides have changed that. */
  readonly base?: string;
  /** The side that the result holds. Without a choice, that is the one that keeps an element, or else ours. */
  readonly shown: Party;
  readonly chosen: boolean;
  /** For the kind `identity`: what may have become of the element. An answer can bring up further conflicts. */
  readonly answers?: readonly { readonly choice: Choice; readonly meaning: string }[];
  /** For the kind `identity`: what is picked. */
  readonly choice?: Choice;
}

export function isParty(choice: Choice | undefined): choice is Party {
  return choice === 'ours' || choice === 'theirs';
}

/** The side that a choice picks, if it picks one. */
export function partyOf(choice: Choice | undefined): Party | undefined {
  return isParty(choice) ? choice : undefined;
}
