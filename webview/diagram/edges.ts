/** How cytoscape draws links, and the nodes that hold the places of shapes. */
import type { Css, StylesheetJson } from 'cytoscape';
import type { Link } from '../../core/view/protocol';
import type { Distance } from './camera';
import { centreOf, type Point, type Rect, type Route } from './geometry';

export interface LinkLook {
  readonly dashed: boolean;
  readonly tail: 'none' | 'diamond' | 'circle' | 'vee';
  readonly head: 'none' | 'triangle' | 'vee';
}

const LINK_LOOKS: Readonly<Record<Link['kind'], LinkLook>> = {
  inheritance: { dashed: false, tail: 'none', head: 'triangle' },
  realization: { dashed: true, tail: 'none', head: 'triangle' },
  association: { dashed: false, tail: 'none', head: 'vee' },
  composition: { dashed: false, tail: 'diamond', head: 'vee' },
  nesting: { dashed: false, tail: 'circle', head: 'none' },
  reference: { dashed: true, tail: 'none', head: 'vee' },
  dependency: { dashed: true, tail: 'none', head: 'vee' },
};
/** How a line differs that stands for both directions. As in UML, an association then has no heads. */
const BOTH_WAYS: Partial<Record<Link['kind'], Partial<LinkLook>>> = {
  association: { head: 'none' },
  composition: { head: 'none' },
  dependency: { tail: 'vee' },
};

export function lookOf({ kind, opposite }: Pick<Link, 'kind' | 'opposite'>): LinkLook {
  return { ...LINK_LOOKS[kind], ...(opposite && BOTH_WAYS[kind]) };
}

const WIDTHS: Readonly<Record<Distance, number>> = { near: 1.2, mid: 1.8, far: 3 };
const TONES = ['line', 'added', 'removed', 'changed', 'finding', 'cycle', 'accent'] as const;

export type Tone = (typeof TONES)[number];

export function toneOf({ change, findings, untranslated, cyclic }: Link): Tone {
  return findings || untranslated !== undefined ? 'finding' : (change ?? (cyclic ? 'cycle' : 'line'));
}

/** A colour of styles/colours.css in the present theme. */
export function colourOf(name: Tone | 'paper'): string {
  return getComputedStyle(document.body).getPropertyValue(`--${name}`).trim();
}

export function stylesheet(distance: Distance): StylesheetJson {
  const width = WIDTHS[distance];
  const colours = (tone: Tone): Css.Edge => {
    const colour = colourOf(tone);
    return { 'line-color': colour, 'source-arrow-color': colour, 'target-arrow-color': colour };
  };
  const looks = (Object.keys(LINK_LOOKS) as Link['kind'][]).flatMap((kind) => [
    { selector: `edge.${kind}`, ...lookOf({ kind }) },
    { selector: `edge.${kind}.both-ways`, ...lookOf({ kind, opposite: {} }) },
  ]);
  const kinds = looks.map(({ selector, dashed, tail, head }) => ({
    selector,
    style: {
      'line-style': dashed ? 'dashed' : 'solid',
      'source-arrow-shape': tail,
      'source-arrow-fill': tail === 'circle' ? 'hollow' : 'filled',
      'target-arrow-shape': head,
      'target-arrow-fill': head === 'triangle' ? 'hollow' : 'filled',
      'arrow-scale': (head === 'triangle' ? 1.45 : 1.05) * (distance === 'near' ? 1 : 1.25),
    } satisfies Css.Edge,
  }));
  return [
    { selector: 'core', style: { 'active-bg-opacity': 0 } as Css.Core },
    {
      selector: 'node',
      style: {
        shape: 'rectangle',
        width: 'data(width)',
        height: 'data(height)',
        'background-opacity': 0,
        'overlay-opacity': 0,
      },
    },
    { selector: 'node.anchor', style: { events: 'no' } },
    {
      selector: 'edge',
      style: { width, 'line-dash-pattern': [6, 4], 'overlay-opacity': 0, ...colours('line') },
    },
    ...kinds,
    { selector: 'edge.absent', style: { opacity: 0.4 } },
    { selector: 'edge.incident', style: { ...colours('accent'), 'z-index': 1 } },
    ...TONES.slice(1, -1).map((tone) => ({
      selector: `edge.${tone}`,
      style: { ...colours(tone), width: 1.3 * width, 'z-index': 2 },
    })),
    { selector: 'edge.removed', style: { 'line-style': 'dashed', 'line-dash-pattern': [2, 3] } },
    { selector: 'edge.selected', style: { ...colours('accent'), width: width + 1, 'z-index': 3 } },
  ];
}

/** Cytoscape takes a route's ends from the centres of its nodes, and its bends from the line between the ends. */
export function routeStyle(route: Route, from: Rect, to: Rect): Record<string, unknown> {
  const [start, end] = [route[0], route.at(-1)!];
  const [dx, dy] = [end.x - start.x, end.y - start.y];
  const length = Math.hypot(dx, dy) || 1;
  const bends = route.slice(1, -1).map(({ x, y }) => ({ x: x - start.x, y: y - start.y }));
  const offset = ({ x, y }: Point, rect: Rect): string =>
    `${x - centreOf(rect).x}px ${y - centreOf(rect).y}px`;
  return {
    'curve-style': 'segments',
    'edge-distances': 'endpoints',
    'source-endpoint': offset(start, from),
    'target-endpoint': offset(end, to),
    'segment-weights': bends.length > 0 ? bends.map(({ x, y }) => (x * dx + y * dy) / length ** 2) : [0.5],
    'segment-distances': bends.length > 0 ? bends.map(({ x, y }) => (y * dx - x * dy) / length) : [0],
  };
}
