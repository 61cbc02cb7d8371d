import { dependentsOf } from '../../engine/matching/entry-points';
import { derivedLocation } from '../../engine/order/locations';
import { Schedule, untranslatedAnchors } from '../../engine/schedule';
import type { Side } from '../../grammar/grammar';
import type { MatchFilter } from '../rules/matcher';
import type { SyncRun } from '../run';
import type { Element } from '../triple/elements';
import { CorrespondenceFinder } from './finder';

const isCovered = ({ covered }: Element): boolean => covered;

/** A transformation sees only the output that it has made so far. */
const TRANSFORMING: MatchFilter = {
  stage: 'now',
  admits: ({ covered }, role) => role === 'given' || covered === (role === 'context'),
  sees: isCovered,
  counts: isCovered,
};

/**
 * Replays the transformation of one side, and finds the output of each application on the other instead of creating it.
 * Linking elements one by one can go wrong where rules compete, and this cannot.
 * @returns Whether all output was there. If not, the run is of no further use.
 */
export function retrace(run: SyncRun, side: Side): boolean {
  const { triple, matchers } = run;
  const finder = new CorrespondenceFinder(run);
  const schedule = new Schedule(matchers[side], dependentsOf(matchers[side]), (it) =>
    it.operation.chosen ? untranslatedAnchors(it) : [],
  );
  for (let matcher; (matcher = schedule.next());) {
    const { operation } = matcher;
    const anchor = matcher.elementAt(matcher.agenda.take().anchor);
    const match = matcher.leastAt(anchor, TRANSFORMING);
    if (match) {
      const nodes = finder.outputAt(operation, anchor, match);
      if (!nodes) return false;
      for (const it of operation.directed.created)
        if (it.kind === 'node')
          nodes[operation.slotOf(it)].origin = derivedLocation(triple.locate(anchor), it.slot);
      const application = { rule: operation.rule, nodes, input: side };
      run.cover(application);
      schedule.applied(matcher, matcher.bindingOf(nodes), triple.stages.only.now);
      finder.restateForward(application);
    }
    schedule.tried(matcher, anchor.row);
  }
  return true;
}
