/** Finds things in a picture. */
import type { Shape } from '../../core/view/protocol';
import { centreOf, type Rect } from './geometry';
import type { Picture } from './picture';

export const DIRECTIONS = new Map([
  ['ArrowLeft', { x: -1, y: 0 }],
  ['ArrowRight', { x: 1, y: 0 }],
  ['ArrowUp', { x: 0, y: -1 }],
  ['ArrowDown', { x: 0, y: 1 }],
]);

/** Where an element is drawn: the head of its shape, its row, or the label of its link. */
export function rectOf({ shapes, links, labels }: Picture, id: string): Rect | undefined {
  for (const { face, rect } of shapes.values()) {
    if (face.shape.id === id) return { ...rect, height: Math.min(rect.height, face.head) };
    const band = face.bands.find((it) => it.kind === 'row' && it.row.id === id);
    if (band) return { ...rect, y: rect.y + band.y, height: band.height };
  }
  const placed = links.find(({ link }) => link.id === id || link.opposite?.id === id);
  return (
    labels.find(({ link }) => link.id === id)?.rect ?? (placed && { ...placed.route[0], width: 0, height: 0 })
  );
}

/** The next shape in a direction from another, or without one the first. */
export function shapeToward({ shapes }: Picture, from: string | undefined, arrow: string): Shape | undefined {
  const origin = shapes.get(from!);
  const direction = DIRECTIONS.get(arrow)!;
  let best: { shape?: Shape; price: number } = { price: Infinity };
  for (const { face, rect } of shapes.values()) {
    if (!origin) return face.shape;
    const [a, b] = [centreOf(origin.rect), centreOf(rect)];
    const ahead = (b.x - a.x) * direction.x + (b.y - a.y) * direction.y;
    const aside = Math.abs((b.x - a.x) * direction.y + (b.y - a.y) * direction.x);
    if (ahead > 0 && ahead + 2 * aside < best.price) best = { shape: face.shape, price: ahead + 2 * aside };
  }
  return best.shape;
}
