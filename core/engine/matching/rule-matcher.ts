import type { DirectedRule, Query, VariableRole, Variable } from '../../grammar/directed';
import { Agenda } from '../agenda';
import { produces } from '../applications';
import { Budget } from './budget';
import type { OrderedGraphs } from './graphs';
import { LeastMatch } from './least-match';
import { planSearch, type PlanOptions } from './plan';
import { Search, type SearchHooks } from './search';
import { tableOf, type Table } from './tables';

/**
 * What a search demands of the input: that the elements to translate are untranslated and the context is translated;
 * only the latter, so that it also finds what another application has taken; or neither.
 */
export type Strictness = 'applicable' | 'contested' | 'structural';

export const ROLES: Readonly<Record<Strictness, readonly VariableRole[]>> = {
  applicable: ['translate', 'context'],
  contested: ['context'],
  structural: [],
};

/** Searches some graphs for the matches of a forward or backward rule. */
export class RuleMatcher {
  readonly index: number;
  /** All its variables, by slot. */
  readonly slots: readonly Variable[];
  readonly tables: readonly Table[];
  /** The slots of what it translates and creates. */
  readonly produced: readonly number[];
  readonly agenda: Agenda;
  /** Shared by all its searches. */
  readonly budget: Budget;

  constructor(
    readonly graphs: OrderedGraphs,
    readonly directed: DirectedRule,
  ) {
    this.index = directed.index;
    this.slots = [...directed.variables, ...directed.created];
    this.tables = this.slots.map(tableOf);
    this.produced = this.slots.filter(({ role }) => produces(role)).map(({ slot }) => slot);
    this.agenda = new Agenda(graphs.input.space.sets, (anchor, within) =>
      graphs.locate(this.tables[0], anchor, within),
    );
    this.budget = new Budget({ kind: 'rule', name: directed.name, place: directed.place });
  }

  /** All that a match has to meet besides the rule's pattern and equations. */
  requirements(strictness: Strictness): PlanOptions {
    const { conditions, bounds } = this.directed;
    return { roles: ROLES[strictness], conditions, bounds };
  }

  search(query: Query, options: PlanOptions, hooks: SearchHooks = {}): Search {
    const binding = new Int32Array(this.directed.slots);
    return new Search(this.graphs, planSearch(query, options), binding, this.budget, hooks);
  }

  /** The search for the match at which the rule is to be applied. */
  leastMatch(hooks?: SearchHooks): LeastMatch {
    return new LeastMatch(this.graphs, this.directed, this.requirements('applicable'), (query, options) =>
      this.search(query, options, hooks),
    );
  }
}
