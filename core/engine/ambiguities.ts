import type { DirectedRule, EdgeVariable } from '../grammar/directed';
import { compareIds } from '../model/model';
import type { NodeId } from '../model/nodes';
import { NO_VERSIONS, type VersionSet } from '../versions/sets';
import type { Application } from './applications';
import { INPUT_NODES, type Binding } from './graphs';
import type { JointRule } from './joint-rule';
import { leadsToOne, planSearch } from './plan';
import type { Rivals } from './rivals';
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
export function findAmbiguities(translator: Translator, rivals: Rivals, within: VersionSet): Ambiguity[] {
  const { triple } = translator;
  const { sets, input, applications } = triple;
  const found = new Map<string, Ambiguity>();
  const contested = translator.rules.filter(({ directed }) =>
    [...rivals.of(directed), ...(isDetermined(directed, triple.rules) ? [] : [directed])].some(
      (other) => !rivals.isStated(directed, other),
    ),
  );
  for (const rule of contested) {
    const { directed, tables } = rule;
    const search = rule.search(directed, { roles: ['context'], conditions: directed.conditions });
    const { binding } = search;
    search.run(within, (possible) => {
      const seen = new Set<Application>();
      for (const { slot } of directed.variables.filter(({ role }) => role === 'translate')) {
        for (const { application } of applications.producers(tables[slot], binding[slot])) {
          const winner = triple.ruleOf(application);
          let versions = sets.intersect(possible, applications.presence[application]);
          if (versions === NO_VERSIONS || seen.has(application) || rivals.isStated(winner, directed))
            continue;
          seen.add(application);
          if (isOrNeeds(translator, rule, binding, application)) continue;
          const node =
            tables[slot] === INPUT_NODES ? (binding[slot] as NodeId) : input.edges.source[binding[slot]];
          const key = `${node} ${winner.index} ${directed.index}`;
          versions = sets.union(versions, found.get(key)?.versions ?? NO_VERSIONS);
          found.set(key, {
            winner: winner.name,
            loser: directed.name,
            node,
            id: input.nodes.id(node),
            versions,
          });
        }
      }
    });
  }
  return [...found.values()].sort(
    (a, b) => compareIds(a.id, b.id) || compareIds(a.winner, b.winner) || compareIds(a.loser, b.loser),
  );
}

/** Whether a match is that of an application, or has context that only came with it. */
function isOrNeeds(
  { triple, rules }: Translator,
  rule: JointRule,
  binding: Binding,
  application: Application,
): boolean {
  const winner = rules[triple.applications.rule[application]];
  const own = triple.applications.binding(application);
  const { variables } = rule.directed;
  if (winner === rule && variables.every(({ slot, witness }) => witness || own[slot] === binding[slot]))
    return true;
  return variables.some(
    ({ slot, role }) =>
      role === 'context' &&
      winner.produced.some((it) => winner.tables[it] === rule.tables[slot] && own[it] === binding[slot]),
  );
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
