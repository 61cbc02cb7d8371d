export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** By its top left corner. */
export interface Rect extends Point, Size {}

/** The corners of a line that runs only across and down, with its ends. */
export type Route = readonly Point[];

export function centreOf({ x, y, width, height }: Rect): Point {
  return { x: x + width / 2, y: y + height / 2 };
}

/** Whether two rectangles come closer than a gap. With no gap, they may touch. */
export function overlap(a: Rect, b: Rect, gap = 0): boolean {
  return (
    a.x < b.x + b.width + gap &&
    b.x < a.x + a.width + gap &&
    a.y < b.y + b.height + gap &&
    b.y < a.y + a.height + gap
  );
}

export function encloses(outer: Rect, { x, y, width = 0, height = 0 }: Point & Partial<Size>): boolean {
  return (
    outer.x <= x && x + width <= outer.x + outer.width && outer.y <= y && y + height <= outer.y + outer.height
  );
}

export function boundsOf(things: readonly (Point & Partial<Size>)[]): Rect {
  let [left, top, right, bottom] =
    things.length > 0 ? [Infinity, Infinity, -Infinity, -Infinity] : [0, 0, 0, 0];
  for (const { x, y, width = 0, height = 0 } of things) {
    left = Math.min(left, x);
    top = Math.min(top, y);
    right = Math.max(right, x + width);
    bottom = Math.max(bottom, y + height);
  }
  return { x: left, y: top, width: right - left, height: bottom - top };
}

/** The straight pieces of a route, as rectangles without width or without height. */
export function piecesOf(route: Route): Rect[] {
  return route.slice(1).map((to, i) => {
    const from = route[i];
    const [x, y] = [Math.min(from.x, to.x), Math.min(from.y, to.y)];
    return { x, y, width: Math.abs(to.x - from.x), height: Math.abs(to.y - from.y) };
  });
}

/** The same route without the points at which it does not turn. */
export function straightened(route: Route): Route {
  const corners: Point[] = [];
  for (const point of route) {
    const [before, last] = [corners.at(-2), corners.at(-1)];
    if (last?.x === point.x && last.y === point.y) continue;
    if (
      before &&
      last &&
      (['x', 'y'] as const).some((it) => before[it] === last[it] && last[it] === point[it])
    ) {
      corners.pop();
    }
    corners.push(point);
  }
  return corners;
}

export function distance(a: Point, b: Point): number {
  return Math.abs(a.x - b.x) + Math.abs(a.y - b.y);
}

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}
