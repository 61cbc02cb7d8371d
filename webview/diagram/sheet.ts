import type { Shape } from '../../core/view/protocol';
import { svg } from '../dom';
import { same } from '../view';
import type { Viewport } from './arrangement';
import { distanceOf } from './camera';
import type { Face } from './face';
import type { Picture, PlacedShape } from './picture';
import type { Ruler } from './ruler';
import { drawLabel, drawShape } from './shapes';

const HIGHLIGHT_MS = 1500;

interface Drawn {
  readonly shape: Shape;
  readonly size: string;
  readonly element: SVGElement;
}

/** The shapes and labels of a picture, as SVG that lies over cytoscape's canvas and follows its viewport. */
export class Sheet {
  readonly shapes = svg('g');
  readonly labels = svg('g', { class: 'fine' });
  private readonly content = svg('g', {}, this.shapes, this.labels);
  readonly element = svg('svg', { class: 'sheet', 'aria-hidden': 'true' }, this.content);
  private drawn = new Map<string, Drawn>();
  private labelled = new Map<string, SVGElement>();

  constructor(private readonly ruler: Ruler) {}

  /** @param live Whether to highlight what differs from the last picture, for a moment. */
  show({ shapes, labels }: Picture, live: boolean): void {
    for (const [key, { element }] of this.drawn) if (!shapes.has(key)) element.remove();
    this.drawn = new Map([...shapes].map(([key, placed]) => [key, this.draw(placed, live)]));

    const labelled = new Map<string, SVGElement>();
    for (const { link, rect } of labels) {
      const key = JSON.stringify([link, rect]);
      labelled.set(key, this.labelled.get(key) ?? this.labels.appendChild(drawLabel(link, rect, this.ruler)));
    }
    for (const [key, element] of this.labelled) if (!labelled.has(key)) element.remove();
    this.labelled = labelled;
  }

  follow({ zoom, pan }: Viewport): void {
    this.content.setAttribute('transform', `translate(${pan.x} ${pan.y}) scale(${zoom})`);
    this.element.dataset.distance = distanceOf({ zoom, pan });
  }

  /** Marks the selected element, and the counterparts of the one that is selected on the other side. */
  highlight(selected: string | undefined, counterparts: ReadonlySet<string>, cursor?: string): void {
    for (const [key, { shape, element }] of this.drawn)
      if (shape.id === undefined) element.classList.toggle('selected', key === cursor);
    for (const { classList, dataset } of this.element.querySelectorAll<SVGElement>('[data-id]')) {
      classList.toggle('selected', dataset.id === selected);
      classList.toggle('counterpart', counterparts.has(dataset.id!));
    }
  }

  private draw({ face, rect }: PlacedShape, live: boolean): Drawn {
    const { shape } = face;
    const size = `${rect.width} ${rect.height} ${face.width} ${face.height} ${face.bands.length}`;
    const old = this.drawn.get(shape.key);
    const element =
      old?.shape === shape && old.size === size ? old.element : drawShape(face, rect, this.ruler);
    const transform = `translate(${rect.x} ${rect.y})`;
    if (element.getAttribute('transform') !== transform) element.setAttribute('transform', transform);
    if (!old) this.shapes.append(element);
    else if (old.element !== element) old.element.replaceWith(element);
    if (live && old?.shape !== shape) flash(element, face, old?.shape);
    return { shape, size, element };
  }
}

function flash(element: SVGElement, { bands }: Face, before: Shape | undefined): void {
  const rows = [...element.querySelectorAll('.row')];
  const shown = bands.flatMap((band) => (band.kind === 'row' ? [band.row] : []));
  const isNew = (index: number): boolean => before?.rows.every((row) => !same(row, shown[index])) ?? false;
  const fresh = [element, ...rows.filter((_, index) => isNew(index))];
  for (const { classList } of fresh) classList.add('fresh');
  setTimeout(() => fresh.forEach(({ classList }) => classList.remove('fresh')), HIGHLIGHT_MS);
}
