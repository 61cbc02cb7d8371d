import { followersOf } from '../engine/matching/entry-points';
import { derivedLocation } from '../engine/order/locations';
import { Schedule, untranslatedAnchors } from '../engine/schedule';
import type { Side } from '../grammar/grammar';
import type { Element } from './elements';
import { Recognition } from './recognition';
import type { MatchFilter } from './searches';
import type { Work } from './work';

const isCovered = ({ covered }: Element): boolean => covered;

/** Of the output, a transformation knows only what it has made so far. */
const TRANSFORMING: MatchFilter = {
  time: 'now',
  admits: ({ covered }, role) => role === 'given' || covered === (role === 'context'),
  sees: isCovered,
  counts: isCovered,
};

/**
 * Retraces the transformation of one side, and finds the output of each application on the other. Pairing elements
 * up one by one can take a wrong turn where rules compete, and this cannot.
 * @returns Whether all of it was there. If not, the work is of no further use.
 */
export function retrace(work: Work, side: Side): boolean {
  const { triple, matchers } = work;
  const recognition = new Recognition(work);
  const schedule = new Schedule(matchers[side], followersOf(matchers[side]), (it) =>
    it.view.chosen ? untranslatedAnchors(it) : [],
  );
  for (let matcher; (matcher = schedule.next());) {
    const { view } = matcher;
    const anchor = matcher.elementAt(matcher.agenda.take().anchor);
    const match = matcher.leastAt(anchor, TRANSFORMING);
    if (match) {
      const nodes = recognition.outputAt(view, anchor, match);
      if (!nodes) return false;
      for (const it of view.directed.created)
        if (it.kind === 'node')
          nodes[view.slotOf(it)].origin = derivedLocation(triple.locate(anchor), it.slot);
      const application = { rule: view.rule, nodes, input: side };
      work.cover(application);
      schedule.applied(matcher, matcher.bindingOf(nodes), triple.times.only.now);
      recognition.restate(application);
    }
    schedule.tried(matcher, anchor.row);
  }
  return true;
}
