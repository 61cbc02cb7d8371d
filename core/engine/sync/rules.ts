import { deriveRules } from '../../grammar/derive';
import type {
  Check,
  DirectedCondition,
  DirectedRule,
  NodeVariable,
  Query,
  Variable,
} from '../../grammar/directed';
import { call, literal, readsOf, sameRead, type Expression } from '../../grammar/expression';
import { GrammarError, type Grammar, type Rule, type Side } from '../../grammar/grammar';
import type { Assignment } from '../../grammar/solve';
import type { Attribute } from '../../model/metamodel';
import type { Scalar } from '../../versions/values';
import {
  PatternCompiler,
  spelled,
  type EdgeSlot,
  type Formula,
  type NodeSlot,
  type Pattern,
} from './pattern';
import { bySide, SIDES, type Shape } from './state';

export interface Field {
  readonly slot: number;
  readonly attribute: Attribute;
}

export interface Setter extends Field, Formula {
  readonly isDefault: boolean;
  /** Whether it is one of several values that the equations allow. */
  readonly isChoice: boolean;
}

export interface Guard {
  readonly wanted: boolean;
  /** Whether it looks at the output, and so only decides what to create. */
  readonly growing: boolean;
  readonly pattern: Pattern;
}

/** A rule, seen from the side that it translates. */
export interface View {
  readonly rule: SyncRule;
  readonly input: Side;
  /** Whether the options let it create things. Any view can account for what is already there. */
  readonly chosen: boolean;
  readonly anchor: NodeSlot | EdgeSlot;
  /** What has to be there to apply it. */
  readonly match: Pattern;
  /** That and what it would create, with the values that it would give. */
  readonly whole: Pattern;
  /** The same with only the names agreeing, if there are other values. */
  readonly namesakes?: Pattern;
  /** The same with no value agreeing, if the rule just relates two nodes without context. */
  readonly roots?: Pattern;
  /** What it asks of the input side alone. */
  readonly claim: { readonly pattern: Pattern; readonly guards: readonly Guard[] };
  readonly isTwoSided: boolean;
  readonly guards: readonly Guard[];
  readonly setters: readonly Setter[];
  /** What the choices among them have to satisfy, and the ways to get there by changing one. */
  readonly equations: readonly Formula[];
  readonly alternatives: readonly Setter[];
  /** The tests on the rule's own nodes, and those of them that only select input. */
  readonly tests: readonly Formula[];
  readonly filters: readonly Formula[];
  /** The attributes that decide whether and how it applies. */
  readonly reads: readonly Field[];
}

export interface SyncRule {
  readonly shape: Shape;
  readonly pattern: Rule;
  readonly views: Partial<Record<Side, View>>;
  /** The attributes that either direction reads or is bound to set. */
  readonly mapped: Field[];
}

/** A grammar, prepared for synchronization under one choice of options. */
export class Rules {
  readonly all: readonly SyncRule[];
  /** In the order of the rules. */
  readonly views: Record<Side, View[]>;
  /** Whether changes on a side can be carried to the other. */
  readonly runs: Record<Side, boolean>;
  readonly fingerprint: string;

  /** @param readOnly A side that must not change. */
  constructor(
    readonly grammar: Grammar,
    options: Readonly<Record<string, Scalar>> = {},
    readOnly?: Side,
  ) {
    // A `when` of one direction chooses among rules, and does not say which pairs are consistent.
    const rules = grammar.rules.map((rule) => ({ ...rule, when: rule.when.filter((it) => !it.direction) }));
    const derived = bySide((side) => derive(grammar, side, options));
    const general = bySide((side) => derive({ ...grammar, rules }, side, options));
    this.runs = bySide((side) => Array.isArray(derived[side]) && (readOnly ?? side) === side);
    const refusal = derived[readOnly ?? 'source'];
    if (!this.runs.source && !this.runs.target && refusal instanceof GrammarError) throw refusal;

    this.all = grammar.rules.map((pattern) => ({ pattern, shape: shapeOf(pattern), views: {}, mapped: [] }));
    const directed = bySide((side) => [general[side], derived[side]].find((it) => Array.isArray(it)) ?? []);
    this.views = bySide((side) => {
      const chosen = derived[side];
      if (!this.runs[side] || !Array.isArray(chosen)) return [];
      return directed[side].map((it) => {
        const rule = this.all.find(({ shape }) => shape.rule === it.name)!;
        const view = viewOf(
          rule,
          it,
          side,
          chosen.some(({ name }) => name === it.name),
        );
        rule.mapped.push(
          ...view.reads,
          ...view.setters.filter(({ isDefault, isChoice }) => !isDefault || isChoice),
        );
        return (rule.views[side] = view);
      });
    });
    this.fingerprint = digest(SIDES.flatMap((side) => directed[side].map(describe)).join('\n'));
  }
}

function derive(
  grammar: Grammar,
  side: Side,
  options: Record<string, Scalar>,
): DirectedRule[] | GrammarError {
  try {
    return deriveRules(grammar, side === 'source' ? 'forward' : 'backward', options).filter(
      (it) => !it.implicit,
    );
  } catch (error) {
    if (error instanceof GrammarError) return error;
    throw error;
  }
}

function shapeOf({ name, nodes, edges }: Rule): Shape {
  return {
    rule: name,
    nodes: nodes.map(({ name, side, type, created }) => ({ name, side, type: type.name, created })),
    edges: edges.map(({ reference, source, target, created }) => ({
      reference: reference?.name,
      source: nodes.indexOf(source),
      target: nodes.indexOf(target),
      created,
    })),
  };
}

