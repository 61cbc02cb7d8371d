/** Routes single links among boxes that stay where they are, which a layout cannot do. */
import { centreOf, clamp, distance, overlap, piecesOf, straightened } from './geometry';
import type { Point, Rect, Route } from './geometry';

/** How far a link runs straight from its box, which leaves room for its head. */
const STUB = 20;
const CLEARANCE = 6;
const CHANNELS = 7;
/** Prices, in pixels of length. */
const PRICE = { bend: 40, box: 3000, graze: 500, shared: 250, crossing: 25, side: 200 };

/** A straight piece of a link that is already routed. */
export interface Piece extends Rect {
  readonly trunk?: string;
}

type Border = 'top' | 'bottom' | 'left' | 'right';

export interface Ends {
  readonly from: Rect;
  readonly to: Rect;
  /** Links with the same trunk may run together. */
  readonly trunk?: string;
  /** Where it had best leave and arrive. */
  readonly borders?: readonly [Border, Border];
}

interface Port {
  readonly point: Point;
  readonly stub: Point;
  readonly price: number;
}

/** Makes an earlier route fit its boxes again by moving its ends along their pieces, if that can be done. */
export function refitted(route: Route, { from, to }: Ends, boxes: readonly Rect[]): Route | undefined {
  const start = docked(route[0], route[1], from, route.length > 2);
  const end = docked(route.at(-1)!, route.at(-2)!, to, route.length > 2);
  if (!start || !end) return undefined;
  const fitted = [start, ...route.slice(1, -1), end];
  const meets = (piece: Rect, box: Rect): boolean =>
    overlap(piece, box, box === from || box === to ? 0 : CLEARANCE / 2);
  return piecesOf(fitted).some((piece) => boxes.some((box) => meets(piece, box))) ? undefined : fitted;
}

function docked(end: Point, next: Point, box: Rect, turns: boolean): Point | undefined {
  const [along, across, length, breadth] =
    end.x === next.x
      ? (['y', 'x', box.height, box.width] as const)
      : (['x', 'y', box.width, box.height] as const);
  const direction = Math.sign(next[along] - end[along]);
  const border = box[along] + (direction > 0 ? length : 0);
  const hitsBox = end[across] >= box[across] + 2 && end[across] <= box[across] + breadth - 2;
  return hitsBox && (!turns || (next[along] - border) * direction >= 8)
    ? { ...end, [along]: border }
    : undefined;
}

/** The cheapest route with at most four bends. */
export function routed(ends: Ends, boxes: readonly Rect[], taken: readonly Piece[]): Route {
  const { from, to, trunk, borders } = ends;
  const pairs = portsOf(from, to, borders?.[0], trunk !== undefined)
    .flatMap((a) => portsOf(to, from, borders?.[1], trunk !== undefined).map((b) => ({ a, b })))
    .filter(({ a, b }) => from !== to || distance(a.point, b.point) >= STUB)
    .map(({ a, b }) => ({ a, b, least: distance(a.point, b.point) + a.price + b.price }))
    .sort((p, q) => p.least - q.least);
  const [columns, rows] = [channels(ends, boxes, 'x', 'width'), channels(ends, boxes, 'y', 'height')];
  let best = { route: [centreOf(from), centreOf(to)] as Route, price: Infinity };
  for (const { a, b, least } of pairs) {
    if (least >= best.price) break;
    const [p, q] = [a.stub, b.stub];
    const ways = [
      ...[Math.round((p.y + q.y) / 2), p.y, q.y, ...rows].map((y) => [
        { x: p.x, y },
        { x: q.x, y },
      ]),
      ...[Math.round((p.x + q.x) / 2), p.x, q.x, ...columns].map((x) => [
        { x, y: p.y },
        { x, y: q.y },
      ]),
    ];
    for (const way of ways) {
      const corners = [a.point, p, ...way, q, b.point];
      const length = corners.slice(1).reduce((sum, point, i) => sum + distance(point, corners[i]), 0);
      if (length + a.price + b.price >= best.price) continue;
      const route = straightened(corners);
      const plain = length + a.price + b.price + PRICE.bend * (route.length - 2);
      const price = plain + hindrance(route, length, ends, boxes, taken, best.price - plain);
      if (price < best.price) best = { route, price };
    }
  }
  return best.route;
}

/** What a route costs in what it runs into. Counting stops once that is over the budget. */
function hindrance(
  route: Route,
  length: number,
  { from, to, trunk }: Ends,
  boxes: readonly Rect[],
  taken: readonly Piece[],
  budget: number,
): number {
  const pieces = piecesOf(route);
  // A route that has got shorter by being straightened turns back on itself.
  if (budget <= 0 || pieces.reduce((sum, it) => sum + it.width + it.height, 0) < length - 1) return Infinity;
  let price = 0;
  pieces.forEach((piece, i) => {
    const touches = (box: Rect): boolean =>
      (i === 0 && box === from) || (i === pieces.length - 1 && box === to);
    for (const box of boxes) {
      if (overlap(piece, box, touches(box) ? 0 : CLEARANCE))
        price += overlap(piece, box) ? PRICE.box : PRICE.graze;
    }
  });
  for (const piece of pieces) {
    if (price >= budget) break;
    for (const other of taken) {
      if ((trunk && other.trunk === trunk) || !overlap(piece, other, 5)) continue;
      price += (piece.width === 0) === (other.width === 0) ? PRICE.shared : PRICE.crossing;
    }
  }
  return price;
}

function portsOf(box: Rect, other: Rect, preferred: Border | undefined, isTrunk: boolean): Port[] {
  const spread = (axis: 'x' | 'y', size: 'width' | 'height'): number[] => {
    const [low, high] = [
      Math.max(box[axis], other[axis]),
      Math.min(box[axis] + box[size], other[axis] + other[size]),
    ];
    const facing = clamp((low + high) / 2, box[axis] + 12, box[axis] + box[size] - 12);
    const middle = box[axis] + box[size] / 2;
    const spots = isTrunk
      ? [middle]
      : [facing, middle, ...[0.2, 0.8].map((share) => box[axis] + share * box[size])];
    return [...new Set(spots.map(Math.round))];
  };
  const port = (side: Border, x: number, y: number, dx: number, dy: number): Port => ({
    point: { x, y },
    stub: { x: x + dx * STUB, y: y + dy * STUB },
    price: preferred && side !== preferred ? PRICE.side : 0,
  });
  return [
    ...spread('x', 'width').flatMap((x) => [
      port('top', x, box.y, 0, -1),
      port('bottom', x, box.y + box.height, 0, 1),
    ]),
    ...spread('y', 'height').flatMap((y) => [
      port('left', box.x, y, -1, 0),
      port('right', box.x + box.width, y, 1, 0),
    ]),
  ];
}

/** Lines that pass boxes closely, the nearest to the middle of the link, and one beyond both its boxes on each side. */
function channels(
  { from, to }: Ends,
  boxes: readonly Rect[],
  axis: 'x' | 'y',
  size: 'width' | 'height',
): number[] {
  const middle = (centreOf(from)[axis] + centreOf(to)[axis]) / 2;
  const beside = (box: Rect, gap: number): number[] => [box[axis] - gap, box[axis] + box[size] + gap];
  const near = [...new Set(boxes.flatMap((box) => beside(box, 12)))]
    .sort((a, b) => Math.abs(a - middle) - Math.abs(b - middle))
    .slice(0, CHANNELS);
  return [...near, ...beside(from, 30), ...beside(to, 30)];
}
