import { fits } from '../model/metamodel';
import { sameValue, type Value } from '../versions/values';
import type { Node } from './elements';
import { allHold, NOW, valueOf, type Era } from './formulas';
import type { Field, Setter, View } from './rules';

export type Setting = readonly [Setter, Value | undefined];

/**
 * Completes some new values to ones for which a view's equations hold. Where these allow several, as for the
 * pieces of a name, people may have chosen their own. So none is changed if that will do, else one, else all.
 */
export function withChoices(
  view: View,
  nodes: readonly Node[],
  era: Era,
  given: readonly Setting[],
): Setting[] {
  const after =
    (settings: readonly Setting[]): Era =>
    (node, attribute) => {
      const setting = settings.findLast(([it]) => nodes[it.slot] === node && it.attribute === attribute);
      return setting ? setting[1] : era(node, attribute);
    };
  const holds = (settings: readonly Setting[]): boolean => allHold(view.equations, nodes, after(settings));
  if (holds(given)) return [...given];
  const replaced = (settings: readonly Setting[]): Setting[] => [
    ...given.filter(([a]) => !settings.some(([b]) => a.slot === b.slot && a.attribute === b.attribute)),
    ...settings,
  ];
  for (const setter of view.alternatives) {
    const value = valueOf(setter, nodes, after(given));
    const settings = replaced([[setter, value]]);
    if (value !== undefined && fits(setter.attribute, value) && holds(settings)) return settings;
  }
  return replaced(view.setters.filter(({ isChoice }) => isChoice).map((it) => [it, valueOf(it, nodes, era)]));
}

/** The values that an application lacks for a view to account for it. */
export function lacking(view: View, nodes: readonly Node[]): Setting[] {
  const fixed = view.setters.filter(isBound).map((it): Setting => [it, valueOf(it, nodes)]);
  const settings = withChoices(view, nodes, NOW, fixed);
  return settings.filter(([setter, value]) => !has(nodes, setter, value));
}

/** Whether a setter gives the only value that will do. */
export function isBound({ isDefault, isChoice }: Setter): boolean {
  return !isDefault && !isChoice;
}

export function has(nodes: readonly Node[], { slot, attribute }: Field, value: Value | undefined): boolean {
  return sameValue(NOW(nodes[slot], attribute), value ?? attribute.default);
}
