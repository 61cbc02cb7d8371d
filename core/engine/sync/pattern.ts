import type { Check, EdgeVariable, NodeVariable, Query, Role, Variable } from '../../grammar/directed';
import { evaluator, type Evaluator } from '../../grammar/evaluate';
import { readsOf, type Expression } from '../../grammar/expression';
import { otherSide, type Side } from '../../grammar/grammar';
import type { Attribute, NodeType, Reference } from '../../model/metamodel';
import type { Value } from '../../versions/values';
import { isSpread, joinsOf } from '../joins';
import { valueIn, type Node } from './graph';

/** Reads attributes as they are at some time. */
export type Era = (node: Node, attribute: Attribute) => Value | undefined;

export const NOW: Era = (node, attribute) => valueIn(node.attrs, attribute);
export const BASE: Era = (node, attribute) => valueIn(node.base?.attrs ?? node.attrs, attribute);

/** The base with only those changes that come from one side. */
export function eraOf(side: Side): Era {
  return (node, attribute) => {
    if (node.side === side) return valueIn(node.given?.attrs ?? node.attrs, attribute);
    return (node.repaired(attribute) ? NOW : BASE)(node, attribute);
  };
}

/** Nodes by slot. The first slots are those of the rule's own nodes, in both of its directions. */
export interface Scope {
  readonly nodes: readonly Node[];
  readonly era: Era;
}

export interface NodeSlot {
  readonly kind: 'node';
  readonly slot: number;
  readonly type: NodeType;
  readonly side: Side;
  readonly role: Role;
}

export interface EdgeSlot {
  readonly kind: 'edge';
  readonly reference?: Reference;
  readonly source: number;
  readonly target: number;
  readonly role: Role;
}

export interface Formula {
  readonly slots: readonly number[];
  readonly evaluate: Evaluator<Scope>;
}

/** The node in a slot has one of the probe's values among those of its key. */
export interface Lookup {
  readonly slot: number;
  /** The same for all lookups that can share an index. */
  readonly name: string;
  readonly key: Formula & { readonly spread: boolean };
  readonly probe: Formula & { readonly spread: boolean };
}

/** Something to search for. Its edges and tests may also use the slots of a pattern around it. */
export interface Pattern {
  readonly nodes: readonly NodeSlot[];
  readonly edges: readonly EdgeSlot[];
  readonly tests: readonly Formula[];
  readonly lookups: readonly Lookup[];
  readonly distinctEdges: readonly (readonly [EdgeSlot, EdgeSlot])[];
}

/** Compiles the queries of one directed rule. */
export class PatternCompiler {
  private readonly further: NodeVariable[] = [];

  /** @param names Those of the rule's own nodes. */
  constructor(
    private readonly names: readonly string[],
    private readonly input: Side,
  ) {}

  slot(variable: NodeVariable): number {
    const own = this.names.indexOf(variable.name);
    if (own >= 0) return own;
    if (!this.further.includes(variable)) this.further.push(variable);
    return this.names.length + this.further.indexOf(variable);
  }

  pattern({ variables, checks, distinct }: Query): Pattern {
    const slots = variables.map((variable) => this.element(variable));
    const tests = checks.map(({ expression }) => this.formula(expression));
    const distinctEdges: [EdgeSlot, EdgeSlot][] = [];
    for (const [first, second] of distinct) {
      const [a, b] = [this.element(first), this.element(second)];
      if (a.kind === 'edge' && b.kind === 'edge') distinctEdges.push([a, b]);
      if (a.kind === 'edge' || b.kind === 'edge') continue;
      tests.push({ slots: [a.slot, b.slot], evaluate: ({ nodes }) => nodes[a.slot] !== nodes[b.slot] });
    }
    return {
      nodes: slots.filter((slot) => slot.kind === 'node'),
      edges: slots.filter((slot) => slot.kind === 'edge'),
      tests,
      lookups: this.lookups(checks),
      distinctEdges,
    };
  }

  element(variable: Variable): NodeSlot | EdgeSlot {
    if (variable.kind === 'edge') return this.edge(variable);
    const { type, role, domain } = variable;
    const side = domain === 'input' ? this.input : otherSide(this.input);
    return { kind: 'node', slot: this.slot(variable), type, side, role };
  }

  formula(expression: Expression<NodeVariable>): Formula {
    return {
      slots: readsOf(expression).map(({ node }) => this.slot(node)),
      evaluate: evaluator(expression, ({ node, attribute }) => {
        const slot = this.slot(node);
        return ({ nodes, era }: Scope) => era(nodes[slot], attribute);
      }),
    };
  }

  private edge({ reference, source, target, role }: EdgeVariable): EdgeSlot {
    const [from, to] = reference || this.input === 'source' ? [source, target] : [target, source];
    return { kind: 'edge', reference, source: this.slot(from), target: this.slot(to), role };
  }

  private lookups(checks: readonly Check[]): Lookup[] {
    return joinsOf(checks).map(({ node, key, probe }) => ({
      slot: this.slot(node),
      name: `${node.type.name} ${spelled(key, () => '')}`,
      key: { ...this.formula(key), spread: isSpread(key) },
      probe: { ...this.formula(probe), spread: isSpread(probe) },
    }));
  }
}

/** A text that is the same for the same expression. */
export function spelled(expression: Expression<NodeVariable>, name: (node: NodeVariable) => string): string {
  if (expression.kind === 'read') return `${name(expression.node)}.${expression.attribute.name}`;
  if (expression.kind === 'literal') return JSON.stringify(expression.value ?? null);
  const args = 'args' in expression ? expression.args.map((arg) => spelled(arg, name)) : [];
  return `${'name' in expression ? expression.name : 'fits'}(${args.join()})`;
}

export function allHold(tests: readonly Formula[], scope: Scope): boolean {
  for (const test of tests) if (test.evaluate(scope) !== true) return false;
  return true;
}
