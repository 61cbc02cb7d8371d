import { bySide, SIDES, type Side } from '../grammar/grammar';
import type { Model } from '../model/model';
import { retrace } from './correspondences/retrace';
import { removeRevoked } from './propagation/removal';
import { Translation } from './propagation/translation';
import { changesIn } from './result/changes';
import type { Decisions } from './result/conflict-types';
import { Unmapped } from './result/unmapped';
import { Recheck } from './recheck/recheck';
import type { Rules } from './rules/rules';
import { SyncRun } from './run';
import type { SyncState } from './state/state';
import { loadApplications, loadBase, loadGiven } from './triple/load';
import { SyncTriple } from './triple/triple';

/** A round synchronizes once. Another follows only if its result breaks a condition. */
export interface RoundInput {
  /** Each side as it is now, and for each of its nodes that the state has, its id there. */
  readonly given: Record<Side, { readonly model: Model; readonly ancestors: ReadonlyMap<string, string> }>;
  readonly state?: SyncState;
  /** If the state is an earlier round's: the applications that it has broken, each with the side to translate again. */
  readonly broken?: ReadonlyMap<number, Side>;
  /** How many applications the states of earlier rounds have had, so that conflicts have different ids. */
  readonly offset?: number;
}

interface Round {
  readonly run: SyncRun;
  readonly unmapped: Unmapped;
}

/** Brings the sides into step as far as the decisions reach. The conflicts that they leave open are in the run. */
export function runRound(rules: Rules, start: RoundInput, decisions: Decisions): Round {
  const result = attempt(rules, start, decisions)!;
  const isPair = !start.state && SIDES.every((side) => start.given[side].model.nodes.length > 0);
  if (!isPair || isUnchanged(result)) return result;
  // Two models of which one is just what the other transforms into are in step.
  for (const side of SIDES.filter((it) => rules.runs[it])) {
    const retraced = attempt(rules, start, decisions, side);
    if (retraced && isUnchanged(retraced)) return retraced;
  }
  return result;
}

function isUnchanged({ run }: Round): boolean {
  return run.openConflicts.size === 0 && SIDES.every((side) => changesIn(run.sides[side]).length === 0);
}

/** @param origin The side whose transformation is to be retraced first. If that fails, there is no result. */
function attempt(rules: Rules, start: RoundInput, decisions: Decisions, origin?: Side): Round | undefined {
  const { given, state, broken, offset = 0 } = start;
  const triple = new SyncTriple(rules.grammar);
  const baseNodes = bySide((side) => {
    loadGiven(triple.sides[side], given[side].model);
    return state ? loadBase(triple.sides[side], state[side], given[side].ancestors) : [];
  });
  const allPrevious = state ? loadApplications(state, rules.active, triple, baseNodes, offset) : [];
  for (const previous of broken ? allPrevious : []) {
    const side = broken!.get(previous.index - offset);
    if (side) previous.outdated[side] = true;
  }
  const run = new SyncRun(rules, triple, decisions);
  if (origin && !retrace(run, origin)) return undefined;
  const review = new Recheck(
    run,
    allPrevious,
    state?.grammar === rules.fingerprint ? undefined : run.primary,
  );
  const translation = new Translation(run, () => review.proceed());
  const exhaust = (): void => {
    const unblock = (): boolean =>
      review.reportConflicts() || translation.stopDeferring() || review.revokeWaiting();
    for (let clock = -1; clock !== run.clock || unblock();) {
      clock = run.clock;
      translation.proceed();
    }
  };
  exhaust();
  removeRevoked(run, allPrevious);
  // What is gone now may have kept a condition from holding.
  run.clock++;
  exhaust();
  return { run, unmapped: new Unmapped(allPrevious) };
}
