import type {
  Bound,
  Check,
  DirectedCondition,
  EdgeVariable,
  NodeVariable,
  Query,
  VariableRole,
  Variable,
} from '../../grammar/directed';
import { joinsOf, nodesOf, type Join } from './joins';

/** Each step binds variables or tests them, and narrows the versions of the match. */
export type PlanStep =
  /** The caller has bound it. An edge binds those of its ends that are `loose`. */
  | { readonly kind: 'enter'; readonly variable: Variable; readonly loose: readonly NodeVariable[] }
  | {
      readonly kind: 'follow';
      readonly edge: EdgeVariable;
      readonly forward: boolean;
      readonly join?: Join;
      readonly detours?: Detours;
    }
  | { readonly kind: 'connect'; readonly edge: EdgeVariable }
  | { readonly kind: 'scan'; readonly node: NodeVariable; readonly join?: Join; readonly detours?: Detours }
  /** Asks the bookkeeping whether an input element is untranslated or translated, as its role demands. */
  | { readonly kind: 'role'; readonly variable: Variable }
  | { readonly kind: 'differ'; readonly pair: readonly [Variable, Variable] }
  | { readonly kind: 'check'; readonly check: Check }
  | { readonly kind: 'condition'; readonly condition: DirectedCondition; readonly plan: Plan }
  | { readonly kind: 'bound'; readonly bound: Bound };

export type Plan = readonly PlanStep[];

type Follow = Extract<PlanStep, { kind: 'follow' }>;

/** Other ways to finish a plan. A search takes one if its first list is short and the planned step's is long. */
export type Detours = readonly { readonly first: Follow; readonly plan: () => Plan }[];

export interface PlanOptions {
  /** Bound by the caller, and known to fit. */
  readonly known?: readonly Variable[];
  /** Bound by the caller, and yet to be tested. */
  readonly entries?: readonly Variable[];
  /** Ends the plan once this is bound, so that it finds all places where there may be a match. */
  readonly goal?: Variable;
  /** The roles whose bookkeeping counts. */
  readonly roles?: readonly VariableRole[];
  readonly conditions?: readonly DirectedCondition[];
  readonly bounds?: readonly Bound[];
  /** Without joins and detours, so that a failed equation shows as a failed check of this very plan. */
  readonly plain?: boolean;
}

type Move = Extract<PlanStep, { kind: 'follow' | 'connect' | 'scan' }>;

/** Orders a search greedily: the step with the fewest candidates first, and each test as early as it can be. */
export function planSearch(query: Query, options: PlanOptions = {}, first?: Follow): Plan {
  const { known = [], entries = [], goal, roles = [], conditions = [], bounds = [] } = options;
  const steps: PlanStep[] = [];
  const bound = new Set<Variable>(known);
  const [pairs, checks] = [new Set(query.distinct), new Set(query.checks)];
  const joins = options.plain ? [] : joinsOf(query.checks);
  const allBound = (variables: readonly Variable[]): boolean => variables.every((it) => bound.has(it));
  const loose = (variable: Variable): NodeVariable[] =>
    variable.kind === 'node'
      ? []
      : [...new Set([variable.source, variable.target])].filter((end) => !bound.has(end));

  const bind = (variables: readonly Variable[]): void => {
    for (const variable of variables) {
      bound.add(variable);
      if (variable.domain === 'input' && roles.includes(variable.role))
        steps.push({ kind: 'role', variable });
    }
    for (const pair of pairs) if (allBound(pair) && pairs.delete(pair)) steps.push({ kind: 'differ', pair });
    for (const check of checks) {
      if (allBound(nodesOf(check.expression)) && checks.delete(check)) steps.push({ kind: 'check', check });
    }
  };
  const joinFor = (node: NodeVariable): Join | undefined =>
    joins.find((join) => join.node === node && allBound(nodesOf(join.probe)));
  const moveFor = (variable: Variable): Move | [] => {
    if (bound.has(variable)) return [];
    if (variable.kind === 'node') return { kind: 'scan', node: variable, join: joinFor(variable) };
    const [forward, backward] = [bound.has(variable.source), bound.has(variable.target)];
    if (forward === backward) return forward ? { kind: 'connect', edge: variable } : [];
    return {
      kind: 'follow',
      edge: variable,
      forward,
      join: joinFor(forward ? variable.target : variable.source),
    };
  };

  bind([]);
  for (const variable of entries) {
    steps.push({ kind: 'enter', variable, loose: loose(variable) });
    bind([variable, ...loose(variable)]);
  }
  const take = (move: Move): void => {
    steps.push(move);
    bind(move.kind === 'scan' ? [move.node] : [move.edge, ...loose(move.edge)]);
  };
  if (first) take(first);
  while (!allBound(goal ? [goal] : query.variables)) {
    const [move, ...others] = query.variables.flatMap(moveFor).sort((a, b) => costOf(a) - costOf(b));
    const isSure = move.kind === 'connect' || (move.kind === 'follow' && leadsToOne(move.edge, move.forward));
    const rest = { ...options, known: [...bound], entries: [] };
    const detours = others
      .filter((other) => other.kind === 'follow')
      .map((follow) => ({ first: follow, plan: () => planSearch(query, rest, follow) }));
    take(isSure || options.plain || detours.length === 0 ? move : { ...move, detours });
  }
  for (const condition of conditions) {
    steps.push({ kind: 'condition', condition, plan: planSearch(condition, { known: [...bound] }) });
  }
  for (const it of bounds) steps.push({ kind: 'bound', bound: it });
  return steps;
}

/** The variables that a step binds. */
export function boundBy(step: PlanStep): readonly Variable[] {
  if (step.kind === 'enter') return [step.variable, ...step.loose];
  if (step.kind === 'follow') return [step.edge, step.forward ? step.edge.target : step.edge.source];
  return step.kind === 'connect' ? [step.edge] : step.kind === 'scan' ? [step.node] : [];
}

/** Whether a well-formed model has at most one such edge at a node. */
export function leadsToOne({ reference }: EdgeVariable, forward: boolean): boolean {
  if (!reference) return false;
  return forward ? reference.upper === 1 : reference.containment || reference.opposite?.upper === 1;
}

function costOf(move: Move): number {
  if (move.kind === 'connect') return 0;
  if (move.kind === 'scan') return move.join ? 5 : 8;
  if (leadsToOne(move.edge, move.forward)) return 1;
  if (move.edge.domain === 'link') return move.forward ? 2 : 3;
  return move.join ? 4 : move.forward ? 6 : 7;
}
