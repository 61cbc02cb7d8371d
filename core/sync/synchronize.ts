import { InputError } from '../errors';
import { bySide, otherSide, SIDES, type Grammar, type Side } from '../grammar/grammar';
import type { Identifier } from '../identity/model-tree';
import { Revision, type ModelPairing } from '../identity/models';
import type { Edit } from '../model/edits';
import type { Model } from '../model/model';
import { normalized } from '../model/typing';
import type { Scalar } from '../versions/values';
import { applyEdits } from './edits';
import { changesIn, countUnmatched, untranslatedIn, type Note, type SyncChange } from './result/changes';
import { Decisions, type Conflict } from './result/conflict-types';
import { IdentityCheck, type IdentityQuestion } from './result/identity-conflicts';
import { stateOf } from './result/new-state';
import { brokenApplications } from './recheck/broken-conditions';
import { earlierRuleMatches } from './recheck/competing-rules';
import { runRound, type RoundInput } from './round';
import { Rules } from './rules/rules';
import type { SyncRun } from './run';
import type { SyncState } from './state/state';

/** How often a result whose conditions do not hold is synchronized again. */
const MAX_ROUNDS = 8;

export interface SyncSettings {
  /** Values for the grammar's options. */
  readonly options?: Readonly<Record<string, Scalar>>;
  /** The side that wins each conflict that `choices` leaves open. */
  readonly prefer?: Side;
  /** The side that wins, by the id of a conflict. */
  readonly choices?: Readonly<Record<string, Side>>;
  /** The keys of the answers to conflicts of the kind `identity`. */
  readonly answers?: readonly string[];
  /** A side that must not change. */
  readonly readOnly?: Side;
}

export interface SyncInput extends SyncSettings {
  /** A side that is left out is created. */
  readonly source?: Model;
  readonly target?: Model;
  /** That of the last synchronization. Without it nothing is deleted, and what only one side has is added to the other. */
  readonly state?: SyncState;
  /** Gives the id that a node keeps whatever happens to it, if it has one. By default that is its `id`. */
  readonly identifiers?: Partial<Record<Side, Identifier>>;
  /** Gives the versions that a side has been through since the state, the earliest first. */
  readonly between?: (side: Side) => readonly Model[];
  /** @internal For each side, the ids that some nodes of the state have now. */
  readonly known?: Record<Side, ReadonlyMap<string, string>>;
}

/** With conflicts nothing has been done, and there is no new state. */
export type SyncResult =
  | { readonly conflicts: readonly Conflict[]; readonly state?: undefined }
  | {
      readonly conflicts: readonly [];
      /** Holds both models, now in step. */
      readonly state: SyncState;
      readonly changes: readonly SyncChange[];
      readonly untranslated: readonly Note[];
      /** The values and links that the grammar does not map, and that went with a deleted or retyped element. */
      readonly dropped: readonly Note[];
      /** The elements that were taken for renamed without proof, as far as anything depended on that. */
      readonly presumed: readonly Note[];
      /**
       * How many elements an earlier state might show to be out of step: those without a counterpart on a side that
       * cannot be translated and, where there was no state, those that an earlier rule would translate otherwise.
       */
      readonly doubtful: number;
      /** The conflicts that were decided by `prefer` or `choices`. */
      readonly resolved: readonly (Conflict & { readonly winner: Side })[];
    };

/** A side as it is now, and which of its nodes were there at the last synchronization. */
interface Given {
  readonly model: Model;
  /** For each of those nodes, its id then. */
  readonly ancestors: ReadonlyMap<string, string>;
  /** If that had to be worked out: from what, and with which result. */
  readonly revision?: Revision;
  readonly pairing?: ModelPairing;
}

/** Brings two models into step. What has changed on a side is worked out by comparing it with the state. */
export function synchronize(grammar: Grammar, input: SyncInput): SyncResult {
  const state = input.source && input.target ? input.state : undefined;
  const rules = new Rules(grammar, input.options, input.readOnly);
  const given = bySide((side): Given => {
    const metamodel = grammar[side];
    if (!input[side] && !rules.runs[otherSide(side)]) {
      const direction = side === 'source' ? 'backward' : 'forward';
      throw new InputError(
        `The ${side} is missing, and ${grammar.name} cannot run ${direction} to create it.`,
      );
    }
    const model = normalized(input[side] ?? { metamodel: metamodel.name, nodes: [], edges: [] }, metamodel);
    if (!state) return { model, ancestors: new Map() };
    const revision = new Revision(metamodel, state[side], model, {
      identifier: input.identifiers?.[side] ?? (({ id }) => id),
      between: input.between && (() => input.between!(side)),
      known: input.known?.[side],
      idsMayChange: true,
      renamesInPlace: true,
    });
    return paired(model, revision);
  });
  return resolve(rules, given, state, input);
}

/**
 * Applies edits to the models of a state, and brings them into step. Edits say what two states cannot: which
 * of two equal elements went, or that an element was deleted and another one like it created.
 */
export function synchronizeEdits(
  grammar: Grammar,
  state: SyncState,
  edits: Partial<Record<Side, readonly Edit[]>>,
  settings: SyncSettings = {},
): SyncResult {
  const given = bySide((side) => applyEdits(state[side], grammar[side], edits[side] ?? []));
  return resolve(new Rules(grammar, settings.options, settings.readOnly), given, state, settings);
}

