import type { Frame, Link, Scene, Shape, Side } from '../../core/view/protocol';
import { same, WORKTREE } from '../view';
import type { Arrangement, Reduction } from './arrangement';
import { faceOf, type Face } from './face';
import { boundsOf, overlap, piecesOf, type Rect, type Route, type Size } from './geometry';
import { placeLabels } from './labels';
import { FOLDER_SPACING, isGeneralization, planOf, spacingFor, type Plan, type Spacing } from './plan';
import type { Ruler } from './ruler';
import { badgesRect, labelSize } from './shapes';

/** How wide rows may make a box, where its side is the only one on show and where it is one of two. */
const ROW_WIDTHS = { full: [300, 220], brief: [210, 160], names: [210, 160], changes: [390, 260] };

/** What is to be drawn, and where. */
export interface Subject {
  readonly scene: Scene;
  /** Those on show. */
  readonly sides: readonly Side[];
  readonly window: Size;
  /** What may be left out so that the picture fits: rows, or after those also boxes. */
  readonly spares: 'nothing' | 'rows' | 'boxes';
}

export interface PlacedShape {
  readonly face: Face;
  readonly rect: Rect;
}

export interface PlacedLink {
  readonly link: Link;
  readonly route: Route;
}

export interface PlacedLabel {
  /** For the other end of a line with two, the opposite link. */
  readonly link: Link;
  readonly rect: Rect;
}

/** One side of a scene, with everything in its place. */
export interface Picture {
  readonly shapes: ReadonlyMap<string, PlacedShape>;
  readonly links: readonly PlacedLink[];
  readonly labels: readonly PlacedLabel[];
  /** Counts the labels that lie on a line, and twice those that have no place and are left to their links' tooltips. */
  readonly labelFlaws: number;
  readonly bounds: Rect;
}

/** The sides of a scene that are on show, reduced, measured and ready to be arranged. */
export class UnplacedPicture {
  readonly scene: Scene;
  readonly sides: readonly Side[];
  readonly plan: Plan;
  readonly flow: Frame['flow'];
  readonly spacing: Spacing;
  /** The shapes that the reduction leaves out, one of each pair. */
  readonly omitted: readonly Shape[];
  private readonly faces: ReadonlyMap<string, Face>;
  private readonly links: readonly Link[];
  /** The keys of the shapes that the scene is about. They keep their rows and their links' labels. */
  private readonly focus: ReadonlySet<string>;

  constructor(
    private readonly subject: Subject,
    readonly reduction: Reduction,
    private readonly ruler: Ruler,
  ) {
    const { scene, sides } = subject;
    const { query, flow, base } = scene.frame;
    const { detail } = reduction;
    [this.scene, this.sides, this.focus] = [scene, sides, new Set(scene.frame.focus)];
    const kept = reduction.kept && new Set(reduction.kept);
    const all = scene.shapes.filter(({ side }) => sides.includes(side));
    const shapes = all.filter(({ key }) => kept?.has(key) ?? true);
    this.omitted = oneOfEachPair(all.filter(({ key }) => kept && !kept.has(key)));
    const isChanges = query.mode === 'changes' && base !== undefined;
    const faces = shapes.map((shape) => {
      const own = this.focus.has(shape.key) ? 'full' : detail;
      const width =
        ROW_WIDTHS[isChanges && shape.change === 'changed' ? 'changes' : own][sides.length > 1 ? 1 : 0];
      const growsForMarks = isChanges || query.version === WORKTREE;
      const expanded = query.expanded.includes(shape.key);
      return faceOf(
        shape,
        { detail: own, width, expanded, growsForMarks, isObject: flow === 'right' },
        ruler,
      );
    });
    this.faces = new Map(faces.map((it) => [it.shape.key, it]));
    const links = scene.links.filter(({ from, to }) => this.faces.has(from) && this.faces.has(to));
    this.links = reduction.bare ? this.merged(links) : links;
    const isOverview = hasOnlyFolders(scene);
    // Dependencies make long chains, which had best run along the window's longer side.
    this.flow = isOverview && subject.window.width > subject.window.height ? 'right' : flow;
    this.spacing = isOverview ? FOLDER_SPACING : spacingFor(flow, !reduction.bare);
    this.plan = planOf(shapes, this.links, this.faces, flow, (link) =>
      this.labelsOf(link).map(([, size]) => size),
    );
  }

