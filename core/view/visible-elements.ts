import { contentsOf } from '../notation/notation';
import { otherSide } from '../grammar/grammar';
import type { NodeId } from '../model/nodes';
import { isEmpty } from './changes';
import type { Column } from './column';
import type { Crumb, ElementRef, SceneQuery, Side } from './data';
import { byConnections } from './dependencies';
import { TOP } from './group-tree';
import { neighbourhood } from './neighbourhood';
import { groupsOf, type Member } from './scopes';
import { mainSide } from './side-view';

/** Who is in a scene. */
export interface VisibleElements {
  /** The side that the scope is about. The other one follows it. */
  readonly lead: Column;
  readonly members: Readonly<Record<Side, readonly Member[]>>;
  /** The keys of their shapes, those that matter most first. */
  readonly ranking: readonly string[];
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
  const { scope } = query;
  const main = mainSide(columns.source.view.transformation);
  const lead =
    columns[scope.element?.side ?? (columns[main].outline.children(TOP).length > 0 ? main : otherSide(main))];
  const follower = columns[otherSide(lead.side)];
  const anchor = scope.element ? shapeNode(lead, scope.element) : TOP;
  if (anchor === undefined) {
    const crumbs = formerCrumbs(lead, query);
    return {
      lead,
      members: { source: [], target: [] },
      ranking: [],
      crumbs,
      hidden: 0,
      total: 0,
      missing: true,
    };
  }
  const twin = anchor === TOP ? TOP : lead.partnersIn(follower, anchor).at(0);
  const offered = twin === undefined ? [] : membersOf(follower, twin, query);
  const strays = offered.filter((it) => typeof it !== 'number' || follower.partnersIn(lead, it).length === 0);
  // An element can change on one side alone.
  const echoes = query.mode === 'changes' ? counterpartsOf(follower, offered, lead) : [];
  const pinned = pinnedIn(lead, follower, query.pinned);
  const all = withPinned(lead, [...new Set([...membersOf(lead, anchor, query), ...echoes])], pinned);

  const ranked = limited(lead, byImportance(lead, all, query), query, pinned);
  const leading = all.filter((it) => ranked.includes(it));
  const prefixes = new Set(all.map((it) => (typeof it === 'number' ? undefined : it.prefix)));
  const shownPrefixes = new Set(leading.map((it) => (typeof it === 'number' ? undefined : it.prefix)));
  const isTwin = (it: Member): boolean => typeof it !== 'number' && prefixes.has(it.prefix);
  const loners = strays.filter((it) => !isTwin(it));
  const following = [
    ...counterpartsOf(lead, leading, follower),
    ...strays.filter((it) => typeof it !== 'number' && shownPrefixes.has(it.prefix)),
  ];
  const shownLoners = limited(follower, loners, query, pinnedIn(follower, lead, query.pinned));
  const hidden = Math.max(0, all.length - leading.length) + Math.max(0, loners.length - shownLoners.length);
  const members = { [lead.side]: leading, [follower.side]: [...new Set([...following, ...shownLoners])] };
  return {
    lead,
    members: members as Record<Side, Member[]>,
    ranking: [
      ...ranked.flatMap((it) => [
        lead.keyOf(it),
        ...counterpartsOf(lead, [it], follower).map((other) => follower.keyOf(other)),
      ]),
      ...members[follower.side].map((it) => follower.keyOf(it)),
    ],
    crumbs: crumbsOf(lead, anchor, query),
    hidden,
    total: all.length + loners.length,
    missing: false,
  };
}

function shapeNode(column: Column, element: ElementRef | undefined): NodeId | undefined {
  const node = element?.side === column.side ? column.find(element.id) : undefined;
  return node && column.owner(node);
}

function pinnedIn(column: Column, other: Column, pinned: ElementRef | undefined): NodeId | undefined {
  const opposite = shapeNode(other, pinned);
  return opposite === undefined ? shapeNode(column, pinned) : other.partnersIn(column, opposite).at(0);
}

/** A scope with many boxes leaves out the nested ones, but not the way down to a pinned one. */
function withPinned({ outline }: Column, members: Member[], pinned: NodeId | undefined): Member[] {
  const path = pinned === undefined ? [] : outline.path(pinned).filter((it) => outline.isBox(it));
  const outermost = path.findIndex((box) => members.includes(box));
  return outermost < 0 ? members : [...new Set([...members, ...path.slice(outermost)])];
}

function membersOf(column: Column, anchor: NodeId, { scope, mode, filters = [] }: SceneQuery): Member[] {
  const { scopes, changes, outline } = column;
  if (scope.kind === 'neighbourhood' && outline.isBox(anchor)) {
    const boxes = neighbourhood(column, anchor, scope.depth, !filters.includes('uses'));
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

/** A neighbourhood has the nearest first already. Else folders come first, and then the best connected boxes. */
function byImportance(column: Column, members: readonly Member[], { scope, limit }: SceneQuery): Member[] {
  const { outline } = column;
  if (scope.kind === 'neighbourhood') return [...members];
  const isBox = (it: Member): it is NodeId => typeof it === 'number' && outline.isBox(it);
  const boxes = members.filter(isBox);
  const sizeOf = (folder: Member): number =>
    groupsOf(folder).reduce((sum, it) => sum + outline.boxesBelow(it), 0);
  const nestings = boxes.map((box) => ({ from: outline.parent(box), to: box }));
  return [
    ...members.filter((it) => !isBox(it)).sort((a, b) => sizeOf(b) - sizeOf(a)),
    ...(boxes.length > 0 ? byConnections(boxes, [...column.dependencies(), ...nestings], limit) : []),
  ];
}

/** The first members, and on top of them some that have changed, so that stepping does not reshuffle the cut. */
function limited(column: Column, all: Member[], { limit }: SceneQuery, pinned: NodeId | undefined): Member[] {
  const { changes, mode, view, outline } = column;
  const isAbsent = (it: Member): number =>
    Number(typeof it === 'number' && !view.model.hasNode(it, view.version));
  // The overlay can hold far more of other versions than of the chosen one.
  const members =
    mode === 'overlay' && all.length > limit ? all.toSorted((a, b) => isAbsent(a) - isAbsent(b)) : all;
  const hasChanged = (member: Member): boolean =>
    typeof member === 'number' && (changes!.of(member) !== undefined || !isEmpty(changes!.below(member)));
  const rest = members.slice(limit);
  const changed = changes && mode !== 'changes' ? rest.filter(hasChanged).slice(0, limit / 4) : [];
  const path = pinned === undefined ? [] : outline.path(pinned).filter((it) => members.includes(it));
  return [...new Set([...path.reverse(), ...members.slice(0, limit), ...changed])];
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
