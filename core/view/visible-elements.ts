import { contentsOf } from '../notation/notation';
import { otherSide } from '../grammar/grammar';
import type { NodeId } from '../model/nodes';
import { isEmpty } from './changes';
import type { Column } from './column';
import type { Crumb, ElementRef, SceneQuery, Side } from './data';
import { TOP } from './group-tree';
import type { Member } from './scopes';

/** Who is in a scene. */
export interface VisibleElements {
  /** The side that the scope is about. The other one follows it. */
  readonly lead: Column;
  readonly members: Readonly<Record<Side, readonly Member[]>>;
  readonly crumbs: readonly Crumb[];
  readonly hidden: number;
  readonly total: number;
  readonly missing: boolean;
}

/**
 * Picks the members of a scope on one side, and on the other their counterparts along with whatever is in the
 * same place there and has none.
 */
export function visibleElementsOf(
  columns: Readonly<Record<Side, Column>>,
  query: SceneQuery,
): VisibleElements {
  const { scope, limit } = query;
  const lead =
    columns[scope.element?.side ?? (columns.target.outline.children(TOP).length > 0 ? 'target' : 'source')];
  const follower = columns[otherSide(lead.side)];
  const anchor = scope.element ? shapeNode(lead, scope.element) : TOP;
  if (anchor === undefined) {
    const crumbs = formerCrumbs(lead, query);
    return { lead, members: { source: [], target: [] }, crumbs, hidden: 0, total: 0, missing: true };
  }
  const twin = anchor === TOP ? TOP : lead.partnersIn(follower, anchor).at(0);
  const offered = twin === undefined ? [] : membersOf(follower, twin, query);
  const strays = offered.filter((it) => typeof it !== 'number' || follower.partnersIn(lead, it).length === 0);
  // An element can change on one side alone.
  const echoes = query.mode === 'changes' ? counterpartsOf(follower, offered, lead) : [];
  const all = [...new Set([...membersOf(lead, anchor, query), ...echoes])];

  const leading = limited(lead, all, limit, pinnedIn(lead, follower, query.pinned));
  const prefixes = new Set(all.map((it) => (typeof it === 'number' ? undefined : it.prefix)));
  const shownPrefixes = new Set(leading.map((it) => (typeof it === 'number' ? undefined : it.prefix)));
  const isTwin = (it: Member): boolean => typeof it !== 'number' && prefixes.has(it.prefix);
  const loners = strays.filter((it) => !isTwin(it));
  const following = [
    ...counterpartsOf(lead, leading, follower),
    ...strays.filter((it) => typeof it !== 'number' && shownPrefixes.has(it.prefix)),
  ];
  const shownLoners = limited(follower, loners, limit, pinnedIn(follower, lead, query.pinned));
  const hidden = Math.max(0, all.length - leading.length) + Math.max(0, loners.length - shownLoners.length);
  const members = { [lead.side]: leading, [follower.side]: [...new Set([...following, ...shownLoners])] };
  return {
    lead,
    members: members as Record<Side, Member[]>,
    crumbs: crumbsOf(lead, anchor, query),
    hidden,
    total: all.length + loners.length,
    missing: false,
  };
}

function shapeNode({ view, outline, side }: Column, element: ElementRef | undefined): NodeId | undefined {
  const node = element?.side === side ? view.reading.find(element.id) : undefined;
  const owner = node === undefined ? undefined : view.owner(node);
  return owner !== undefined && outline.has(owner) ? owner : undefined;
}

function pinnedIn(column: Column, other: Column, pinned: ElementRef | undefined): NodeId | undefined {
  const opposite = shapeNode(other, pinned);
  return opposite === undefined ? shapeNode(column, pinned) : other.partnersIn(column, opposite).at(0);
}

function membersOf(
  { scopes, changes, outline }: Column,
  anchor: NodeId,
  { scope, mode }: SceneQuery,
): Member[] {
  if (scope.kind === 'neighbourhood' && outline.isBox(anchor)) {
    const boxes = scopes.neighbourhood(anchor, scope.depth);
    return mode === 'changes' && changes ? boxes.filter((box) => box === anchor || changes.of(box)) : boxes;
  }
  const prefix = scope.kind === 'contents' ? scope.prefix : undefined;
  if (mode === 'changes' && changes) return scopes.among(changes.boxes, anchor, prefix);
  return scopes.contents(anchor, prefix);
}

/** A part can have a box for its counterpart, as a many-valued reference has a table. */
function counterpartsOf(column: Column, members: readonly Member[], other: Column): NodeId[] {
  const { outline, view } = column;
  return members.flatMap((member) => {
    if (typeof member !== 'number') return [];
    const parts = outline.isBox(member)
      ? contentsOf(view.reading, member).filter((it) => !outline.has(it))
      : [];
    return [member, ...parts].flatMap((node) => column.partnersIn(other, node));
  });
}

/** The first members, and on top of them some that have changed, so that stepping does not reshuffle the cut. */
function limited(column: Column, all: Member[], limit: number, pinned: NodeId | undefined): Member[] {
  const { changes, mode, view } = column;
  const isAbsent = (it: Member): number =>
    Number(typeof it === 'number' && !view.model.hasNode(it, view.version));
  // The overlay can hold far more of other versions than of the chosen one.
  const members =
    mode === 'overlay' && all.length > limit ? all.toSorted((a, b) => isAbsent(a) - isAbsent(b)) : all;
  const hasChanged = (member: Member): boolean =>
    typeof member === 'number' && (changes!.of(member) !== undefined || !isEmpty(changes!.below(member)));
  const rest = members.slice(limit);
  const changed = changes && mode !== 'changes' ? rest.filter(hasChanged).slice(0, limit / 4) : [];
  return [
    ...new Set([...members.slice(0, limit), ...changed, ...rest.filter((member) => member === pinned)]),
  ];
}

function crumbsOf({ scopes, outline, view }: Column, anchor: NodeId, { scope }: SceneQuery): Crumb[] {
  if (scope.kind === 'contents') return scopes.crumbs(anchor, scope.prefix);
  return [...scopes.crumbs(outline.parent(anchor)), { label: `Around ${view.notation.name(anchor)}`, scope }];
}

/** For a scope whose element is gone: its name as another version has it. */
function formerCrumbs(column: Column, { scope }: SceneQuery): Crumb[] {
  const { reading, notation } = column.everywhere();
  const node = reading.find(scope.element!.id);
  return [...column.scopes.crumbs(TOP), { label: node === undefined ? '…' : notation.name(node), scope }];
}
