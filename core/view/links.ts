/** Turns the links of boxes into the lines of a scene. */
import type { NodeId } from '../model/nodes';
import type { BoxLink } from '../notation/notation';
import type { Column } from './column';
import type { Link } from './data';
import type { Marked, MarkedFigure } from './figures';
import type { Marker } from './marker';
import { signatureUses } from './signature-uses';

/** Two references that are each other's opposites become one line with two ends, unless their marks differ. */
export function linksOf(column: Column, figures: readonly MarkedFigure[], marker: Marker): Link[] {
  const { view, side } = column;
  const lineOf = (box: NodeId, link: Marked<BoxLink<NodeId>>): Link => {
    const { kind, label, multiplicity, change, was, origin, absent } = link;
    const [id, from, to] = [link.node && view.id(link.node), column.keyOf(box), column.keyOf(link.to)];
    const key = JSON.stringify([from, id, link.reference, to]);
    return {
      ...marker.ofLink(box, link),
      key,
      side,
      id,
      from,
      to,
      kind,
      label,
      multiplicity,
      change,
      was,
      origin,
      absent,
    };
  };
  const all = figures.flatMap(({ node, links }) =>
    links.map((link) => ({ node: link.node, line: lineOf(node, link) })),
  );
  const byNode = new Map(all.map(({ node, line }) => [node, line]));
  const oppositeOf = (node: NodeId | undefined): NodeId | undefined =>
    node && view.reading.targets(node, 'eOpposite').at(0);
  return all.flatMap(({ node, line }) => {
    const other = oppositeOf(node);
    const back = other && other !== node && oppositeOf(other) === node ? byNode.get(other) : undefined;
    if (!back || back.from !== line.to || back.to !== line.from || marksOf(back) !== marksOf(line))
      return [line];
    const [contains, isContained] = [line, back].map(({ kind }) => kind === 'composition');
    if (contains === isContained ? back.key < line.key : isContained) return [];
    return [{ ...line, opposite: { id: back.id, label: back.label, multiplicity: back.multiplicity } }];
  });
}

function marksOf({ change, was, untranslated, findings, versions, absent }: Link): string {
  return JSON.stringify([change, was, untranslated, findings, versions, absent]);
}

/** A dashed arrow to a box from each one that uses it in signatures, is drawn, and has no other link to it. */
export function usesOf(
  column: Column,
  used: NodeId,
  drawn: ReadonlySet<NodeId>,
  links: readonly Link[],
): Link[] {
  const to = column.keyOf(used);
  return [...signatureUses(column, used)].flatMap(([user, operations]): Link[] => {
    const from = column.keyOf(user);
    if (!drawn.has(user) || links.some((it) => it.from === from && it.to === to)) return [];
    const examples = [`Used by ${[...new Set(operations)].join(', ')}`];
    return [{ key: JSON.stringify([from, to]), side: column.side, from, to, kind: 'dependency', examples }];
  });
}
