/** Draws a diagram without a browser. The font is monospaced, so the width of a text follows from its length. */
import type { ElkEdgeSection, ElkNode } from 'elkjs/lib/elk-api';
import type { LinkKind, Row } from '../notation';
import {
  COLOURS,
  oneLine,
  splitRow,
  type ChangeMark,
  type Connection,
  type TextBox,
  type TextDiagram,
} from './text-diagram';

/** Runs ELK on a graph, and gives it back with positions. */
export type LayOut = (graph: ElkNode) => Promise<ElkNode>;

const [CHARACTER, LINE, PADDING, MARGIN] = [7.25, 17, 8, 16];
const MAX_CHARACTERS = 140;
/** A wider picture is tried from left to right too, which stacks its long boxes. */
const MAX_WIDTH = 1600;
const [INK, FAINT] = ['#1f2328', '#59636e'];

/** The ends of links, each with its tip at the origin and the line coming from the left. */
const ENDS = {
  triangle: { path: 'M0 0L-12 -7V7z', isFilled: false },
  arrow: { path: 'M0 0L-9 -4.5L-5 0L-9 4.5z', isFilled: true },
  diamond: { path: 'M0 0L-6 -4.5L-12 0L-6 4.5z', isFilled: true },
  circle: { path: 'M0 0a4.5 4.5 0 1 0 -9 0a4.5 4.5 0 1 0 9 0', isFilled: false },
};
type End = keyof typeof ENDS;

/** A generalization is laid out from its supertype, which so comes first. */
const LOOKS: Record<LinkKind, { start?: End; end?: End; isDashed?: true; isReversed?: true }> = {
  inheritance: { start: 'triangle', isReversed: true },
  realization: { start: 'triangle', isReversed: true, isDashed: true },
  association: { end: 'arrow' },
  composition: { start: 'diamond', end: 'arrow' },
  nesting: { start: 'circle' },
  reference: { end: 'arrow', isDashed: true },
};

