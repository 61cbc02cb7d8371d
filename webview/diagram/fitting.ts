/**
 * Fits a scene into a window without making its text small. Boxes give up rows, down to their names alone, and if that
 * is not enough, those that matter least are left out.
 */
import { Arrangement, type Reduction } from './arrangement';
import { roomIn } from './camera';
import type { Elk, Layering } from './elk';
import { boundsOf, type Size } from './geometry';
import { layersOf } from './layers';
import { hasOnlyFolders, UnplacedPicture, type Subject } from './picture';
import { shelved } from './placement';
import type { Ruler } from './ruler';

/** A scene, and where its shapes are. */
export interface Drawn {
  readonly draft: UnplacedPicture;
  readonly arrangement: Arrangement;
}

interface Attempt extends Drawn {
  readonly size: Size;
  /** By how much it exceeds the room. It fits with 1 or less. */
  readonly excess: number;
  readonly labelFlaws: number;
}

/** From the most detail to the least. */
const REDUCTIONS: readonly Reduction[] = [
  { detail: 'full' },
  { detail: 'brief' },
  { detail: 'names' },
  { detail: 'names', bare: true },
];
/**
 * The layouts to try: ELK's own layers, layers that suit the window, and those again with no gaps and with the slots
 * that have no ties among them.
 */
const STYLES = ['free', 'layered', 'packed', 'packed'] as const;
type Style = (typeof STYLES)[number];
/** With more ties, a free layout seldom fits. With more slots, a cut picture is packed at once. Both save time. */
const [MANY_TIES, FEW_SLOTS] = [40, 12];
const LABELS = { most: 24, flawed: 0.34 };
/** How many layouts are spent on finding how many boxes fit. */
const CUTS = 8;
/** A picture that takes less than this share of the room's width or height should have room for more. */
const SPARSE = 0.6;
/** A room that is this much larger than a layout has some to spare. */
const SPARE = 1.08;

export class Fitting {
  private readonly room: Size;

  constructor(
    private readonly key: string,
    private readonly subject: Subject,
    private readonly tools: { readonly elk: Elk; readonly ruler: Ruler; readonly signal: AbortSignal },
  ) {
    this.room = roomIn(subject.window);
  }

  /** The picture with the most detail that fits. */
  async best(): Promise<Drawn> {
    const { scene, spares } = this.subject;
    const isChanges = scene.frame.query.mode === 'changes' && scene.frame.base !== undefined;
    // The changed rows are what a picture of changes is about. Folders have no rows to give up.
    const steps = spares === 'nothing' || hasOnlyFolders(scene) ? 1 : isChanges ? 2 : REDUCTIONS.length;
    for (const reduction of REDUCTIONS.slice(0, steps)) {
      const draft = this.draft(reduction);
      // Among names alone, labels are worth their room only if they are few and it is clear whose they are.
      const isOptional = reduction.detail === 'names' && !reduction.bare;
      const labels = draft.plan.ties.filter(({ label }) => label).length;
      if ((isOptional && labels > LABELS.most) || this.estimate(draft) > 1) continue;
      const attempt = await this.layOut(draft, STYLES.slice(draft.plan.ties.length > MANY_TIES ? 1 : 0));
      if (attempt.excess <= 1 && !(isOptional && attempt.labelFlaws > LABELS.flawed * labels)) return attempt;
    }
    return spares === 'boxes' ? this.cut(REDUCTIONS[steps - 1]) : this.as(REDUCTIONS[steps - 1]);
  }

  /** The picture with a given reduction, whether or not it fits. */
  as(reduction: Reduction): Promise<Drawn> {
    return this.layOut(this.draft(reduction), STYLES);
  }

  /** Leaves out the slots that matter least. */
  private async cut(reduction: Reduction): Promise<Drawn> {
    const ranked = this.draft(reduction).ranked();
    const draftOf = (slots: typeof ranked): UnplacedPicture =>
      this.draft({ ...reduction, kept: slots.flat() });
    const fits = (slots: typeof ranked): boolean => this.estimate(draftOf(slots)) <= 1;
    const firstOf = async (slots: typeof ranked, limit: number): Promise<Attempt> => {
      for (let tries = 1, most = limit; ; tries++) {
        const count = largest(most, (it) => fits(slots.slice(0, it)));
        const attempt = await this.layOut(
          draftOf(slots.slice(0, count)),
          count > FEW_SLOTS ? ['packed'] : ['layered', 'packed'],
        );
        if (attempt.excess <= 1 || count === 1 || tries === CUTS) return attempt;
        // The estimate was too low, and is likely to be so again.
        most = Math.min(count - 1, Math.floor(count / attempt.excess));
      }
    };
    const best = await firstOf(ranked, ranked.length - 1);
    const { size, draft } = best;
    if (Math.min(size.width / this.room.width, size.height / this.room.height) > SPARSE) return best;
    // One large box, or the end of a long chain, has kept out all that come after it.
    const chosen = ranked.slice(0, draft.plan.slots.length);
    for (const slot of ranked.slice(chosen.length + 1)) if (fits([...chosen, slot])) chosen.push(slot);
    const fuller = await firstOf(chosen, chosen.length);
    return fuller.excess <= 1 && fuller.draft.plan.slots.length > draft.plan.slots.length ? fuller : best;
  }

