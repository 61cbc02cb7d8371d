import { bySide, SIDES, type Side } from '../grammar/grammar';
import type { Model } from '../model/model';
import { changesIn } from './changes';
import type { Decisions } from './conflicts';
import { retrace } from './derivation';
import { formersOf, loadBase, loadGiven } from './plain';
import { removeLeftovers } from './removal';
import { Review } from './review';
import type { Rules } from './rules';
import type { SyncState } from './state';
import { Translation } from './translation';
import { SyncTriple } from './triple';
import { Unmapped } from './unmapped';
import { Work } from './work';

/** What a run starts from. */
export interface Start {
  /** Each side as it is now, and for each of its nodes that the state has, its id there. */
  readonly given: Record<Side, { readonly model: Model; readonly ancestors: ReadonlyMap<string, string> }>;
  readonly state?: SyncState;
  /** If the state is an earlier round's: the applications that it has broken, each with the side to translate again. */
  readonly broken?: ReadonlyMap<number, Side>;
  /** How many applications the states of earlier rounds have had, so that conflicts have different ids. */
  readonly offset?: number;
}

export interface Outcome {
  readonly work: Work;
  readonly unmapped: Unmapped;
}

/** Brings the sides into step as far as the decisions reach. What they leave open is in the work's clashes. */
export function run(rules: Rules, start: Start, decisions: Decisions): Outcome {
  const outcome = attempt(rules, start, decisions)!;
  const isPair = !start.state && SIDES.every((side) => start.given[side].model.nodes.length > 0);
  if (!isPair || isUnchanged(outcome)) return outcome;
  // Two models of which one is just what the other transforms into are in step.
  for (const side of SIDES.filter((it) => rules.runs[it])) {
    const retraced = attempt(rules, start, decisions, side);
    if (retraced && isUnchanged(retraced)) return retraced;
  }
  return outcome;
}

function isUnchanged({ work }: Outcome): boolean {
  return work.clashes.size === 0 && SIDES.every((side) => changesIn(work.sides[side]).length === 0);
}

/** @param origin The side whose transformation is to be retraced first. If that fails, there is no outcome. */
function attempt(rules: Rules, start: Start, decisions: Decisions, origin?: Side): Outcome | undefined {
  const { given, state, broken, offset = 0 } = start;
  const triple = new SyncTriple(rules.grammar);
  const baseNodes = bySide((side) => {
    loadGiven(triple.sides[side], given[side].model);
    return state ? loadBase(triple.sides[side], state[side], given[side].ancestors) : [];
  });
  const formers = state ? formersOf(state, rules.active, triple, baseNodes, offset) : [];
  for (const former of broken ? formers : []) {
    const side = broken!.get(former.index - offset);
    if (side) former.outdated[side] = true;
  }
  const work = new Work(rules, triple, decisions);
  if (origin && !retrace(work, origin)) return undefined;
  const review = new Review(work, formers, state?.grammar !== rules.fingerprint);
  const translation = new Translation(work, () => review.proceed());
  const exhaust = (): void => {
    const unblock = (): boolean => review.concede() || translation.hurry() || review.release();
    for (let clock = -1; clock !== work.clock || unblock();) {
      clock = work.clock;
      translation.run();
    }
  };
  exhaust();
  removeLeftovers(work, formers);
  // What is gone now may have kept a condition from holding.
  work.clock++;
  exhaust();
  return { work, unmapped: new Unmapped(formers) };
}
