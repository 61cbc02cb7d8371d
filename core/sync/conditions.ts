import { otherSide, SIDES, type Side } from '../grammar/grammar';
import type { Element, Former, Node } from './elements';
import type { View } from './rules';
import type { MatchFilter } from './searches';
import type { Work } from './work';

// An application holds if its conditions do in one direction. Those on the side that is read see all of it. Those on
// the side that is written see what earlier applications account for.

const WHOLE = { base: { time: 'base', sees: () => false }, now: { time: 'now', sees: () => false } } as const;

/** Whether the conditions on a view's input hold. */
export function holdsOnInput(
  work: Work,
  view: View,
  nodes: readonly Node[],
  time: MatchFilter['time'],
): boolean {
  return work.matcherOf(view).holds(view.onInput, nodes, WHOLE[time]);
}

/** Whether all conditions hold for an application at some place in the order of this run. */
function holds(work: Work, view: View | undefined, nodes: readonly Node[], index: number): boolean {
  if (!view) return false;
  const filter: MatchFilter = { time: 'now', sees: ({ coveredAt }) => coveredAt < index };
  return holdsOnInput(work, view, nodes, 'now') && work.matcherOf(view).holds(view.onOutput, nodes, filter);
}

/** The side from which a former application would hold if it came next. */
export function holdingSide(work: Work, { rule, nodes }: Former): Side | undefined {
  return SIDES.find((side) => holds(work, rule!.views[side], nodes, work.applications.length));
}

/** The applications whose conditions this run has broken by writing to their input, by their index. */
export function brokenApplications(work: Work): Map<number, Side> {
  const broken = new Map<number, Side>();
  work.applications.forEach(({ rule: { views }, nodes, input }, index) => {
    if (![input, otherSide(input)].some((side) => holds(work, views[side], nodes, index)))
      broken.set(index, input);
  });
  return broken;
}

/**
 * Whether the changes of a side have broken a condition that a former application has on the other.
 * @param isChanged Whether its own values have changed. Then it gives way to later applications too, so that of two
 * which clash, the one that nobody has touched keeps its output.
 */
export function isOverruled(work: Work, former: Former, side: Side, isChanged: boolean): boolean {
  const view = former.rule!.views[side];
  if (!view?.onOutput) return false;
  const holdsAmong = (time: MatchFilter['time'], sees: MatchFilter['sees']): boolean =>
    work.matcherOf(view).holds(view.onOutput, former.nodes, { time, sees });
  const isEarlier = (it: Element): boolean => it.former !== undefined && it.former.index < former.index;
  const isOther = (it: Element): boolean => it.former !== undefined && it.former !== former;
  if (!holdsAmong('now', ({ covered }) => covered)) return holdsAmong('base', isEarlier);
  return (
    isChanged &&
    !holdsAmong('now', (it) => it.covered || (isOther(it) && !it.spare)) &&
    holdsAmong('base', isOther)
  );
}
