import { touches, withEnds, type DirectedCondition, type Query, type Variable } from '../../grammar/directed';
import type { VersionSet } from '../../versions/sets';
import { mayCoincide } from '../independence';
import type { Graphs } from './graphs';
import { nodesOf } from './joins';
import { leadsToOne } from './plan';
import { ROLES, type RuleMatcher, type Strictness } from './rule-matcher';
import type { Search } from './search';
import { tableOf, TABLES, type Binding, type Table } from './tables';

/** Searches from one variable of a rule, or of one of its conditions, to the anchors of the matches around it. */
export class EntryPoint<Rule extends RuleMatcher> {
  private readonly searches: Partial<Record<Strictness, Search>> = {};

  /** Whether the variable is a node that the pattern joins to an edge of its own model. */
  readonly hasEdges: boolean;

  constructor(
    readonly rule: Rule,
    readonly variable: Variable,
    readonly condition?: DirectedCondition,
  ) {
    this.hasEdges = (condition ?? rule.directed).variables.some(
      (it) => it.domain === variable.domain && touches(it, variable),
    );
  }

  /** Visits at least each match that has the element at this variable, with the anchor bound. */
  around(
    element: number,
    within: VersionSet,
    strictness: Strictness,
    visit: (binding: Binding, versions: VersionSet) => void,
  ): void {
    const search = (this.searches[strictness] ??= this.plan(strictness));
    search.binding[this.variable.slot] = element;
    this.rule.budget.renew();
    search.run(within, (versions) => void visit(search.binding, versions));
  }

  private plan(strictness: Strictness): Search {
    const { rule, variable, condition } = this;
    const parts = condition ? [condition, rule.directed] : [rule.directed];
    const query = {
      variables: parts.flatMap(({ variables }) => variables),
      distinct: parts.flatMap(({ distinct }) => distinct),
      checks: parts.flatMap(({ checks }) => checks),
    };
    // An application's own output may fit such a condition, so only an exact match of it says anything.
    const goal = condition?.growing ? undefined : rule.slots[0];
    const options = { entries: [variable], goal, roles: ROLES[strictness] };
    return rule.search(goal ? leadingTo(goal, variable, query) : query, options);
  }
}

/** For each rule and slot, the entry points at which the element produced there can be context of another match. */
export type Dependents<Rule extends RuleMatcher> = readonly (readonly (readonly EntryPoint<Rule>[])[])[];

export function entryPointsOf<Rule extends RuleMatcher>(rules: readonly Rule[]): EntryPoint<Rule>[] {
  return rules.flatMap((rule) => rule.directed.variables.map((it) => new EntryPoint(rule, it)));
}

export function dependentsOf<Rule extends RuleMatcher>(
  rules: readonly Rule[],
  entries: readonly EntryPoint<Rule>[] = entryPointsOf(rules),
): Dependents<Rule> {
  // An edge of the output comes with its ends or after them, so it finds all the matches that they would.
  const context = entries.filter(
    ({ variable, hasEdges }) => variable.role === 'context' && !(variable.domain === 'output' && hasEdges),
  );
  return rules.map(({ slots }) =>
    slots.map((produced) => context.filter(({ variable }) => mayCoincide(variable, produced))),
  );
}

/** A query without the dead ends that can have many elements. They would only multiply the ways to the goal. */
function leadingTo(goal: Variable, entry: Variable, query: Query): Query {
  const kept = withEnds([goal, entry, ...query.checks.flatMap(({ expression }) => nodesOf(expression))]);
  const isDeadEnd = (node: Variable, variables: readonly Variable[]): boolean => {
    if (node.kind === 'edge' || kept.has(node)) return false;
    const [edge, ...others] = variables.filter((it) => it.kind === 'edge').filter((it) => touches(it, node));
    return (
      others.length === 0 && !(edge && (edge.domain === 'link' || leadsToOne(edge, edge.target === node)))
    );
  };
  let { variables } = query;
  for (let end; (end = variables.find((it) => isDeadEnd(it, variables)));) {
    const node = end;
    variables = variables.filter((it) => it !== node && !touches(it, node));
  }
  return { ...query, variables };
}

/** Finds the entry points that an element's type fits. */
export class EntryPoints<Rule extends RuleMatcher> {
  private readonly byType: (readonly EntryPoint<Rule>[] | undefined)[][] = TABLES.map(() => []);

  constructor(
    private readonly graphs: Graphs,
    private readonly all: readonly EntryPoint<Rule>[],
  ) {}

  at(table: Table, element: number): readonly EntryPoint<Rule>[] {
    const type = this.graphs.tables[table].type[element];
    return this.byType[table][type] ?? this.select(table, type);
  }

  private select(table: Table, type: number): readonly EntryPoint<Rule>[] {
    const fits = (variable: Variable): boolean =>
      variable.kind === 'node' ? variable.type.covers[type] === 1 : (variable.reference?.index ?? 0) === type;
    return (this.byType[table][type] = this.all.filter(
      ({ variable }) => tableOf(variable) === table && fits(variable),
    ));
  }
}
