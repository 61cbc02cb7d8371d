import type { Side } from '../../grammar/grammar';

/** One side's part in a conflict. */
export interface ConflictSide {
  /** The id of its element, unless that is deleted. */
  readonly element?: string;
  /** What the side did, as in `sets the name of Female 'Bennet, Jane' to "Bingley, Jane"`. */
  readonly change: string;
}

/** Something that a synchronization cannot do without losing someone's work. */
export interface Conflict {
  /** The same as long as the models and the state are. */
  readonly id: string;
  /**
   * - `change`: both sides changed an element, in ways that exclude each other.
   * - `deletion`: a deletion would take new edits of the other side with it.
   * - `mismatch`: an element is new on both sides, or there is no state, and its values differ.
   * - `untranslatable`: no rule fits an element any more, so its counterpart would be deleted.
   * - `one-way`: the changed side is not one that the grammar translates.
   * - `identity`: a side does not show whether an element was deleted or has become another, and that matters.
   */
  readonly kind: 'change' | 'deletion' | 'mismatch' | 'untranslatable' | 'one-way' | 'identity';
  /** The element, by type and name. */
  readonly subject: string;
  /** A sentence on what is the matter with it. */
  readonly summary: string;
  /** A sentence with the element and what both sides did. */
  readonly message: string;
  readonly source: ConflictSide;
  readonly target: ConflictSide;
  /** The sides that can be preferred. */
  readonly choices: readonly Side[];
  /** For the kind `identity`: what may have become of the element. */
  readonly answers?: readonly Answer[];
}

export interface Answer {
  /** What to put in `answers` of the settings. It is the same as long as the models and the state are. */
  readonly key: string;
  /** A sentence without its full stop, as in `It is now FamilyMember 'Jo'`. */
  readonly meaning: string;
  readonly side: Side;
  /** The id of the element that it has become, unless it is deleted. */
  readonly element?: string;
}

/** An undecided conflict, and for each winner the indexes of the previous applications that are then revoked. */
export interface OpenConflict {
  readonly conflict: Conflict;
  readonly revokes: Partial<Record<Side, readonly number[]>>;
}

/**
 * How conflicts were decided so far. A run goes on provisionally after a conflict, and is repeated once it is decided.
 */
export class Decisions {
  readonly choices = new Map<string, Side>();
  /** The side to translate again, by the index of a previous application that a decision revokes. */
  readonly newInputs = new Map<number, Side>();

  decide({ conflict, revokes }: OpenConflict, side: Side): void {
    this.choices.set(conflict.id, side);
    for (const index of revokes[side] ?? []) this.newInputs.set(index, side);
  }
}

const VERDICTS: Readonly<Record<Conflict['kind'], string>> = {
  change: 'was changed on both sides',
  deletion: 'would lose new edits',
  mismatch: 'differs between the two sides',
  untranslatable: 'no longer fits any rule, and would lose its counterpart',
  'one-way': 'was changed on a side that cannot be carried over',
  identity: 'cannot be recognized for sure',
};

export function conflictOf(
  parts: Omit<Conflict, 'id' | 'summary' | 'message'>,
  key: string | number,
): Conflict {
  const { kind, subject, source, target } = parts;
  const summary = `${subject} ${VERDICTS[kind]}`;
  const message = `${summary}: the source ${source.change}, and the target ${target.change}.`;
  return { id: `${kind} ${key}`, summary: `${summary}.`, message, ...parts };
}
