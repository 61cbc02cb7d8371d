/** Finds places for slots without a layout of the whole. */
import type { Frame } from '../../core/view/protocol';
import {
  boundsOf,
  centreOf,
  distance,
  encloses,
  overlap,
  type Point,
  type Rect,
  type Size,
} from './geometry';
import { asTree, type Plan } from './plan';

/** The room around a new shape, and the least around one that has grown. */
const [GAP, LEAST_GAP] = [36, 14];
const SHELF_GAP = 14;
/** In a tree, between siblings and between a container and its contents. */
const [SIBLING_GAP, LEVEL_GAP] = [12, 110];
const CANDIDATES = 16;
/** How much further a new shape would rather be from its neighbours than out of view. */
const OUT_OF_VIEW = 500;
/** And than on a link, which has to be routed anew. */
const ON_LINK = 150;

/** Where a slot has been. */
export interface Past {
  readonly spot: Point;
  /** Whether it is on show there now, and at least as large as it is going to be. */
  readonly settled: boolean;
}

/** Leaves slots where they have been as far as there is room, and puts new ones near those they are tied to. */
export function placed(
  { slots, ties }: Plan,
  pasts: readonly (Past | undefined)[],
  view: Rect,
  lines: readonly Rect[],
  flow: Frame['flow'],
): Point[] {
  const toll = (rect: Rect): number =>
    (encloses(view, rect) ? 0 : OUT_OF_VIEW) +
    ON_LINK * lines.filter((line) => overlap(rect, line, 6)).length;
  const tree = flow === 'right' ? asTree(ties).filter(({ kind }) => kind === 'composition') : [];
  const rects = new Map<number, Rect>();
  const priority = (index: number): number => (pasts[index]?.settled ? 0 : pasts[index] ? 1 : 2);
  for (const index of [...slots.keys()].sort((a, b) => priority(a) - priority(b))) {
    const [{ width, height }, past] = [slots[index], pasts[index]];
    const size = { width, height };
    const taken = past?.settled ? [] : [...rects.values()];
    const spot = past
      ? nearestFree(past.spot, size, taken, flow === 'right' ? SIBLING_GAP - 1 : LEAST_GAP)
      : (amongSiblings(index, size, tree, rects, view) ??
        nearestFree(idealCorner(index, size, ties, rects, view), size, taken, GAP, toll));
    rects.set(index, { ...size, ...spot });
  }
  return slots.map((_, index) => ({ x: rects.get(index)!.x, y: rects.get(index)!.y }));
}

/** The free place nearest to a slot's container, in the column of that container's other contents. */
function amongSiblings(
  index: number,
  size: Size,
  tree: Plan['ties'],
  rects: ReadonlyMap<number, Rect>,
  view: Rect,
): Point | undefined {
  const container = tree.find(({ to }) => to === index)?.from;
  const home = container === undefined ? undefined : rects.get(container);
  if (!home) return undefined;
  const sibling = tree.flatMap(({ from, to }) => (from === container ? (rects.get(to) ?? []) : [])).at(0);
  const x = sibling?.x ?? home.x + home.width + LEVEL_GAP;
  const taken = [...rects.values()];
  const price = (y: number): number =>
    Math.abs(y - home.y) + (encloses(view, { x, y, ...size }) ? 0 : OUT_OF_VIEW);
  return [
    home.y,
    ...taken.flatMap(({ y, height }) => [y + height + SIBLING_GAP, y - size.height - SIBLING_GAP]),
  ]
    .sort((a, b) => price(a) - price(b))
    .map((y) => ({ x, y }))
    .find((spot) => !taken.some((rect) => overlap({ ...spot, ...size }, rect, SIBLING_GAP - 1)));
}

