import type { Gap } from '../../../analysis/gaps';
import { bySide, inputSide, SIDES, type Side } from '../../../grammar/grammar';
import type { Model } from '../../../model/model';
import {
  synchronize,
  type Identifier,
  type SyncChange,
  type SyncResult,
  type SyncState,
} from '../../../sync';
import type { Setup } from '../../setup';

/** How many changes or conflicts a message names. */
const MAX_SHOWN = 3;

/** The two models of a version. A blank file has none. */
export type ModelPair = Record<Side, { readonly model: Model | undefined; readonly identifier: Identifier }>;

export type Verdict =
  | { readonly kind: 'in-step' }
  /** The version lacks a side. */
  | { readonly kind: 'lacking' }
  | { readonly kind: 'out-of-step'; readonly reason: string }
  | { readonly kind: 'unknown'; readonly gap: Omit<Gap, 'versions'> };

export interface Judgement {
  readonly verdict: Verdict;
  /** That of two models in step. */
  readonly state?: SyncState;
  /** How many elements an earlier state might show to be out of step. */
  readonly doubtful: number;
}

interface SyncReport {
  readonly conflicts: readonly { readonly message: string }[];
  readonly changes?: readonly SyncChange[];
}

/**
 * Whether two models are in step, as `mvtgg sync --check` decides it in a fresh clone.
 * @param earlier Gives the state of the last version in step. It is asked only if the models alone leave a doubt.
 */
export async function judge(
  setup: Setup,
  paths: Readonly<Record<Side, string>>,
  sides: ModelPair,
  earlier?: () => Promise<SyncState | undefined>,
): Promise<Judgement> {
  const blank = SIDES.filter((side) => !sides[side].model);
  if (blank.length === SIDES.length) return { verdict: { kind: 'lacking' }, doubtful: 0 };
  if (blank.length > 0) return { verdict: emptied(paths[blank[0]]), doubtful: 0 };
  const { grammar, options, pattern, direction } = setup;
  const from = (state?: SyncState): SyncResult =>
    synchronize(grammar, {
      ...bySide((side) => sides[side].model),
      identifiers: bySide((side) => sides[side].identifier),
      readOnly: pattern.single === undefined ? inputSide(direction) : undefined,
      options,
      state,
    });
  const judged = (result: SyncResult): Judgement => {
    const verdict = verdictOf(result, paths);
    return verdict.kind === 'in-step' && result.state
      ? { verdict, state: result.state, doubtful: result.doubtful }
      : { verdict, doubtful: 0 };
  };
  const alone = judged(from());
  const state = alone.state && alone.doubtful === 0 ? undefined : await earlier?.();
  if (!state) return alone;
  const result = from(state);
  return result.conflicts.length > 0 && alone.state ? alone : judged(result);
}

/** Two sides are in step if a synchronization has no conflict and changes nothing. */
export function verdictOf(
  { conflicts, changes = [] }: SyncReport,
  paths: Readonly<Record<Side, string>>,
): Verdict {
  const apart = (noun: string, items: readonly string[]): Verdict => {
    const { length } = items;
    const shown = items.slice(0, MAX_SHOWN).map((item) => item.replace(/\.$/, ''));
    const list = [...shown, ...(length > MAX_SHOWN ? [`and ${length - MAX_SHOWN} more`] : [])].join('; ');
    const reason = `They are ${length} ${noun}${length === 1 ? '' : 's'} apart: ${list}. 'mvtgg sync' mends that.`;
    return { kind: 'out-of-step', reason };
  };
  const messages = conflicts.map(({ message }) => message);
  if (messages.length > 0) return apart('conflict', messages);
  const edits = changes.map(({ message, side }) => `${message} in ${paths[side]}`);
  return edits.length > 0 ? apart('change', edits) : { kind: 'in-step' };
}

export function emptied(path: string): Verdict {
  return { kind: 'out-of-step', reason: `${path} is empty, and 'mvtgg sync' fills it.` };
}
