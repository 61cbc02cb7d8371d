import type { Bound, EdgeVariable, NodeVariable, Variable } from '../../grammar/directed';
import type { NodeId } from '../../model/nodes';
import { NO_VERSIONS, type VersionSet, type VersionSets } from '../../versions/sets';
import type { Budget } from './budget';
import { Candidates, type Continuation } from './candidates';
import { versionsMeeting } from './conditions';
import { edgesOf, type Graphs } from './graphs';
import { JointExpression } from './joint-expression';
import { boundBy, type Plan, type PlanStep } from './plan';
import { tableOf, type Binding } from './tables';
import { versionsWithinBound } from './upper-bounds';

type Test = (element: number) => boolean;

/** What a caller adds to a search. A hook is called when the plan is compiled, and returns a test for rows. */
export interface SearchHooks {
  /** The test that an element has to pass to stand for a variable, also for one of a condition. */
  readonly admits?: (variable: Variable) => Test | undefined;
  /** The test of whether an edge counts towards an upper bound. */
  readonly counts?: (bound: Bound) => Test | undefined;
  /** The test of whether a node can never again stand for a variable, so that searches need not pass it. */
  readonly isUsedUp?: (variable: NodeVariable) => Test | undefined;
  /** Is told of each step that is reached. */
  readonly onStep?: (index: number) => void;
}

/**
 * A plan as a chain of closures, one a step. All versions are searched at once: each step narrows the set
 * in which the match holds, and gives up when that is empty. The graphs must not change during a run.
 */
export class Search {
  private readonly sets: VersionSets;
  private readonly candidates: Candidates;
  private readonly start: Continuation;
  private visit: Continuation = () => false;

  constructor(
    private readonly graphs: Graphs,
    plan: Plan,
    readonly binding: Binding,
    private readonly budget: Budget,
    private readonly hooks: SearchHooks = {},
  ) {
    this.sets = graphs.input.space.sets;
    this.candidates = new Candidates(graphs, binding, budget, (rest) => this.chain(rest), hooks.isUsedUp);
    this.start = this.chain(plan, hooks.onStep);
  }

  /** Calls `visit` for each match, which is then in `binding`. Returns whether `visit` has ended the search. */
  run(within: VersionSet, visit: Continuation): boolean {
    this.visit = visit;
    return within !== NO_VERSIONS && this.start(within) === true;
  }

  /** The versions of `within` that have a match. */
  versionsWithMatch(within: VersionSet): VersionSet {
    let found = NO_VERSIONS;
    this.run(within, (versions) => (found = this.sets.union(found, versions)) === within);
    return found;
  }

  private chain(plan: Plan, onStep?: (index: number) => void): Continuation {
    let next: Continuation = (versions) => this.visit(versions);
    for (let index = plan.length - 1; index >= 0; index--) {
      const step = this.compile(
        plan[index],
        boundBy(plan[index]).reduceRight((rest, it) => this.admit(it, rest), next),
      );
      next = onStep ? (versions) => (onStep(index), step(versions)) : step;
    }
    return next;
  }

  private admit(variable: Variable, next: Continuation): Continuation {
    const [{ binding }, { slot }, admits] = [this, variable, this.hooks.admits?.(variable)];
    return admits ? (versions) => admits(binding[slot]) && next(versions) : next;
  }

  private compile(step: PlanStep, next: Continuation): Continuation {
    const { binding, sets, graphs } = this;
    const proceed: Continuation = (versions) => versions !== NO_VERSIONS && next(versions);
    switch (step.kind) {
      case 'enter':
        if (step.variable.kind === 'edge') return this.enterEdge(step.variable, step.loose, proceed);
        return this.enterNode(step.variable, proceed);
      case 'follow':
        return this.candidates.follow(step, next);
      case 'connect':
        return this.connect(step.edge, proceed);
      case 'scan':
        return this.candidates.scan(step, this.enterNode(step.node, proceed));
      case 'role': {
        const { slot, role } = step.variable;
        const table = tableOf(step.variable);
        return (versions) => {
          const open = graphs.untranslated[table][binding[slot]];
          const rest = role === 'translate' ? sets.intersect(versions, open) : sets.subtract(versions, open);
          return rest !== NO_VERSIONS && next(rest);
        };
      }
      case 'differ': {
        const [a, b] = step.pair.map(({ slot }) => slot);
        return (versions) => binding[a] !== binding[b] && next(versions);
      }
      case 'check': {
        const term = new JointExpression(graphs, step.check.expression);
        return (versions) => proceed(term.holds(binding, versions));
      }
      case 'condition': {
        const inner = new Search(graphs, step.plan, binding, this.budget, { admits: this.hooks.admits });
        return (versions) => proceed(versionsMeeting(step.condition, inner, sets, versions));
      }
      case 'bound': {
        const counts = this.hooks.counts?.(step.bound);
        return (versions) => proceed(versionsWithinBound(graphs, step.bound, binding, versions, counts));
      }
    }
  }

  private enterNode({ slot, type, domain }: NodeVariable, proceed: Continuation): Continuation {
    const { binding, sets } = this;
    const { nodes } = this.graphs[domain];
    return (versions) =>
      type.covers[nodes.type[binding[slot]]] === 1 &&
      proceed(sets.intersect(versions, nodes.presence[binding[slot]]));
  }

  private enterEdge(
    variable: EdgeVariable,
    loose: readonly NodeVariable[],
    proceed: Continuation,
  ): Continuation {
    const { binding, sets, graphs } = this;
    const { edges, type } = edgesOf(this.graphs, variable);
    const { slot, source, target } = variable;
    const [sources, targets] = [graphs[source.domain].nodes, graphs[target.domain].nodes];
    const [bindsSource, bindsTarget] = [loose.includes(source), loose.includes(target)];
    return (versions) => {
      const edge = binding[slot];
      if (edges.type[edge] !== type) return false;
      const from = edges.source[edge];
      const to = edges.target[edge];
      if (!source.type.covers[sources.type[from]] || !target.type.covers[targets.type[to]]) return false;
      if (bindsSource) binding[source.slot] = from;
      if (bindsTarget) binding[target.slot] = to;
      if (binding[source.slot] !== from || binding[target.slot] !== to) return false;
      return proceed(sets.intersect(versions, edges.presence[edge]));
    };
  }

  private connect(variable: EdgeVariable, proceed: Continuation): Continuation {
    const { binding, sets } = this;
    const { edges, type } = edgesOf(this.graphs, variable);
    const { slot, source, target } = variable;
    return (versions) => {
      binding[slot] = edges.find(type, binding[source.slot] as NodeId, binding[target.slot] as NodeId);
      return proceed(sets.intersect(versions, edges.presence[binding[slot]]));
    };
  }
}
