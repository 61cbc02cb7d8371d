import { InputError, type Place } from '../../errors';
import { numeral } from '../../text';

/** How many candidates the search from one element may always try. */
const CANDIDATES_PER_ELEMENT = 250_000;
/** How many more a rule or constraint has in reserve, for the elements that need more. */
const CANDIDATES_IN_RESERVE = 10_000_000;

/** A rule or constraint, as a refusal names it. */
interface Searched {
  readonly kind: 'rule' | 'constraint';
  readonly name: string;
  readonly place: Place;
}

/** Ends the searches of a rule or constraint whose matches explode. It counts candidates, so it is the same on every machine. */
export class Budget {
  private left = CANDIDATES_IN_RESERVE;

  constructor(private readonly searched: Searched) {}

  /** Starts the search from another element. */
  renew(): void {
    this.left = Math.min(this.left, CANDIDATES_IN_RESERVE) + CANDIDATES_PER_ELEMENT;
  }

  spend(): void {
    if (--this.left >= 0) return;
    this.left = CANDIDATES_IN_RESERVE;
    throw tooManyMatches(this.searched, `more than ${numeral(CANDIDATES_IN_RESERVE)} candidates to try`);
  }
}

export function tooManyMatches({ kind, name, place }: Searched, excess: string): InputError {
  return new InputError(`The ${kind} '${name}' has too many ways to match: ${excess}.`, {
    place,
    hint: 'Each node that can be any element of a list multiplies them. Use fewer such nodes, or tie them together with edges or equations.',
  });
}