/** Whether a synchronization has found nothing to do. */
export function isInStep(result: SyncResult): result is SyncResult & { state: SyncState } {
  return result.state !== undefined && result.changes.length === 0 && result.resolved.length === 0;
}

function paired(model: Model, revision: Revision, answers?: ReadonlyMap<string, string | null>): Given {
  const pairing = answers ? revision.pair(answers) : revision.guess;
  return { model, ancestors: pairing.origins, revision, pairing };
}

function resolve(
  rules: Rules,
  given: Record<Side, Given>,
  state: SyncState | undefined,
  settings: SyncSettings,
  round: Pick<RoundInput, 'broken' | 'offset'> & { readonly count: number } = { count: 1 },
): SyncResult {
  const decisions = new Decisions();
  const resolved: (Conflict & { winner: Side })[] = [];
  const answers = bySide(() => new Map<string, string | null>());
  const guessed = bySide(() => new Set<string>());
  /** Says whether the settings have an answer. A preferred side accepts the guess. */
  const answer = ({ conflict, side, id, guess, application }: IdentityQuestion): boolean => {
    const picked = conflict.answers!.find(({ key }) => settings.answers?.includes(key));
    const winner = settings.choices?.[conflict.id] ?? settings.prefer;
    if (picked) answers[side].set(id, picked.element ?? null);
    else if (winner && conflict.choices.includes(winner)) {
      answers[side].set(id, guess);
      guessed[side].add(id);
      if (guess === null && winner !== side && application !== undefined)
        decisions.newInputs.set(application, winner);
      resolved.push({ ...conflict, winner });
    }
    return answers[side].has(id);
  };
  for (;;) {
    const { run, unmapped } = runRound(rules, { given, state, ...round }, decisions);
    const identities = SIDES.flatMap((side) => {
      const { pairing } = given[side];
      return pairing ? { side, found: new IdentityCheck(run, side, pairing, unmapped) } : [];
    });
    // The other conflicts may only follow from a wrong guess, so these come first.
    const questions = identities.flatMap(({ found }) => found.questions());
    const open = questions.filter(({ side, id }) => !answers[side].has(id));
    if (open.length > 0) {
      const sides = new Set(open.filter(answer).map(({ side }) => side));
      if (sides.size === 0) return { conflicts: open.map(({ conflict }) => conflict) };
      for (const side of sides) given[side] = paired(given[side].model, given[side].revision!, answers[side]);
      continue;
    }
    const before = resolved.length;
    for (const pending of run.openConflicts.values()) {
      const { conflict } = pending;
      const winner = settings.choices?.[conflict.id] ?? settings.prefer;
      if (!winner || !conflict.choices.includes(winner)) continue;
      decisions.decide(pending, winner);
      resolved.push({ ...conflict, winner });
    }
    if (resolved.length > before) continue;
    if (run.openConflicts.size > 0)
      return { conflicts: [...run.openConflicts.values()].map(({ conflict }) => conflict) };
    const unmatched = bySide((side) => countUnmatched(run.sides[side], rules));
    const result = {
      conflicts: [] as const,
      state: stateOf(run),
      changes: SIDES.flatMap((side) => changesIn(run.sides[side])),
      untranslated: SIDES.flatMap((side) => untranslatedIn(run.sides[side], rules)),
      dropped: SIDES.flatMap((side) => unmapped.dropped(run.sides[side])),
      presumed: identities.flatMap(({ side, found }) => found.presumptions(guessed[side])),
      doubtful: unmatched.source + unmatched.target + (state ? 0 : countPreempted(run)),
      resolved,
    };
    const broken = result.changes.length > 0 ? brokenApplications(run) : new Map<number, Side>();
    if (broken.size === 0) return result;
    if (round.count === MAX_ROUNDS) throw divergence(run, broken);
    // One direction has written what a condition of the other forbids, so the result is synchronized again.
    const offset = (round.offset ?? 0) + (state?.applications.length ?? 0);
    const unchanged = bySide((side) => applyEdits(result.state[side], rules.grammar[side], []));
    const count = round.count + 1;
    const next = resolve(rules, unchanged, result.state, settings, { broken, offset, count });
    if (!next.state) return next;
    return {
      ...next,
      changes: [...result.changes, ...next.changes],
      dropped: [...result.dropped, ...next.dropped],
      presumed: result.presumed,
      resolved: [...resolved, ...next.resolved],
    };
  }
}

function divergence({ applications }: SyncRun, broken: ReadonlyMap<number, Side>): InputError {
  const [first] = broken.keys();
  const { name, place } = applications[first].rule.pattern;
  return new InputError(`The conditions of the rule '${name}' keep undoing what the two directions write.`, {
    place,
    hint: 'Synchronize the changes of one side at a time, or limit a condition to one direction.',
  });
}

function countPreempted(run: SyncRun): number {
  return run.applications.filter(
    ({ rule: { operations }, nodes }) =>
      operations.source && earlierRuleMatches(run, operations.source, nodes),
  ).length;
}