  /** The keys of each slot, those that matter most first: the focus, what has a mark, and then by the scene's ranking. */
  ranked(): (readonly string[])[] {
    const { ranking } = this.scene.frame;
    const rankOf = (key: string): number => {
      const { change, findings } = this.faces.get(key)!.shape;
      return ranking.indexOf(key) + ranking.length * (this.focus.has(key) ? 0 : change || findings ? 1 : 2);
    };
    const best = (keys: readonly string[]): number => Math.min(...keys.map(rankOf));
    return this.plan.slots.map(({ keys }) => keys).sort((a, b) => best(a) - best(b));
  }

  /** Whether another subject would give the same pictures, as that of the next version mostly does. */
  covers({ scene: { shapes, links, correspondences, frame }, sides, spares }: Subject): boolean {
    const { scene } = this;
    const identical = (a: readonly object[], b: readonly object[]): boolean =>
      a.length === b.length && a.every((it, i) => it === b[i]);
    const setting = ({ query, focus }: Frame): unknown => [
      query.scope,
      query.limit,
      query.expanded,
      query.mode,
      focus,
    ];
    return (
      sides === this.sides &&
      spares === this.subject.spares &&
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
        const height = this.flow === 'right' ? slot.height : face.height;
        shapes.set(face.shape.key, {
          face,
          rect: { ...arrangement.spot(face.shape.key)!, width: slot.width, height },
        });
      }
    }
    const rects = new Map([...shapes].map(([key, { rect }]) => [key, rect]));
    const links = this.links.filter((link) => link.side === side);
    const routes = arrangement.route(links, rects, this.flow, hasty);
    const wanted = links.flatMap((line) =>
      this.labelsOf(line).map(([link, size]) => {
        const route = routes.get(line.key)!;
        // Generalizations share their head, so their marks go to the other end.
        return {
          link,
          size,
          route: isGeneralization(link) || link.key !== line.key ? route.toReversed() : route,
        };
      }),
    );
    const badges = [...shapes.values()].flatMap(
      ({ face, rect }) => badgesRect(face.shape, rect, this.ruler) ?? [],
    );
    const lines = [...routes.values()].flatMap(piecesOf);
    const places = placeLabels(wanted, lines, [...rects.values(), ...badges]);
    const labels = wanted.flatMap(({ link }, i) => (places[i] ? [{ link, rect: places[i] }] : []));
    return {
      shapes,
      links: links.map((link) => ({ link, route: routes.get(link.key)! })),
      labels,
      labelFlaws:
        2 * (wanted.length - labels.length) +
        labels.filter(({ rect }) => lines.some((it) => overlap(rect, it))).length,
      bounds: boundsOf([
        ...rects.values(),
        ...labels.map(({ rect }) => rect),
        ...[...routes.values()].flat(),
      ]),
    };
  }

  /** What is written at the head of a line, and at its tail. In a bare picture, that is only marks. */
  private labelsOf(link: Link): [Link, Size][] {
    const { key, side, from, to, kind, opposite } = link;
    const isBare = this.reduction.bare && !this.touchesFocus(link) && !link.change;
    const ends: Link[] = isBare
      ? [{ ...link, label: undefined, multiplicity: undefined }]
      : [
          link,
          ...(opposite ? [{ key: `opposite of ${key}`, side, from: to, to: from, kind, ...opposite }] : []),
        ];
    return ends.flatMap((end): [Link, Size][] => {
      const size = labelSize(end, this.ruler);
      return size ? [[end, size]] : [];
    });
  }

  /** Without their labels, links that join the same shapes in the same way say the same, and so one line does. */
  private merged(links: readonly Link[]): Link[] {
    const lines = new Map<string, Link>();
    for (const link of links) {
      const { key, from, to, kind, opposite, absent } = link;
      const way = this.labelsOf(link).length > 0 ? key : JSON.stringify([from, to, kind, !opposite, absent]);
      const first = lines.get(way);
      lines.set(
        way,
        first ? { ...first, label: `${first.label}, ${link.label}`, multiplicity: undefined } : link,
      );
    }
    return [...lines.values()];
  }

  private touchesFocus({ from, to }: Link): boolean {
    return this.focus.has(from) || this.focus.has(to);
  }
}

export function hasOnlyFolders({ shapes }: Scene): boolean {
  return shapes.every(({ kind }) => kind === 'folder');
}

export function oneOfEachPair(shapes: readonly Shape[]): Shape[] {
  const keys = new Set(shapes.map(({ key }) => key));
  return shapes.filter(({ side, partner }) => side === 'target' || !keys.has(partner!));
}
