import type { MatchFilter } from '../rules/matcher';
import type { Operation } from '../rules/rules';
import type { SyncRun } from '../run';
import type { Element, Node } from '../triple/elements';

// A rule's competitors are the earlier rules that match the same input. Only the input side is looked at, as their
// context on the other may be yet to come. A rule with a `forbid` on the output chooses among equals, and does not
// compete.

/** Whether an earlier rule matches an application's anchor. With `isNew`, only if it did not in the base. */
export function earlierRuleMatches(
  run: SyncRun,
  operation: Operation,
  nodes: readonly Node[],
  isNew = false,
): boolean {
  const competitors = competitorsOf(run, operation);
  if (competitors.length === 0) return false;
  const anchor = run.matcherOf(operation).anchorOf(nodes);
  return competitors.some(
    (it) => matchesAt(run, it, anchor, 'now') && !(isNew && matchesAt(run, it, anchor, 'base')),
  );
}

/** Whether an earlier rule would match once its context is translated again. */
export function awaitsEarlierRule(run: SyncRun, operation: Operation, nodes: readonly Node[]): boolean {
  const anchor = run.matcherOf(operation).anchorOf(nodes);
  return competitorsOf(run, operation).some((competitor) =>
    matchesAt(run, competitor, anchor, 'now', (match) =>
      competitor.inputOnly.variables.some((it) => {
        const node = it.kind === 'node' && it.role === 'context' ? match[competitor.slotOf(it)] : undefined;
        return node?.previous !== undefined && !node.covered;
      }),
    ),
  );
}

function competitorsOf({ rules }: SyncRun, { input, directed }: Operation): Operation[] {
  return rules.operations[input]
    .slice(0, directed.index)
    .filter((it) => it.chosen && !it.directed.conditions.some(({ growing }) => growing));
}

function matchesAt(
  run: SyncRun,
  competitor: Operation,
  anchor: Element,
  stage: MatchFilter['stage'],
  accept?: (match: Node[]) => boolean,
): boolean {
  const admits: MatchFilter['admits'] = ({ previous }, role) =>
    role !== 'translate' || !previous || previous === anchor.previous;
  const filter = { stage, admits, sees: () => false };
  return run.matcherOf(competitor).find(competitor.inputOnly, anchor, filter, accept);
}
