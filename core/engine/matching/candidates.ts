import type { EdgeVariable, NodeVariable } from '../../grammar/directed';
import { NO_EDGE, type EdgeId } from '../../model/edges';
import type { NodeId } from '../../model/nodes';
import { NO_VERSIONS, type VersionSet, type VersionSets } from '../../versions/sets';
import type { Budget } from './budget';
import { Cursors } from './cursors';
import { edgesOf, type Graphs } from './graphs';
import { Keys } from './indexes';
import type { Detours, Plan, PlanStep } from './plan';
import type { Binding } from './tables';

/** Goes on with a match that holds in some versions, at least one. Returns true to end the search. */
export type Continuation = (versions: VersionSet) => boolean | void;

type StepOf<Kind> = Extract<PlanStep, { kind: Kind }>;

/** A list of edges up to this length is walked without asking an index. */
const SHORT_LIST = 16;
/** Where cursors skip what is used up, the lengths of lists beyond this do not matter. */
const LONG_LIST = 256;

/** The steps of a search that try candidates. Each takes the shortest of an edge list, an index and the `Detours`. */
export class Candidates {
  private readonly sets: VersionSets;

  /** @param chain Compiles the rest of the plan for a detour. */
  constructor(
    private readonly graphs: Graphs,
    private readonly binding: Binding,
    private readonly budget: Budget,
    private readonly chain: (plan: Plan) => Continuation,
    private readonly isUsedUp?: (variable: NodeVariable) => ((node: number) => boolean) | undefined,
  ) {
    this.sets = graphs.input.space.sets;
  }

  /** An edge is present only where its ends are, so the far end's presence need not be asked. */
  follow(step: StepOf<'follow'>, next: Continuation): Continuation {
    const { edge: variable, forward, join, detours } = step;
    const { binding, sets, graphs, budget } = this;
    const { edges, type } = edgesOf(this.graphs, variable);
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

  scan({ node, join, detours }: StepOf<'scan'>, enter: Continuation): Continuation {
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
    const isUsedUp = this.isUsedUp?.(variable);
    return isUsedUp && new Cursors(isUsedUp);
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
    const { edges, type } = edgesOf(this.graphs, variable);
    const after = forward ? edges.nextOut : edges.nextIn;
    const near = this.binding[(forward ? variable.source : variable.target).slot] as NodeId;
    let edge = (forward ? edges.outgoing : edges.incoming).get(near, type);
    for (let i = 0; i < count && edge !== NO_EDGE; i++) edge = after[edge];
    return edge !== NO_EDGE;
  }
}
