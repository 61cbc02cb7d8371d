import { otherSide, SIDES, type Side } from '../../grammar/grammar';
import type { MatchFilter } from '../rules/matcher';
import type { SyncRule } from '../rules/rules';
import type { SyncRun } from '../run';
import type { Element, Node, PreviousApplication } from '../triple/elements';

// Checks whether the `forbid` and `require` of recorded applications still hold. It is enough if they do in one
// direction. Those on the input see all of it, and those on the output see what earlier applications cover.

/** Whether all conditions hold for an application if it has this index among those of the run. */
function holds(run: SyncRun, rule: SyncRule, input: Side, nodes: readonly Node[], index: number): boolean {
  const matcher = rule.operations[input] && run.matcherOf(rule.operations[input]);
  const filter: MatchFilter = { stage: 'now', sees: ({ coveredAt }) => coveredAt < index };
  return matcher !== undefined && matcher.holdsOnInput(nodes, 'now') && matcher.holdsOnOutput(nodes, filter);
}

/** The input side for which a previous application's conditions would hold if it were applied next. */
export function holdingSide(run: SyncRun, { rule, nodes }: PreviousApplication): Side | undefined {
  return SIDES.find((side) => holds(run, rule!, side, nodes, run.applications.length));
}

/** The applications whose conditions this run has broken by writing to their input, by their index. */
export function brokenApplications(run: SyncRun): Map<number, Side> {
  const broken = new Map<number, Side>();
  run.applications.forEach(({ rule, nodes, input }, index) => {
    if (![input, otherSide(input)].some((side) => holds(run, rule, side, nodes, index)))
      broken.set(index, input);
  });
  return broken;
}

/**
 * Whether the edits of one side have broken a previous application's condition on the other.
 * @param isChanged Whether its own values have changed. Then later applications count against it too, so that of two
 * which exclude each other, the unedited one keeps its output.
 */
export function breaksOutputCondition(
  run: SyncRun,
  previous: PreviousApplication,
  side: Side,
  isChanged: boolean,
): boolean {
  const operation = previous.rule!.operations[side];
  if (!operation?.outputConditions) return false;
  const holdsAmong = (stage: MatchFilter['stage'], sees: MatchFilter['sees']): boolean =>
    run.matcherOf(operation).holdsOnOutput(previous.nodes, { stage, sees });
  const isEarlier = (it: Element): boolean => it.previous !== undefined && it.previous.index < previous.index;
  const isOther = (it: Element): boolean => it.previous !== undefined && it.previous !== previous;
  if (!holdsAmong('now', ({ covered }) => covered)) return holdsAmong('base', isEarlier);
  const isRemaining = (it: Element): boolean => it.covered || (isOther(it) && !it.revoked);
  return isChanged && !holdsAmong('now', isRemaining) && holdsAmong('base', isOther);
}
