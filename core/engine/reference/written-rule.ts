import { evaluator } from '../../grammar/evaluate';
import { call, readsOf, sameRead, substitute, type Expression } from '../../grammar/expression';
import type { Result } from '../../grammar/functions';
import {
  inputSide,
  type Clause,
  type Condition,
  type Direction,
  type Grammar,
  type Pattern,
  type PatternNode,
  type Rule,
  type Side,
} from '../../grammar/grammar';
import { sameValue, type Scalar } from '../../versions/values';
import { Budget } from '../matching/budget';
import type { Node, PlainTriple } from './graph';
import { PlainMatcher, type Match, type PatternElement } from './matching';

type Term = Expression<PatternNode>;

/** A rule as it is written, read in one direction. Nothing here comes from the derived rule. */
export class WrittenRule {
  readonly input: Side;
  readonly budget: Budget;
  readonly matcher: PlainMatcher;
  /** What has to be there, what it translates of that, and what it creates. */
  readonly matched: readonly PatternElement[];
  readonly translated: readonly PatternElement[];
  readonly created: readonly PatternElement[];
  /** The conditions that count in this direction. */
  private readonly conditions: readonly Condition[];
  private readonly evaluators = new Map<Term, (match: Match) => Result>();
  private readonly readings = new Map<Term, Term[][]>();

  constructor(
    private readonly grammar: Grammar,
    readonly rule: Rule,
    private readonly direction: Direction,
    private readonly options: ReadonlyMap<string, Scalar>,
    triple: PlainTriple,
  ) {
    this.input = inputSide(direction);
    this.budget = new Budget({ kind: 'rule', name: rule.name, place: rule.place });
    this.matcher = new PlainMatcher(triple, this.budget);
    this.created = elementsOf(rule).filter((it) => it.created && sideOf(it) !== this.input);
    this.matched = elementsOf(rule).filter((it) => !this.created.includes(it));
    this.translated = this.matched.filter(({ created }) => created);
    this.conditions = rule.conditions.filter(
      (it) =>
        this.isOn(it) && !it.edges.some(({ source, target }) => this.creates(source) || this.creates(target)),
    );
  }

  /** Whether the direction and the options leave a rule or a condition on. */
  isOn({ direction = this.direction, when }: Pattern): boolean {
    return direction === this.direction && this.allHold(when, new Map());
  }

  /** Whether the grammar lets an element of the input be context without being translated. */
  isIgnored(element: PatternElement): boolean {
    const { types, references } = this.grammar.ignored[this.input];
    if (sideOf(element) !== this.input) return false;
    if ('type' in element) return types.some((type) => element.type.isA(type));
    return (
      references.includes(element.reference!) ||
      this.isIgnored(element.source) ||
      this.isIgnored(element.target)
    );
  }

  /** Whether the equations that read no created node hold. */
  testsHold(match: Match): boolean {
    return this.rule.where.every((it) => this.readsCreated(it.expression) || this.allHold([it], match));
  }

  /** A condition sees the whole input, and of the rest what has been created so far. */
  failedCondition(match: Match): Condition | undefined {
    return this.conditions.find((condition) => {
      const around = new Map([...match].filter(([element]) => !this.creates(element)));
      const isFound = this.matcher.extend(
        {
          elements: elementsOf(condition),
          allowed: condition.allowed,
          admits: (element, item) => sideOf(element) === this.input || item.translated,
        },
        around,
        () => this.allHold(condition.where, new Map([...match, ...around])),
      );
      return isFound !== (condition.kind === 'require');
    });
  }

  /** The first equation that the values of a complete match break. */
  brokenEquation(match: Match): Clause | undefined {
    return this.own(this.rule.where).find(({ expression }) => {
      if (!this.readings.has(expression))
        this.readings.set(
          expression,
          partsOf(expression).map((part) => this.readingsOf(part)),
        );
      return !this.readings
        .get(expression)!
        .every((ways) => ways.some((it) => this.evaluate(it, match) === true));
    });
  }

  /** The first default that a created node lacks, though no equation and no other default has a say. */
  missedDefault(match: Match): Clause | undefined {
    const defaults = this.own(this.rule.defaults);
    return defaults.find((it) => {
      const { target, expression } = it;
      if (!this.creates(target.node) || defaults.find((other) => sameRead(other.target, target)) !== it)
        return false;
      const reads = this.own(this.rule.where).flatMap((clause) => readsOf(clause.expression));
      const isUnset = ({ node, attribute }: typeof target): boolean =>
        this.creates(node) && !Object.hasOwn((match.get(node) as Node).attrs, attribute.name);
      if (reads.some((read) => sameRead(read, target)) || readsOf(expression).some(isUnset)) return false;
      const [value, wanted] = [target, expression].map((term) => this.evaluate(term, match));
      return (
        typeof value === 'symbol' ||
        typeof wanted === 'symbol' ||
        !sameValue(value, wanted ?? target.attribute.default)
      );
    });
  }

  evaluate(expression: Term, match: Match): Result {
    if (!this.evaluators.has(expression)) {
      const closed = substitute(
        expression,
        (read) => read,
        (name) => this.options.get(name)!,
      );
      const compiled = evaluator(closed, ({ node, attribute: { name } }) => (scope: Match) => {
        const { attrs } = scope.get(node) as Node;
        return Object.hasOwn(attrs, name) ? attrs[name] : undefined;
      });
      this.evaluators.set(expression, compiled);
    }
    return this.evaluators.get(expression)!(match);
  }

  /** A computed number may be rounded, and an attribute that was copied unset need not read as its default. */
  private readingsOf(term: Term): Term[] {
    if (!this.readsCreated(term)) return [term];
    const rounded = term.kind === 'call' && term.name === '==' ? call('near', ...term.args) : term;
    const unset = substitute(rounded, (read) =>
      this.creates(read.node) ? { ...read, attribute: { ...read.attribute, default: undefined } } : read,
    );
    return [term, rounded, unset];
  }

  private allHold(clauses: readonly Clause[], match: Match): boolean {
    return this.own(clauses).every(({ expression }) => this.evaluate(expression, match) === true);
  }

  private own<Kind extends Clause>(clauses: readonly Kind[]): Kind[] {
    return clauses.filter(({ direction = this.direction }) => direction === this.direction);
  }

  private readsCreated(term: Term): boolean {
    return readsOf(term).some(({ node }) => this.creates(node));
  }

  private creates(element: PatternElement): boolean {
    return this.created.includes(element);
  }
}

export function sideOf(element: PatternElement): Side | 'link' {
  return 'side' in element ? element.side : element.reference ? element.source.side : 'link';
}

function elementsOf({ nodes, edges }: Pattern): PatternElement[] {
  return [...nodes, ...edges];
}

function partsOf(term: Term): Term[] {
  return term.kind === 'call' && term.name === '&&' ? term.args.flatMap(partsOf) : [term];
}
