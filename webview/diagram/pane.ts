import type { EventObject, EventObjectNode } from 'cytoscape';
import type { Link, Shape, Side } from '../../core/view/protocol';
import { CONTEXT, elementContext } from '../context-menus';
import { fill, html, span } from '../dom';
import type { Viewport } from './arrangement';
import { distanceOf } from './camera';
import { bandAt, type Band } from './face';
import { encloses, type Point } from './geometry';
import { Graph } from './graph';
import { describeMarks } from './marks';
import type { Picture } from './picture';
import type { Ruler } from './ruler';
import { Sheet } from './sheet';

/** What is at a point of a picture. */
export interface Spot {
  readonly shape?: Shape;
  readonly band?: Band;
  readonly link?: Link;
  /** The innermost element there. */
  readonly id?: string;
}

export interface PaneEvents {
  click(spot: Spot): void;
  doubleClick(spot: Spot): void;
  hover(spot: Spot): void;
  key(event: KeyboardEvent): void;
  /** The user has panned or zoomed. */
  move(viewport: Viewport): void;
  drag(key: string, corner: Point, done: boolean): void;
}

/** The column of the source or of the target. */
export class Pane {
  readonly element: HTMLElement;
  readonly canvas: HTMLElement;
  readonly sheet: Sheet;
  picture?: Picture;
  private readonly heading = html('h2');
  private readonly graph: Graph;
  private viewport?: Viewport;
  private following = false;
  private selected?: string;

  constructor(
    readonly side: Side,
    ruler: Ruler,
    private readonly events: PaneEvents,
  ) {
    const container = html('div', { class: 'graph' });
    this.sheet = new Sheet(ruler);
    this.canvas = html(
      'div',
      {
        class: 'canvas',
        tabindex: 0,
        role: 'application',
        'aria-label': `Diagram of the ${side}. The arrow keys select, and Enter opens.`,
        on: {
          keydown: (event) => {
            this.canvas.classList.remove('clicked');
            events.key(event);
          },
          blur: () => this.canvas.classList.remove('clicked'),
          mouseleave: () => events.hover({}),
        },
      },
      container,
      this.sheet.element,
    );
    this.element = html('section', { class: `column pane ${side}` }, this.heading, this.canvas);
    this.graph = new Graph(container);
    this.listen();
    this.offerMenus();
  }

  show(picture: Picture, metamodel: string, live: boolean): void {
    this.picture = picture;
    fill(this.heading, this.side === 'source' ? 'Source' : 'Target', span('metamodel', metamodel));
    this.graph.show(picture);
    this.sheet.show(picture, live);
  }

  highlight(selected: string | undefined, counterparts: ReadonlySet<string>, cursor?: string): void {
    this.selected = selected;
    const ids = new Set(selected === undefined ? counterparts : [selected]);
    const shapes = [...(this.picture?.shapes ?? [])].filter(([, { face }]) => ids.has(face.shape.id!));
    this.sheet.highlight(selected, counterparts, cursor);
    this.graph.highlight(ids, new Set(shapes.map(([key]) => key)));
  }

  follow(viewport: Viewport): void {
    if (viewport === this.viewport) return;
    this.viewport = viewport;
    this.following = true;
    this.graph.cy.viewport({ zoom: viewport.zoom, pan: { ...viewport.pan } });
    this.following = false;
    this.sheet.follow(viewport);
    if (distanceOf(viewport) !== this.graph.distance) this.graph.restyle(distanceOf(viewport));
  }

  resize(): void {
    this.graph.cy.resize();
  }

  restyle(): void {
    this.graph.restyle();
  }

  private listen(): void {
    const { events, canvas } = this;
    const { cy } = this.graph;
    cy.on('viewport', () => this.following || events.move({ zoom: cy.zoom(), pan: { ...cy.pan() } }));
    cy.on('mousemove', (event) => {
      const spot = this.spotOf(event);
      canvas.title = tooltipOf(spot);
      canvas.classList.toggle('pointing', spot.id !== undefined || spot.band !== undefined);
      events.hover(spot);
    });
    // The first click of two may change the picture, so a double click counts only if both hit the same.
    let clicked: Spot[] = [];
    cy.on('tap', (event) => {
      clicked = [this.spotOf(event), ...clicked.slice(0, 1)];
      canvas.focus({ preventScroll: true });
      canvas.classList.add('clicked');
      events.click(clicked[0]);
    });
    canvas.addEventListener('dblclick', () => {
      const [second, first] = clicked;
      if (first && first.shape?.key === second.shape?.key && first.id === second.id)
        events.doubleClick(second);
    });
    cy.on('drag dragfree', 'node', ({ target, type }: EventObjectNode) => {
      const { x, y } = target.position();
      const corner = { x: Math.round(x - target.width() / 2), y: Math.round(y - target.height() / 2) };
      events.drag(target.id(), corner, type === 'dragfree');
    });
  }

  /** A right-click is about the element under the mouse, and the menu key about the selected one. */
  private offerMenus(): void {
    const { canvas, side } = this;
    let pressed: string | undefined;
    this.graph.cy.on('cxttapstart', (event) => (pressed = this.spotOf(event).id));
    const onMenu = (event: MouseEvent): void => {
      if (!event.isTrusted) return;
      const id = event.target === canvas ? this.selected : pressed;
      canvas.setAttribute(CONTEXT, elementContext(id === undefined ? undefined : { side, id }));
      // Cytoscape cancels the event on its own elements, and then VS Code would show no menu.
      event.preventDefault();
      event.stopPropagation();
      canvas.dispatchEvent(new MouseEvent('contextmenu', event));
    };
    canvas.addEventListener('contextmenu', onMenu, { capture: true });
  }

  private spotOf({ position, target }: EventObject): Spot {
    const { shapes, links = [], labels = [] } = this.picture ?? {};
    const placed = [...(shapes?.values() ?? [])].findLast(({ rect }) => encloses(rect, position));
    if (placed) {
      const { shape } = placed.face;
      const isFar = this.graph.distance === 'far';
      const { x, y, width } = placed.rect;
      const band = isFar ? undefined : bandAt(placed.face, width, position.x - x, position.y - y);
      return { shape, band, id: (band?.kind === 'row' ? band.row.id : undefined) ?? shape.id };
    }
    const key = target === this.graph.cy ? undefined : (target as EventObjectNode['target']).id();
    const { link } =
      labels.find(({ rect }) => encloses(rect, position)) ?? links.find((it) => it.link.key === key) ?? {};
    return { link, id: link && (link.id ?? shapes!.get(link.from)!.face.shape.id) };
  }
}

function tooltipOf({ shape, band, link }: Spot): string {
  if (link)
    return [
      [link.kind, link.label, link.multiplicity].filter(Boolean).join(' '),
      ...(link.opposite?.label ? [`Opposite: ${link.opposite.label} ${link.opposite.multiplicity}`] : []),
      ...(link.examples ?? []),
      ...describeMarks(link),
    ].join('\n');
  if (band?.kind === 'row')
    return [band.row.name + (band.row.detail ?? ''), ...describeMarks(band.row)].join('\n');
  if (band?.kind === 'more') return band.text;
  if (!shape) return '';
  return [
    ...(shape.stereotype ? [`«${shape.stereotype}»`] : []),
    shape.title,
    ...shape.notes,
    ...describeMarks(shape),
  ].join('\n');
}
