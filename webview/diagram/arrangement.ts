import type { Frame, Link } from '../../core/view/protocol';
import type { Layered } from './elk';
import type { Detail } from './face';
import { piecesOf, type Point, type Rect, type Route, type Size } from './geometry';
import { placed, shelved } from './placement';
import { isGeneralization, type Plan } from './plan';
import { refitted, routed, type Ends, type Piece } from './router';

/** More new slots than this, and than there are old ones by this share, call for a new layout. */
const NEWCOMERS = { most: 3, share: 0.5 };

/** A picture is fitted anew once its window has shrunk or grown beyond these shares. */
const RESIZED = { least: 0.99, most: 1.12 };

export type Framing = 'whole' | 'readable';

export interface Viewport {
  readonly zoom: number;
  readonly pan: Point;
  /** How it was fitted to the window, as it should be again when that changes. */
  readonly fitted?: Framing;
}

/** What a picture leaves out of its scene. */
export interface Reduction {
  readonly detail: Detail;
  /** Whether links go without their labels. */
  readonly bare?: boolean;
  /** The keys of the shapes that it draws, if those are not all. */
  readonly kept?: readonly string[];
}

/** What an arrangement was made for. */
export interface Conditions {
  readonly reduction: Reduction;
  readonly window: Size;
  readonly focus: Frame['focus'];
}

export interface SavedArrangement {
  readonly key: string;
  readonly made: Conditions;
  readonly spots: [string, Point][];
  readonly routes: [string, Route][];
  readonly detours?: [string, Route][];
  readonly viewport?: Viewport;
}

/** Where the shapes and links of one scope are. It also knows those of the versions seen before. */
export class Arrangement {
  readonly key: string;
  readonly made: Conditions;
  /** How many new slots it takes in at the least. */
  readonly newcomers = NEWCOMERS.most;
  viewport?: Viewport;
  private readonly spots: Map<string, Point>;
  /** As the layout made them. A detour stands in for one only while it does not fit. */
  private readonly routes: Map<string, Route>;
  private readonly detours: Map<string, Route>;
  /** The sizes of the slots on show, by the keys of their shapes. */
  private shown = new Map<string, Size>();

  constructor({ key, made, spots, routes, detours, viewport }: SavedArrangement) {
    [this.key, this.made, this.viewport] = [key, made, viewport];
    [this.spots, this.routes, this.detours] = [new Map(spots), new Map(routes), new Map(detours)];
  }

  /** Takes a layout of the tied slots, and shelves the others next to it. */
  static of(key: string, plan: Plan, layered: Layered, aspect: number, made: Conditions): Arrangement {
    const { slots } = plan;
    const loose = [...slots.keys()].filter((index) => !layered.spots.has(index));
    const tied = [...layered.spots].map(([index, spot]) => ({ ...slots[index], ...spot }));
    const shelf = shelved(
      loose.map((index) => slots[index]),
      tied,
      aspect,
    );
    const spots = new Map([...layered.spots, ...loose.map((index, i): [number, Point] => [index, shelf[i]])]);
    const arrangement = new Arrangement({
      key,
      made,
      spots: slots.flatMap(({ keys }, index) => keys.map((it): [string, Point] => [it, spots.get(index)!])),
      routes: [...layered.routes].flatMap(([tie, route]) =>
        tie.keys.map((it): [string, Route] => [it, tie.reversed?.includes(it) ? route.toReversed() : route]),
      ),
    });
    arrangement.remember(plan);
    return arrangement;
  }

  saved(): SavedArrangement {
    const { key, made, spots, routes, detours, viewport } = this;
    return { key, made, spots: [...spots], routes: [...routes], detours: [...detours], viewport };
  }

  /** Whether a plan is close enough to what has been arranged to be fitted in. */
  suits({ slots }: Plan): boolean {
    const known = slots.filter(({ keys }) => keys.some((key) => this.spots.has(key))).length;
    return known > 0 && slots.length - known <= Math.max(NEWCOMERS.most, known * NEWCOMERS.share);
  }

  /** Whether it was fitted to a window of another size, and the user has not moved it since. */
  isOutgrown(window: Size): boolean {
    const shares = (['width', 'height'] as const).map((it) => window[it] / this.made.window[it]);
    return (
      this.viewport?.fitted === 'readable' && shares.some((it) => it < RESIZED.least || it > RESIZED.most)
    );
  }

  spot(key: string): Point | undefined {
    return this.spots.get(key);
  }

  move(keys: readonly string[], spot: Point): void {
    for (const key of keys) this.spots.set(key, spot);
  }

  /** Gives every slot of a plan a place. @param view What the window shows. */
  place(plan: Plan, view: Rect, flow: Frame['flow']): void {
    const pasts = plan.slots.map(({ keys, width, height }) => {
      const key = keys.find((it) => this.shown.has(it)) ?? keys.find((it) => this.spots.has(it));
      if (key === undefined) return undefined;
      const size = this.shown.get(key);
      return {
        spot: this.spots.get(key)!,
        settled: size !== undefined && width <= size.width && height <= size.height,
      };
    });
    const lines = plan.ties.flatMap(({ keys }) => piecesOf(this.routes.get(keys[0]) ?? []));
    placed(plan, pasts, view, lines, flow).forEach((spot, index) => this.move(plan.slots[index].keys, spot));
    this.remember(plan);
  }

  /** The routes of one side's links: the earlier ones where they still fit, and new ones for the rest. */
  route(
    links: readonly Link[],
    rects: ReadonlyMap<string, Rect>,
    flow: Frame['flow'],
    hasty: boolean,
  ): Map<string, Route> {
    const boxes = [...rects.values()];
    const found = new Map<string, Route>();
    const taken: Piece[] = [];
    const endsOf = (link: Link): Ends => ({
      from: rects.get(link.from)!,
      to: rects.get(link.to)!,
      ...(isGeneralization(link) && { trunk: link.to, borders: ['top', 'bottom'] }),
      ...(flow === 'right' &&
        link.kind === 'composition' &&
        link.from !== link.to && { trunk: link.from, borders: ['right', 'left'] }),
    });
    const take = (link: Link, route: Route | undefined): void => {
      if (!route) return;
      found.set(link.key, route);
      taken.push(...piecesOf(route).map((piece) => ({ ...piece, trunk: endsOf(link).trunk })));
    };
    for (const known of [this.routes, this.detours]) {
      for (const link of links.filter(({ key }) => known.has(key) && !found.has(key))) {
        take(link, refitted(known.get(link.key)!, endsOf(link), hasty ? [] : boxes));
      }
    }
    for (const link of links.filter(({ key }) => !found.has(key))) {
      const ends = endsOf(link);
      take(link, hasty ? routed(ends, [ends.from, ends.to], []) : routed(ends, boxes, taken));
      if (!hasty) this.detours.set(link.key, found.get(link.key)!);
    }
    return found;
  }

  private remember({ slots }: Plan): void {
    this.shown = new Map(slots.flatMap((slot) => slot.keys.map((key) => [key, slot])));
  }
}