function viewOf(rule: SyncRule, directed: DirectedRule, input: Side, chosen: boolean): View {
  const names = rule.shape.nodes.map(({ name }) => name);
  const compiler = new PatternCompiler(names, input);
  const { assignments, checks, conditions, created, variables, leeway } = directed;
  const isOwn = ({ slots }: Formula): boolean => slots.every((slot) => slot < names.length);
  const tests = (some: readonly Check[]): Formula[] =>
    some.map((it) => compiler.formula(it.expression)).filter(isOwn);
  const filters = rule.pattern.where.filter((it) =>
    readsOf(it.expression).every(({ node }) => node.side === input),
  );

  const fixed = assignments.filter(({ isDefault }) => !isDefault);
  const named = fixed.filter(
    ({ attribute, value }) => attribute.kind === 'string' && readsOf(value).length > 0,
  );
  const key = named.find(({ attribute }) => attribute.name === 'name') ?? named.at(0);
  const relatesRoots = variables.length === 1 && created.length === 2;
  const agreeing = (some: typeof assignments, more: typeof leeway.equations = []): Pattern =>
    compiler.pattern(withOutput(directed, [...some.map(equationOf), ...more]));
  const bound = leeway.equations.flatMap((it) => readsOf(it));
  const setter = (it: Assignment<NodeVariable>): Setter => ({
    ...compiler.formula(it.value),
    slot: compiler.slot(it.node),
    attribute: it.attribute,
    isDefault: it.isDefault === true,
    isChoice: it.isChoice === true && bound.some((read) => sameRead(read, it)),
  });
  const guard = (it: DirectedCondition): Guard => ({
    wanted: it.kind === 'require',
    growing: it.growing,
    pattern: compiler.pattern(it),
  });
  const expressions = [
    ...[directed, ...conditions].flatMap((query) => query.checks.map(({ expression }) => expression)),
    ...assignments.map(({ value }) => value),
  ];
  return {
    rule,
    input,
    chosen,
    anchor: compiler.element(variables[0]),
    match: compiler.pattern(directed),
    whole: agreeing(
      fixed.filter(({ isChoice }) => !isChoice),
      leeway.equations,
    ),
    namesakes: key && fixed.length > 1 ? agreeing([key]) : undefined,
    roots: relatesRoots ? agreeing([]) : undefined,
    isTwoSided: created.some(({ domain }) => domain === 'output'),
    guards: conditions.map(guard),
    claim: {
      pattern: compiler.pattern(inputOf(directed)),
      guards: conditions.filter((it) => it.checks.every(readsInput)).map(guard),
    },
    setters: assignments.map(setter),
    equations: leeway.equations.map((it) => compiler.formula(it)),
    alternatives: leeway.alternatives.map(setter),
    tests: tests(checks),
    filters: tests(checks.filter(({ text }) => filters.some((it) => it.text === text))),
    reads: expressions
      .flatMap((expression) => readsOf(expression))
      .map(({ node, attribute }) => ({ slot: compiler.slot(node), attribute }))
      .filter(({ slot }) => slot < names.length),
  };
}

function readsInput({ expression }: Check): boolean {
  return readsOf(expression).every(({ node }) => node.domain === 'input');
}

function inputOf({ variables, distinct, checks }: Query): Query {
  return {
    variables: variables.filter(({ domain }) => domain === 'input'),
    distinct: distinct.filter(([{ domain }]) => domain === 'input'),
    checks: checks.filter(readsInput),
  };
}

/** A rule as a search for what it would create too, with some of the values that it would give. */
function withOutput(rule: DirectedRule, equations: readonly Expression<NodeVariable>[]): Query {
  const variables = [...rule.variables, ...rule.created];
  const mayCoincide = (a: Variable, b: Variable): boolean =>
    a.kind === 'node' && b.kind === 'node' && a.domain === b.domain && a.type.overlaps(b.type);
  const apart = rule.created.flatMap((a, i) =>
    rule.created.slice(0, i).flatMap((b) => (mayCoincide(a, b) ? [[a, b] as const] : [])),
  );
  const checks = [...rule.checks, ...equations.map((expression) => ({ expression, text: '' }))];
  return { variables, distinct: [...rule.distinct, ...apart], checks };
}

function equationOf({ node, attribute, value }: Assignment<NodeVariable>): Expression<NodeVariable> {
  const read = attribute.default === undefined ? value : call('??', value, literal(attribute.default));
  return call('==', { kind: 'read', node, attribute }, read);
}

function describe(rule: DirectedRule): string {
  const name = (node: NodeVariable): string => node.name;
  const variable = (it: Variable): string =>
    it.kind === 'node'
      ? `${it.name}:${it.type.name}`
      : `${it.source.name}-${it.reference?.name ?? ''}-${it.target.name}`;
  const query = ({ variables, checks }: Query): string[] => [
    ...variables.map((it) => `${it.role} ${variable(it)}`),
    ...checks.map(({ expression }) => spelled(expression, name)),
  ];
  return JSON.stringify([
    rule.name,
    query(rule),
    rule.created.map(variable),
    rule.conditions.filter(({ growing }) => !growing).map((it) => [it.kind, query(it)]),
    rule.assignments
      .filter((it) => !it.isDefault)
      .map((it) => [it.node.name, it.attribute.name, spelled(it.value, name)]),
  ]);
}

/** Two 32-bit hashes, mixed differently. */
function digest(text: string): string {
  let [first, second] = [0x811c9dc5, 0];
  for (let i = 0; i < text.length; i++) {
    first = Math.imul(first ^ text.charCodeAt(i), 0x01000193);
    second = (Math.imul(second, 65599) + text.charCodeAt(i)) | 0;
  }
  return `${(first >>> 0).toString(36)}-${(second >>> 0).toString(36)}`;
}
