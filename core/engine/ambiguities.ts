import type { DirectedRule, EdgeVariable, Variable } from '../grammar/directed';
import { compareIds } from '../model/model';
import type { NodeId } from '../model/nodes';
import { NO_VERSIONS, type VersionSet } from '../versions/sets';
import type { Application } from './applications';
import { mayCoincide } from './independence';
import type { JointRule } from './joint-rule';
import { leadsToOne, planSearch } from './matching/plan';
import { OUTPUT_EDGES, tableOf, type Table } from './matching/tables';
import type { CompetingRules } from './repair/competing-rules';
import type { Translator } from './translator';

/** Two matches wanted one element, and nothing but their order has decided. */
export interface Ambiguity {
  /** The names of the rules, which are the same if one rule had two matches. */
  readonly winner: string;
  readonly loser: string;
  /** The contested node of the input, or the source of the contested edge. */
  readonly node: NodeId;
  readonly id: string;
  readonly versions: VersionSet;
}

/** Looks for the matches that would have applied if another had not taken one of their elements. */
export function findAmbiguities(
  translator: Translator,
  competing: CompetingRules,
  within: VersionSet,
): Ambiguity[] {
  const { triple } = translator;
  const { sets, input, applications } = triple;
  const found = new Map<string, Ambiguity>();
  const contested = translator.rules.filter(({ directed }) =>
    [...competing.of(directed), ...(isDetermined(directed, triple.rules) ? [] : [directed])].some(
      (other) => !competing.isStated(directed, other),
    ),
  );
  for (const loser of contested) {
    for (const variable of loser.slots.filter(({ role }) => role === 'translate')) {
      const lostVersions = lossesAt(translator, loser, variable);
      const slots = translator.rules.map(({ directed }) =>
        competing.isStated(directed, loser.directed)
          ? []
          : directed.variables.filter((it) => it.role === 'translate' && mayCoincide(it, variable)),
      );
      for (let application = 1 as Application; application < applications.end; application++) {
        const winner = triple.ruleOf(application);
        for (const { slot } of slots[winner.index]) {
          const element = applications.binding(application)[slot];
          const lost = lostVersions(
            application,
            element,
            sets.intersect(within, applications.presence[application]),
          );
          if (lost === NO_VERSIONS) continue;
          const node = variable.kind === 'node' ? (element as NodeId) : input.edges.source[element];
          const key = `${node} ${winner.index} ${loser.index}`;
          const versions = sets.union(lost, found.get(key)?.versions ?? NO_VERSIONS);
          const id = input.nodes.id(node);
          found.set(key, { winner: winner.name, loser: loser.directed.name, node, id, versions });
        }
      }
    }
  }
  return [...found.values()].sort(
    (a, b) => compareIds(a.id, b.id) || compareIds(a.winner, b.winner) || compareIds(a.loser, b.loser),
  );
}

/**
 * Gives a search for the versions in which a rule has lost a match to an application, where `variable` is the first
 * element that both want. The application's own match does not count, nor one whose context it has produced.
 */
function lossesAt(
  { triple, rules }: Translator,
  rule: JointRule,
  variable: Variable,
): (application: Application, element: number, within: VersionSet) => VersionSet {
  let winner = rule;
  let own: Int32Array = new Int32Array();
  const isForeign = (table: Table) => (element: number) =>
    !winner.produced.some((slot) => winner.tables[slot] === table && own[slot] === element);
  const search = rule.search(
    rule.directed,
    { ...rule.requirements('contested'), entries: [variable] },
    {
      admits: (it) => (it.role === 'context' || it.slot < variable.slot ? isForeign(tableOf(it)) : undefined),
      counts: () => isForeign(OUTPUT_EDGES),
    },
  );
  const isOwn = (): boolean =>
    winner === rule &&
    rule.directed.variables.every((it) => it.witness || own[it.slot] === search.binding[it.slot]);
  return (application, element, within) => {
    let lost = NO_VERSIONS;
    winner = rules[triple.applications.rule[application]];
    own = triple.applications.binding(application);
    rule.budget.renew();
    search.binding[variable.slot] = element;
    search.run(within, (versions) => !isOwn() && (lost = triple.sets.union(lost, versions)) === within);
    return lost;
  };
}

/** Whether each element that a rule translates leaves just one way to match the rest. */
function isDetermined(rule: DirectedRule, all: readonly DirectedRule[]): boolean {
  const translated = rule.variables.filter(({ role }) => role === 'translate');
  const interchangeable = rule.distinct.some((pair) =>
    pair.every((variable) => translated.includes(variable)),
  );
  const query = { ...rule, variables: rule.variables.filter(({ witness }) => !witness) };
  return (
    !interchangeable &&
    translated.every((variable) =>
      planSearch(query, { entries: [variable] }).every((step) => {
        if (step.kind !== 'follow') return step.kind !== 'scan';
        return step.edge.reference
          ? leadsToOne(step.edge, step.forward)
          : linksOnce(step.edge, step.forward, all);
      }),
    )
  );
}

/** Whether a node can have only one such link: it gets all of them when it is translated or created. */
function linksOnce(link: EdgeVariable, forward: boolean, rules: readonly DirectedRule[]): boolean {
  return rules.every(({ created }) => {
    const ends = created
      .filter((it): it is EdgeVariable => it.domain === 'link')
      .filter(
        ({ source, target }) =>
          source.type.overlaps(link.source.type) && target.type.overlaps(link.target.type),
      )
      .map(({ source, target }) => (forward ? source : target));
    return (
      new Set(ends).size === ends.length &&
      ends.every(({ role }) => role === 'translate' || role === 'create')
    );
  });
}
