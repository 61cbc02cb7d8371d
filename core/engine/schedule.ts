import { touches } from '../grammar/directed';
import { NO_EDGE } from '../model/edges';
import type { NodeId } from '../model/nodes';
import { NO_VERSIONS, type VersionSet } from '../versions/sets';
import { anchorsAreIndependent } from './independence';
import type { Dependents, EntryPoint } from './matching/entry-points';
import type { RuleMatcher } from './matching/rule-matcher';
import type { Binding } from './matching/tables';

/**
 * Says which rule is to be tried next, so that the least match is always applied first. It takes the rules in order,
 * each with all its anchors. An anchor that stays untranslated is woken (put back on the agenda) by new context.
 */
export class Schedule<Rule extends RuleMatcher> {
  /** How many rules have had their agendas filled. */
  started = 0;
  /** No rule before this one has an anchor on its agenda. */
  private first = 0;
  /** For each rule, the anchors that it has left untranslated in some version. */
  private readonly waiting: number[][];

  /** @param anchorsOf Gives at least the elements at which a rule may apply. */
  constructor(
    private readonly rules: readonly Rule[],
    private readonly dependents: Dependents<Rule>,
    private readonly anchorsOf: (rule: Rule) => number[],
  ) {
    this.waiting = rules.map(() => []);
  }

  /** The first rule that has an anchor on its agenda. */
  next(): Rule | undefined {
    const { rules } = this;
    for (; this.first < rules.length; this.first++) {
      const rule = rules[this.first];
      if (this.first === this.started) this.start(rules[this.started++]);
      if (rule.agenda.size > 0) return rule;
    }
    return undefined;
  }

  tried(rule: Rule, anchor: number): void {
    if (isUntranslated(rule, anchor)) this.waiting[rule.index].push(anchor);
  }

  /** Whether `applied` has anything to do for a rule. */
  wakes(rule: Rule): boolean {
    const { index, produced } = rule;
    if (this.rules[index] !== rule) return false;
    const dependents = this.dependents[index];
    return produced.some((slot) =>
      dependents[slot].some((entry) => this.waiting[entry.rule.index].length > 0),
    );
  }

  /** Wakes the anchors for which an application has supplied context. */
  applied(rule: Rule, binding: Binding, versions: VersionSet): void {
    const dependents = this.dependents[rule.index];
    for (const slot of rule.produced) {
      for (const entry of dependents[slot])
        if (this.waiting[entry.rule.index].length > 0) this.wake(entry, binding[slot], versions);
    }
  }

  /** Sorting splits the versions wherever an anchor moves, so it is left out where every order gives one result. */
  private start(rule: Rule): void {
    for (const earlier of this.rules.slice(0, rule.index)) {
      const anchors = this.waiting[earlier.index];
      while (anchors.length > 0 && !isUntranslated(earlier, anchors[anchors.length - 1])) anchors.pop();
    }
    const wakesOnlyLater = rule.produced.every((slot) =>
      this.dependents[rule.index][slot].every(
        (entry) => entry.rule !== rule && this.waiting[entry.rule.index].length === 0,
      ),
    );
    const { input, untranslated } = rule.graphs;
    const { sets } = input.space;
    const anchors = this.anchorsOf(rule);
    if (anchors.length === 0) return;
    if (wakesOnlyLater && anchorsAreIndependent(rule.directed, input.edges))
      rule.agenda.fillUnordered(anchors);
    else
      for (const it of anchors)
        rule.agenda.add(it, sets.intersect(untranslated[rule.tables[0]][it], sets.all));
  }

  private wake(entry: EntryPoint<Rule>, element: number, within: VersionSet): void {
    entry.around(element, within, 'applicable', (binding, versions) => {
      entry.rule.agenda.add(binding[0], versions);
      this.first = Math.min(this.first, entry.rule.index);
    });
  }
}

function isUntranslated({ graphs, tables }: RuleMatcher, anchor: number): boolean {
  return graphs.untranslated[tables[0]][anchor] !== NO_VERSIONS;
}

/** The untranslated elements of the anchor's type, except nodes that never have an edge which the rule needs. */
export function untranslatedAnchors({ graphs, slots, tables: [table] }: RuleMatcher): number[] {
  const [anchor] = slots;
  const { edges } = graphs.input;
  const needed = slots.flatMap((it) => {
    if (it.kind === 'node' || it.domain !== 'input' || !touches(it, anchor)) return [];
    return { heads: it.source === anchor ? edges.outgoing : edges.incoming, type: it.reference!.index };
  });
  const { type, end } = graphs.tables[table];
  const open = graphs.untranslated[table];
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
