import { fits } from '../../model/metamodel';
import { sameValue, type Value } from '../../versions/values';
import type { Node } from '../triple/elements';
import { allHold, NOW, valueOf, type Snapshot } from './formulas';
import type { Field, Operation, Setter } from './rules';

export type NewValue = readonly [Setter, Value | undefined];

/**
 * Completes some new values so that a rule's equations hold. An attribute is free if they allow several values, as for
 * the pieces of a name. People may have chosen their own there, so none is changed if that will do, else one, else all.
 */
export function withFreeAttributes(
  operation: Operation,
  nodes: readonly Node[],
  snapshot: Snapshot,
  given: readonly NewValue[],
): NewValue[] {
  const after =
    (values: readonly NewValue[]): Snapshot =>
    (node, attribute) => {
      const setting = values.findLast(([it]) => nodes[it.slot] === node && it.attribute === attribute);
      return setting ? setting[1] : snapshot(node, attribute);
    };
  const holds = (values: readonly NewValue[]): boolean => allHold(operation.equations, nodes, after(values));
  if (holds(given)) return [...given];
  const replaced = (values: readonly NewValue[]): NewValue[] => [
    ...given.filter(([a]) => !values.some(([b]) => a.slot === b.slot && a.attribute === b.attribute)),
    ...values,
  ];
  for (const setter of operation.alternatives) {
    const value = valueOf(setter, nodes, after(given));
    const values = replaced([[setter, value]]);
    if (value !== undefined && fits(setter.attribute, value) && holds(values)) return values;
  }
  const free = operation.setters.filter(({ isChoice }) => isChoice);
  return replaced(free.map((it) => [it, valueOf(it, nodes, snapshot)]));
}

/** Those of some values, completed by `withFreeAttributes`, that are not set yet. */
export function missingValues(
  operation: Operation,
  nodes: readonly Node[],
  snapshot = NOW,
  given = operation.setters.filter(isDetermined).map((it): NewValue => [it, valueOf(it, nodes)]),
): NewValue[] {
  return withFreeAttributes(operation, nodes, snapshot, given).filter((it) => !hasValue(nodes, ...it));
}

/** Whether a setter gives the only value that the equations allow. */
export function isDetermined({ isDefault, isChoice }: Setter): boolean {
  return !isDefault && !isChoice;
}

export function hasValue(nodes: readonly Node[], field: Field, value: Value | undefined): boolean {
  return sameValue(NOW(nodes[field.slot], field.attribute), value ?? field.attribute.default);
}
