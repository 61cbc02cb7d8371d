import cytoscape, { type Core, type ElementDefinition } from 'cytoscape';
import { classes } from '../dom';
import { ZOOM, type Distance } from './camera';
import { routeStyle, stylesheet, toneOf } from './edges';
import { centreOf, type Rect } from './geometry';
import type { Picture, PlacedLink } from './picture';

/** A picture in cytoscape, which draws its links and lets the user pan, zoom and drag. */
export class Graph {
  readonly cy: Core;
  distance: Distance = 'near';
  /** For each element, what it was made from. */
  private readonly made = new Map<string, string>();

  constructor(container: HTMLElement) {
    this.cy = cytoscape({
      container,
      style: stylesheet(this.distance),
      layout: { name: 'preset' },
      minZoom: ZOOM.least,
      maxZoom: ZOOM.most,
      boxSelectionEnabled: false,
      autounselectify: true,
    });
  }

  /** Takes up the theme's colours, and the strength of line that a distance needs. */
  restyle(distance = this.distance): void {
    this.distance = distance;
    this.cy.style().fromJson(stylesheet(distance)).update();
  }

  /** Changes only the elements that differ. */
  show({ shapes, links }: Picture): void {
    const { cy } = this;
    const wanted = [
      ...[...shapes].map(([key, { face, rect }]) => nodeOf(key, rect, face.shape.title)),
      ...links.flatMap((link) => edgeOf(link, shapes)),
    ];
    const ids = new Set(wanted.map(({ data }) => data.id!));
    cy.batch(() => {
      cy.remove(cy.elements().filter((element) => !ids.has(element.id())));
      for (const id of this.made.keys()) if (!ids.has(id)) this.made.delete(id);
      for (const definition of wanted) this.put(definition);
    });
  }

  /** Marks the links of elements with these ids, and those at these shapes. */
  highlight(ids: ReadonlySet<string>, shapes: ReadonlySet<string>): void {
    for (const edge of this.cy.edges()) {
      edge.toggleClass(
        'selected',
        (edge.data('elements') as string[]).some((id) => ids.has(id)),
      );
      edge.toggleClass('incident', shapes.has(edge.source().id()) || shapes.has(edge.target().id()));
    }
  }

  private put(definition: ElementDefinition): void {
    const { style, ...plain } = definition as Omit<ElementDefinition, 'style'> & { style?: object };
    const [id, text] = [plain.data.id!, JSON.stringify(definition)];
    let element = this.cy.getElementById(id);
    if (element.nonempty() && this.made.get(id) === text) return;
    this.made.set(id, text);
    if (element.empty()) element = this.cy.add(plain);
    else {
      element.data(plain.data).classes(plain.classes as string);
      if (plain.position && !element.grabbed()) element.position(plain.position);
    }
    if (style) element.style(style);
  }
}

function nodeOf(id: string, rect: Rect, label?: string): ElementDefinition {
  const data = { id, label, width: rect.width, height: rect.height };
  return {
    group: 'nodes',
    data,
    position: centreOf(rect),
    classes: label === undefined ? 'anchor' : 'shape',
  };
}

/** Cytoscape draws a loop only as a curve of its own, so a loop ends at a node that is just a point. */
function edgeOf({ link, route }: PlacedLink, shapes: Picture['shapes']): ElementDefinition[] {
  const isLoop = link.from === link.to;
  const target = isLoop ? `end of ${link.key}` : link.to;
  const to = isLoop ? { ...route.at(-1)!, width: 1, height: 1 } : shapes.get(link.to)!.rect;
  const ends = [link.from, link.to].map((key) => shapes.get(key)!.face.shape.title);
  const edge: ElementDefinition = {
    group: 'edges',
    data: {
      id: link.key,
      source: link.from,
      target,
      elements: [link.id, link.opposite?.id],
      kind: link.kind,
      label: link.label,
      ends,
    },
    classes: classes(link.kind, toneOf(link), link.absent && 'absent', link.opposite && 'both-ways'),
    style: routeStyle(route, shapes.get(link.from)!.rect, to),
  };
  return isLoop ? [nodeOf(target, to), edge] : [edge];
}
