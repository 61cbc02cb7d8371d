import { figureOf, inCompartments, type Figure } from '../notation/diagram';
import type { BoxLink, Row } from '../notation/notation';
import type { NodeId } from '../model/nodes';
import type { Version } from '../versions/graph';
import type { Column } from './column';
import type { Marks } from './data';
import type { SideView } from './side-view';

type Marked<Item> = Item & Pick<Marks, 'change' | 'was' | 'absent'>;

export type MarkedFigure = Marked<Omit<Figure<NodeId>, 'rows' | 'links'>> & {
  readonly rows: readonly Marked<Row<NodeId>>[];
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
  const { changes, mode } = column;
  const seen = ({ reading, notation }: SideView): Figure<NodeId> => figureOf(reading, notation, node, drawn);
  const at = (version: Version | undefined): Figure<NodeId> | undefined =>
    version !== undefined && column.view.model.hasNode(node, version) ? seen(column.at(version)) : undefined;
  const all = seen(column.view);
  const change = changes?.of(node);
  if (mode !== 'overlay' && !change && !all.links.some(({ to }) => changes?.of(to))) return all;

  const [now, before] = [at(column.version), at(column.base)];
  const mark = <Item extends { node?: NodeId }>(
    pair: Pair<Item>,
    text: (it: Item) => string,
  ): Marked<Item>[] => {
    const { item } = pair;
    if (mode === 'overlay') return [pair.now ? item : { ...item, absent: true }];
    if (!pair.now) return pair.before ? [{ ...item, change: 'removed' }] : [];
    if (!pair.before) return [{ ...item, change: 'added' }];
    if (text(pair.before) !== text(item)) return [{ ...item, change: 'changed', was: text(pair.before) }];
    return [item.node !== undefined && changes!.of(item.node) ? { ...item, change: 'changed' } : item];
  };
  const rows = paired(all.rows, now?.rows, before?.rows, rowKey);
  const links = paired(all.links, now?.links, before?.links, linkKey);
  const head = now ?? before ?? all;
  // The rows of a box that has come or gone say nothing new.
  const whole = change === 'added' || change === 'removed';
  return {
    ...head,
    change,
    was: before && before.title !== head.title ? before.title : undefined,
    absent: mode === 'overlay' && !now ? true : undefined,
    rows: whole ? head.rows : inCompartments(rows.flatMap((pair) => mark(pair, rowText))),
    links: links.flatMap((pair) => mark(pair, linkText)),
  };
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
