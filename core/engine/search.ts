import type { Bound } from '../grammar/bounds';
import type { EdgeVariable, NodeVariable, Variable } from '../grammar/directed';
import { NO_EDGE, type EdgeId, type EdgeTable } from '../model/edges';
import type { NodeId } from '../model/nodes';
import { NO_VERSIONS, type VersionSet, type VersionSets } from '../versions/sets';
import type { Budget } from './budget';
import { Cursors } from './cursors';
import { tableOf, type Binding, type Graphs } from './graphs';
import { Keys } from './indexes';
import { boundBy, type Detours, type Plan, type PlanStep } from './plan';
import { versionsWithRoom } from './room';
import { Term } from './term';

/** Goes on with a match that holds in some versions, at least one. Returns true to end the search. */
export type Continuation = (versions: VersionSet) => boolean | void;

type Test = (element: number) => boolean;

/** What a caller adds to a search. Each test is asked for once, and is then put to the rows that the search meets. */
export interface SearchHooks {
  /** The test that an element has to pass to stand for a variable, also for one of a condition. */
  readonly admits?: (variable: Variable) => Test | undefined;
  /** The test of whether an edge takes up room under a bound. */
  readonly counts?: (bound: Bound) => Test | undefined;
  /** The test of whether a node can never again stand for a variable, so that searches need not pass it. */
  readonly isSpent?: (variable: NodeVariable) => Test | undefined;
  /** Is told of each step that is reached. */
  readonly onStep?: (index: number) => void;
}

type StepOf<Kind> = Extract<PlanStep, { kind: Kind }>;

/** A list of edges up to this length is walked without asking an index. */
const SHORT_LIST = 16;
/** Where cursors skip what is used up, the lengths of lists beyond this do not matter. */
const LONG_LIST = 256;

/**
 * A plan as a chain of closures, one a step. All versions are searched at once: each step narrows the set
 * in which the match holds, and gives up when that is empty. The graphs must not change during a run.
 */
