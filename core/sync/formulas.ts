import type { NodeVariable } from '../grammar/directed';
import { evaluator, type Evaluator } from '../grammar/evaluate';
import { readsOf, type Expression } from '../grammar/expression';
import { FAILED } from '../grammar/functions';
import type { Side } from '../grammar/grammar';
import type { Attribute } from '../model/metamodel';
import type { ModelNode } from '../model/model';
import type { Value } from '../versions/values';
import type { Time } from './times';

/** What an expression needs of a node. */
interface Valued {
  readonly side: Side;
  readonly given: ModelNode | undefined;
  value(attribute: Attribute, time: Time): Value | undefined;
  repaired(attribute: Attribute): boolean;
}

/** Reads attributes as they are at some time, or in a mixture of times. */
export type Era = (node: Valued, attribute: Attribute) => Value | undefined;

export const NOW: Era = (node, attribute) => node.value(attribute, 'now');
export const BASE: Era = (node, attribute) => node.value(attribute, 'base');

/** The base with only those changes that come from one side. */
export function eraOf(side: Side): Era {
  return (node, attribute) => {
    if (node.side === side) return node.value(attribute, node.given ? 'given' : 'now');
    return (node.repaired(attribute) ? NOW : BASE)(node, attribute);
  };
}

/** The nodes of an application, in the order in which its rule has them. */
interface Scope {
  readonly nodes: readonly Valued[];
  readonly era: Era;
}

export interface Formula {
  readonly slots: readonly number[];
  readonly evaluate: Evaluator<Scope>;
}

export function formulaOf(
  expression: Expression<NodeVariable>,
  slotOf: (node: NodeVariable) => number,
): Formula {
  return {
    slots: readsOf(expression).map(({ node }) => slotOf(node)),
    evaluate: evaluator(expression, ({ node, attribute }) => {
      const slot = slotOf(node);
      return ({ nodes, era }: Scope) => era(nodes[slot], attribute);
    }),
  };
}

export function allHold(tests: readonly Formula[], nodes: readonly Valued[], era = NOW): boolean {
  const scope = { nodes, era };
  for (const test of tests) if (test.evaluate(scope) !== true) return false;
  return true;
}

export function valueOf({ evaluate }: Formula, nodes: readonly Valued[], era = NOW): Value | undefined {
  const value = evaluate({ nodes, era });
  return value === FAILED ? undefined : value;
}
