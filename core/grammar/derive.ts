import type { Problem } from '../errors';
import type { Scalar } from '../versions/values';
import { boundsOf } from './bounds';
import type { Check, ConditionalQuery, DirectedCondition, DirectedRule, Query } from './directed';
import type { EdgeVariable, NodeVariable, Variable, VariableRole } from './directed';
import { constant } from './evaluate';
import { call, literal, readsOf, sameRead, substitute, type Expression } from './expression';
import { GrammarError, inputSide, otherDirection, otherSide } from './grammar';
import type { Direction, Grammar, Side } from './grammar';
import type { Clause, Condition, Constraint, Pattern, PatternEdge, PatternNode, Rule } from './grammar';
import { chooseOptions } from './options';
import { conjuncts, solve, type Assignment } from './solve';

type PatternElement = PatternNode | PatternEdge;
type Options = ReadonlyMap<string, Scalar>;

const ROLE_ORDER: readonly VariableRole[] = ['translate', 'context', 'given', 'create'];

/** The forward or backward rules of a grammar, in their order. */
export function deriveRules(
  grammar: Grammar,
  direction: Direction,
  chosen: Readonly<Record<string, Scalar>> = {},
): DirectedRule[] {
  if (grammar.direction && grammar.direction !== direction) {
    const message = `The grammar ${grammar.name} only runs ${grammar.direction}.`;
    const hint = `Remove '${grammar.direction}' from its head to run it both ways.`;
    throw new GrammarError([{ severity: 'error', code: 'direction', message, place: grammar.place, hint }]);
  }
  const options = chooseOptions(grammar, chosen);
  const problems: Problem[] = [];
  const implicit = proxyRules(grammar, inputSide(direction));
  const rules = [...implicit, ...grammar.rules]
    .map((rule) => ({ rule, derivation: new Derivation(grammar, direction, options) }))
    .filter(({ rule, derivation }) => translatesSomething(rule, direction) && derivation.isActive(rule))
    .map(({ rule, derivation }, index) => ({
      ...derivation.rule(rule, problems),
      index,
      implicit: implicit.includes(rule),
    }));
  if (problems.length > 0) throw new GrammarError(problems);
  return rules;
}

/** One forward or backward rule, whatever its `when` says, with the errors that keep it from running. */
export function deriveRule(
  grammar: Grammar,
  rule: Rule,
  direction: Direction,
): { directed: DirectedRule; problems: Problem[] } | undefined {
  if ((rule.direction ?? direction) !== direction || !translatesSomething(rule, direction)) return undefined;
  const problems: Problem[] = [];
  const directed = new Derivation(grammar, direction, grammar.options).rule(rule, problems);
  return { directed: { ...directed, index: grammar.rules.indexOf(rule), implicit: false }, problems };
}

export interface ConstraintQuery extends ConditionalQuery {
  readonly message: Expression<NodeVariable>;
}

/** A constraint as a query over its side, which counts as the input, unless its `when` turns it off. */
export function deriveConstraint(
  grammar: Grammar,
  constraint: Constraint,
  chosen: Readonly<Record<string, Scalar>> = {},
): ConstraintQuery | undefined {
  const direction = constraint.side === 'source' ? 'forward' : 'backward';
  const derivation = new Derivation(grammar, direction, chooseOptions(grammar, chosen));
  return derivation.isActive(constraint) ? derivation.constraint(constraint) : undefined;
}

function translatesSomething({ nodes, edges }: Rule, direction: Direction): boolean {
  return [...nodes, ...edges].some((element) => element.created && sideOf(element) === inputSide(direction));
}

function sideOf(element: PatternElement): Side | undefined {
  return 'side' in element ? element.side : element.reference && element.source.side;
}

/** Proxies of external elements are marked as translated first, so that rules can use them as context. */
function proxyRules(grammar: Grammar, side: Side): Rule[] {
  const { place } = grammar;
  const attributes = grammar[side].attributes.filter(
    ({ name }) => name === grammar[side].spec.proxyAttribute,
  );
  return attributes.map((attribute) => {
    const node = { name: 'proxy', side, type: attribute.owner, created: true, place };
    const where = [{ expression: call('defined', { kind: 'read', node, attribute }), text: '', place }];
    return {
      name: '(outside)',
      lineage: [],
      nodes: [node],
      edges: [],
      where,
      place,
      allowed: [],
      when: [],
      conditions: [],
      defaults: [],
    };
  });
}

/** Turns one rule or constraint into a query, in one direction and for one choice of options. */
class Derivation {
  private readonly input: Side;
  private readonly variables = new Map<PatternElement, Variable>();
  private assignments: readonly Assignment<PatternNode>[] = [];

