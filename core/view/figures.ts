import { figureOf, inCompartments, type Figure } from '../notation/diagram';
import type { BoxLink, Row } from '../notation/notation';
import type { NodeId } from '../model/nodes';
import type { Column } from './column';
import type { Marks, ShapeRow } from './data';
import type { SideView } from './side-view';

export type Marked<Item> = Item & Pick<Marks, 'change' | 'was' | 'origin' | 'absent'>;

export type MarkedFigure = Marked<Omit<Figure<NodeId>, 'rows' | 'links'>> & {
  readonly rows: readonly (Marked<Row<NodeId>> & Pick<ShapeRow, 'before'>)[];
  readonly links: readonly Marked<BoxLink<NodeId>>[];
};

/** The same item as the version and the base have it. */
interface Pair<Item> {
  readonly item: Item;
  readonly now?: Item;
  readonly before?: Item;
}

/** A box as the version has it, together with the rows and links that only the base or other versions have. */
export function markedFigure(
  column: Column,
  node: NodeId,
  drawn: (link: BoxLink<NodeId>) => boolean,
): MarkedFigure {
  const { changes, comparison, mode, version, base, view } = column;
  const change = changes?.of(node);
  const all = figureIn(column, view, node, drawn);
  if (mode !== 'overlay' && !change && !all.links.some(({ to }) => changes?.of(to))) return all;

  const former = comparison?.predecessor(node) ?? node;
  const now = view.model.hasNode(node, version)
    ? figureIn(column, column.at(version), node, drawn)
    : undefined;
  const before =
    base !== undefined && view.model.hasNode(former, base)
      ? figureIn(column, column.at(base), former, drawn)
      : undefined;
  const mark = <Item extends { node?: NodeId }>(
    pair: Pair<Item>,
    text: (it: Item) => string,
  ): Marked<Item>[] => {
    const { item } = pair;
    if (mode === 'overlay') return [pair.now ? item : { ...item, absent: true }];
    const origin = item.node && comparison!.origins.get(item.node);
    // What has moved from one box to another is drawn only where it is now.
    if (!pair.now)
      return pair.before && (!item.node || column.owner(item.node) === node)
        ? [{ ...item, change: 'removed' }]
        : [];
    if (!pair.before) return [origin ? { ...item, change: 'changed', origin } : { ...item, change: 'added' }];
    if (text(pair.before) !== text(item))
      return [{ ...item, change: 'changed', was: text(pair.before), origin }];
    return [item.node !== undefined && changes!.of(item.node) ? { ...item, change: 'changed' } : item];
  };
  const rows = paired(all.rows, now?.rows, before?.rows, rowKey).flatMap((pair) =>
    mark(pair, rowText).map((row) =>
      row.was === undefined
        ? row
        : { ...row, before: { sign: pair.before!.sign, detail: pair.before!.detail } },
    ),
  );
  const head = now ?? before ?? all;
  // The rows of a box that has come or gone say nothing new, unless they are from elsewhere.
  const whole = change === 'added' || change === 'removed';
  return {
    ...head,
    change,
    was: before && before.title !== head.title ? before.title : undefined,
    origin: comparison?.origins.get(node),
    absent: mode === 'overlay' && !now ? true : undefined,
    rows: inCompartments(
      whole ? rows.map((row) => (row.origin ? row : { ...row, change: undefined })) : rows,
    ),
    links: paired(all.links, now?.links, before?.links, linkKey).flatMap((pair) => mark(pair, linkText)),
  };
}

/** A box as one view sees it, with the nodes that are drawn in place of those that have another id now. */
function figureIn(
  column: Column,
  { reading, notation }: SideView,
  node: NodeId,
  drawn: (link: BoxLink<NodeId>) => boolean,
): Figure<NodeId> {
  const current = <Item extends { node?: NodeId }>(item: Item): Item =>
    item.node === undefined ? item : { ...item, node: column.successor(item.node) };
  const currentLink = (link: BoxLink<NodeId>): BoxLink<NodeId> => ({
    ...current(link),
    to: column.successor(link.to),
  });
  const figure = figureOf(reading, notation, node, (link) => drawn(currentLink(link)));
  // Where only changes are shown, the rows are the complete list of them.
  const repeated = column.mode === 'changes' ? figure.links.flatMap(({ fallback }) => fallback ?? []) : [];
  return {
    ...figure,
    node: column.successor(node),
    rows: distinct([...figure.rows, ...repeated].map(current), rowKey),
    links: distinct(figure.links.map(currentLink), linkKey),
  };
}

function distinct<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[] {
  return [...new Map(items.map((it) => [keyOf(it), it])).values()];
}

/** In the order of `all`, which has the items of both in their places. */
function paired<Item>(
  all: readonly Item[],
  now: readonly Item[] = [],
  before: readonly Item[] = [],
  keyOf: (item: Item) => string,
): Pair<Item>[] {
  const [every, is, was] = [all, now, before].map((items) => new Map(items.map((it) => [keyOf(it), it])));
  return [...new Set([...every.keys(), ...is.keys(), ...was.keys()])].map((key) => ({
    item: (is.get(key) ?? was.get(key) ?? every.get(key))!,
    now: is.get(key),
    before: was.get(key),
  }));
}

function rowKey({ node, feature, name }: Row<NodeId>): string {
  return node === undefined ? `.${feature ?? name}` : `${node} ${feature ?? ''}`;
}

function linkKey({ node, reference, to }: BoxLink<NodeId>): string {
  return `${node} ${reference} ${to}`;
}

function rowText({ sign, name, detail = '' }: Row<NodeId>): string {
  return `${sign ? `${sign} ` : ''}${name}${detail}`;
}

function linkText({ kind, label, multiplicity }: BoxLink<NodeId>): string {
  return [kind, label, multiplicity].filter(Boolean).join(' ');
}