export class Search {
  private readonly sets: VersionSets;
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
    this.start = this.chain(plan, hooks.onStep);
  }

  /** Calls `visit` for each match, which is then in `binding`. */
  run(within: VersionSet, visit: Continuation): void {
    this.visit = visit;
    if (within !== NO_VERSIONS) this.start(within);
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
        return this.follow(step, next);
      case 'connect':
        return this.connect(step.edge, proceed);
      case 'scan':
        return this.scan(step, this.enterNode(step.node, proceed));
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
        const term = new Term(graphs, step.check.expression);
        return (versions) => proceed(term.holds(binding, versions));
      }
      case 'condition': {
        const inner = new Search(graphs, step.plan, binding, this.budget, { admits: this.hooks.admits });
        if (step.condition.kind === 'require')
          return (versions) => proceed(inner.versionsWithMatch(versions));
        return (versions) => proceed(sets.subtract(versions, inner.versionsWithMatch(versions)));
      }
      case 'room': {
        const counts = this.hooks.counts?.(step.bound);
        return (versions) => proceed(versionsWithRoom(graphs, step.bound, binding, versions, counts));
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
    const { edges, type } = this.edgesOf(variable);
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
    const { edges, type } = this.edgesOf(variable);
    const { slot, source, target } = variable;
    return (versions) => {
      binding[slot] = edges.find(type, binding[source.slot] as NodeId, binding[target.slot] as NodeId);
      return proceed(sets.intersect(versions, edges.presence[binding[slot]]));
    };
  }

  /** An edge is present only where its ends are, so the far end's presence need not be asked. */
  private follow(step: StepOf<'follow'>, next: Continuation): Continuation {
    const { edge: variable, forward, join, detours } = step;
    const { binding, sets, graphs, budget } = this;
    const { edges, type } = this.edgesOf(variable);
    const [near, far] = forward ? [variable.source, variable.target] : [variable.target, variable.source];
    const [slot, nearSlot, farSlot, covers] = [variable.slot, near.slot, far.slot, far.type.covers];
    const { nodes } = graphs[far.domain];
    const heads = forward ? edges.outgoing : edges.incoming;
    const cursors = this.cursorsFor(far);
    const take = (edge: EdgeId, versions: VersionSet): boolean | void => {
      budget.spend();
      const node = (forward ? edges.target : edges.source)[edge];
      if (!covers[nodes.type[node]]) return false;
      const rest = sets.intersect(versions, edges.presence[edge]);
      binding[slot] = edge;
      binding[farSlot] = node;
      return rest !== NO_VERSIONS && next(rest);
    };
    const walk: Continuation = (versions) => {
      const after = forward ? edges.nextOut : edges.nextIn;
      const start = binding[nearSlot] as NodeId;
      let edge = heads.get(start, type);
      if (cursors) edge = cursors.firstEdge(start, edge, after, forward ? edges.target : edges.source);
      for (; edge !== NO_EDGE; edge = after[edge]) {
        if (take(edge, versions)) return true;
      }
      return false;
    };
    if (!join && !detours) return walk;

    const probe = join && new Keys(graphs, join.probe);
    const detour = this.chooser(detours);
    const hasMoreThan = (count: number): boolean => this.hasMoreEdges(variable, forward, count);
    return (versions) => {
      if (!hasMoreThan(SHORT_LIST)) return walk(versions);
      if (!probe) return (detour(SHORT_LIST) ?? walk)(versions);
      const index = graphs.indexes.byKey(join);
      const keys = probe.of(binding, versions);
      const count = index.count(keys);
      const shorter = count > SHORT_LIST ? detour(SHORT_LIST) : undefined;
      if (shorter || !hasMoreThan(cursors ? Math.min(count, LONG_LIST) : count))
        return (shorter ?? walk)(versions);
      const start = binding[nearSlot] as NodeId;
      const found = index.find(keys);
      for (let i = cursors?.firstIndex(found) ?? 0; i < found.length; i++) {
        const node = found[i];
        const edge = forward ? edges.find(type, start, node) : edges.find(type, node, start);
        if (edge !== NO_EDGE && take(edge, versions)) return true;
      }
      return false;
    };
  }

  private scan({ node, join, detours }: StepOf<'scan'>, enter: Continuation): Continuation {
    const { binding, graphs, budget } = this;
    const cursors = this.cursorsFor(node);
    const tryEach = (candidates: readonly NodeId[], versions: VersionSet): boolean => {
      for (let i = cursors?.firstIndex(candidates) ?? 0; i < candidates.length; i++) {
        budget.spend();
        binding[node.slot] = candidates[i];
        if (enter(versions)) return true;
      }
      return false;
    };
    if (!join) return (versions) => tryEach(graphs.indexes.all(node), versions);

    const probe = new Keys(graphs, join.probe);
    const detour = this.chooser(detours);
    return (versions) => {
      const index = graphs.indexes.byKey(join);
      const keys = probe.of(binding, versions);
      const count = index.count(keys);
      const shorter = count > 1 ? detour(count - 1) : undefined;
      return shorter ? shorter(versions) : tryEach(index.find(keys), versions);
    };
  }

  private cursorsFor(variable: NodeVariable): Cursors | undefined {
    const isSpent = this.hooks.isSpent?.(variable);
    return isSpent && new Cursors(isSpent);
  }

  /** Gives the first detour that starts with at most some number of edges. Each is planned when first taken. */
  private chooser(detours: Detours = []): (most: number) => Continuation | undefined {
    const chained: Continuation[] = [];
    return (most) => {
      const at = detours.findIndex(({ first }) => !this.hasMoreEdges(first.edge, first.forward, most));
      return at < 0 ? undefined : (chained[at] ??= this.chain(detours[at].plan()));
    };
  }

  /** Whether the bound end of a variable has more than some number of such edges, in all versions. */
  private hasMoreEdges(variable: EdgeVariable, forward: boolean, count: number): boolean {
    const { edges, type } = this.edgesOf(variable);
    const after = forward ? edges.nextOut : edges.nextIn;
    const near = this.binding[(forward ? variable.source : variable.target).slot] as NodeId;
    let edge = (forward ? edges.outgoing : edges.incoming).get(near, type);
    for (let i = 0; i < count && edge !== NO_EDGE; i++) edge = after[edge];
    return edge !== NO_EDGE;
  }

  private edgesOf(variable: EdgeVariable): { edges: EdgeTable; type: number } {
    return {
      edges: this.graphs.tables[tableOf(variable)] as EdgeTable,
      type: variable.reference?.index ?? 0,
    };
  }
}
