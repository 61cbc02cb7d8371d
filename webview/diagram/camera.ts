import type { Framing, Viewport } from './arrangement';
import { centreOf, clamp, encloses, type Point, type Rect, type Size } from './geometry';

export const ZOOM = { least: 0.04, most: 3 };

const MARGIN = 12;
/** A small picture is not blown up beyond this. */
const LARGEST_FIT = 1.1;
/** The smallest text of a picture has 12 pixels, and is not to have less than 11 unless the user zooms out. */
const READABLE = 0.92;

export const FIRST_VIEWPORT: Viewport = { zoom: 1, pan: { x: 0, y: 0 } };

/** From `mid` titles are enlarged to stay readable, and from `far` nothing else is drawn in a shape. */
export type Distance = 'near' | 'mid' | 'far';

export function distanceOf({ zoom }: Viewport): Distance {
  return zoom >= 0.66 ? 'near' : zoom >= 0.3 ? 'mid' : 'far';
}

/** The part of a picture that a window shows. */
export function seen({ zoom, pan }: Viewport, { width, height }: Size): Rect {
  return { x: -pan.x / zoom, y: -pan.y / zoom, width: width / zoom, height: height / zoom };
}

export function onScreen({ zoom, pan }: Viewport, { x, y }: Point): Point {
  return { x: x * zoom + pan.x, y: y * zoom + pan.y };
}

/** How large a picture can be, if a window is to show all of it readably. */
export function roomIn({ width, height }: Size): Size {
  return { width: (width - 2 * MARGIN) / READABLE, height: (height - 2 * MARGIN) / READABLE };
}

/** Where the whole picture could not be read, `readable` shows its top. */
export function fitting(bounds: Rect, window: Size, fitted: Framing): Viewport {
  const room = (measure: keyof Size): number => (window[measure] - 2 * MARGIN) / Math.max(1, bounds[measure]);
  const least = fitted === 'whole' ? ZOOM.least : READABLE;
  const zoom = clamp(Math.min(room('width'), room('height')), least, LARGEST_FIT);
  const y = bounds.y + Math.min(bounds.height, (window.height - 2 * MARGIN) / zoom) / 2;
  return { ...centred({ x: centreOf(bounds).x, y }, zoom, window), fitted };
}

export function zoomed(viewport: Viewport, factor: number, window: Size): Viewport {
  return centred(
    centreOf(seen(viewport, window)),
    clamp(viewport.zoom * factor, ZOOM.least, ZOOM.most),
    window,
  );
}

/** The same viewport if it shows a rectangle, and else one that has it in the middle. */
export function showing(viewport: Viewport, rect: Rect, window: Size, readably: boolean): Viewport {
  const zoom = readably && viewport.zoom < READABLE ? READABLE : viewport.zoom;
  const stays = zoom === viewport.zoom && encloses(seen(viewport, window), rect);
  return stays ? viewport : centred(centreOf(rect), zoom, window);
}

function centred({ x, y }: Point, zoom: number, { width, height }: Size): Viewport {
  return { zoom, pan: { x: Math.round(width / 2 - x * zoom), y: Math.round(height / 2 - y * zoom) } };
}
