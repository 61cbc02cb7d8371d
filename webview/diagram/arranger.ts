import { Arrangement, type SavedArrangement } from './arrangement';
import { FIRST_VIEWPORT, seen } from './camera';
import type { Elk } from './elk';
import type { Size } from './geometry';
import type { UnplacedPicture } from './picture';

/** How many scopes keep their arrangement and viewport, for when the user comes back. */
const REMEMBERED = 24;

/** Arranges each scope with a full layout once, and from then on moves as little as it can. */
export class Arranger {
  private readonly arrangements = new Map<string, Arrangement>();

  constructor(
    private readonly elk: Elk,
    saved?: SavedArrangement,
  ) {
    if (saved) this.arrangements.set(saved.key, new Arrangement(saved));
  }

  /** Fits a draft into the arrangement that its scope has, unless too much of it is new. */
  adapt(draft: UnplacedPicture, window: Size): Arrangement | undefined {
    const arrangement = this.arrangements.get(keyOf(draft));
    if (!arrangement?.suits(draft.plan)) return undefined;
    arrangement.place(
      draft.plan,
      seen(arrangement.viewport ?? FIRST_VIEWPORT, window),
      draft.scene.frame.flow,
    );
    return arrangement;
  }

  async layOut(draft: UnplacedPicture, { width, height }: Size): Promise<Arrangement> {
    const layered = await this.elk.layOut(draft.plan, draft.scene.frame.flow, width / height);
    return Arrangement.of(keyOf(draft), draft.plan, layered, width / height);
  }

  keep(arrangement: Arrangement): void {
    const { arrangements } = this;
    arrangements.delete(arrangement.key);
    arrangements.set(arrangement.key, arrangement);
    for (const key of [...arrangements.keys()].slice(0, -REMEMBERED)) arrangements.delete(key);
  }
}

/** Versions share an arrangement, except where only their changes are drawn. */
function keyOf({ scene: { frame }, sides }: UnplacedPicture): string {
  const { scope, limit, mode, version } = frame.query;
  const variant = mode === 'changes' ? [version, frame.base] : mode === 'overlay';
  return JSON.stringify([frame.metamodels, scope, limit, frame.hiddenLinks > 0, sides, variant]);
}
