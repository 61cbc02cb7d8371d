import type { DirectedRule, NodeVariable } from '../grammar/directed';
import { readsOf, type Expression } from '../grammar/expression';
import type { Attribute } from '../model/metamodel';
import type { Version } from '../versions/graph';
import type { VersionSet } from '../versions/sets';
import type { Application } from './applications';
import { Creation } from './creation';
import type { LeastMatch, Match } from './matching/least-match';
import { RuleMatcher } from './matching/rule-matcher';
import type { Search } from './matching/search';
import type { Binding } from './matching/tables';
import { Preemption } from './repair/preemption';
import type { Triple } from './triple';

/** A forward or backward rule, adapted to all versions at once. Each search is planned when first needed. */
export class JointRule extends RuleMatcher {
  readonly creation: Creation;
  /** How many elements it translates. They have the first slots. */
  readonly translated: number;
  private least?: LeastMatch;
  private preemption?: Preemption;
  private readonly testers: Partial<Record<'kept' | 'new', Search>> = {};
  /** For each slot, the attributes that the rule's tests and its assignments read. */
  private readonly reads: Record<'tested' | 'assigned', Set<Attribute>[]>;

  constructor(
    private readonly triple: Triple,
    directed: DirectedRule,
  ) {
    super(triple, directed);
    this.translated = directed.variables.filter(({ role }) => role === 'translate').length;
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

  /** Each version's least match whose first element to translate is `anchor`. */
  matchesAt(anchor: number, within: VersionSet): Match[] {
    this.budget.renew();
    return (this.least ??= this.leastMatch()).at(anchor, within);
  }

  /** The applications that have translated the elements of a match at an anchor, if all of them yield to it. */
  displacedAt(anchor: number, version: Version, yields: (producer: Application) => boolean): Application[] {
    return (this.preemption ??= new Preemption(this.triple, this)).at(anchor, version, yields);
  }

  /** Whether the values and the input around an application still allow it. */
  allows(binding: Binding, version: VersionSet): boolean {
    const { variables, conditions } = this.directed;
    this.testers.kept ??= this.search(this.directed, {
      known: variables,
      conditions: conditions.filter((it) => !it.growing),
    });
    return this.passes(this.testers.kept, binding, version);
  }

  /** Whether the rule is applicable at a match that was found in another version. */
  appliesAt(binding: Binding, version: VersionSet): boolean {
    const options = { ...this.requirements('applicable'), entries: this.directed.variables };
    return this.passes((this.testers.new ??= this.search(this.directed, options)), binding, version);
  }

  private passes(search: Search, binding: Binding, version: VersionSet): boolean {
    this.budget.renew();
    search.binding.set(binding);
    return search.versionsWithMatch(version) === version;
  }

  private readBy(expressions: readonly Expression<NodeVariable>[]): Set<Attribute>[] {
    const read = Array.from({ length: this.directed.slots }, () => new Set<Attribute>());
    for (const { node, attribute } of expressions.flatMap((it) => readsOf(it)))
      read[node.slot].add(attribute);
    return read;
  }
}
