import type { EdgeId } from '../../model/edges';
import type { Attribute } from '../../model/metamodel';
import type { NodeId } from '../../model/nodes';
import type { Version } from '../../versions/graph';
import type { VersionSet } from '../../versions/sets';
import type { Cell } from '../../versions/timelines';
import type { Application } from '../applications';
import type { JointRule } from '../joint-rule';
import type { EntryPoint } from '../matching/entry-points';
import {
  INPUT_NODES,
  modelOf,
  OUTPUT_EDGES,
  OUTPUT_NODES,
  type Binding,
  type Table,
} from '../matching/tables';
import { compareLocations, type Location } from '../order/locations';
import type { Strategy, Translator } from '../translator';
import type { Triple } from '../triple';
import type { CompetingRules } from './competing-rules';

/**
 * Brings one leaf version back to a fixpoint after edits: the paper's mark procedures, and then the same run as
 * at first with P limited to that version. It looks only at what the edits touch.
 */
export class Repair implements Strategy {
  readonly within: VersionSet;
  private readonly triple: Triple;
  /** Input elements that have become untranslated, three numbers each: table, row, and 1 if it is new. */
  private freed: number[] = [];
  /** Nodes with a new value, which may complete matches. */
  private revalued: { table: Table; node: NodeId; attribute: Attribute }[] = [];
  /** Edges that have left the output, so that an upper bound may allow others. */
  private removedEdges: EdgeId[] = [];
  /** Applications whose tests have to be repeated, and whose values have to be computed again. */
  private readonly toRecheck = new Set<Application>();
  private readonly toRevoke = new Set<Application>();
  /** Made by this repair. Only older ones are revoked in favour of others, so every repair ends. */
  private readonly fresh = new Set<Application>();

  constructor(
    private readonly translator: Translator,
    private readonly competing: CompetingRules,
    readonly version: Version,
  ) {
    this.triple = translator.triple;
    this.within = this.triple.sets.only(version);
  }

  /** Adds an element to the input. A node has its values already. */
  insert(table: Table, element: number): void {
    const { triple, within } = this;
    triple.admit(table, element);
    triple.setPresence(table, element, triple.sets.union(triple.tables[table].presence[element], within));
    this.release(table, element, true);
    this.recheckConditions(table, element, true);
  }

  /** Takes an element out of the input, with all that depends on it. A node has no edges left. */
  delete(table: Table, element: number): void {
    const { triple, within } = this;
    triple.setUntranslated(table, element, triple.sets.subtract(triple.untranslated[table][element], within));
    const revoked: Application[] = [];
    this.remove(table, element, revoked);
    this.revoke(revoked);
  }

  /** Gives a node of the input or the output another value. */
  revalue(table: Table, node: NodeId, attribute: Attribute, cell: Cell): void {
    const { triple, version } = this;
    this.recheckConditions(table, node, false, attribute);
    triple.setCell(table, node, attribute, cell);
    triple.indexes.note(modelOf(triple, table), node, this.within);
    this.recheckConditions(table, node, true, attribute);
    this.revalued.push({ table, node, attribute });

    const isRead = ({ rule, variable }: EntryPoint<JointRule>): boolean =>
      rule.tests(variable.slot, attribute) || rule.assignsFrom(variable.slot, attribute);
    const readers = this.translator.entries.at(table, node).filter(isRead);
    const consumed = readers.some(({ variable }) => variable.role !== 'translate');
    const uses = [
      ...triple.producersIn(table, node, version),
      ...(consumed ? triple.consumersIn(table, node, version) : []),
    ];
    for (const { application, slot } of uses) {
      const rule = this.ruleOf(application);
      if (rule.tests(slot, attribute) || rule.assignsFrom(slot, attribute)) this.toRecheck.add(application);
      if (rule.tests(slot, attribute) && rule.directed.conditions.some(({ growing }) => growing))
        this.revokeLater(application);
    }
  }

  /** Revokes what the edits have made invalid, and translates what is untranslated then. */
  settle(): void {
    this.recheck();
    this.adopt();
    this.translator.run(this);
  }

  next(): JointRule | undefined {
    this.recheck();
    if (this.freed.length + this.revalued.length + this.removedEdges.length > 0) this.wakeAll();
    return this.translator.rules.find(({ agenda }) => agenda.size > 0);
  }

