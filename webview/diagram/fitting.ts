/**
 * Fits a scene into a window without making its text small. Boxes give up rows, down to their names alone, and if that
 * is not enough, those that matter least are left out.
 */
import { Arrangement, type Reduction } from './arrangement';
import { roomIn } from './camera';
import type { Elk, Layering } from './elk';
import type { Detail } from './face';
import { boundsOf, type Size } from './geometry';
import { layersOf } from './layers';
import { UnplacedPicture, type Subject } from './picture';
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
  /** How many labels have found no place. */
  readonly lost: number;
}

/** How many layouts are spent on finding how many boxes fit. */
const CUTS = 5;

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
    const details: Detail[] = spares === 'nothing' ? ['full'] : isChanges ? ['full', 'brief'] : ['full', 'brief', 'names'];
    for (const detail of details) {
      const draft = this.draft({ detail });
      if (this.estimate(draft) > 1) continue;
      const attempt = await this.layOut(draft);
      if (attempt.excess <= 1) return attempt;
    }
    const detail = details.at(-1)!;
    return spares === 'boxes' ? this.cut(detail) : this.as({ detail });
  }

  /** The picture with a given reduction, whether or not it fits. */
  as(reduction: Reduction): Promise<Drawn> {
    return this.layOut(this.draft(reduction));
  }

  private async cut(detail: Detail): Promise<Drawn> {
    const ranked = this.draft({ detail }).ranked();
    const first = (count: number): UnplacedPicture => this.draft({ detail, kept: ranked.slice(0, count).flat() });
    let count = ranked.length;
    for (let tries = 1, allowed = 1; ; tries++) {
      let draft = first((count = Math.max(1, count - 1)));
      while (count > 1 && this.estimate(draft) > allowed) draft = first(--count);
      const attempt = await this.layOut(draft, false);
      if (attempt.excess <= 1 || count === 1 || tries === CUTS) return attempt;
      // The estimate was too low by this much, and is likely to be so again.
      allowed = Math.min(allowed, this.estimate(draft) / Math.sqrt(attempt.excess));
    }
  }

  /** Tries layouts from the best looking to the tightest, until one fits. */
  private async layOut(draft: UnplacedPicture, freely = true): Promise<Attempt> {
    const { plan, spacing, scene } = draft;
    const { layerOf } = layersOf(plan, scene.frame.flow, this.room, spacing);
    const layerings: Layering[] = [...(freely ? [{}] : []), { layerOf }, { layerOf, packed: true }];
    let best: Attempt | undefined;
    for (const layering of plan.ties.length > 0 ? layerings : [{}]) {
      const attempt = await this.attempt(draft, layering);
      if (attempt.excess <= 1 && attempt.lost > 0) {
        const roomier = await this.attempt(draft, { ...layering, labelsAll: true });
        if (roomier.excess <= 1 && roomier.lost < attempt.lost) return roomier;
      }
      if (!best || attempt.excess < best.excess) best = attempt;
      if (best.excess <= 1) break;
    }
    return best!;
  }

  private async attempt(draft: UnplacedPicture, layering: Layering): Promise<Attempt> {
    const { room, subject, tools } = this;
    const aspect = room.width / room.height;
    const layered = await tools.elk.layOut(draft.plan, draft.scene.frame.flow, aspect, draft.spacing, layering);
    tools.signal.throwIfAborted();
    const made = { reduction: draft.reduction, window: subject.window, pinned: draft.scene.frame.query.pinned };
    const arrangement = Arrangement.of(this.key, draft.plan, layered, aspect, made);
    const pictures = subject.sides.map((side) => draft.picture(side, arrangement, false));
    const size = boundsOf(pictures.flatMap(({ bounds }) => (bounds.width > 0 ? [bounds] : [])));
    const lost = pictures.reduce((sum, it) => sum + it.lostLabels, 0);
    return { draft, arrangement, size, excess: this.excessOf(size), lost };
  }

  /** The excess of the tightest layout, as far as it can be told without making one. */
  private estimate({ plan, scene, spacing }: UnplacedPicture): number {
    const { room } = this;
    const { layerOf, size } = layersOf(plan, scene.frame.flow, room, spacing);
    const tied = layerOf.size > 0 ? [{ x: 0, y: 0, ...size }] : [];
    const loose = plan.slots.filter((_, index) => !layerOf.has(index));
    const spots = shelved(loose, tied, room.width / room.height);
    return this.excessOf(boundsOf([...tied, ...spots.map((spot, i) => ({ ...loose[i], ...spot }))]));
  }

  private excessOf({ width, height }: Size): number {
    return Math.max(width / this.room.width, height / this.room.height);
  }

  private draft(reduction: Reduction): UnplacedPicture {
    return new UnplacedPicture(this.subject, reduction, this.tools.ruler);
  }
}
