import { fits } from '../../model/metamodel';
import { sameValue, type Value } from '../../versions/values';
import type { Node } from '../triple/elements';
import { allHold, NOW, valueOf, type Snapshot } from './formulas';
import type { Field, OperationalRule, Setter } from './rules';

export type NewValue = readonly [Setter, Value | undefined];

/**
 * Completes some new values so that a rule's equations hold. An attribute is free if they allow several values, as for
 * the pieces of a name. People may have chosen their own there, so none is changed if that will do, else one, else all.
 */
export function withFreeAttributes(
  operation: OperationalRule,
  nodes: readonly Node[],
  snapshot: Snapshot,
  given: readonly NewValue[],
): NewValue[] {
  const after =
    (settings: readonly NewValue[]): Snapshot =>
    (node, attribute) => {
      const setting = settings.findLast(([it]) => nodes[it.slot] === node && it.attribute === attribute);
      return setting ? setting[1] : snapshot(node, attribute);
    };
  const holds = (settings: readonly NewValue[]): boolean =>
    allHold(operation.equations, nodes, after(settings));
  if (holds(given)) return [...given];
  const replaced = (settings: readonly NewValue[]): NewValue[] => [
    ...given.filter(([a]) => !settings.some(([b]) => a.slot === b.slot && a.attribute === b.attribute)),
    ...settings,
  ];
  for (const setter of operation.alternatives) {
    const value = valueOf(setter, nodes, after(given));
    const settings = replaced([[setter, value]]);
    if (value !== undefined && fits(setter.attribute, value) && holds(settings)) return settings;
  }
  return replaced(
    operation.setters.filter(({ isChoice }) => isChoice).map((it) => [it, valueOf(it, nodes, snapshot)]),
  );
}

/** The values that have to be set before a rule's equations hold for some nodes. */
export function missingValues(operation: OperationalRule, nodes: readonly Node[]): NewValue[] {
  const fixed = operation.setters.filter(isDetermined).map((it): NewValue => [it, valueOf(it, nodes)]);
  const settings = withFreeAttributes(operation, nodes, NOW, fixed);
  return settings.filter(([setter, value]) => !hasValue(nodes, setter, value));
}

/** Whether a setter gives the only value that the equations allow. */
export function isDetermined({ isDefault, isChoice }: Setter): boolean {
  return !isDefault && !isChoice;
}

export function hasValue(
  nodes: readonly Node[],
  { slot, attribute }: Field,
  value: Value | undefined,
): boolean {
  return sameValue(NOW(nodes[slot], attribute), value ?? attribute.default);
}