  /** An earlier rule takes elements from the applications of later ones, as it would have in a first run. */
  tried(rule: JointRule, anchor: number): void {
    if (!this.competing.precedesCompetitor(rule.directed)) return;
    const yields = (producer: Application): boolean =>
      this.ruleOf(producer).index > rule.index && !this.fresh.has(producer);
    this.revoke(rule.displacedAt(anchor, this.version, yields));
  }

  applied(rule: JointRule, application: Application, binding: Binding): void {
    this.fresh.add(application);
    this.announce(rule, application, binding);
  }

  private announce(rule: JointRule, application: Application, binding: Binding): void {
    const dependents = this.translator.dependents[rule.index];
    for (const slot of rule.produced) {
      for (const entry of dependents[slot]) this.wake(entry, binding[slot]);
      if (rule.slots[slot].role === 'create')
        this.revokeForbidden(application, rule.tables[slot], binding[slot]);
    }
  }

  /** In a merge, takes over what the other parents have applied and is still valid, without matching again. */
  private adopt(): void {
    const { triple, version, within, freed } = this;
    const { applications, sets } = triple;
    const others = triple.input.space.graph.parents(version).slice(1);
    for (const parent of others) {
      const offered: Application[] = [];
      for (let i = 0; i < freed.length; i += 3)
        for (const use of triple.producersIn(freed[i] as Table, freed[i + 1], parent))
          offered.push(use.application);
      const pending = new Set(offered.sort((a, b) => a - b));
      for (const application of pending) {
        pending.delete(application);
        const rule = this.ruleOf(application);
        const binding = applications.binding(application).slice();
        if (sets.has(applications.presence[application], version) || !rule.appliesAt(binding, within))
          continue;
        this.translator.apply(rule, binding, within);
        this.announce(rule, application, binding);
        for (const slot of rule.produced) {
          for (const use of triple.consumersIn(rule.tables[slot], binding[slot], parent))
            pending.add(use.application);
        }
      }
    }
  }

  private recheck(): void {
    const { triple, version, within, toRecheck, toRevoke } = this;
    while (toRecheck.size + toRevoke.size > 0) {
      this.revoke([...toRevoke]);
      toRevoke.clear();
      for (const application of toRecheck) {
        toRecheck.delete(application);
        if (!triple.isApplied(application, version)) continue;
        const rule = this.ruleOf(application);
        const binding = triple.applications.binding(application);
        if (rule.allows(binding, within)) this.reassign(rule, binding);
        else this.revoke([application]);
      }
    }
  }

  private reassign({ creation }: JointRule, binding: Binding): void {
    const { output } = this.triple;
    const { timelines } = output.space;
    for (const assigner of creation.assigners) {
      const node = binding[assigner.slot] as NodeId;
      const old = output.cell(node, assigner.attribute);
      const cell = creation.cell(assigner, binding, this.within, old);
      if (timelines.at(cell, this.version) === timelines.at(old, this.version)) continue;
      this.revalue(OUTPUT_NODES, node, assigner.attribute, cell);
    }
  }

  /** Revokes applications and, transitively, those that needed what they translated or created. */
  private revoke(pending: Application[]): void {
    const { triple, version, within } = this;
    for (let application; (application = pending.pop()) !== undefined;) {
      if (!triple.isApplied(application, version)) continue;
      triple.setApplied(application, triple.sets.subtract(triple.applications.presence[application], within));
      const rule = this.ruleOf(application);
      const binding = triple.applications.binding(application);
      for (const slot of rule.produced) {
        const [table, element] = [rule.tables[slot], binding[slot]];
        if (rule.slots[slot].role === 'create') {
          if (triple.has(table, element, version)) this.remove(table, element, pending);
          continue;
        }
        if (triple.has(table, element, version)) this.release(table, element, false);
        for (const use of triple.consumersIn(table, element, version)) {
          if (this.ruleOf(use.application).slots[use.slot].role === 'context') pending.push(use.application);
        }
      }
    }
  }

  /** An edge's other producers are revoked too, and come back if they can: two could be each other's only support. */
  private remove(table: Table, element: number, revoked: Application[]): void {
    const { triple, version, within } = this;
    this.recheckConditions(table, element, false);
    if (table === OUTPUT_EDGES && this.translator.boundEntries.length > 0)
      this.removedEdges.push(element as EdgeId);
    triple.setPresence(table, element, triple.sets.subtract(triple.tables[table].presence[element], within));
    for (const { application } of triple.producersIn(table, element, version)) revoked.push(application);
    for (const { application } of triple.consumersIn(table, element, version)) revoked.push(application);
  }

