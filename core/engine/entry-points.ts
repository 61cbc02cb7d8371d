import type { DirectedCondition, Variable } from '../grammar/directed';
import type { VersionSet } from '../versions/sets';
import { tableOf, TABLES, type Binding, type Graphs, type Table } from './graphs';
import { ROLES, type JointRule, type Strictness } from './joint-rule';
import type { Search } from './search';

/** Searches from one variable of a rule, or of one of its conditions, to the anchors of the matches around it. */
export class EntryPoint {
  private readonly searches: Partial<Record<Strictness, Search>> = {};

  /** Whether the variable is a node that the pattern joins to an edge of its own model. */
  readonly hasEdges: boolean;

  constructor(
    readonly rule: JointRule,
    readonly variable: Variable,
    readonly condition?: DirectedCondition,
  ) {
    this.hasEdges = (condition ?? rule.directed).variables.some(
      (it) =>
        it.kind === 'edge' &&
        it.domain === variable.domain &&
        (it.source === variable || it.target === variable),
    );
  }

  /** Visits at least each match that has the element at this variable, with the anchor bound. */
  around(
    element: number,
    within: VersionSet,
    strictness: Strictness,
    visit: (binding: Binding) => void,
  ): void {
    const search = (this.searches[strictness] ??= this.plan(strictness));
    search.binding[this.variable.slot] = element;
    search.run(within, () => void visit(search.binding));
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
    return rule.search(query, { entries: [variable], goal, roles: ROLES[strictness] });
  }
}

/** Finds the entry points that an element's type fits. */
export class EntryPoints {
  private readonly byType: (readonly EntryPoint[] | undefined)[][] = TABLES.map(() => []);

  constructor(
    private readonly graphs: Graphs,
    private readonly all: readonly EntryPoint[],
  ) {}

  at(table: Table, element: number): readonly EntryPoint[] {
    const type = this.graphs.tables[table].type[element];
    return this.byType[table][type] ?? this.select(table, type);
  }

  private select(table: Table, type: number): readonly EntryPoint[] {
    const fits = (variable: Variable): boolean =>
      variable.kind === 'node' ? variable.type.covers[type] === 1 : (variable.reference?.index ?? 0) === type;
    return (this.byType[table][type] = this.all.filter(
      ({ variable }) => tableOf(variable) === table && fits(variable),
    ));
  }
}
