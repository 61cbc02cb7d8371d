/** The changes between two versions as a diagram for a file: the boxes that have changed, and their direct neighbours. */
import type { History } from '../analysis/history';
import { isTestPath } from '../analysis/test-sources';
import { append } from '../lists';
import { figureOf, inCompartments } from '../notation/diagram';
import {
  aliases,
  type Connection,
  type TextBox,
  type TextDiagram,
  type TextRow,
} from '../notation/text/text-diagram';
import type { Version } from '../versions/graph';
import { withoutPrefix } from './clusters';
import { Column, testsIn } from './column';
import type { Link, Marks, Shape, ShapeRow, Side } from './data';
import { byConnections } from './dependencies';
import { neighbourhood } from './neighbourhood';
import { Drawing } from './shapes';

/** Beyond this many boxes nobody reads a diagram, and GitHub soon refuses to draw it. */
const MAX_CHANGED_BOXES = 40;
const MAX_BOXES = 60;
const MAX_ROWS = 12;

export interface ChangeDiagram extends TextDiagram {
  /** How many changed boxes are not drawn, because there are too many. */
  readonly omitted: number;
}

/** One side's changes, as the explorer sees them. */
export function changesColumn(
  history: History,
  side: Side,
  [before, after]: readonly [Version, Version],
  hidesTests: boolean,
): Column {
  return new Column(
    history,
    side,
    after,
    before,
    'marked',
    hidesTests ? testsIn(history, isTestPath) : undefined,
  );
}

export function changeDiagram(column: Column): ChangeDiagram {
  const { reading, notation } = column.view;
  const all = column.outline.sorted(column.changes!.boxes);
  const changed =
    all.length > MAX_CHANGED_BOXES
      ? byConnections(all, column.dependencies(), MAX_CHANGED_BOXES).slice(0, MAX_CHANGED_BOXES)
      : all;
  const around = all === changed ? changed.flatMap((box) => neighbourhood(column, box, 1, false)) : [];
  const boxes = [...new Set([...changed, ...around])].slice(0, MAX_BOXES);
  const keys = boxes.map((box) => column.keyOf(box));
  const drawing = new Drawing(column, boxes, [], { expanded: new Set(keys), pinned: new Set(), filters: [] });
  drawing.draw();

  const alias = aliases();
  const aliasOf = new Map(boxes.map((box, i) => [keys[i], alias(notation.name(box))]));
  const groups = new Map<string, TextBox[]>();
  for (const [i, shape] of drawing.shapes.entries()) {
    const { group } = figureOf(reading, notation, boxes[i], () => true);
    append(groups, withoutPrefix(group, drawing.prefix), boxOf(shape, aliasOf.get(shape.key)!));
  }
  const changedKeys = new Set(keys.slice(0, changed.length));
  const connections = drawing.links
    .filter(({ from, to }) => changedKeys.has(from) || changedKeys.has(to))
    .map((link) => connectionOf(link, aliasOf));
  return { flow: notation.flow, groups, connections, omitted: all.length - changed.length };
}

/** A neighbour has only its name, and a box that has stayed only the rows that have changed. */
function boxOf(shape: Shape, alias: string): TextBox {
  const { title, stereotype, abstract, change } = shape;
  const isWhole = change === 'added' || change === 'removed';
  const all = shape.rows.filter((row) => isWhole || row.change).map(rowOf);
  const rest: TextRow[] =
    all.length > MAX_ROWS + 1 ? [{ compartment: 'operation', name: `… ${all.length - MAX_ROWS} more` }] : [];
  const rows = [...(rest.length > 0 ? all.slice(0, MAX_ROWS) : all), ...rest];
  const marks = [stereotype, markOf(shape)].filter(Boolean);
  return {
    alias,
    title,
    stereotype: marks.join(', ') || undefined,
    abstract,
    change,
    rows: inCompartments(rows),
  };
}

function rowOf(row: ShapeRow): TextRow {
  const { sign, name, detail = '', style, change, before } = row;
  const compartment = row.compartment as TextRow['compartment'];
  const mark = markOf(row);
  const old = before?.detail ?? detail;
  const marks = [mark, before && before.sign !== sign && `was ${before.sign ?? ''}`].filter(Boolean);
  return {
    compartment,
    sign,
    style,
    change,
    name: mark ? `«${marks.join(', ')}» ${name}` : name,
    detail: old === detail ? detail : `${old} → ${detail.replace(/^: /, '')}`,
  };
}

function connectionOf(link: Link, aliasOf: ReadonlyMap<string, string>): Connection {
  const { multiplicity, change, opposite } = link;
  const mark = markOf(link);
  const names = [link.label, opposite?.label].filter(Boolean).join(' / ');
  return {
    from: aliasOf.get(link.from)!,
    to: aliasOf.get(link.to)!,
    kind: link.kind === 'dependency' ? 'reference' : link.kind,
    label: [mark && `«${mark}»`, names].filter(Boolean).join(' ') || undefined,
    multiplicity,
    change,
  };
}

/** The change in words, since colours alone do not reach every reader. */
function markOf({ change, origin }: Marks): string | undefined {
  return origin === undefined ? change : `from ${origin}`;
}
