import { InputError } from '../../errors';
import type { Grammar, Side } from '../../grammar/grammar';
import type { Edit } from '../../model/edits';
import type { Model } from '../../model/model';
import { normalized } from '../../model/typing';
import type { Scalar } from '../../versions/values';
import { alignModels, type Identifier } from './alignment';
import { changesIn, unmatchedIn, untranslatedIn, type Change, type Note } from './changes';
import { Decisions, type Conflict } from './conflicts';
import { applyEdits } from './edits';
import { formersOf } from './former';
import { Graph } from './graph';
import { removeLeftovers } from './removal';
import { Review } from './review';
import { isOutranked } from './rivals';
import { Rules } from './rules';
import { bySide, SIDES, type SyncState } from './state';
import { Translation } from './translation';
import { Work } from './work';

export interface SyncSettings {
  /** Values for the grammar's options. */
  readonly options?: Readonly<Record<string, Scalar>>;
  /** The side that wins each conflict that `choices` leaves open. */
  readonly prefer?: Side;
  /** The side that wins, by the id of a conflict. */
  readonly choices?: Readonly<Record<string, Side>>;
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
}

/** With conflicts nothing has been done, and there is no new state. */
export type SyncResult =
  | { readonly conflicts: readonly Conflict[]; readonly state?: undefined }
  | {
      readonly conflicts: readonly [];
      /** Holds both models, now in step. */
      readonly state: SyncState;
      readonly changes: readonly Change[];
      readonly untranslated: readonly Note[];
      /**
       * How many elements an earlier state might show to be out of step: those without an origin on a side that
       * only follows and, where there was no state, those that an earlier rule would translate otherwise.
       */
      readonly doubtful: number;
      /** The conflicts that were decided by `prefer` or `choices`. */
      readonly resolved: readonly (Conflict & { readonly winner: Side })[];
    };

/** A side as it is now, and for each of its nodes that was there at the last synchronization its id then. */
interface Given {
  readonly model: Model;
  readonly ancestors: ReadonlyMap<string, string>;
}

/** Brings two models into step. What has changed on a side is worked out by comparing it with the state. */
export function synchronize(grammar: Grammar, input: SyncInput): SyncResult {
  const state = input.source && input.target ? input.state : undefined;
  const rules = new Rules(grammar, input.options, input.readOnly);
  const given = bySide((side) => {
    const metamodel = grammar[side];
    if (!input[side] && !rules.runs[side === 'source' ? 'target' : 'source']) {
      const direction = side === 'source' ? 'backward' : 'forward';
      throw new InputError(
        `The ${side} is missing, and ${grammar.name} cannot run ${direction} to create it.`,
      );
    }
    const model = normalized(input[side] ?? { metamodel: metamodel.name, nodes: [], edges: [] }, metamodel);
    const identifier = input.identifiers?.[side] ?? (({ id }) => id);
    return { model, ancestors: state ? alignModels(state[side], model, metamodel, identifier) : new Map() };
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

function resolve(
  rules: Rules,
  given: Record<Side, Given>,
  state: SyncState | undefined,
  settings: SyncSettings,
): SyncResult {
  const decisions = new Decisions();
  const resolved: (Conflict & { winner: Side })[] = [];
  for (;;) {
    const work = run(rules, given, state, decisions);
    const before = resolved.length;
    for (const clash of work.clashes.values()) {
      const { conflict } = clash;
      const winner = settings.choices?.[conflict.id] ?? settings.prefer;
      if (!winner || !conflict.choices.includes(winner)) continue;
      decisions.decide(clash, winner);
      resolved.push({ ...conflict, winner });
    }
    if (resolved.length > before) continue;
    if (work.clashes.size > 0)
      return { conflicts: [...work.clashes.values()].map(({ conflict }) => conflict) };
    return {
      conflicts: [],
      state: stateOf(work),
      changes: SIDES.flatMap((side) => changesIn(work.graphs[side])),
      untranslated: SIDES.flatMap((side) => untranslatedIn(work.graphs[side], rules)),
      doubtful: SIDES.reduce(
        (sum, side) => sum + unmatchedIn(work.graphs[side], rules),
        state ? 0 : outranked(work),
      ),
      resolved,
    };
  }
}

function run(
  rules: Rules,
  given: Record<Side, Given>,
  state: SyncState | undefined,
  decisions: Decisions,
): Work {
  const graphs = bySide((side) => new Graph(side, rules.grammar[side], given[side].model));
  const baseNodes = bySide((side) => (state ? graphs[side].addBase(state[side], given[side].ancestors) : []));
  const formers = state ? formersOf(state, rules.all, graphs, baseNodes) : [];
  const work = new Work(rules, graphs, decisions);
  const review = new Review(work, formers, state?.grammar !== rules.fingerprint);
  const translation = new Translation(work);
  const exhaust = (): void => {
    const unblock = (): boolean => review.concede() || translation.hurry() || review.release();
    for (let clock = -1; clock !== work.clock || unblock();) {
      clock = work.clock;
      translation.run(() => review.proceed());
    }
  };
  exhaust();
  removeLeftovers(work, formers);
  // What is gone now may have kept a condition from holding.
  work.clock++;
  exhaust();
  return work;
}

function outranked(work: Work): number {
  return work.applications.filter(
    ({ rule: { views }, nodes }) => views.source && isOutranked(work, views.source, nodes),
  ).length;
}

function stateOf({ graphs, applications, rules }: Work): SyncState {
  const nodes = SIDES.flatMap((side) => graphs[side].survivors().map((node, i) => [node, i] as const));
  const indexes = new Map(nodes);
  const shapes = new Map(rules.all.map((rule, i) => [rule, i]));
  return {
    source: graphs.source.model(),
    target: graphs.target.model(),
    grammar: rules.fingerprint,
    shapes: rules.all.map(({ shape }) => shape),
    applications: applications
      .map(({ rule, nodes }) => [
        shapes.get(rule)!,
        ...rule.shape.nodes.map((_, slot) => indexes.get(nodes[slot]) ?? -1),
      ])
      .filter((numbers) => !numbers.includes(-1)),
  };
}
