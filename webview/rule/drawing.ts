import type { Form, Picture, PictureNode } from '../../core/language/protocol';
import { svg } from '../dom';
import { layOut, NODE_HEIGHT, type Box, type Point, type Route } from './layout';
import { labelOf, signOf, ariaLabel } from './notation';

type TextWidth = (text: string) => number;

/** The size of all text in the drawing, as in rule.css. */
const FONT_SIZE = 12;

export function draw(picture: Picture, form: Form, reveal: (node: PictureNode) => void): SVGElement {
  const canvas = document.createElement('canvas').getContext('2d')!;
  canvas.font = `${FONT_SIZE}px ${getComputedStyle(document.body).fontFamily}`;
  const widthOf: TextWidth = (text) => canvas.measureText(text).width;
  const { boxes, routes, columns, left, right, height } = layOut(form, {
    node: ({ name, type, side }) =>
      Math.max(widthOf(name) * 1.15, widthOf(type), widthOf(picture[side])) + 24,
    label: (edge) => widthOf(labelOf(edge)) + 8,
  });
  const width = right - left;
  const heads = (['source', 'target'] as const).map((side) =>
    svg('text', { class: 'column', x: columns[side], y: 14 }, picture[side]),
  );
  return svg(
    'svg',
    { viewBox: `${left} 0 ${width} ${height}`, width, role: 'group', 'aria-label': picture.name },
    ...heads,
    ...routes.map(line),
    ...boxes.map((box) => node(box, widthOf, reveal)),
    ...routes.map((route) => label(route, form, widthOf)),
  );
}

function node(
  { node, x, y, width }: Box,
  widthOf: TextWidth,
  reveal: (node: PictureNode) => void,
): SVGElement {
  const description = ariaLabel(`${node.name}: ${node.type}`, node);
  const sign = signOf(node);
  const cross = `M0 0L${width} ${NODE_HEIGHT}M0 ${NODE_HEIGHT}L${width} 0`;
  const group = svg(
    'g',
    {
      class: `node ${node.mark}`,
      transform: `translate(${x} ${y})`,
      tabindex: 0,
      role: 'link',
      'aria-label': description,
    },
    svg('rect', { class: 'box', width, height: NODE_HEIGHT, rx: 3 }),
    node.mark === 'forbid' && svg('path', { class: 'cross', d: cross }),
    svg('text', { class: 'name', x: width / 2, y: 14 }, node.name),
    svg('text', { x: width / 2, y: 30 }, node.type),
    sign !== '' && svg('text', { class: 'sign', x: widthOf(sign) / 2 + 2, y: -8 }, sign),
  );
  group.addEventListener('click', () => reveal(node));
  group.addEventListener('keydown', ({ key }) => key === 'Enter' && reveal(node));
  return group;
}

function line({ edge, points }: Route): SVGElement {
  const isLink = edge.reference === undefined;
  return svg(
    'g',
    { class: `${isLink ? 'link' : 'edge'} ${edge.mark}` },
    svg('polyline', { points: points.join(' ') }),
    !isLink && arrowhead(points.at(-2)!, points.at(-1)!),
  );
}

function arrowhead([x1, y1]: Point, [x2, y2]: Point): SVGElement {
  const degrees = (Math.atan2(y2 - y1, x2 - x1) * 180) / Math.PI;
  return svg('path', {
    class: 'head',
    d: 'M0 0L-8 -4L-8 4Z',
    transform: `translate(${x2} ${y2}) rotate(${degrees})`,
  });
}

/** The name on an edge, or the hexagon of a correspondence. */
function label({ edge, label: [x, y] }: Route, { nodes }: Form, widthOf: TextWidth): SVGElement {
  const text = labelOf(edge);
  const half = widthOf(text) / 2 + 3;
  const arrow = edge.reference === undefined ? '<->' : `-${edge.reference}->`;
  const description = ariaLabel(`${nodes[edge.from].name} ${arrow} ${nodes[edge.to].name}`, edge);
  const shape =
    edge.reference === undefined
      ? svg('path', { class: 'hexagon', d: 'M-17 0L-10 -10H10L17 0L10 10H-10Z' })
      : svg('rect', { x: -half, y: -8, width: 2 * half, height: 16 });
  const attributes = {
    class: `label ${edge.mark}`,
    transform: `translate(${x} ${y})`,
    role: 'img',
    'aria-label': description,
  };
  return svg('g', attributes, shape, svg('text', {}, text));
}
