import { same } from '../view';
import { Arrangement, type Reduction, type SavedArrangement } from './arrangement';
import { FIRST_VIEWPORT, seen } from './camera';
import type { Elk } from './elk';
import { Fitting, type Drawn } from './fitting';
import { encloses } from './geometry';
import { UnplacedPicture, type Subject } from './picture';
import type { Ruler } from './ruler';

/** How many scopes keep their arrangement and viewport, for when the user comes back. */
const REMEMBERED = 24;

/** Arranges each scope with a full layout once, and from then on moves as little as it can. */
export class Arranger {
  private readonly arrangements = new Map<string, Arrangement>();

  constructor(
    private readonly elk: Elk,
    readonly ruler: Ruler,
    saved?: SavedArrangement,
  ) {
    if (saved?.made) this.arrangements.set(saved.key, new Arrangement(saved));
  }

  /**
   * Fits a scene into the arrangement that its scope has, unless too much of it is new, or what has changed would be
   * out of view in a picture that the user has not moved.
   * @param live Whether the user is typing, so that the picture had best keep still in any case.
   */
  adapt(subject: Subject, live: boolean): Drawn | undefined {
    const { scene, window } = subject;
    const arrangement = this.arrangements.get(keyOf(subject));
    if (!arrangement || arrangement.isOutgrown(window)) return undefined;
    const { reduction, focus } = arrangement.made;
    // A box in the focus is shown in full, and a reduced picture has no room for that.
    if ((reduction.detail !== 'full' || reduction.kept) && !same(focus, scene.frame.focus)) return undefined;
    const draft = new UnplacedPicture(subject, withChanged(reduction, subject, arrangement), this.ruler);
    if (!arrangement.suits(draft.plan)) return undefined;
    const view = seen(arrangement.viewport ?? FIRST_VIEWPORT, window);
    arrangement.place(draft.plan, view, draft.flow);
    const changed = new Set(scene.shapes.flatMap(({ key, change }) => (change ? key : [])));
    const hidesChange = draft.plan.slots.some(
      (slot) =>
        slot.keys.some((key) => changed.has(key)) &&
        !encloses(view, { ...slot, ...arrangement.spot(slot.keys[0])! }),
    );
    if (hidesChange && !live && subject.spares === 'boxes' && arrangement.viewport?.fitted === 'readable')
      return undefined;
    return { draft, arrangement };
  }

  /** @param reduction Is kept, if it is given. Otherwise the picture is fitted to the window. */
  layOut(subject: Subject, signal: AbortSignal, reduction?: Reduction): Promise<Drawn> {
    const fitting = new Fitting(keyOf(subject), subject, { elk: this.elk, ruler: this.ruler, signal });
    return reduction ? fitting.as(reduction) : fitting.best();
  }

  keep(arrangement: Arrangement): void {
    const { arrangements } = this;
    arrangements.delete(arrangement.key);
    arrangements.set(arrangement.key, arrangement);
    for (const key of [...arrangements.keys()].slice(0, -REMEMBERED)) arrangements.delete(key);
  }
}

/** A picture that leaves boxes out still takes in a few that the version has changed. */
function withChanged(reduction: Reduction, { scene }: Subject, arrangement: Arrangement): Reduction {
  const { kept } = reduction;
  const changed = scene.shapes.filter(({ key, change }) => change && !kept?.includes(key));
  const taken = changed.slice(0, arrangement.newcomers).flatMap(({ key, partner }) => [key, partner ?? key]);
  return { ...reduction, kept: kept && [...kept, ...taken] };
}

/** Versions share an arrangement, except where only their changes are drawn. */
function keyOf({ scene: { frame }, sides, spares }: Subject): string {
  const { scope, limit, mode, version, filters } = frame.query;
  const variant = mode === 'changes' ? [version, frame.base] : mode === 'overlay';
  return JSON.stringify([
    frame.metamodels,
    scope,
    limit,
    filters,
    frame.hiddenLinks > 0,
    sides,
    spares,
    variant,
  ]);
}
