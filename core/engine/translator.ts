import { NO_EDGE } from '../model/edges';
import type { NodeId } from '../model/nodes';
import type { Task } from '../task';
import { NO_VERSIONS, type VersionSet } from '../versions/sets';
import type { Application } from './applications';
import { EntryPoint, EntryPoints } from './entry-points';
import type { Binding } from './graphs';
import { anchorsAreIndependent, mayCoincide } from './independence';
import { JointRule } from './joint-rule';
import type { Triple } from './triple';

/** How many anchors are tried between two looks at the task. */
const BETWEEN_REPORTS = 4096;

/** What a first run and a repair do differently. Both let the translator apply rules to a fixpoint. */
export interface Run {
  readonly within: VersionSet;
  /** Is asked before each anchor, for the first rule that has any left. */
  next(): JointRule | undefined;
  tried(rule: JointRule, anchor: number): void;
  applied(rule: JointRule, application: Application, binding: Binding, versions: VersionSet): void;
}

/**
 * Applies rules in all versions at once. Of all matches with a version left, it always takes the least, by rule
 * and then by ids. That match is also the least in each of its versions, so each version sees the very sequence
 * of applications that it would see alone, even under an ambiguous grammar.
 */
export class Translator {
  readonly rules: readonly JointRule[];
  /** The ways into a match from one of its elements. */
  readonly entries: EntryPoints;
  /** The same for the patterns of `forbid` and `require`. */
  readonly conditionEntries: EntryPoints;
  /** For each rule and slot, those entry points for which what it produces there can be new context. */
  readonly followers: readonly (readonly EntryPoint[])[][];

  constructor(readonly triple: Triple) {
    this.rules = triple.rules.map((rule) => new JointRule(triple, rule));
    const entries = this.rules.flatMap((rule) =>
      rule.directed.variables.map((it) => new EntryPoint(rule, it)),
    );
    this.entries = new EntryPoints(triple, entries);
    this.conditionEntries = new EntryPoints(
      triple,
      this.rules.flatMap((rule) =>
        rule.directed.conditions.flatMap((condition) =>
          condition.variables.map((it) => new EntryPoint(rule, it, condition)),
        ),
      ),
    );
    // An edge of the output comes with its ends or after them, so it wakes all that they would.
    const context = entries.filter(
      ({ variable, hasEdges }) => variable.role === 'context' && !(variable.domain === 'output' && hasEdges),
    );
    this.followers = this.rules.map(({ slots }) =>
      slots.map((produced) => context.filter(({ variable }) => mayCoincide(variable, produced))),
    );
  }

  /** Translates all that can be, in all versions. */
  translateAll(task: Task): void {
    this.run(new FirstRun(this, task));
  }

  run(run: Run): void {
    const { sets, untranslated } = this.triple;
    for (let rule; (rule = run.next());) {
      const anchor = rule.agenda.take();
      for (const match of rule.matchesAt(anchor, run.within)) {
        const versions = sets.intersect(match.versions, untranslated[rule.tables[0]][anchor]);
        if (versions === NO_VERSIONS) continue;
        run.applied(rule, this.apply(rule, match.binding, versions), match.binding, versions);
      }
      run.tried(rule, anchor);
    }
  }

  /** Applies a rule at a match in the versions P: p of what it creates gains P, and u of what it translates loses it. */
  apply(rule: JointRule, binding: Binding, versions: VersionSet): Application {
    const { triple } = this;
    const { sets, applications } = triple;
    for (let slot = 0; rule.slots[slot]?.role === 'translate'; slot++) {
      const table = rule.tables[slot];
      triple.setUntranslated(
        table,
        binding[slot],
        sets.subtract(triple.untranslated[table][binding[slot]], versions),
      );
    }
    rule.creation.create(binding, versions);
    const application = applications.intern(rule.index, binding);
    triple.setApplied(application, sets.union(applications.presence[application], versions));
    return application;
  }
}

/** Takes the rules in turn, each with all its anchors. Only a rule that has left some over is woken again. */
class FirstRun implements Run {
  readonly within: VersionSet;
  private started = 0;
  /** No rule before this one has an anchor on its agenda. */
  private first = 0;
  private readonly waiting: boolean[];
  private steps = 0;

  constructor(
    private readonly translator: Translator,
    private readonly task: Task,
  ) {
    this.within = translator.triple.sets.all;
    this.waiting = translator.rules.map(() => false);
  }

  next(): JointRule | undefined {
    const { rules } = this.translator;
    if (this.steps++ % BETWEEN_REPORTS === 0) {
      this.task.onProgress?.({ phase: 'Transforming', done: this.started, total: rules.length });
      this.task.signal?.throwIfAborted();
    }
    for (; this.first < rules.length; this.first++) {
      const rule = rules[this.first];
      if (this.first === this.started) this.start(rules[this.started++]);
      if (rule.agenda.size > 0) return rule;
    }
    return undefined;
  }

  tried({ index, tables }: JointRule, anchor: number): void {
    this.waiting[index] ||= this.translator.triple.untranslated[tables[0]][anchor] !== NO_VERSIONS;
  }

  applied(rule: JointRule, _application: Application, binding: Binding, versions: VersionSet): void {
    const followers = this.translator.followers[rule.index];
    for (const slot of rule.produced) {
      for (const entry of followers[slot])
        if (this.waiting[entry.rule.index]) this.wake(entry, binding[slot], versions);
    }
  }

  /** Sorting would be a fifth of a run, so it is left out where every order gives the same result. */
  private start(rule: JointRule): void {
    const { followers, triple } = this.translator;
    const wakesOnlyLater = rule.produced.every((slot) =>
      followers[rule.index][slot].every((entry) => entry.rule.index > rule.index),
    );
    const anchors = this.anchorsOf(rule);
    if (wakesOnlyLater && anchorsAreIndependent(rule.directed, triple.input.edges))
      rule.agenda.fillUnordered(anchors);
    else rule.agenda.fill(anchors);
  }

  private wake(entry: EntryPoint, element: number, versions: VersionSet): void {
    entry.around(element, versions, 'applicable', (binding) => {
      entry.rule.agenda.add(binding[0]);
      this.first = Math.min(this.first, entry.rule.index);
    });
  }

  /** The untranslated elements of the anchor's type, except nodes that never have an edge which the rule needs. */
  private anchorsOf({ slots, tables: [table] }: JointRule): number[] {
    const { triple } = this.translator;
    const [anchor] = slots;
    const { outgoing, incoming } = triple.input.edges;
    const needed = slots.flatMap((it) => {
      if (it.kind === 'node' || it.domain !== 'input' || (it.source !== anchor && it.target !== anchor))
        return [];
      return { heads: it.source === anchor ? outgoing : incoming, type: it.reference!.index };
    });
    const { type, end } = triple.tables[table];
    const open = triple.untranslated[table];
    const covers = anchor.kind === 'node' ? anchor.type.covers : undefined;
    const reference = anchor.kind === 'edge' ? anchor.reference!.index : undefined;
    const anchors: number[] = [];
    for (let row = 1 as NodeId; row < end; row++) {
      if (open[row] === NO_VERSIONS || (covers ? !covers[type[row]] : type[row] !== reference)) continue;
      let met = 0;
      while (met < needed.length && needed[met].heads.get(row, needed[met].type) !== NO_EDGE) met++;
      if (met === needed.length) anchors.push(row);
    }
    return anchors;
  }
}