export async function writeSvg({ flow, groups, connections }: TextDiagram, layOut: LayOut): Promise<string> {
  const boxes = [...groups].flatMap(([group, members]) =>
    members.map((box) => ({ box, head: headOf(box, group) })),
  );
  const graphFor = (direction: string): ElkNode => ({
    id: 'diagram',
    layoutOptions: {
      'elk.algorithm': 'layered',
      'elk.direction': direction,
      'elk.padding': `[top=${MARGIN},left=${MARGIN},bottom=${MARGIN},right=${MARGIN}]`,
      'elk.layered.spacing.nodeNodeBetweenLayers': '28',
      'elk.layered.spacing.edgeNodeBetweenLayers': '20',
    },
    children: boxes.map(({ box, head }) => ({
      id: box.alias,
      width: Math.max(...[...head, ...box.rows.map(rowText)].map(widthOf)) + 2 * PADDING,
      height: (head.length + box.rows.length) * LINE + (box.rows.length > 0 ? 2 : 1) * PADDING,
    })),
    edges: connections.map((connection, i) => {
      const { from, to, kind, label, multiplicity } = connection;
      const [source, target] = LOOKS[kind].isReversed ? [to, from] : [from, to];
      const text = clipped([label, multiplicity && `[${multiplicity}]`].filter(Boolean).join(' '));
      const labels = text ? [{ text, width: widthOf(text), height: LINE }] : [];
      return { id: `link ${i}`, sources: [source], targets: [target], labels };
    }),
  });
  let graph = await layOut(graphFor(flow.toUpperCase()));
  if (flow === 'down' && graph.width! > MAX_WIDTH) {
    const sideways = await layOut(graphFor('RIGHT'));
    if (sideways.width! < graph.width!) graph = sideways;
  }
  const [width, height] = [graph.width, graph.height].map((it = 0) => Math.ceil(Math.max(it, 2 * MARGIN)));
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" ` +
      `font-family="ui-monospace, Menlo, 'DejaVu Sans Mono', Consolas, monospace" font-size="12" fill="${INK}">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...(graph.edges ?? []).flatMap(({ sections = [], labels = [] }, i) => [
      ...sections.flatMap((section) => drawLine(section, connections[i])),
      ...labels.map(({ text = '', x = 0, y = 0 }) => drawText(text, x, y, inkOf(connections[i]))),
    ]),
    ...(graph.children ?? []).flatMap((node, i) => drawBox(node, boxes[i].box, boxes[i].head)),
    '</svg>',
    '',
  ].join('\n');
}

/** The lines above a box's rows. The title is the last. */
function headOf({ title, stereotype }: TextBox, group: string): string[] {
  return [...[group, stereotype && `«${stereotype}»`].flatMap((it) => it || []), title].map(clipped);
}

function drawBox({ x = 0, y = 0, width = 0, height = 0 }: ElkNode, box: TextBox, head: string[]): string[] {
  const { fill, stroke } = box.change ? COLOURS[box.change] : { fill: '#fff', stroke: FAINT };
  const rowsTop = y + head.length * LINE + PADDING;
  const title = `font-weight="bold"${box.abstract ? ' font-style="italic"' : ''}`;
  return [
    `<rect x="${x}" y="${y}" width="${width}" height="${height}" rx="3" fill="${fill}" stroke="${stroke}"/>`,
    ...head.map((text, i) => {
      const style = i === head.length - 1 ? title : `fill="${FAINT}"`;
      return drawText(text, x + width / 2, y + PADDING / 2 + i * LINE, `text-anchor="middle" ${style}`);
    }),
    ...(box.rows.length > 0 ? [`<path d="M${x} ${rowsTop}h${width}" stroke="${stroke}"/>`] : []),
    ...box.rows.map((row, i) =>
      drawText(rowText(row), x + PADDING, rowsTop + PADDING / 2 + i * LINE, inkOf(row)),
    ),
  ];
}

function drawLine(
  { startPoint, bendPoints = [], endPoint }: ElkEdgeSection,
  { kind, change }: Connection,
): string[] {
  const points = [startPoint, ...bendPoints, endPoint];
  const { start, end, isDashed } = LOOKS[kind];
  const stroke = change ? COLOURS[change].stroke : FAINT;
  const drawEnd = (name: End | undefined, [tip, before]: typeof points): string[] => {
    if (!name) return [];
    const { path, isFilled } = ENDS[name];
    const angle = Math.round((Math.atan2(tip.y - before.y, tip.x - before.x) * 180) / Math.PI);
    const place = `translate(${tip.x} ${tip.y}) rotate(${angle})`;
    return [
      `<path d="${path}" transform="${place}" stroke="${stroke}" fill="${isFilled ? stroke : '#fff'}"/>`,
    ];
  };
  const line = points.map(({ x, y }) => `${x},${y}`).join(' ');
  return [
    `<polyline points="${line}" fill="none" stroke="${stroke}"${isDashed ? ' stroke-dasharray="5 3"' : ''}/>`,
    ...drawEnd(start, points),
    ...drawEnd(end, points.toReversed()),
  ];
}

function drawText(text: string, x: number, top: number, style: string): string {
  const escaped = text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
  return `<text x="${x}" y="${top + LINE - 4}" ${style}>${escaped}</text>`;
}

function inkOf({ change }: ChangeMark): string {
  return `fill="${change ? COLOURS[change].stroke : INK}"`;
}

function rowText(row: Row<unknown>): string {
  return clipped(splitRow(row).join(' ').trimStart());
}

function clipped(text: string): string {
  const characters = [...oneLine(text)];
  return characters.length > MAX_CHARACTERS
    ? `${characters.slice(0, MAX_CHARACTERS).join('')}…`
    : characters.join('');
}

/** East Asian characters and emoji take two columns. */
function widthOf(text: string): number {
  return Math.ceil([...text].reduce((sum, it) => sum + (it >= '\u2e80' ? 2 : 1), 0) * CHARACTER);
}
