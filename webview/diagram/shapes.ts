import type { Link, Shape } from '../../core/view/protocol';
import { classes, svg } from '../dom';
import {
  CHEVRON_WIDTH,
  NOTE_HEIGHT,
  PADDING,
  ROW_HEIGHT,
  TAB_HEIGHT,
  TITLE_HEIGHT,
  type Band,
  type Face,
} from './face';
import { centreOf, type Rect, type Size } from './geometry';
import { BADGE_HEIGHT, badgesOf, drawBadges, markClasses, widthOfBadges } from './marks';
import { oneLine, type Ruler } from './ruler';

const LABEL = { height: 15, mostWidth: 180 };
/** How far the badges of a shape stick out at its top, so that they keep clear of its title. */
const BADGE_RISE = 10;
/** The largest sizes of the titles that take the place of the head, and from afar of the whole shape. */
const LARGE_TITLES = { mid: 21, far: 40 };

/** Draws a box or folder with its top left corner at the origin. */
export function drawShape(face: Face, size: Size, ruler: Ruler): SVGElement {
  const { shape, head, dividers, bands } = face;
  const { width, height } = size;
  const isFolder = shape.kind === 'folder';
  const top = isFolder ? TAB_HEIGHT : 0;
  const frame = isFolder
    ? `M0 ${top}V0h${Math.min(44, width / 2)}v${top}H0V${height}H${width}V${top}z`
    : `M0 0H${width}V${height}H0z`;
  return svg(
    'g',
    {
      class: classes('shape', shape.kind, shape.abstract && 'abstract', markClasses(shape)),
      'data-key': shape.key,
      'data-id': shape.id,
    },
    svg('path', { class: 'ground', d: frame }),
    !isFolder && svg('rect', { class: 'head', width, height: dividers.length > 0 ? head : height }),
    svg(
      'g',
      { class: 'heading' },
      ...drawHead(face, width, top + 4 + (bands.length > 0 ? 0 : (height - face.height) / 2), ruler),
    ),
    svg(
      'g',
      { class: 'fine' },
      ...dividers.map((y) => svg('path', { class: 'divider', d: `M0 ${y}H${width}` })),
      ...bands.map((band) => drawBand(band, face, width, ruler)),
    ),
    drawLargeTitle(
      'mid',
      shape.title,
      { x: 0, y: top, width, height: (bands.length > 0 ? head : height) - top },
      ruler,
    ),
    drawLargeTitle('far', shape.title, { x: 0, y: top, width, height: height - top }, ruler),
    svg('path', { class: 'frame', d: frame }),
    svg('g', { class: 'badges' }, ...drawBadges(badgesOf(shape), ruler, width + 4, top - BADGE_RISE)),
  );
}

function drawHead(face: Face, width: number, top: number, ruler: Ruler): SVGElement[] {
  const { shape, stereotype, suffix, notes, hasChevron } = face;
  const titleTop = top + (stereotype ? NOTE_HEIGHT : 0);
  const small = (text: string, y: number, keep: 'start' | 'end'): SVGElement =>
    svg(
      'text',
      { class: 'note', x: width / 2, y: y + 11 },
      ruler.clipped(text, 'text', width - 2 * PADDING, keep),
    );
  const free = width - (hasChevron ? CHEVRON_WIDTH : 0);
  const room = free - 2 * PADDING - ruler.width(suffix, 'text');
  const name = ruler.clipped(shape.title, 'title', room, shape.kind === 'folder' ? 'end' : 'start');
  return [
    ...(stereotype ? [small(stereotype, top, 'start')] : []),
    svg(
      'text',
      { class: 'title', x: free / 2, y: titleTop + 13 },
      name,
      suffix !== '' && svg('tspan', { class: 'detail' }, oneLine(suffix)),
    ),
    ...(hasChevron ? [svg('path', { class: 'chevron', d: `M${free - 3} ${titleTop + 8}l4 4l4 -4` })] : []),
    ...notes.map((note, i) =>
      small(note, titleTop + TITLE_HEIGHT + i * NOTE_HEIGHT, note.includes(' ') ? 'start' : 'end'),
    ),
  ];
}

