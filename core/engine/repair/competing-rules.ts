import { canCompete } from '../../grammar/competition';
import type { DirectedRule } from '../../grammar/directed';
import type { Direction, Grammar } from '../../grammar/grammar';
import { remembered } from '../../lists';

/** Which rules may translate the same element of a well-formed model. It is worked out when first asked. */
export class CompetingRules {
  constructor(
    private readonly grammar: Grammar,
    private readonly direction: Direction,
    private readonly rules: readonly DirectedRule[],
  ) {}

  /** The other rules that a rule can compete with. */
  readonly of = remembered((directed: DirectedRule): readonly DirectedRule[] =>
    this.rules.filter((other) => this.compete(directed, other)),
  );

  /** Whether a later rule may have taken what this one would have. */
  precedesCompetitor(directed: DirectedRule): boolean {
    return this.of(directed).some(({ index }) => index > directed.index);
  }

  /** Whether the grammar states with `prefer` that two rules compete, or one with itself. */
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