  /** Tries layouts from the best looking to the tightest, until one fits. */
  private async layOut(draft: UnplacedPicture, styles: readonly Style[]): Promise<Attempt> {
    const { plan, spacing, flow } = draft;
    if (plan.ties.length === 0) return this.attempt(draft, {});
    const [along, across] = flow === 'down' ? (['width', 'height'] as const) : (['height', 'width'] as const);
    const tied = [...new Set(plan.ties.flatMap(({ from, to }) => [from, to]))];
    let [best, room]: [Attempt | undefined, Size] = [undefined, this.room];
    for (const style of styles) {
      const slots = style === 'packed' ? [...plan.slots.keys()] : tied;
      const layerOf = style === 'free' ? undefined : layersOf(plan, slots, flow, room, spacing).layerOf;
      const layering = { layerOf, packed: style === 'packed' };
      const attempt = await this.attempt(draft, layering);
      if (attempt.excess <= 1) return this.loosened(attempt, layering);
      if (!best || attempt.excess < best.excess) best = attempt;
      if (style !== 'packed') continue;
      // Lines and labels have taken more than was reckoned with, so the next layers are planned for less room.
      const share = (measure: keyof Size): number => Math.min(1, this.room[measure] / attempt.size[measure]);
      if (share(along) < 1 && share(across) < 1) break;
      room = { width: room.width * share('width'), height: room.height * share('height') };
    }
    return best!;
  }

  /** Spends the room that a layout leaves on its labels, if they need it. */
  private async loosened(first: Attempt, layering: Layering): Promise<Attempt> {
    const { draft, size } = first;
    const [wide, high] = [this.room.width / size.width, this.room.height / size.height];
    const [along, across] = draft.flow === 'down' ? [wide, high] : [high, wide];
    // The gaps are only a part of the whole, and so can grow by more than it may.
    const grown = (gap: number, share: number): number =>
      Math.round(gap * Math.min(2, 1 + 1.2 * (share - 1)));
    const spacing = {
      siblings: grown(draft.spacing.siblings, along),
      layers: grown(draft.spacing.layers, across),
    };
    let best = first;
    for (const labelsAll of Math.max(along, across) > SPARE && !draft.reduction.bare ? [true, false] : []) {
      if (best.labelFlaws === 0) break;
      const attempt = await this.attempt(
        draft,
        { ...layering, labelsAll },
        labelsAll ? draft.spacing : spacing,
      );
      if (attempt.excess <= 1 && attempt.labelFlaws < best.labelFlaws) best = attempt;
    }
    return best;
  }

  private async attempt(
    draft: UnplacedPicture,
    layering: Layering,
    spacing = draft.spacing,
  ): Promise<Attempt> {
    const { room, subject, tools } = this;
    const aspect = room.width / room.height;
    const layered = await tools.elk.layOut(draft.plan, draft.flow, aspect, spacing, layering);
    tools.signal.throwIfAborted();
    const made = {
      reduction: draft.reduction,
      window: subject.window,
      focus: draft.scene.frame.focus,
    };
    const arrangement = Arrangement.of(this.key, draft.plan, layered, aspect, made);
    const pictures = subject.sides.map((side) => draft.picture(side, arrangement, false));
    const size = boundsOf(pictures.flatMap(({ bounds }) => (bounds.width > 0 ? [bounds] : [])));
    const labelFlaws = pictures.reduce((sum, it) => sum + it.labelFlaws, 0);
    return { draft, arrangement, size, excess: this.excessOf(size), labelFlaws };
  }

  /** The excess of the tightest layout, as far as it can be told without making one. */
  private estimate({ plan, flow, spacing }: UnplacedPicture): number {
    const { room } = this;
    if (plan.ties.length > 0) return layersOf(plan, [...plan.slots.keys()], flow, room, spacing).excess;
    const spots = shelved(plan.slots, [], room.width / room.height);
    return this.excessOf(boundsOf(spots.map((spot, i) => ({ ...plan.slots[i], ...spot }))));
  }

  private excessOf({ width, height }: Size): number {
    return Math.max(width / this.room.width, height / this.room.height);
  }

  private draft(reduction: Reduction): UnplacedPicture {
    return new UnplacedPicture(this.subject, reduction, this.tools.ruler);
  }
}

/** The largest count up to `most` that passes a test, by bisection, and at least 1. */
function largest(most: number, passes: (count: number) => boolean): number {
  let [low, high] = [1, most];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (passes(middle)) low = middle;
    else high = middle - 1;
  }
  return low;
}
