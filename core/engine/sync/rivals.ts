import type { Element, Node } from './graph';
import { anchored, edgeAt, PRESENT, type Lens } from './matcher';
import type { View } from './rules';
import type { Work } from './work';

// The rivals of an application are the earlier rules that want its input. Only the input side is looked at, as
// their context on the other may be yet to come. A rule with a condition on the output makes a choice among
// equals, and is no rival.

/** @param past If given, a rule that was a rival then already does not count. */
export function isOutranked(work: Work, view: View, nodes: readonly Node[], past?: Lens): boolean {
  const anchor = anchorOf(view, nodes);
  return rivalsOf(work, view).some(
    (it) => wants(work, it, anchor, PRESENT) && !(past && wants(work, it, anchor, past)),
  );
}

/** Whether a rival lacks only a context that was there before, and may be again. */
export function isAwaited(work: Work, view: View, nodes: readonly Node[]): boolean {
  const anchor = anchorOf(view, nodes);
  return rivalsOf(work, view).some((rival) =>
    wants(work, rival, anchor, PRESENT, (match) =>
      rival.claim.pattern.nodes.some(
        ({ role, slot }) => role === 'context' && match[slot].former && !match[slot].covered,
      ),
    ),
  );
}

function anchorOf({ anchor }: View, nodes: readonly Node[]): Element {
  return anchor.kind === 'node' ? nodes[anchor.slot] : edgeAt(anchor, nodes)!;
}

function rivalsOf({ rules }: Work, view: View): View[] {
  const views = rules.views[view.input];
  return views
    .slice(0, views.indexOf(view))
    .filter(({ chosen, guards }) => chosen && !guards.some((it) => it.growing));
}

function wants(
  { matcher }: Work,
  rival: View,
  anchor: Element,
  lens: Lens,
  accept?: (match: Node[]) => boolean,
): boolean {
  const match = anchored(rival, anchor);
  if (!match) return false;
  const admits: Lens['admits'] = (element, role) =>
    lens.admits(element, role) &&
    (role !== 'translate' || !element.former || element.former === anchor.former);
  const holds = (): boolean =>
    (accept?.(match) ?? true) && matcher.guardsHold(rival.claim, match, false, lens);
  return matcher.search(rival.claim.pattern, match, { era: lens.era, admits }, holds);
}
