import type { LeastMatch } from '../../engine/matching/least-match';
import { RuleMatcher } from '../../engine/matching/rule-matcher';
import type { Search, SearchHooks } from '../../engine/matching/search';
import { OUTPUT_EDGES, tableOf, type Binding } from '../../engine/matching/tables';
import type { NodeVariable, VariableRole, Variable } from '../../grammar/directed';
import type { Edge, Element, Node } from '../triple/elements';
import type { SyncTriple } from '../triple/triple';
import type { SyncQuery } from './queries';
import type { Operation } from './rules';

/** Which elements of the triple a search may use. */
export interface MatchFilter {
  readonly stage: 'base' | 'now';
  /** Whether an element may take a role in the rule. Without it, any that is there may. */
  readonly admits?: (element: Element, role: VariableRole) => boolean;
  /** Whether conditions see an element of the output or a correspondence. They see the whole input. */
  readonly sees: (element: Element) => boolean;
  /** Whether an edge counts towards an upper bound, if the search checks those. */
  readonly counts?: (edge: Edge) => boolean;
}

/** Filters for searches that see nothing of the output. */
const INPUT_ONLY = {
  base: { stage: 'base', sees: () => false },
  now: { stage: 'now', sees: () => false },
} as const;

/** Runs a rule's queries on the engine's matcher. A match is given as the rule's nodes, in the order written. */
export class SyncMatcher extends RuleMatcher {
  /** The rule's own nodes, and the index of each in a match. */
  private readonly own: readonly { variable: NodeVariable; index: number; rows: readonly Node[] }[];
  private readonly searches = { anchor: new Map<SyncQuery, Search>(), match: new Map<SyncQuery, Search>() };
  private least?: LeastMatch;
  private filter: MatchFilter = { stage: 'now', sees: () => true };

  constructor(
    private readonly triple: SyncTriple,
    readonly operation: Operation,
  ) {
    super(triple.graphs[operation.input], operation.directed);
    this.own = this.slots.flatMap((variable) =>
      variable.kind === 'node' && !variable.witness
        ? { variable, index: operation.slotOf(variable), rows: this.rowsOf(variable) as Node[] }
        : [],
    );
  }

  /** Whether an element is of the kind that the rule translates first. */
  startsAt(element: Element): boolean {
    const [anchor] = this.slots;
    if (anchor.kind === 'node') return element.kind === 'node' && element.type.isA(anchor.type);
    return element.kind === 'edge' && element.reference === anchor.reference;
  }

  elementAt(row: number): Element {
    return this.rowsOf(this.slots[0])[row]!;
  }

  /** The element that a variable of the rule stands for in a match. */
  elementOf(variable: Variable, nodes: readonly Node[]): Element {
    const { slotOf, input } = this.operation;
    if (variable.kind === 'node') return nodes[slotOf(variable)];
    const [from, to] = [nodes[slotOf(variable.source)], nodes[slotOf(variable.target)]];
    const isTurned = variable.domain === 'link' && input === 'target';
    return this.triple.edgeBetween(variable.reference, isTurned ? to : from, isTurned ? from : to)!;
  }

  /** The rows of a complete match. */
  bindingOf(nodes: readonly Node[]): Binding {
    return Int32Array.from(this.slots, (it) => (it.witness ? 0 : this.elementOf(it, nodes).row));
  }

  /** The match at which the engine would apply the rule, without what it creates. */
  leastAt(anchor: Element, filter: MatchFilter): Node[] | undefined {
    this.begin(filter);
    this.least ??= this.leastMatch(this.hooks());
    const [match] = this.least.at(anchor.row, this.triple.stages.only.now);
    return match && this.nodesOf(match.binding, false);
  }

  /** The match again without what it creates, if the rule applies there. */
  appliesAt(nodes: readonly Node[], filter: MatchFilter): Node[] | undefined {
    let found: Node[] | undefined;
    this.find(this.directed, nodes, filter, (match) => Boolean((found = match)));
    return found;
  }

