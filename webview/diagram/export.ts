/** A pane's whole picture as a file, in the colours of the theme. */
import { svg } from '../dom';
import { colourOf, lookOf, toneOf, type LinkLook } from './edges';
import type { Point } from './geometry';
import type { Picture, PlacedLink } from './picture';
import type { Sheet } from './sheet';

const MARGIN = 20;
const PNG = { scale: 2, mostPixels: 64_000_000, longestSide: 16_000 };
/** The properties that are carried over, each with the value that need not be written. */
const STYLES = {
  all: { opacity: '1' },
  painted: {
    fill: '',
    'fill-opacity': '1',
    stroke: 'none',
    'stroke-width': '1px',
    'stroke-dasharray': 'none',
  },
  text: {
    'font-size': '',
    'font-weight': '400',
    'font-style': 'normal',
    'text-anchor': 'start',
    'text-decoration-line': 'none',
    'paint-order': 'normal',
  },
};
/** The outlines of the ends of links, with the tip at the origin and the link coming from the left. */
const ENDS: Readonly<Record<Exclude<LinkLook['head' | 'tail'], 'none'>, string>> = {
  triangle: 'M0 0L-13 -7V7z',
  vee: 'M0 0L-9 -4.5L-5 0L-9 4.5z',
  diamond: 'M0 0L-6 -4.5L-12 0L-6 4.5z',
  circle: 'M0 0a4.5 4.5 0 1 0 -9 0a4.5 4.5 0 1 0 9 0',
};

export interface Image {
  readonly text: string;
  readonly width: number;
  readonly height: number;
}

export function svgOf({ links, bounds }: Picture, sheet: Sheet): Image {
  const [x, y] = [bounds.x - MARGIN, bounds.y - MARGIN];
  const [width, height] = [Math.ceil(bounds.width + 2 * MARGIN), Math.ceil(bounds.height + 2 * MARGIN)];
  const root = svg(
    'svg',
    {
      width,
      height,
      viewBox: `${x} ${y} ${width} ${height}`,
      'font-family': getComputedStyle(document.body).fontFamily,
    },
    svg('rect', { x, y, width, height, fill: colourOf('paper') }),
    ...links.map(drawLink),
    ...styledCopies(sheet),
  );
  return { text: `${new XMLSerializer().serializeToString(root)}\n`, width, height };
}

/** In base 64. */
export async function pngOf({ text, width, height }: Image): Promise<string> {
  const image = document.createElement('img');
  image.src = `data:image/svg+xml,${encodeURIComponent(text)}`;
  await image.decode();
  const scale = Math.min(
    PNG.scale,
    Math.sqrt(PNG.mostPixels / (width * height)),
    PNG.longestSide / Math.max(width, height),
  );
  const canvas = document.createElement('canvas');
  [canvas.width, canvas.height] = [Math.round(width * scale), Math.round(height * scale)];
  canvas.getContext('2d')!.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.toDataURL('image/png').split(',')[1];
}

/** The shapes and labels as they look from near and unselected, with the style sheet turned into attributes. */
function styledCopies({ element, shapes, labels }: Sheet): Element[] {
  const copies = [shapes, labels].map((layer) => layer.cloneNode(true) as Element);
  const stage = svg('svg', { class: 'sheet' }, ...copies);
  for (const part of stage.querySelectorAll('.mid, .far, .chevron')) part.remove();
  // Nothing in a file can be clicked. What a box leaves out is an ellipsis, as in UML.
  for (const action of stage.querySelectorAll('.action')) {
    const text = action.textContent;
    action.classList.add('inert');
    action.textContent = action.classList.contains('inside')
      ? text.replace(/ ›$/, '')
      : text.endsWith('…')
        ? '…'
        : '';
  }
  const parts = [...stage.querySelectorAll('*')];
  for (const { classList } of parts) classList.remove('selected', 'counterpart', 'fresh');
  element.after(stage);
  const styles = parts.map(attributesOf);
  stage.remove();
  parts.forEach((part, i) => {
    for (const name of ['class', 'data-id', 'data-key']) part.removeAttribute(name);
    for (const [name, value] of styles[i]) part.setAttribute(name, value);
  });
  return copies;
}

function attributesOf(part: Element): [string, string][] {
  const style = getComputedStyle(part);
  const usual = {
    ...STYLES.all,
    ...(!(part instanceof SVGGElement) && STYLES.painted),
    ...(part instanceof SVGTextContentElement && STYLES.text),
  };
  return Object.entries(usual).flatMap(([name, plain]): [string, string][] => {
    const value = style.getPropertyValue(name);
    return value === plain ? [] : [[name.replace('-line', ''), portable(value)]];
  });
}

/** Mixed colours come as `color(srgb …)`, which only browsers read. */
function portable(value: string): string {
  const [, ...shares] = /^color\(srgb (\S+) (\S+) ([^\s)]+)/.exec(value) ?? [];
  return shares.length > 0
    ? `rgb(${shares.map((share) => Math.round(255 * Number(share))).join(', ')})`
    : value;
}

function drawLink({ link, route }: PlacedLink): SVGElement {
  const { dashed, head, tail } = lookOf(link);
  const colour = colourOf(toneOf(link));
  const end = (kind: LinkLook['head' | 'tail'], tip: Point, from: Point): SVGElement | undefined => {
    if (kind === 'none') return undefined;
    const angle = Math.round((Math.atan2(tip.y - from.y, tip.x - from.x) * 180) / Math.PI);
    const fill = kind === 'triangle' || kind === 'circle' ? colourOf('paper') : colour;
    return svg('path', { d: ENDS[kind], fill, transform: `translate(${tip.x} ${tip.y}) rotate(${angle})` });
  };
  return svg(
    'g',
    { stroke: colour, 'stroke-width': 1.2, opacity: link.absent ? 0.4 : undefined },
    svg('polyline', {
      points: route.map(({ x, y }) => `${x},${y}`).join(' '),
      fill: 'none',
      'stroke-dasharray': link.change === 'removed' ? '2 3' : dashed ? '6 4' : undefined,
    }),
    end(tail, route[0], route[1]),
    end(head, route.at(-1)!, route.at(-2)!),
  );
}
