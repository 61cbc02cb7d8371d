import type { Frame, Link, Scene, Shape, Side } from '../../core/view/protocol';
import { same } from '../view';
import type { Arrangement } from './arrangement';
import { faceOf, type Face } from './face';
import { boundsOf, type Rect, type Route } from './geometry';
import { placeLabels } from './labels';
import { isGeneralization, planOf, type Plan } from './plan';
import type { Ruler } from './ruler';
import { badgesRect, labelSize } from './shapes';

export interface PlacedShape {
  readonly face: Face;
  readonly rect: Rect;
}

export interface PlacedLink {
  readonly link: Link;
  readonly route: Route;
  readonly label?: Rect;
}

/** One side of a scene, with everything in its place. */
export interface Picture {
  readonly shapes: ReadonlyMap<string, PlacedShape>;
  readonly links: readonly PlacedLink[];
  readonly bounds: Rect;
}

/** The sides of a scene that are on show, measured and ready to be arranged. */
export class UnplacedPicture {
  readonly plan: Plan;
  private readonly faces: ReadonlyMap<string, Face>;
  private readonly links: readonly Link[];

  constructor(
    readonly scene: Scene,
    readonly sides: readonly Side[],
    private readonly ruler: Ruler,
  ) {
    const shapes = scene.shapes.filter(({ side }) => sides.includes(side));
    const isExpanded = ({ key }: Shape): boolean => scene.frame.query.expanded.includes(key);
    const faces = shapes.map((shape) =>
      faceOf(shape, { expanded: isExpanded(shape), alone: sides.length === 1 }, ruler),
    );
    // Folders look calmer at one width.
    const width = Math.max(0, ...faces.map((face) => (face.shape.kind === 'folder' ? face.width : 0)));
    this.faces = new Map(
      faces.map((it) => [it.shape.key, it.shape.kind === 'folder' ? { ...it, width } : it]),
    );
    this.links = scene.links.filter(({ side }) => sides.includes(side));
    this.plan = planOf(shapes, this.links, this.faces);
  }

  /** Whether another scene would give the same pictures, as that of the next version mostly does. */
  covers({ shapes, links, correspondences, frame }: Scene, sides: readonly Side[]): boolean {
    const { scene } = this;
    const identical = (a: readonly object[], b: readonly object[]): boolean =>
      a.length === b.length && a.every((it, i) => it === b[i]);
    const setting = ({ query }: Frame): unknown => [query.scope, query.limit, query.expanded, query.mode];
    return (
      sides === this.sides &&
      identical(shapes, scene.shapes) &&
      identical(links, scene.links) &&
      identical(correspondences, scene.correspondences) &&
      same(setting(frame), setting(scene.frame))
    );
  }

  /** @param hasty Routes links without regard to other boxes, as is good enough while one is dragged. */
  picture(side: Side, arrangement: Arrangement, hasty: boolean): Picture {
    const shapes = new Map<string, PlacedShape>();
    for (const slot of this.plan.slots) {
      for (const face of slot.keys
        .map((key) => this.faces.get(key)!)
        .filter(({ shape }) => shape.side === side)) {
        // Links reach a box from the sides or from above and below. Across that, it fills its slot.
        const height = this.scene.frame.flow === 'right' ? slot.height : face.height;
        shapes.set(face.shape.key, {
          face,
          rect: { ...arrangement.spot(face.shape.key)!, width: slot.width, height },
        });
      }
    }
    const rects = new Map([...shapes].map(([key, { rect }]) => [key, rect]));
    const links = this.links.filter((link) => link.side === side);
    const routes = arrangement.route(links, rects, this.scene.frame.flow, hasty);
    const sizes = new Map(
      links.flatMap((link) => {
        const size = labelSize(link, this.ruler);
        return size ? [[link.key, size] as const] : [];
      }),
    );
    // Generalizations share their head, so their marks go to the other end.
    const ways = new Map(
      links.map((it) => [
        it.key,
        isGeneralization(it) ? routes.get(it.key)!.toReversed() : routes.get(it.key)!,
      ]),
    );
    const badges = [...shapes.values()].flatMap(
      ({ face, rect }) => badgesRect(face.shape, rect, this.ruler) ?? [],
    );
    const labels = placeLabels(sizes, ways, [...rects.values(), ...badges]);
    return {
      shapes,
      links: links.map((link) => ({ link, route: routes.get(link.key)!, label: labels.get(link.key) })),
      bounds: boundsOf([...rects.values(), ...labels.values(), ...[...routes.values()].flat()]),
    };
  }
}