  anchorOf(nodes: readonly Node[]): Element {
    return this.elementOf(this.slots[0], nodes);
  }

  /** Whether the rule's conditions on the input hold for a match. */
  holdsOnInput(nodes: readonly Node[], stage: MatchFilter['stage']): boolean {
    const query = this.operation.inputConditions;
    return !query || this.find(query, nodes, INPUT_ONLY[stage]);
  }

  holdsOnOutput(nodes: readonly Node[], filter: MatchFilter): boolean {
    const query = this.operation.outputConditions;
    return !query || this.find(query, nodes, filter);
  }

  /**
   * Visits the matches of a query until `accept` takes one, and returns whether it has.
   * @param start An anchor, or a match without what it creates.
   */
  find(
    query: SyncQuery,
    start: Element | readonly Node[],
    filter: MatchFilter,
    accept?: (nodes: Node[]) => boolean,
  ): boolean {
    const { stage } = filter;
    if ('kind' in start && !this.startsAt(start)) return false;
    const search = this.planned(query, 'kind' in start ? 'anchor' : 'match');
    if ('kind' in start) search.binding[0] = start.rowAt(stage);
    else
      for (const { variable, index } of this.own)
        if (variable.role !== 'create') search.binding[variable.slot] = start[index].rowAt(stage);
    this.begin(filter);
    const withCreated = query !== this.directed;
    return search.run(
      this.triple.stages.only[stage],
      () => accept?.(this.nodesOf(search.binding, withCreated)) ?? true,
    );
  }

  private begin(filter: MatchFilter): void {
    this.filter = filter;
    this.budget.renew();
  }

  private planned(query: SyncQuery, start: 'anchor' | 'match'): Search {
    let search = this.searches[start].get(query);
    if (!search) {
      const given = start === 'anchor' ? [this.slots[0]] : this.matched();
      // A query of conditions alone takes the match as it is.
      const entries = given.filter((it) => query.variables.includes(it));
      const known = given.filter((it) => !entries.includes(it));
      const { conditions, bounds } = query;
      search = this.search(query, { entries, known, conditions, bounds }, this.hooks());
      this.searches[start].set(query, search);
    }
    return search;
  }

  private hooks(): SearchHooks {
    const edges = this.triple.rowsOf(this.operation.input, OUTPUT_EDGES);
    return {
      admits: (variable) => {
        const rows = this.rowsOf(variable);
        const isConditional = variable.witness || !this.slots.includes(variable);
        const isSeen = (element: Element): boolean =>
          variable.domain === 'input' ||
          (this.filter.sees(element) && (!variable.witness || this.isMade(element)));
        return (row) => {
          const [element, { stage, admits }] = [rows[row]!, this.filter];
          if (element.rowAt(stage) !== row) return false;
          return isConditional ? isSeen(element) : (admits?.(element, variable.role) ?? true);
        };
      },
      counts: () => (row) => this.filter.counts!(edges[row] as Edge),
      isUsedUp: (variable) => {
        const rows = this.rowsOf(variable);
        return variable.role === 'create' ? (row) => rows[row]!.covered : undefined;
      },
    };
  }

  /** A `require` sees only what an application covers. */
  private isMade({ covered, previous }: Element): boolean {
    return this.filter.stage === 'base' ? previous !== undefined : covered;
  }

  private matched(): NodeVariable[] {
    return this.own.map(({ variable }) => variable).filter(({ role }) => role !== 'create');
  }

  private nodesOf(binding: Binding, withCreated: boolean): Node[] {
    const nodes = new Array<Node>(this.own.length);
    for (const { variable, index, rows } of this.own)
      if (withCreated || variable.role !== 'create') nodes[index] = rows[binding[variable.slot]];
    return nodes;
  }

  private rowsOf(variable: Variable): readonly (Element | undefined)[] {
    return this.triple.rowsOf(this.operation.input, tableOf(variable));
  }
}
