/**
 * Places a rule: a column of nodes for each side, with corresponding nodes in one row where their order allows.
 * An edge between neighbours is straight, and any other runs in a lane outside its column, so that no line
 * ever passes behind a node.
 */
import type { Form, PictureEdge, PictureNode } from '../../core/language/protocol';
import { aligned, arranged, isLink } from './order';

export type Point = readonly [x: number, y: number];

export interface Box {
  readonly node: PictureNode;
  readonly x: number;
  readonly y: number;
  readonly width: number;
}

export interface Route {
  readonly edge: PictureEdge;
  readonly points: readonly Point[];
  /** The middle of its label. */
  readonly label: Point;
}

export interface RuleLayout {
  readonly boxes: readonly Box[];
  readonly routes: readonly Route[];
  /** The middle of each column. */
  readonly columns: Readonly<Record<PictureNode['side'], number>>;
  readonly left: number;
  readonly right: number;
  readonly height: number;
}

/** Measures the width of a node's box and of an edge's label. */
interface Measure {
  node(node: PictureNode): number;
  label(edge: PictureEdge): number;
}

export const NODE_HEIGHT = 42;
const ROW = 92;
const TOP = 46;
const GUTTER = 84;
const MARGIN = 12;

export function layOut(form: Form, measure: Measure): RuleLayout {
  const { nodes, edges } = form;
  const [sources, targets] = arranged(form);
  const rows = aligned(sources, targets, edges);
  const boxes: Box[] = [];
  const routes = new Map<PictureEdge, Route>();
  const [left, right] = [sources, targets].map((column, i) => {
    const sign = i === 0 ? -1 : 1;
    const width = Math.max(110, ...column.map((index) => measure.node(nodes[index])));
    const middle = (sign * (GUTTER + width)) / 2;
    for (const index of column)
      boxes[index] = { node: nodes[index], x: middle - width / 2, y: TOP + rows[index] * ROW, width };
    const own = edges.filter((edge) => !isLink(edge) && column.includes(edge.from));
    const lanes = routeColumn(own, column, boxes, sign, measure, routes);
    return { middle, edge: middle + sign * (width / 2 + lanes + MARGIN) };
  });
  for (const edge of edges.filter(isLink)) {
    const [a, b] = [boxes[edge.from], boxes[edge.to]]
      .sort((p, q) => p.x - q.x)
      .map(({ y }) => y + NODE_HEIGHT / 2);
    routes.set(edge, {
      edge,
      points: [
        [-GUTTER / 2, a],
        [GUTTER / 2, b],
      ],
      label: [0, (a + b) / 2],
    });
  }
  const columns = { source: left.middle, target: right.middle };
  const height = TOP + Math.max(0, ...rows) * ROW + NODE_HEIGHT + 2 * MARGIN;
  return {
    boxes,
    routes: edges.map((edge) => routes.get(edge)!),
    columns,
    left: left.edge,
    right: right.edge,
    height,
  };
}

/** Routes the edges of a column, and gives the width of its lanes. `sign` is -1 for lanes on the left, else 1. */
function routeColumn(
  edges: readonly PictureEdge[],
  column: readonly number[],
  boxes: readonly Box[],
  sign: number,
  measure: Measure,
  routes: Map<PictureEdge, Route>,
): number {
  const span = ({ from, to }: PictureEdge): number[] =>
    [from, to].map((end) => column.indexOf(end)).sort((a, b) => a - b);
  const length = (edge: PictureEdge): number => span(edge)[1] - span(edge)[0];
  /** Half the width of the label in the gap below each node that has a straight edge there. */
  const straight = new Map<number, number>();
  const around: { edge: PictureEdge; reach: number }[] = [];
  /** How many lines leave each node upward and downward so far. Later ones run around the earlier. */
  const ports = new Map<string, number>();
  const port = (index: number, toward: number): number => {
    const count = ports.get(`${index} ${toward}`) ?? 0;
    ports.set(`${index} ${toward}`, count + 1);
    return boxes[index].y + NODE_HEIGHT / 2 + toward * Math.max(2, 14 - 6 * count);
  };
  for (const edge of edges.toSorted((a, b) => length(a) - length(b))) {
    const [from, to] = [boxes[edge.from], boxes[edge.to]];
    const [first, last] = span(edge);
    const isDown = from.y <= to.y;
    if (last - first === 1 && !straight.has(first)) {
      straight.set(first, measure.label(edge) / 2);
      const x = from.x + from.width / 2;
      const [start, end] = isDown ? [from.y + NODE_HEIGHT, to.y] : [from.y, to.y + NODE_HEIGHT];
      routes.set(edge, {
        edge,
        points: [
          [x, start],
          [x, end],
        ],
        label: [x, (start + end) / 2 + (isDown ? -3 : 3)],
      });
      continue;
    }
    const inner = around.filter(
      (other) =>
        span(other.edge)[0] < last + Number(first === last) &&
        span(other.edge)[1] + Number(length(other.edge) === 0) > first,
    );
    const start = Math.max(0, ...inner.map(({ reach }) => reach));
    const half = Math.max(12, measure.label(edge) / 2);
    // The label of a loop has no gap between rows to reach into, so it keeps clear of the node.
    const clear = half + 4 + Math.max(from.width / 3, straight.get(last - 1) ?? 0) - from.width / 2;
    const offset = first === last ? start + half + 14 : Math.max(22, clear, start && start + half + 4);
    around.push({ edge, reach: offset + half });
    const side = sign < 0 ? from.x : from.x + from.width;
    const x = side + sign * offset;
    const toward = isDown ? 1 : -1;
    const [y1, y2] = [port(edge.from, toward), port(edge.to, -toward)];
    const y = first === last ? (y1 + y2) / 2 : Math.max(from.y, to.y) - (ROW - NODE_HEIGHT) / 2;
    routes.set(edge, {
      edge,
      points: [
        [side, y1],
        [x, y1],
        [x, y2],
        [side, y2],
      ],
      label: [x, y],
    });
  }
  return Math.max(0, ...around.map(({ reach }) => reach));
}
