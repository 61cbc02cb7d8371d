import type { Shape, ShapeRow } from '../../core/view/protocol';
import type { Size } from './geometry';
import { badgesOf, widthOfBadges } from './marks';
import type { Ruler } from './ruler';

export const PADDING = 8;
export const ROW_HEIGHT = 17;
export const NOTE_HEIGHT = 13;
export const TITLE_HEIGHT = 17;
/** Of the tab on top of a folder. */
export const TAB_HEIGHT = 9;
/** A box may be wider where its side is the only one on show, and wider still once it is expanded. */
const WIDTH = { least: 100, most: 220, alone: 300, expanded: 480, mostForTitle: 320 };
/** Rows leave room for one badge, so that a box keeps its size when it gets one. */
const GUTTER = 12;

/** A strip of a shape below its head. */
export type Band = { readonly y: number } & (
  | { readonly kind: 'row'; readonly row: ShapeRow; readonly text: string }
  /** Shows or hides the rest of the rows, or opens what is inside. */
  | { readonly kind: 'more' | 'inside'; readonly text: string }
);

/** How a shape is set out. Its size is the least that it needs. */
export interface Face extends Size {
  readonly shape: Shape;
  readonly head: number;
  /** The width of the column of signs. */
  readonly signs: number;
  readonly bands: readonly Band[];
  /** Where the lines between compartments are. */
  readonly dividers: readonly number[];
}

export function faceOf(
  shape: Shape,
  { expanded, alone }: { expanded: boolean; alone: boolean },
  ruler: Ruler,
): Face {
  const most = expanded ? WIDTH.expanded : alone ? WIDTH.alone : WIDTH.most;
  const { kind, title, stereotype, notes, rows, hiddenRows, inside } = shape;
  const small = [...(stereotype ? [`«${stereotype}»`] : []), ...notes];
  const head = (kind === 'folder' ? TAB_HEIGHT : 0) + TITLE_HEIGHT + NOTE_HEIGHT * small.length + 11;
  const bands: Band[] = [];
  const dividers: number[] = [];
  let y = head - 3;
  const divide = (): void => {
    dividers.push(y + 3);
    y += 6;
  };
  rows.forEach((row, i) => {
    if (row.compartment !== rows[i - 1]?.compartment) divide();
    bands.push({ kind: 'row', row, text: rowText(row, most, ruler), y });
    y += ROW_HEIGHT;
  });
  if (hiddenRows > 0 || expanded) {
    if (rows.length === 0) divide();
    bands.push({ kind: 'more', text: hiddenRows > 0 ? `${hiddenRows} more…` : 'Show fewer', y });
    y += ROW_HEIGHT;
  }
  if (inside) {
    if (kind === 'box') divide();
    bands.push({ kind: 'inside', text: `${inside.summary} ›`, y });
    y += ROW_HEIGHT + (kind === 'folder' ? 4 : 0);
  }

  const signs = Math.max(
    0,
    ...rows.map(({ sign }) => (sign ? Math.max(10, ruler.width(sign, 'row')) + 3 : 0)),
  );
  const widths = bands.map((band) => {
    if (band.kind !== 'row') return ruler.width(band.text, 'label');
    const badges = widthOfBadges(badgesOf(band.row), ruler) - 4;
    return signs + ruler.width(band.text, 'row') + Math.max(GUTTER, badges);
  });
  const body = Math.min(
    most,
    Math.max(...widths, ...small.map((text) => ruler.width(text, 'small'))) + 2 * PADDING,
  );
  const heading = Math.min(WIDTH.mostForTitle, ruler.width(title, 'title') + 3 * PADDING);
  const width = Math.ceil(Math.max(WIDTH.least, body, heading) / 10) * 10;
  return { shape, width, height: y + 3, head, signs, bands, dividers };
}

/** A row's name and detail. Parameters that would push the result out of the box are left out. */
function rowText({ name, detail = '' }: ShapeRow, width: number, ruler: Ruler): string {
  const fits = ruler.width(name + detail, 'row') <= width - 2 * (PADDING + GUTTER) - 1;
  return name + (fits ? detail : detail.replace(/^\(.+\)/s, '(…)'));
}

/** The band at a height within a shape. */
export function bandAt({ bands }: Face, y: number): Band | undefined {
  return bands.find((band) => band.y <= y && y < band.y + ROW_HEIGHT);
}
