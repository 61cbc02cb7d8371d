import type { Form, PictureEdge, PictureNode } from '../../core/language/protocol';

/** The indexes of the source's nodes and of the target's, from the top down. */
export type Columns = readonly [number[], number[]];

/** Larger rules keep the order in which they are written. */
const MAX_ARRANGED = 30;

export const isLink = (edge: PictureEdge): boolean => edge.reference === undefined;
const isCondition = ({ mark }: PictureNode | PictureEdge): boolean => mark === 'forbid' || mark === 'require';

/** Orders the nodes so that edges are short and point down, links do not cross, and conditions come last. */
export function arranged(form: Form): Columns {
  const { nodes } = form;
  const on = (side: PictureNode['side']): number[] =>
    [...nodes.keys()].filter((index) => nodes[index].side === side);
  const columns: [number[], number[]] = [on('source'), on('target')];
  let least = orderCost(form, columns);
  for (let improved = nodes.length <= MAX_ARRANGED; improved;) {
    improved = false;
    for (const side of [0, 1]) {
      for (const node of columns[side]) {
        const others = columns[side].filter((other) => other !== node);
        for (let at = 0; at <= others.length; at++) {
          const moved = others.toSpliced(at, 0, node);
          const cost = orderCost(form, columns.with(side, moved));
          if (cost < least) [columns[side], least, improved] = [moved, cost, true];
        }
      }
    }
  }
  return columns;
}

function orderCost({ nodes, edges }: Form, columns: readonly number[][]): number {
  const place: number[] = [];
  for (const column of columns) column.forEach((node, at) => (place[node] = at));
  const links = edges
    .filter(isLink)
    .map(({ from, to }) => (nodes[from].side === 'source' ? [from, to] : [to, from]));
  let cost = nodes.reduce((sum, node, index) => sum - (isCondition(node) ? 2 * place[index] : 0), 0);
  for (const edge of edges.filter((edge) => !isLink(edge))) {
    const down = place[edge.to] - place[edge.from];
    cost +=
      (isCondition(edge) ? 1 : 3) * (Math.abs(down) + Number(Math.abs(down) > 1) + 2 * Number(down < 0));
  }
  for (const [a, b] of links)
    for (const [c, d] of links) if (place[a] < place[c] && place[b] > place[d]) cost += 12;
  return cost;
}

/** The row of each node: as few rows as possible, with as many horizontal correspondences as possible. */
export function aligned(sources: number[], targets: number[], edges: Form['edges']): number[] {
  const linked = new Set(edges.filter(isLink).flatMap(({ from, to }) => [`${from} ${to}`, `${to} ${from}`]));
  // cost[i][j] is that of the rows for the nodes from sources[i] and targets[j] on.
  const cost = Array.from({ length: sources.length + 1 }, () => new Float64Array(targets.length + 1));
  const steps = (i: number, j: number): { down: number; across: number; cost: number }[] =>
    [
      [1, 1],
      [1, 0],
      [0, 1],
    ]
      .filter(([down, across]) => i + down <= sources.length && j + across <= targets.length)
      .map(([down, across]) => {
        const isLevel = down === across && linked.has(`${sources[i]} ${targets[j]}`);
        return { down, across, cost: cost[i + down][j + across] + (isLevel ? -2 : 1) };
      })
      .sort((a, b) => a.cost - b.cost);
  for (let i = sources.length; i >= 0; i--)
    for (let j = targets.length; j >= 0; j--) cost[i][j] = steps(i, j)[0]?.cost ?? 0;
  const rows: number[] = [];
  for (let [i, j, row] = [0, 0, 0]; i < sources.length || j < targets.length; row++) {
    const [{ down, across }] = steps(i, j);
    if (down) rows[sources[i++]] = row;
    if (across) rows[targets[j++]] = row;
  }
  return rows;
}
