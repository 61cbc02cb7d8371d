import { distance, overlap, piecesOf, type Rect, type Route, type Size } from './geometry';

/** The distance between the places that are tried along a link, and how many of them are. */
const [STRIDE, TRIES] = [14, 16];
/** Keeps a label clear of its link's head. */
const HEAD = 7;

/** Puts each label beside its link, as near to the link's head as it can be without covering anything. */
export function placeLabels(
  sizes: ReadonlyMap<string, Size>,
  routes: ReadonlyMap<string, Route>,
  boxes: readonly Rect[],
): Map<string, Rect> {
  const solids = [...boxes];
  const lines = [...routes.values()].flatMap(piecesOf);
  const places = new Map<string, Rect>();
  for (const [key, size] of sizes) {
    let best = { rect: { ...routes.get(key)!.at(-1)!, ...size }, price: Infinity };
    for (const [order, rect] of spotsAlong(routes.get(key)!, size).entries()) {
      let price = order;
      if (price >= best.price) break;
      for (const solid of solids) if (overlap(rect, solid, 1)) price += 200;
      if (price < best.price) for (const line of lines) if (overlap(rect, line, 1)) price += 24;
      if (price < best.price) best = { rect, price };
    }
    places.set(key, best.rect);
    solids.push(best.rect);
  }
  return places;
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