  constructor(
    private readonly grammar: Grammar,
    private readonly direction: Direction,
    private readonly options: Options,
  ) {
    this.input = inputSide(direction);
  }

  isActive({ direction = this.direction, when }: Pattern): boolean {
    return (
      direction === this.direction &&
      this.clauses(when).every(({ expression }) => constant(expression) === true)
    );
  }

  rule(rule: Rule, problems: Problem[]): Omit<DirectedRule, 'index' | 'implicit'> {
    const solution = solve(
      this.clauses(rule.where),
      this.clauses(rule.defaults),
      (node) => !this.creates(node),
    );
    this.assignments = solution.assignments;
    for (const { clause, read } of solution.unsolved) {
      const name = `${read.node.name}.${read.attribute.name}`;
      const message = `Going ${this.direction}, the rule '${rule.name}' cannot compute ${name} from this.`;
      const other = otherDirection(this.direction);
      const hint = `Add an equation or 'default ${name} = …'. If it only matters going ${other}, write '${other} where', or '${other} grammar' in the head.`;
      problems.push({ severity: 'error', code: 'unsolvable', message, hint, place: clause.place });
    }
    for (const { name, type, place } of rule.nodes.filter(
      (node) => this.creates(node) && node.type.abstract,
    )) {
      const message = `Going ${this.direction}, the rule '${rule.name}' would create '${name}' of the abstract type ${type.name}.`;
      const hint = 'Give it a concrete type, here or in rules that extend this one as an abstract rule.';
      problems.push({ severity: 'error', code: 'abstract-type', message, hint, place });
    }

    // What the rule is about to create has no edges yet, so a condition on them says nothing in this direction.
    const conditions = rule.conditions.filter(
      (condition) =>
        this.isActive(condition) &&
        !condition.edges.some(({ source, target }) => this.creates(source) || this.creates(target)),
    );
    // A `require` on the output may come true later in the run, so its elements are matched as context.
    const awaited = conditions.filter(
      (condition) => condition.kind === 'require' && this.isGrowing(condition),
    );
    const all = this.declare([
      ...elementsOf(rule).map((element) => ({ element, role: this.roleOf(element), witness: false })),
      ...awaited.flatMap(elementsOf).map((element) => {
        return {
          element,
          role: sideOf(element) === this.input ? ('given' as const) : ('context' as const),
          witness: true,
        };
      }),
    ]);
    const variables = all.filter(({ role }) => role !== 'create');
    const parts = [
      this.query(rule, solution.checks),
      ...awaited.map((part) => this.query(part, this.clauses(part.where), rule)),
    ];
    const unsolved = (term: Expression<PatternNode>): Expression<NodeVariable> =>
      substitute(term, (read) => ({ ...read, node: this.node(read.node) }));
    const assigning = (it: Assignment<PatternNode>): Assignment<NodeVariable> => ({
      ...it,
      node: this.node(it.node),
      value: unsolved(it.value),
    });
    return {
      name: rule.name,
      place: rule.place,
      variables,
      matched: variables.length,
      created: all.slice(variables.length),
      bounds: boundsOf(all.slice(variables.length), this.grammar[otherSide(this.input)]),
      distinct: parts.flatMap(({ distinct }) => distinct),
      checks: parts.flatMap(({ checks }) => checks),
      assignments: solution.assignments.map(assigning),
      freeAttributes: {
        equations: solution.freeAttributes.equations.map(unsolved),
        alternatives: solution.freeAttributes.alternatives.map(assigning),
      },
      conditions: conditions
        .filter((part) => !awaited.includes(part))
        .map((part) => this.condition(part, rule)),
      slots: this.variables.size,
    };
  }

  constraint(constraint: Constraint): ConstraintQuery {
    const variables = this.declareGiven(constraint);
    return {
      ...this.query(constraint, this.clauses(constraint.where)),
      name: constraint.name,
      place: constraint.place,
      variables,
      message: this.expression(constraint.message),
      conditions: constraint.conditions
        .filter((part) => this.isActive(part))
        .map((part) => this.condition(part, constraint)),
      slots: this.variables.size,
    };
  }

  private condition(condition: Condition, outer: Pattern): DirectedCondition {
    const { kind, place } = condition;
    const variables = this.declareGiven(condition);
    const query = this.query(condition, this.clauses(condition.where), outer);
    return { ...query, variables, kind, place, growing: this.isGrowing(condition) };
  }

