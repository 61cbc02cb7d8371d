import {
  containersOf,
  findEdge,
  idOf,
  newEdge,
  PlainTriple,
  type Item,
  type Node,
} from '../../core/engine/reference/graph';
import { fits, isApart, type Match } from '../../core/engine/reference/matching';
import { sideOf, WrittenRule } from '../../core/engine/reference/written-rule';
import { SIDES, type Grammar, type Side } from '../../core/grammar/grammar';
import { chooseOptions } from '../../core/grammar/options';
import { DIRECTIONS } from '../../core/grammar/syntax';
import type { Scalar } from '../../core/versions/values';
import type { SyncState } from '../../core/sync/state/state';

/**
 * Checks that a state is in step. Its applications are replayed in their order, and each has to hold in one direction
 * with all its conditions. Every element that a rule could translate has to be translated once, or be reported.
 * @param reported The nodes that are said to be untranslated, or to have such an edge.
 * @returns What is wrong in words, and nothing if it is in step.
 */
export function outOfStep(
  grammar: Grammar,
  state: SyncState,
  reported: readonly { readonly side: Side; readonly element: string }[],
  options: Readonly<Record<string, Scalar>> = {},
): string[] {
  const triple = new PlainTriple();
  for (const side of SIDES) triple.load(side, state[side], grammar[side]);
  const chosen = chooseOptions(grammar, options);
  // A rule's `when` of one direction only steers the choice of what to create.
  const readings = grammar.rules.map((rule) =>
    DIRECTIONS.filter((it) => (grammar.direction ?? it) === it)
      .map((direction) => new WrittenRule(grammar, rule, direction, chosen, triple))
      .filter(
        (it) =>
          it.translated.length > 0 && it.isOn({ ...rule, when: rule.when.filter((when) => !when.direction) }),
      ),
  );
  const broken = state.applications.flatMap(([shape, ...indexes]) => {
    const at = grammar.rules.findIndex(({ name }) => name === state.shapes[shape].rule);
    const nodes = grammar.rules[at].nodes.map(({ side }, i) => triple.nodes[side].items[indexes[i]]);
    const flaw = replay(triple, readings[at], nodes);
    return flaw ? `${grammar.rules[at].name} at ${nodes.map(idOf).join(', ')}: ${flaw}` : [];
  });
  const unreported = SIDES.flatMap((side) => {
    const ids = new Set(reported.filter((it) => it.side === side).map(({ element }) => element));
    return triple
      .items(side)
      .filter(
        (item) =>
          isLeft(grammar, readings.flat(), side, item) && !ids.has(('id' in item ? item : item.source).id),
      )
      .map((item) => `${idOf(item)} of the ${side} is neither translated nor reported`);
  });
  return [...broken, ...unreported];
}

/** Marks the elements of an application as translated, and tells what is wrong with it. */
function replay(
  triple: PlainTriple,
  readings: readonly WrittenRule[],
  nodes: readonly Node[],
): string | undefined {
  if (readings.length === 0) return 'the rule does not run';
  const [{ rule }] = readings;
  const match: Match = new Map(rule.nodes.map((node, i) => [node, nodes[i]]));
  for (const edge of rule.edges) {
    const [source, target] = [match.get(edge.source) as Node, match.get(edge.target) as Node];
    const found = findEdge(edge.reference, source, target);
    if (!found && !(sideOf(edge) === 'link' && edge.created)) return `it lacks an edge at ${source.id}`;
    match.set(edge, found ?? newEdge(undefined, source, target));
  }
  const flaws = readings.map((it) => flawOf(it, match));
  for (const [element, item] of match) {
    if (!element.created) continue;
    item.translated = true;
    if ('source' in item && !findEdge(item.reference, item.source, item.target)) triple.addEdge('link', item);
  }
  return flaws.includes(undefined) ? undefined : flaws.join(', and the other way ');
}

function flawOf(written: WrittenRule, match: Match): string | undefined {
  const { matched, rule } = written;
  const around: Match = new Map([...match].filter(([element]) => matched.includes(element)));
  for (const [element, item] of match) {
    // Several applications may create one edge.
    const mayShare = 'source' in element && !matched.includes(element);
    if (!fits(element, item)) return `${idOf(item)} has another type`;
    if (!mayShare && !isApart({ elements: matched, allowed: rule.allowed }, around, element, item))
      return `${idOf(item)} is in it twice`;
    if (element.created && item.translated && !mayShare) return `${idOf(item)} is translated twice`;
    if (!element.created && !item.translated && !written.isIgnored(element))
      return `its context ${idOf(item)} is not translated`;
  }
  written.budget.renew();
  const [equation, condition] = [written.brokenEquation(match), written.failedCondition(match)];
  if (equation) return `${equation.text} does not hold`;
  return condition && `its '${condition.kind}' in line ${condition.place.line} does not hold`;
}

/** Whether an element is untranslated though a rule is about its kind, and not just because its container or end is. */
function isLeft(grammar: Grammar, readings: readonly WrittenRule[], side: Side, item: Item): boolean {
  const { types, references } = grammar.ignored[side];
  const isWanted = readings.some(({ rule }) =>
    [...rule.nodes, ...rule.edges].some((it) => it.created && sideOf(it) === side && fits(it, item)),
  );
  if (item.translated || !isWanted) return false;
  if ('source' in item)
    return item.source.translated && item.target.translated && !references.includes(item.reference!);
  return (
    !types.some((it) => item.type.isA(it)) && containersOf(item).every(({ source }) => source.translated)
  );
}