function drawLargeTitle(distance: 'mid' | 'far', title: string, room: Rect, ruler: Ruler): SVGElement {
  const text = oneLine(title);
  const size = Math.min(
    LARGE_TITLES[distance],
    room.height * 0.75,
    (13 * (room.width - 1.5 * PADDING)) / ruler.width(text, 'title'),
  );
  const { x, y } = centreOf(room);
  return svg(
    'text',
    { class: distance, x, y: Math.round(y + size * 0.36), 'font-size': size.toFixed(1) },
    text,
  );
}

function drawBand(band: Band, face: Face, width: number, ruler: Ruler): SVGElement {
  if (band.kind === 'row') return drawRow(band, face.signs, width, ruler);
  const x = face.shape.kind === 'folder' ? width / 2 : PADDING;
  return svg('text', { class: classes('action', band.kind), x, y: band.y + 12 }, band.text);
}

function drawRow(
  { row, lines, y: top, height }: Extract<Band, { kind: 'row' }>,
  signs: number,
  width: number,
  ruler: Ruler,
): SVGElement {
  const badges = badgesOf(row);
  const x = PADDING + (row.compartment === 'literal' && !row.sign ? 0 : signs);
  const room = width - x - Math.max(PADDING, widthOfBadges(badges, ruler) + 4);
  const y = top + 13;
  return svg(
    'g',
    { class: classes('row', row.style, markClasses(row)), 'data-id': row.id },
    svg('rect', { x: 1, y: top, width: width - 2, height }),
    row.sign && svg('text', { class: 'sign', x: PADDING + (signs - 3) / 2, y }, row.sign),
    ...lines.map(({ name, detail }, i) => {
      const text = ruler.clipped(name + detail, 'text', room);
      const split = oneLine(name).length;
      return svg(
        'text',
        { class: 'words', x, y: y + i * ROW_HEIGHT },
        text.slice(0, split),
        svg('tspan', { class: 'detail' }, text.slice(split)),
      );
    }),
    ...drawBadges(badges, ruler, width - 3, top + 1),
  );
}

/** What the badges on a shape's corner cover, even when they are enlarged. */
export function badgesRect(shape: Shape, { x, y, width }: Rect, ruler: Ruler): Rect | undefined {
  const covered = 1.6 * widthOfBadges(badgesOf(shape), ruler);
  return covered > 0
    ? { x: x + width + 4 - covered, y: y - BADGE_HEIGHT, width: covered, height: BADGE_HEIGHT }
    : undefined;
}

/** The size of a link's label, if it has anything to say. */
export function labelSize(link: Link, ruler: Ruler): Size | undefined {
  const text = labelText(link, ruler).join('');
  const width = (text ? ruler.width(text, 'text') + 2 : 0) + widthOfBadges(badgesOf(link), ruler);
  return width > 0 ? { width, height: LABEL.height } : undefined;
}

export function drawLabel(link: Link, { x, y, width }: Rect, ruler: Ruler): SVGElement {
  const [name, multiplicity] = labelText(link, ruler);
  return svg(
    'g',
    { class: classes('label', markClasses(link)), 'data-id': link.id },
    svg('text', { x: x + 1, y: y + 12 }, name, svg('tspan', { class: 'detail' }, multiplicity)),
    ...drawBadges(badgesOf(link), ruler, x + width, y),
  );
}

function labelText({ label = '', multiplicity, origin }: Link, ruler: Ruler): [string, string] {
  const detail = [multiplicity, origin && ruler.clipped(`from ${origin}`, 'text', LABEL.mostWidth)].filter(
    Boolean,
  );
  return [ruler.clipped(label, 'text', LABEL.mostWidth), detail.map((it) => ` ${it}`).join('')];
}
