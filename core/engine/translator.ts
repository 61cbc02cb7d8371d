import type { Task } from '../task';
import type { VersionSet } from '../versions/sets';
import type { Application } from './applications';
import { JointRule } from './joint-rule';
import {
  dependentsOf,
  EntryPoint,
  EntryPoints,
  entryPointsOf,
  type Dependents,
} from './matching/entry-points';
import type { Binding } from './matching/tables';
import { Schedule, untranslatedAnchors } from './schedule';
import type { Triple } from './triple';

/** How many anchors are tried between two reports of progress. */
const REPORT_INTERVAL = 4096;

/** What a first run and a repair do differently. Both let the translator apply rules to a fixpoint. */
export interface Strategy {
  /** Is asked before each anchor, for the first rule that has any left. */
  next(): JointRule | undefined;
  tried(rule: JointRule, anchor: number): void;
  applied(rule: JointRule, application: Application, binding: Binding, versions: VersionSet): void;
}

/**
 * Applies rules in all versions at once. Of all matches with a version left, it always takes the least, by rule
 * and then by the locations of its elements, in the versions where they have these. So each version sees the very
 * sequence of applications that it would see alone, even under an ambiguous grammar.
 */
export class Translator {
  readonly rules: readonly JointRule[];
  /** The ways into a match from one of its elements. */
  readonly entries: EntryPoints<JointRule>;
  /** The same for the patterns of `forbid` and `require`. */
  readonly conditionEntries: EntryPoints<JointRule>;
  /** Those at whose node an upper bound may block a rule. */
  readonly boundEntries: readonly EntryPoint<JointRule>[];
  readonly dependents: Dependents<JointRule>;

  constructor(readonly triple: Triple) {
    this.rules = triple.rules.map((rule) => new JointRule(triple, rule));
    const entries = entryPointsOf(this.rules);
    this.entries = new EntryPoints(triple, entries);
    this.conditionEntries = new EntryPoints(
      triple,
      this.rules.flatMap((rule) =>
        rule.directed.conditions.flatMap((condition) =>
          condition.variables.map((it) => new EntryPoint(rule, it, condition)),
        ),
      ),
    );
    this.boundEntries = entries.filter(({ rule, variable }) =>
      rule.directed.bounds.some(({ node }) => node === variable),
    );
    this.dependents = dependentsOf(this.rules, entries);
  }

  /** Translates all that can be, in all versions. */
  translateAll(task: Task): void {
    const { rules } = this;
    const schedule = new Schedule(rules, this.dependents, (rule) => {
      const anchors = untranslatedAnchors(rule);
      this.triple.applications.reserve(rule.index, anchors.length);
      return anchors;
    });
    let steps = 0;
    this.run({
      next: () => {
        if (steps++ % REPORT_INTERVAL === 0) {
          task.onProgress?.({ phase: 'Transforming', done: schedule.started, total: rules.length });
          task.signal?.throwIfAborted();
        }
        return schedule.next();
      },
      tried: (rule, anchor) => schedule.tried(rule, anchor),
      applied: (rule, _application, binding, versions) => schedule.applied(rule, binding, versions),
    });
  }

  run(strategy: Strategy): void {
    for (let rule; (rule = strategy.next());) {
      const { anchor, versions: within } = rule.agenda.take();
      for (const { binding, versions } of rule.matchesAt(anchor, within))
        strategy.applied(rule, this.apply(rule, binding, versions), binding, versions);
      strategy.tried(rule, anchor);
    }
    this.triple.forgetLocations();
  }

  /** Applies a rule at a match in the versions P: p of what it creates gains P, and u of what it translates loses it. */
  apply(rule: JointRule, binding: Binding, versions: VersionSet): Application {
    const { triple } = this;
    const { sets, applications } = triple;
    for (let slot = 0; slot < rule.translated; slot++) {
      const table = rule.tables[slot];
      const row = binding[slot];
      triple.setUntranslated(table, row, sets.subtract(triple.untranslated[table][row], versions));
    }
    rule.creation.create(binding, versions);
    const application = applications.intern(rule.index, binding);
    triple.setApplied(application, sets.union(applications.presence[application], versions));
    return application;
  }
}
