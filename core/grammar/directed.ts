import type { NodeType, Reference } from '../model/metamodel';
import type { Expression } from './expression';
import type { Assignment, FreeAttributes } from './solve';
import type { Span } from './syntax';

/**
 * What a rule asks of an element.
 * - `translate`: an input element that is not translated yet, and will be.
 * - `context`: an input element that is translated, or an output element or link that exists.
 * - `given`: an element that exists, whether translated or not.
 * - `create`: an output element or link that the rule makes.
 */
export type VariableRole = 'translate' | 'context' | 'given' | 'create';

interface BaseVariable {
  /** Where a match holds the variable's element. */
  readonly slot: number;
  readonly role: VariableRole;
  /** Whether it comes from a `require`. Matches that differ only in such variables are one application. */
  readonly witness: boolean;
}

export interface NodeVariable extends BaseVariable {
  readonly kind: 'node';
  readonly name: string;
  readonly domain: 'input' | 'output';
  readonly type: NodeType;
}

/** A link is a correspondence, from an input node to an output node, and has no reference. */
export interface EdgeVariable extends BaseVariable {
  readonly kind: 'edge';
  readonly domain: 'input' | 'output' | 'link';
  readonly reference?: Reference;
  readonly source: NodeVariable;
  readonly target: NodeVariable;
}

export type Variable = NodeVariable | EdgeVariable;

export interface Check {
  readonly expression: Expression<NodeVariable>;
  /** The clause that it comes from, as written. */
  readonly text: string;
}

/** A pattern to match. The query of a condition also refers to variables of the query around it. */
export interface Query {
  readonly variables: readonly Variable[];
  /** The pairs that must not match one element. */
  readonly distinct: readonly (readonly [Variable, Variable])[];
  readonly checks: readonly Check[];
}

export interface DirectedCondition extends Query {
  readonly kind: 'forbid' | 'require';
  /** Whether it reads the output or the links, which grow during a run. Only a `forbid` can. */
  readonly growing: boolean;
  readonly place: Span;
}

/** The query of a rule or a constraint. */
export interface ConditionalQuery extends Query {
  readonly name: string;
  readonly place: Span;
  readonly conditions: readonly DirectedCondition[];
  /** How many slots a match needs, those of the conditions included. */
  readonly slots: number;
}

/** An upper bound on the edges at an output node. A rule does not apply where it would exceed it. */
export interface Bound {
  readonly node: NodeVariable;
  /** The reference that has the bound. Without one, the bound is that a node has at most one container. */
  readonly reference?: Reference;
  readonly upper: number;
  /** The kinds of existing edges that count: their stored reference, and whether they leave the node. */
  readonly ways: readonly { readonly reference: Reference; readonly outgoing: boolean }[];
  /** The rule's edges that count if their `near` end is the node. With `allow`, that may be another variable. */
  readonly created: readonly { near: NodeVariable; far: NodeVariable; reference: Reference }[];
}

/**
 * A forward or backward rule. Its variables are in slot order: those to translate, nodes first; then the
 * others to match; then those to create. The first is the anchor, from whose id those of the created nodes derive.
 */
export interface DirectedRule extends ConditionalQuery {
  /** Its place in the order of the rules. */
  readonly index: number;
  /** Slots from here on are filled by applying the rule. */
  readonly matched: number;
  readonly created: readonly Variable[];
  readonly bounds: readonly Bound[];
  readonly assignments: readonly Assignment<NodeVariable>[];
  readonly freeAttributes: FreeAttributes<NodeVariable>;
  /** Whether it is not in the grammar, but added to mark proxies of external elements as translated. */
  readonly implicit: boolean;
}

/** Whether a variable is an edge at a node. */
export function touches(variable: Variable, node: Variable): boolean {
  return variable.kind === 'edge' && (variable.source === node || variable.target === node);
}

/** Some variables, and the ends of the edges among them. */
export function withEnds(variables: readonly Variable[]): Set<Variable> {
  return new Set(variables.flatMap((it) => (it.kind === 'edge' ? [it, it.source, it.target] : [it])));
}

export function describeVariable(variable: Variable): string {
  if (variable.kind === 'node') return `${variable.name}: ${variable.type.name}`;
  const arrow = variable.reference ? `-${variable.reference.name}->` : '<->';
  return `${variable.source.name} ${arrow} ${variable.target.name}`;
}
