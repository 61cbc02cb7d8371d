import type { NodeVariable } from '../../grammar/directed';
import { evaluator, type Evaluator } from '../../grammar/evaluate';
import { readsOf, type Expression } from '../../grammar/expression';
import { FAILED } from '../../grammar/functions';
import type { Side } from '../../grammar/grammar';
import type { Attribute } from '../../model/metamodel';
import type { ModelNode } from '../../model/model';
import type { Value } from '../../versions/values';
import type { Stage } from '../triple/stages';

/** What an expression needs of a node. */
interface Valued {
  readonly side: Side;
  readonly given: ModelNode | undefined;
  value(attribute: Attribute, stage: Stage): Value | undefined;
  repaired(attribute: Attribute): boolean;
}

/** Reads attributes as they are at one stage, or at a stage that depends on the node. */
export type Snapshot = (node: Valued, attribute: Attribute) => Value | undefined;

export const NOW: Snapshot = (node, attribute) => node.value(attribute, 'now');
export const BASE: Snapshot = (node, attribute) => node.value(attribute, 'base');

/** The base, with only the changes that come from one side. */
export function changesOnly(side: Side): Snapshot {
  return (node, attribute) => {
    if (node.side === side) return node.value(attribute, node.given ? 'given' : 'now');
    return (node.repaired(attribute) ? NOW : BASE)(node, attribute);
  };
}

/** The nodes of an application, in the order in which its rule has them. */
interface Environment {
  readonly nodes: readonly Valued[];
  readonly snapshot: Snapshot;
}

/** A compiled expression over the nodes of an application. */
export interface Formula {
  readonly slots: readonly number[];
  readonly evaluate: Evaluator<Environment>;
}

export function formulaOf(
  expression: Expression<NodeVariable>,
  slotOf: (node: NodeVariable) => number,
): Formula {
  return {
    slots: readsOf(expression).map(({ node }) => slotOf(node)),
    evaluate: evaluator(expression, ({ node, attribute }) => {
      const slot = slotOf(node);
      return ({ nodes, snapshot }: Environment) => snapshot(nodes[slot], attribute);
    }),
  };
}

export function allHold(tests: readonly Formula[], nodes: readonly Valued[], snapshot = NOW): boolean {
  const environment = { nodes, snapshot };
  for (const test of tests) if (test.evaluate(environment) !== true) return false;
  return true;
}

export function valueOf({ evaluate }: Formula, nodes: readonly Valued[], snapshot = NOW): Value | undefined {
  const value = evaluate({ nodes, snapshot });
  return value === FAILED ? undefined : value;
}