  private release(table: Table, element: number, isNew: boolean): void {
    const { triple, within } = this;
    triple.setUntranslated(table, element, triple.sets.union(triple.untranslated[table][element], within));
    this.freed.push(table, element, Number(isNew));
  }

  private wakeAll(): void {
    const { freed, revalued, translator } = this;
    [this.freed, this.revalued] = [[], []];
    for (const edge of this.removedEdges.splice(0)) this.wakeBounded(edge);
    for (let i = 0; i < freed.length; i += 3) {
      for (const entry of translator.entries.at(freed[i] as Table, freed[i + 1])) {
        // A new node's edges are new too, and lead to the same matches.
        if (entry.variable.role !== 'context' && !(freed[i + 2] && entry.hasEdges))
          this.wake(entry, freed[i + 1]);
      }
    }
    for (const { table, node, attribute } of revalued) {
      for (const entry of translator.entries.at(table, node)) {
        if (entry.rule.tests(entry.variable.slot, attribute)) this.wake(entry, node);
      }
    }
  }

  private wakeBounded(edge: EdgeId): void {
    const { type, source, target } = this.triple.output.edges;
    for (const entry of this.translator.boundEntries) {
      const bounds = entry.rule.directed.bounds.filter(({ node }) => node === entry.variable);
      for (const { reference, outgoing } of bounds.flatMap(({ ways }) => ways))
        if (reference.index === type[edge]) this.wake(entry, (outgoing ? source : target)[edge]);
    }
  }

  private wake(entry: EntryPoint<JointRule>, element: number): void {
    const { agenda, directed } = entry.rule;
    const strictness = this.competing.precedesCompetitor(directed) ? 'contested' : 'applicable';
    entry.around(element, this.within, strictness, (binding) => agenda.add(binding[0], this.within));
  }

  /**
   * Finds the matches whose `forbid` or `require` an element takes part in. Both ways count: an application
   * there may have to go, and a rule that did not apply there may now.
   * @param arrives Whether the element or its value has just come, and is not about to go.
   */
  private recheckConditions(table: Table, element: number, arrives: boolean, attribute?: Attribute): void {
    for (const entry of this.translator.conditionEntries.at(table, element)) {
      const { rule, variable, condition } = entry;
      // A node comes and goes without edges, so it completes no pattern that gives it some.
      if (attribute ? !rule.tests(variable.slot, attribute) : table === INPUT_NODES && entry.hasEdges)
        continue;
      entry.around(element, this.within, 'structural', (binding) => {
        rule.agenda.add(binding[0], this.within);
        const application = this.applicationAt(rule, binding[0]);
        if (application === undefined) return;
        if (!condition!.growing) this.toRecheck.add(application);
        else if (arrives && this.isAt(application, binding)) this.revokeLater(application);
      });
    }
  }

  /** New output revokes the applications that it would have forbidden in a first run, by coming before them. */
  private revokeForbidden(creator: Application, table: Table, element: number): void {
    for (const entry of this.translator.conditionEntries.at(table, element)) {
      entry.around(element, this.within, 'structural', (binding) => {
        const application = this.applicationAt(entry.rule, binding[0]);
        if (application === undefined || !this.isAt(application, binding)) return;
        if (this.precedes(creator, application)) this.revokeLater(application);
      });
    }
  }

  private revokeLater(application: Application): void {
    if (!this.fresh.has(application)) this.toRevoke.add(application);
  }

  private precedes(a: Application, b: Application): boolean {
    const { triple } = this;
    const locate = (it: Application): Location =>
      triple.locate(this.ruleOf(it).tables[0], triple.applications.anchor(it), this.within)[0].location;
    return (this.ruleOf(a).index - this.ruleOf(b).index || compareLocations(locate(a), locate(b))) < 0;
  }

  private applicationAt(rule: JointRule, anchor: number): Application | undefined {
    const uses = this.triple.producersIn(rule.tables[0], anchor, this.version);
    return uses.find(({ application, slot }) => slot === 0 && this.ruleOf(application) === rule)?.application;
  }

  private isAt(application: Application, binding: Binding): boolean {
    const own = this.triple.applications.binding(application);
    return this.ruleOf(application).directed.variables.every(({ slot }) => own[slot] === binding[slot]);
  }

  private ruleOf(application: Application): JointRule {
    return this.translator.rules[this.triple.applications.rule[application]];
  }
}
