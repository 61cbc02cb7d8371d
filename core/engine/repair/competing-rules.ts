import { canCompete } from '../../grammar/competition';
import type { DirectedRule } from '../../grammar/directed';
import type { Direction, Grammar } from '../../grammar/grammar';

/** Which rules may want the same element of a well-formed model. It is worked out when first asked. */
export class Rivals {
  private readonly known = new Map<DirectedRule, DirectedRule[]>();

  constructor(
    private readonly grammar: Grammar,
    private readonly direction: Direction,
    private readonly rules: readonly DirectedRule[],
  ) {}

  /** The other rules that a rule can compete with. */
  of(directed: DirectedRule): readonly DirectedRule[] {
    let rivals = this.known.get(directed);
    if (!rivals)
      this.known.set(directed, (rivals = this.rules.filter((other) => this.compete(directed, other))));
    return rivals;
  }

  /** Whether a later rule may have taken what this one would have. */
  outranksSome(directed: DirectedRule): boolean {
    return this.of(directed).some(({ index }) => index > directed.index);
  }

  /** Whether the grammar says that the contest between two rules, or within one, is meant. */
  isStated(a: DirectedRule, b: DirectedRule): boolean {
    const { preferences } = this.grammar;
    return (
      a.implicit || b.implicit || preferences.get(a.name)!.has(b.name) || preferences.get(b.name)!.has(a.name)
    );
  }

  private compete(a: DirectedRule, b: DirectedRule): boolean {
    if (a === b || a.implicit || b.implicit) return false;
    const [first, second] = [a, b].map((directed) => ({
      directed,
      rule: this.grammar.rules.find(({ name }) => name === directed.name)!,
    }));
    return canCompete(first, second, this.direction);
  }
}