  private query(pattern: Pattern, clauses: readonly Clause[], outer?: Pattern): Omit<Query, 'variables'> {
    const distinct: [Variable, Variable][] = [];
    const own = elementsOf(pattern).filter((element) => !this.creates(element));
    const around = outer?.nodes.filter((node) => !this.creates(node)) ?? [];
    own.forEach((a, i) => {
      for (const b of [...own.slice(0, i), ...around]) {
        if (this.mustDiffer(a, b, pattern)) distinct.push([this.variables.get(a)!, this.variables.get(b)!]);
      }
    });
    const checks = clauses
      .flatMap(({ expression, text }): Check[] =>
        conjuncts(this.expression(expression)).map((part) => ({ expression: part, text })),
      )
      .filter(({ expression }) => readsOf(expression).length > 0 || constant(expression) !== true);
    return { distinct, checks };
  }

  /** Edges differ if their ends do. Where `allow` lets ends coincide, an edge to translate needs its own test. */
  private mustDiffer(a: PatternElement, b: PatternElement, { allowed }: Pattern): boolean {
    if (sideOf(a) !== sideOf(b)) return false;
    if ('type' in a && 'type' in b)
      return a.type.overlaps(b.type) && !allowed.some((pair) => pair.includes(a) && pair.includes(b));
    return (
      !('type' in a) &&
      !('type' in b) &&
      a.reference === b.reference &&
      (a.created || b.created) &&
      allowed.length > 0
    );
  }

  private declareGiven(pattern: Pattern): Variable[] {
    return this.declare(elementsOf(pattern).map((element) => ({ element, role: 'given', witness: false })));
  }

  private declare(entries: { element: PatternElement; role: VariableRole; witness: boolean }[]): Variable[] {
    const rank = ({ role, witness }: { role: VariableRole; witness: boolean }): number =>
      witness ? 2.5 : ROLE_ORDER.indexOf(role);
    const first = this.variables.size;
    const sorted = entries.toSorted((a, b) => rank(a) - rank(b));
    sorted.forEach(({ element, role, witness }, i) => {
      if (!('type' in element)) return;
      const { name, type, side } = element;
      const domain = side === this.input ? 'input' : 'output';
      this.variables.set(element, { kind: 'node', slot: first + i, role, witness, name, type, domain });
    });
    sorted.forEach(({ element, role, witness }, i) => {
      if ('type' in element) return;
      const { domain, reference, source, target } = this.ends(element);
      this.variables.set(element, {
        kind: 'edge',
        slot: first + i,
        role,
        witness,
        domain,
        reference,
        source,
        target,
      });
    });
    return sorted.map(({ element }) => this.variables.get(element)!);
  }

  private ends(edge: PatternEdge): Pick<EdgeVariable, 'domain' | 'reference' | 'source' | 'target'> {
    const [source, target] = [this.node(edge.source), this.node(edge.target)];
    if (edge.reference) return { domain: source.domain, reference: edge.reference, source, target };
    return source.domain === 'input'
      ? { domain: 'link', source, target }
      : { domain: 'link', source: target, target: source };
  }

  private roleOf(element: PatternElement): VariableRole {
    if (sideOf(element) !== this.input) return element.created ? 'create' : 'context';
    if (element.created) return 'translate';
    const { types, references } = this.grammar.ignored[this.input];
    const ignored = (node: PatternNode): boolean => types.some((type) => node.type.isA(type));
    if ('type' in element) return ignored(element) ? 'given' : 'context';
    return references.includes(element.reference!) || ignored(element.source) || ignored(element.target)
      ? 'given'
      : 'context';
  }

  private creates(element: PatternElement): boolean {
    return element.created && sideOf(element) !== this.input;
  }

  private isGrowing(condition: Condition): boolean {
    return elementsOf(condition).some((element) => sideOf(element) !== this.input);
  }

  private node(node: PatternNode): NodeVariable {
    return this.variables.get(node) as NodeVariable;
  }

  /** The clauses of this direction, with the options' values filled in. */
  private clauses<Kind extends Clause>(clauses: readonly Kind[]): Kind[] {
    const option = (name: string): Scalar => this.options.get(name)!;
    return clauses
      .filter(({ direction = this.direction }) => direction === this.direction)
      .map((clause) => ({ ...clause, expression: substitute(clause.expression, (read) => read, option) }));
  }

  /** An expression over matched nodes: a created node's attribute is replaced by what it will be given. */
  private expression(expression: Expression<PatternNode>): Expression<NodeVariable> {
    return substitute(expression, (read) => {
      if (!this.creates(read.node)) return { ...read, node: this.node(read.node) };
      const assignment = this.assignments.find((other) => sameRead(other, read));
      return assignment ? this.expression(assignment.value) : literal(read.attribute.default);
    });
  }
}

function elementsOf({ nodes, edges }: Pattern): PatternElement[] {
  return [...nodes, ...edges];
}
