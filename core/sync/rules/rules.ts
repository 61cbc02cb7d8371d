import { deriveRules } from '../../grammar/derive';
import type { Check, DirectedRule, NodeVariable } from '../../grammar/directed';
import { readsOf, sameRead, type Expression } from '../../grammar/expression';
import { bySide, GrammarError, SIDES, type Grammar, type Rule, type Side } from '../../grammar/grammar';
import type { Assignment } from '../../grammar/solve';
import type { Attribute, Reference } from '../../model/metamodel';
import type { Scalar } from '../../versions/values';
import type { RuleShape } from '../state/state';
import { fingerprintOf } from './fingerprint';
import { formulaOf, type Formula } from './formulas';
import { queriesOf, type RuleQueries } from './queries';

/** An attribute of one of a rule's nodes. */
export interface Field {
  readonly slot: number;
  readonly attribute: Attribute;
}

export interface Setter extends Field, Formula {
  readonly isDefault: boolean;
  /** Whether the attribute is free: the equations allow other values too. */
  readonly isChoice: boolean;
}

/** An operational rule: the forward or the backward form of a rule, prepared for synchronization. */
export interface Operation extends RuleQueries {
  readonly rule: SyncRule;
  readonly input: Side;
  /** Whether the options let it create elements. Any rule may cover those that exist already. */
  readonly chosen: boolean;
  readonly directed: DirectedRule;
  /** The index of a node among the rule's, which is the same in both directions. A condition's node has none. */
  readonly slotOf: (variable: NodeVariable) => number;
  readonly isTwoSided: boolean;
  readonly setters: readonly Setter[];
  /** The equations on the free attributes, and the ways to solve them by changing just one. */
  readonly equations: readonly Formula[];
  readonly alternatives: readonly Setter[];
  /** The tests on the rule's own nodes, and those of them that only select input. */
  readonly tests: readonly Formula[];
  readonly filters: readonly Formula[];
  /** The attributes that decide whether and how it applies. */
  readonly reads: readonly Field[];
}

/** For each end, the references whose edges the rules only ever create together with the node at that end. */
type Attached = Readonly<Record<'source' | 'target', readonly Reference[]>>;

/** A rule of the grammar, with an operational rule for each input side from which it runs. */
export interface SyncRule {
  readonly shape: RuleShape;
  readonly pattern: Rule;
  readonly operations: Partial<Record<Side, Operation>>;
  /** The attributes that either direction reads or has to set. All others are unmapped. */
  readonly mapped: Field[];
}

/** A grammar, prepared for synchronization under one choice of options. */
export class Rules {
  readonly all: readonly SyncRule[];
  /** Those that run in at least one direction. */
  readonly active: readonly SyncRule[];
  /** In the order of the rules. */
  readonly operations: Record<Side, Operation[]>;
  /** Whether changes on a side can be propagated to the other. */
  readonly runs: Record<Side, boolean>;
  readonly attached: Record<Side, Attached>;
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

    this.all = grammar.rules.map((it) => ({ pattern: it, shape: shapeOf(it), operations: {}, mapped: [] }));
    const directed = bySide((side) => [general[side], derived[side]].find((it) => Array.isArray(it)) ?? []);
    this.operations = bySide((side) => {
      const chosen = derived[side];
      if (!this.runs[side] || !Array.isArray(chosen)) return [];
      return directed[side].map((it, index) => {
        const rule = this.all.find(({ shape }) => shape.rule === it.name)!;
        const isChosen = chosen.some(({ name }) => name === it.name);
        const operation = operationOf(rule, { ...it, index }, side, isChosen);
        rule.mapped.push(
          ...operation.reads,
          ...operation.setters.filter((it) => !it.isDefault || it.isChoice),
        );
        return (rule.operations[side] = operation);
      });
    });
    this.active = this.all.filter(({ operations }) => operations.source ?? operations.target);
    this.attached = bySide((side) => attachedReferences(this.all, side));
    this.fingerprint = fingerprintOf(SIDES.flatMap((side) => directed[side]));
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

function shapeOf({ name, nodes, edges }: Rule): RuleShape {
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

function operationOf(rule: SyncRule, directed: DirectedRule, input: Side, chosen: boolean): Operation {
  const { assignments, checks, conditions, created, variables, freeAttributes } = directed;
  const slots: number[] = [];
  for (const it of [...variables, ...created])
    if (it.kind === 'node' && !it.witness)
      slots[it.slot] = rule.shape.nodes.findIndex(({ name }) => name === it.name);
  const slotOf = ({ slot }: NodeVariable): number => slots[slot] ?? -1;
  const formula = (expression: Expression<NodeVariable>): Formula => formulaOf(expression, slotOf);
  const tests = (some: readonly Check[]): Formula[] =>
    some.map((it) => formula(it.expression)).filter((it) => !it.slots.includes(-1));
  const filters = rule.pattern.where.filter((it) =>
    readsOf(it.expression).every(({ node }) => node.side === input),
  );
  const bound = freeAttributes.equations.flatMap((it) => readsOf(it));
  const setter = (it: Assignment<NodeVariable>): Setter => ({
    ...formula(it.value),
    slot: slotOf(it.node),
    attribute: it.attribute,
    isDefault: it.isDefault === true,
    isChoice: it.isChoice === true && bound.some((read) => sameRead(read, it)),
  });
  const expressions = [
    ...[directed, ...conditions].flatMap((query) => query.checks.map(({ expression }) => expression)),
    ...assignments.map(({ value }) => value),
  ];
  return {
    ...queriesOf(directed),
    rule,
    input,
    chosen,
    directed,
    slotOf,
    isTwoSided: created.some(({ domain }) => domain === 'output'),
    setters: assignments.map(setter),
    equations: freeAttributes.equations.map(formula),
    alternatives: freeAttributes.alternatives.map(setter),
    tests: tests(checks),
    filters: tests(checks.filter(({ text }) => filters.some((it) => it.text === text))),
    reads: expressions
      .flatMap((expression) => readsOf(expression))
      .map(({ node, attribute }) => ({ slot: slotOf(node), attribute }))
      .filter(({ slot }) => slot >= 0),
  };
}

function attachedReferences(rules: readonly SyncRule[], side: Side): Attached {
  const edges = rules
    .flatMap(({ pattern }) => pattern.edges)
    .filter((it) => it.created && it.reference && it.source.side === side);
  const attachedTo = (end: 'source' | 'target'): Reference[] =>
    [...new Set(edges.map(({ reference }) => reference!))].filter((reference) =>
      edges.every((it) => it.reference !== reference || it[end].created),
    );
  return { source: attachedTo('source'), target: attachedTo('target') };
}
