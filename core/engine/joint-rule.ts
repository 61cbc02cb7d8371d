import type { DirectedRule, NodeVariable, Query, Role, Variable } from '../grammar/directed';
import { readsOf, type Expression } from '../grammar/expression';
import type { Attribute } from '../model/metamodel';
import { compareIds } from '../model/model';
import type { VersionSet } from '../versions/sets';
import { Agenda } from './agenda';
import { produces } from './applications';
import { Creation } from './creation';
import { sortKey, tableOf, type Binding, type Table } from './graphs';
import { planSearch, type PlanOptions } from './plan';
import { Search } from './search';
import type { Triple } from './triple';

/** A binding of a rule's variables, and the paper's P: the versions in which the rule applies there. */
export interface Match {
  readonly binding: Binding;
  readonly versions: VersionSet;
}

/**
 * How much of the bookkeeping a search heeds: all of it; only that the context is translated, so that it also
 * finds what another application has taken; or none.
 */
export type Strictness = 'applicable' | 'contested' | 'structural';

export const ROLES: Readonly<Record<Strictness, readonly Role[]>> = {
  applicable: ['translate', 'context'],
  contested: ['context'],
  structural: [],
};

/** A forward or backward rule, adapted to all versions at once. Each search is planned when first needed. */
export class JointRule {
  readonly index: number;
  /** All its variables, by slot. */
  readonly slots: readonly Variable[];
  readonly tables: readonly Table[];
  /** The slots of what it translates and creates. */
  readonly produced: readonly number[];
  readonly agenda: Agenda;
  readonly creation: Creation;
  private readonly matchers: Partial<Record<Strictness, Search>> = {};
  private readonly testers: Partial<Record<'kept' | 'new', Search>> = {};
  /** For each slot, the attributes that the rule's tests and its assignments read. */
  private readonly reads: Record<'tested' | 'assigned', Set<Attribute>[]>;

  constructor(
    private readonly triple: Triple,
    readonly directed: DirectedRule,
  ) {
    this.index = directed.index;
    this.slots = [...directed.variables, ...directed.created];
    this.tables = this.slots.map(tableOf);
    this.produced = this.slots.filter(({ role }) => produces(role)).map(({ slot }) => slot);
    this.agenda = new Agenda((anchor) => sortKey(triple, this.tables[0], anchor));
    this.creation = new Creation(triple, directed);
    const checks = [directed, ...directed.conditions].flatMap((query) => query.checks);
    this.reads = {
      tested: this.readBy(checks.map(({ expression }) => expression)),
      assigned: this.readBy(directed.assignments.map(({ value }) => value)),
    };
  }

  tests(slot: number, attribute: Attribute): boolean {
    return this.reads.tested[slot].has(attribute);
  }

  assignsFrom(slot: number, attribute: Attribute): boolean {
    return this.reads.assigned[slot].has(attribute);
  }

  /** The matches whose first element to translate is `anchor`, in the order of their ids. */
  matchesAt(anchor: number, within: VersionSet, strictness: Strictness = 'applicable'): Match[] {
    const { directed } = this;
    const search = (this.matchers[strictness] ??= this.search(directed, {
      entries: [this.slots[0]],
      roles: ROLES[strictness],
      conditions: directed.conditions,
    }));
    const matches: Match[] = [];
    search.binding[0] = anchor;
    search.run(within, (versions) => void matches.push({ binding: search.binding.slice(), versions }));
    return matches.length > 1 ? this.inOrder(matches) : matches;
  }

  /** Whether the values and the input around an application still allow it. */
  allows(binding: Binding, version: VersionSet): boolean {
    const { variables, conditions } = this.directed;
    const options = (): PlanOptions => ({
      known: variables,
      conditions: conditions.filter((it) => !it.growing),
    });
    return passes((this.testers.kept ??= this.search(this.directed, options())), binding, version);
  }

  /** Whether the rule is applicable at a match that was found in another version. */
  appliesAt(binding: Binding, version: VersionSet): boolean {
    const { variables, conditions } = this.directed;
    const options = { entries: variables, roles: ROLES.applicable, conditions };
    return passes((this.testers.new ??= this.search(this.directed, options)), binding, version);
  }

  search(query: Query, options: PlanOptions): Search {
    return new Search(this.triple, planSearch(query, options), new Int32Array(this.directed.slots));
  }

  private inOrder(matches: Match[]): Match[] {
    const nodes = this.directed.variables.filter(({ kind }) => kind === 'node');
    const keyed = matches.map((match) => ({
      match,
      key: nodes.map(({ slot }) => sortKey(this.triple, this.tables[slot], match.binding[slot])).join('\0'),
    }));
    return keyed.sort((a, b) => compareIds(a.key, b.key)).map(({ match }) => match);
  }

  private readBy(expressions: readonly Expression<NodeVariable>[]): Set<Attribute>[] {
    const read = Array.from({ length: this.directed.slots }, () => new Set<Attribute>());
    for (const { node, attribute } of expressions.flatMap((it) => readsOf(it)))
      read[node.slot].add(attribute);
    return read;
  }
}

function passes(search: Search, binding: Binding, version: VersionSet): boolean {
  search.binding.set(binding);
  return search.versionsWithMatch(version) === version;
}
