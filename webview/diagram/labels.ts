import { boundsOf, distance, encloses, overlap, type Rect, type Route, type Size } from './geometry';

/** The distance between the places that are tried along a link, and how many of them are. */
const [STRIDE, TRIES] = [14, 16];
/** Keeps a label clear of its link's head. */
const HEAD = 7;
/** How many places further a label would rather be than on a line, and than outside the rest of the picture. */
const [ON_LINE, OUTSIDE] = [24, 8];

/** A label to be placed near the end of a route. */
export interface Label {
  readonly size: Size;
  readonly route: Route;
}

/**
 * Puts each label beside its link, as near to the link's head as it can be without lying on a line. One that would
 * cover a box or another label wherever it went gets no place.
 */
export function placeLabels(
  labels: readonly Label[],
  lines: readonly Rect[],
  boxes: readonly Rect[],
): (Rect | undefined)[] {
  const solids = [...boxes];
  const bounds = boundsOf([...boxes, ...lines]);
  return labels.map(({ size, route }) => {
    let best: { rect?: Rect; price: number } = { price: Infinity };
    for (const [order, rect] of spotsAlong(route, size).entries()) {
      if (order >= best.price) break;
      if (solids.some((solid) => overlap(rect, solid, 1))) continue;
      const price =
        order +
        (encloses(bounds, rect) ? 0 : OUTSIDE) +
        ON_LINE * lines.filter((line) => overlap(rect, line, 1)).length;
      if (price < best.price) best = { rect, price };
    }
    if (best.rect) solids.push(best.rect);
    return best.rect;
  });
}

/** On both sides of a route, from its head back. */
function spotsAlong(route: Route, { width, height }: Size): Rect[] {
  const spots: Rect[] = [];
  const add = (x: number, y: number): number => spots.push({ x, y, width, height });
  for (let i = route.length - 1; i > 0 && spots.length < 2 * TRIES; i--) {
    const [from, to] = [route[i], route[i - 1]];
    const isHead = i === route.length - 1;
    const [length, needed] = [distance(from, to), from.x === to.x ? height : width];
    const stride = Math.max(STRIDE, length / 6);
    for (let along = 3; along === 3 || along + needed <= length; along += stride) {
      const clear = isHead && along < 2 * HEAD ? HEAD : 3;
      if (from.x === to.x) {
        const y = to.y > from.y ? from.y + along : from.y - along - height;
        add(from.x + clear, y);
        add(from.x - clear - width, y);
      } else {
        const x = to.x > from.x ? from.x + along : from.x - along - width;
        add(x, from.y - clear + 1 - height);
        add(x, from.y + clear - 1);
      }
    }
  }
  return spots;
}