function idealCorner(
  index: number,
  size: Size,
  ties: Plan['ties'],
  rects: ReadonlyMap<number, Rect>,
  view: Rect,
): Point {
  const beside = (rect: Rect | undefined, y: (rect: Rect) => number): Point[] =>
    rect ? [{ x: centreOf(rect).x - size.width / 2, y: y(rect) }] : [];
  const ideals = ties.flatMap(({ from, to }) => [
    ...(to === index ? beside(rects.get(from), ({ y, height }) => y + height + 2 * GAP) : []),
    ...(from === index ? beside(rects.get(to), ({ y }) => y - size.height - 2 * GAP) : []),
  ]);
  if (ideals.length === 0) ideals.push(centreOf(rects.size > 0 ? boundsOf([...rects.values()]) : view));
  const mean = (axis: 'x' | 'y'): number =>
    Math.round(ideals.reduce((sum, it) => sum + it[axis], 0) / ideals.length);
  return { x: mean('x'), y: mean('y') };
}

function nearestFree(
  ideal: Point,
  size: Size,
  taken: readonly Rect[],
  gap: number,
  toll?: (rect: Rect) => number,
): Point {
  const isFree = (spot: Point): boolean => !taken.some((rect) => overlap({ ...spot, ...size }, rect, gap));
  if (!toll && isFree(ideal)) return ideal;
  const stops = (axis: 'x' | 'y', measure: keyof Size): number[] => {
    const beside = (rect: Rect): number[] => [
      rect[axis] - size[measure] - gap,
      rect[axis] + rect[measure] + gap,
    ];
    const near = [...new Set(taken.flatMap(beside))].sort(
      (a, b) => Math.abs(a - ideal[axis]) - Math.abs(b - ideal[axis]),
    );
    return [ideal[axis], ...near.slice(0, CANDIDATES), ...beside(boundsOf(taken))];
  };
  const ys = stops('y', 'height');
  return stops('x', 'width')
    .flatMap((x) => ys.map((y) => ({ x, y })))
    .filter(isFree)
    .map((spot) => ({ spot, price: distance(spot, ideal) + (toll?.({ ...spot, ...size }) ?? 0) }))
    .reduce((a, b) => (b.price < a.price ? b : a)).spot;
}

/**
 * Stacks shapes in columns, in their order, below or beside what is there, whichever way the whole can be
 * shown the largest, and else takes the least room. @param aspect The window's width per height.
 */
export function shelved(sizes: readonly Size[], others: readonly Rect[], aspect: number): Point[] {
  const there = boundsOf(others);
  const gap = others.length > 0 ? 2 * SHELF_GAP : 0;
  const origins = [
    { x: there.x, y: there.y + there.height + gap },
    { x: there.x + there.width + gap, y: there.y },
  ];
  let best = { spots: [] as Point[], extent: Infinity, area: Infinity };
  for (let columns = 1; columns <= Math.min(sizes.length, 2 * Math.sqrt(sizes.length) + 4); columns++) {
    const stacked = inColumns(sizes, columns);
    for (const { x, y } of origins) {
      const rects = stacked.map((rect) => ({ ...rect, x: rect.x + x, y: rect.y + y }));
      const { width, height } = boundsOf([there, ...rects]);
      const extent = Math.max(width / aspect, height);
      if (extent < best.extent || (extent === best.extent && width * height < best.area))
        best = { spots: rects.map(({ x, y }) => ({ x, y })), extent, area: width * height };
    }
  }
  return best.spots;
}

function inColumns(sizes: readonly Size[], count: number): Rect[] {
  const columns = Array.from({ length: count }, () => ({ width: 0, height: 0 }));
  const entries = sizes.map(({ width, height }) => {
    const column = columns.reduce((a, b) => (b.height < a.height ? b : a));
    const y = column.height;
    column.height += height + SHELF_GAP;
    column.width = Math.max(column.width, width + SHELF_GAP);
    return { column, y, width, height };
  });
  return entries.map(({ column, y, width, height }) => {
    const x = columns.slice(0, columns.indexOf(column)).reduce((sum, it) => sum + it.width, 0);
    return { x, y, width, height };
  });
}
