import type { Shape, ShapeRow } from '../../core/view/protocol';
import type { Size } from './geometry';
import { badgesOf, widthOfBadges } from './marks';
import { linesOf, type Line } from './row-text';
import type { Ruler } from './ruler';

export const PADDING = 8;
export const ROW_HEIGHT = 17;
export const NOTE_HEIGHT = 14;
export const TITLE_HEIGHT = 17;
/** Of the tab on top of a folder. */
export const TAB_HEIGHT = 9;
/** Of the strip at the right of a box's head that has the chevron. */
export const CHEVRON_WIDTH = 12;
const WIDTH = { least: 60, folder: 112, expanded: 480, mostForTitle: 460 };
/** Rows leave room for one badge, so that a box keeps its size when it gets one. */
const GUTTER = 12;
const COMPARTMENTS = ['literal', 'field', 'operation'];

/** How much a box shows: the rows that the scene has, a few of them, or its name alone. */
export type Detail = 'full' | 'brief' | 'names';

/** How many rows each detail has room for, and how many with a mark if those are asked for. */
const ROWS: Readonly<Record<Detail, { plain: number; marked: number }>> = {
  full: { plain: Infinity, marked: Infinity },
  brief: { plain: 3, marked: 6 },
  names: { plain: 0, marked: 3 },
};

export interface FaceOptions {
  readonly detail: Detail;
  /** How wide rows may make a box. */
  readonly width: number;
  readonly expanded: boolean;
  /** Whether rows with a mark get room of their own. Otherwise they take that of others, and the box keeps its size. */
  readonly growsForMarks: boolean;
  /** Whether the stereotype is an object's type, which stays beside its name at any detail. */
  readonly isObject: boolean;
}

/** A strip of a shape below its head. */
export type Band = { readonly y: number; readonly height: number } & (
  | { readonly kind: 'row'; readonly row: ShapeRow; readonly lines: readonly Line[] }
  /** Shows or hides the rest of the rows, or opens what is inside. */
  | { readonly kind: 'more' | 'inside'; readonly text: string }
);

/** How a shape is set out. Its size is the least that it needs. */
export interface Face extends Size {
  readonly shape: Shape;
  /** The height of the head, which has these texts above, after and below the title. */
  readonly head: number;
  readonly stereotype?: string;
  readonly suffix: string;
  readonly notes: readonly string[];
  /** Whether the head has a chevron, which shows the rows that are left out. */
  readonly hasChevron: boolean;
  /** The width of the column of signs. */
  readonly signs: number;
  readonly bands: readonly Band[];
  /** Where the lines between compartments are. */
  readonly dividers: readonly number[];
}

export function faceOf(shape: Shape, options: FaceOptions, ruler: Ruler): Face {
  const { kind, title, origin } = shape;
  const { expanded, isObject } = options;
  const detail = expanded || kind === 'folder' ? 'full' : options.detail;
  const most = expanded ? WIDTH.expanded : options.width;
  const stereotype = shape.stereotype && detail !== 'names' ? `«${shape.stereotype}»` : undefined;
  const suffix = shape.stereotype && detail === 'names' && isObject ? ` : ${shape.stereotype}` : '';
  const notes = [...(detail === 'full' ? shape.notes : []), ...(origin ? [`from ${origin}`] : [])];
  const small = [...(stereotype ? [stereotype] : []), ...notes];
  const rows = rowsOf(shape, detail, options.growsForMarks);
  const hidden = shape.hiddenRows + shape.rows.length - rows.length;
  const inside = detail === 'full' ? shape.inside : undefined;
  const hidesMarks = detail === 'brief' && shape.rows.some((row) => isMarked(row) && !rows.includes(row));
  const hasMore = expanded || (hidden > 0 && (detail === 'full' || (hidesMarks && options.growsForMarks)));
  const hasChevron = !hasMore && (hidden > 0 || inside !== shape.inside);

  const signs = Math.max(
    0,
    ...rows.map(({ sign }) => (sign ? Math.max(10, ruler.width(sign, 'text')) + 3 : 0)),
  );
  const head = (kind === 'folder' ? TAB_HEIGHT : 0) + TITLE_HEIGHT + NOTE_HEIGHT * small.length + 9;
  const bands: Band[] = [];
  const dividers: number[] = [];
  let y = head - 3;
  const divide = (): void => {
    dividers.push(y + 3);
    y += 6;
  };
  const add = (band: Band): void => {
    bands.push(band);
    y += band.height;
  };
  rows.forEach((row, i) => {
    if (row.compartment !== rows[i - 1]?.compartment) divide();
    const lines = linesOf(row, (text) => ruler.width(text, 'text') <= most - 2 * PADDING - GUTTER - signs);
    add({ kind: 'row', row, lines, y, height: lines.length * ROW_HEIGHT });
  });
  if (hasMore) {
    if (rows.length === 0) divide();
    add({ kind: 'more', text: hidden > 0 ? `${hidden} more…` : 'Show fewer', y, height: ROW_HEIGHT });
  }
  if (inside) {
    if (kind === 'box') divide();
    add({ kind: 'inside', text: `${inside.summary} ›`, y, height: ROW_HEIGHT + (kind === 'folder' ? 4 : 0) });
  }

  const widths = bands.flatMap((band) => {
    if (band.kind !== 'row') return ruler.width(band.text, 'text');
    const gutter = Math.max(GUTTER, widthOfBadges(badgesOf(band.row), ruler) - 4);
    return band.lines.map((line) => signs + ruler.width(line.name + line.detail, 'text') + gutter);
  });
  const body = Math.min(
    most,
    Math.max(...widths, ...small.map((it) => ruler.width(it, 'text'))) + 2 * PADDING,
  );
  const name = Math.min(WIDTH.mostForTitle, ruler.width(title, 'title')) + ruler.width(suffix, 'text');
  const heading = name + 2 * PADDING + (hasChevron ? CHEVRON_WIDTH : 0);
  const width = Math.ceil(Math.max(kind === 'folder' ? WIDTH.folder : WIDTH.least, body, heading) / 4) * 4;
  return { shape, width, height: y + 3, head, stereotype, suffix, notes, hasChevron, signs, bands, dividers };
}

/** Those with a mark come first in the choice, and then the most telling. They are drawn by compartment. */
function rowsOf({ rows }: Shape, detail: Detail, growsForMarks: boolean): ShapeRow[] {
  const room = ROWS[detail];
  const marked = rows.filter(isMarked).slice(0, growsForMarks ? room.marked : room.plain);
  const plain = rows.filter((row) => !isMarked(row)).slice(0, Math.max(0, room.plain - marked.length));
  const chosen = new Set([...marked, ...plain]);
  return COMPARTMENTS.flatMap((it) => rows.filter((row) => row.compartment === it && chosen.has(row)));
}

function isMarked({ change, findings, untranslated }: ShapeRow): boolean {
  return change !== undefined || findings !== undefined || untranslated !== undefined;
}

/** The band at a point of a shape. The chevron counts as the band that shows more. */
export function bandAt(
  { bands, hasChevron, head }: Face,
  width: number,
  x: number,
  y: number,
): Band | undefined {
  if (hasChevron && y < head && x > width - CHEVRON_WIDTH - PADDING)
    return { kind: 'more', text: 'Show all rows', y: 0, height: head };
  return bands.find((band) => band.y <= y && y < band.y + band.height);
}
