import type { Element, Node } from './elements';
import type { View } from './rules';
import type { MatchFilter } from './searches';
import type { Work } from './work';

// The rivals of an application are the earlier rules that want its input. Only the input side is looked at, as
// their context on the other may be yet to come. A rule with a `forbid` on the output makes a choice among
// equals, and is no rival.

/** @param isNew Whether a rule that was a rival at the last synchronization already does not count. */
export function isOutranked(work: Work, view: View, nodes: readonly Node[], isNew = false): boolean {
  const rivals = rivalsOf(work, view);
  if (rivals.length === 0) return false;
  const anchor = anchorOf(work, view, nodes);
  return rivals.some((it) => wants(work, it, anchor, 'now') && !(isNew && wants(work, it, anchor, 'base')));
}

/** Whether an earlier rule would match once its context is translated again. */
export function isAwaited(work: Work, view: View, nodes: readonly Node[]): boolean {
  const anchor = anchorOf(work, view, nodes);
  return rivalsOf(work, view).some((rival) =>
    wants(work, rival, anchor, 'now', (match) =>
      rival.claim.variables.some((it) => {
        const node = it.kind === 'node' && it.role === 'context' ? match[rival.slotOf(it)] : undefined;
        return node?.former !== undefined && !node.covered;
      }),
    ),
  );
}

function anchorOf(work: Work, view: View, nodes: readonly Node[]): Element {
  return work.matcherOf(view).elementOf(view.directed.variables[0], nodes);
}

function rivalsOf({ rules }: Work, { input, directed }: View): View[] {
  return rules.views[input]
    .slice(0, directed.index)
    .filter((it) => it.chosen && !it.directed.conditions.some(({ growing }) => growing));
}

function wants(
  work: Work,
  rival: View,
  anchor: Element,
  time: MatchFilter['time'],
  accept: (match: Node[]) => boolean = () => true,
): boolean {
  const admits: MatchFilter['admits'] = ({ former }, role) =>
    role !== 'translate' || !former || former === anchor.former;
  return work.matcherOf(rival).find(rival.claim, anchor, { time, admits, sees: () => false }, accept);
}
