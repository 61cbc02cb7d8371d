import type { DirectedRule, NodeVariable } from '../../grammar/directed';
import { readsOf, substitute, type Expression } from '../../grammar/expression';
import { FAILED } from '../../grammar/functions';
import type { PatternNode } from '../../grammar/grammar';
import type { Reference } from '../../model/metamodel';
import type { Value } from '../../versions/values';
import { containersOf, findEdge, idOf, newEdge, newNode, type Edge, type Item, type Node } from './graph';
import type { Match, PatternElement, Wanted } from './matching';
import { sideOf, type WrittenRule } from './written-rule';

type Term = Expression<PatternNode>;

/** Finds where a rule applies, and what it would create there. Only the solved equations are the derived rule's. */
export class PlainRule {
  /** The first element that it translates. */
  readonly anchor: PatternElement;
  /** The nodes that decide among matches: those to translate, then the context, then what is ignored. */
  private readonly ranked: readonly PatternElement[];
  private readonly solvable: readonly Term[];
  private readonly values: readonly { node: PatternNode; name: string; value: Term }[];

  constructor(
    readonly written: WrittenRule,
    solved: Pick<DirectedRule, 'assignments' | 'checks'>,
  ) {
    const { rule, matched, translated } = written;
    const nodeOf = ({ name }: NodeVariable): PatternNode => rule.nodes.find((node) => node.name === name)!;
    const named = (term: Expression<NodeVariable>): Term =>
      substitute(term, (read) => ({ ...read, node: nodeOf(read.node) }));
    const group = (node: PatternElement): number => (node.created ? 0 : written.isIgnored(node) ? 2 : 1);
    [this.anchor] = translated;
    this.ranked = matched.filter((it) => 'type' in it).sort((a, b) => group(a) - group(b));
    this.solvable = solved.checks
      .map(({ expression }) => expression)
      .filter((term) => readsOf(term).every(({ node }) => !node.witness))
      .map(named);
    this.values = solved.assignments.map(({ node, attribute, value }) => ({
      node: nodeOf(node),
      name: attribute.name,
      value: named(value),
    }));
  }

  /** The match at an anchor that comes first in the file. What it would create is in it, and not yet in the triple. */
  leastMatch(anchor: Item): Match | undefined {
    const { written } = this;
    const { matcher } = written;
    let least: Match | undefined;
    const wanted: Wanted = {
      elements: written.matched,
      allowed: written.rule.allowed,
      admits: (element, item, match) => {
        if (least && this.comesAfter(match, least)) return false;
        if (element.created) return !item.translated;
        if (item.translated || written.isIgnored(element)) return true;
        matcher.seen.push(item);
        return false;
      },
    };
    const match: Match = new Map();
    written.budget.renew();
    matcher.seen = [];
    matcher.trying(wanted, match, this.anchor, anchor, () =>
      matcher.extend(wanted, match, () => {
        least = this.completed(match) ?? least;
        return false;
      }),
    );
    return least;
  }

  private comesAfter(partial: Match, other: Match): boolean {
    const node = this.ranked.find((it) => partial.get(it) !== other.get(it));
    return node !== undefined && partial.has(node) && partial.get(node)!.rank > other.get(node)!.rank;
  }

  private completed(found: Match): Match | undefined {
    const { written } = this;
    if (!written.testsHold(found) || this.solvable.some((it) => written.evaluate(it, found) !== true))
      return undefined;
    const match = new Map(found);
    const anchor = found.get(this.anchor)!;
    const edges: Edge[] = [];
    for (const [index, element] of written.created.entries()) {
      if ('type' in element) {
        const id = `${idOf(anchor)}~${written.rule.name}.${element.name}`;
        const node = newNode(id, element.type, this.valuesOf(element, found));
        if (hasTooManyValues(node)) return undefined;
        node.rank = anchor.rank + index / written.created.length;
        match.set(element, node);
        continue;
      }
      const [source, target] = [match.get(element.source) as Node, match.get(element.target) as Node];
      const edge = findEdge(element.reference, source, target) ?? newEdge(element.reference, source, target);
      match.set(element, edge);
      if (sideOf(element) !== 'link') edges.push(edge);
    }
    return edges.some((it) => exceedsBound(it, edges)) || written.failedCondition(match) ? undefined : match;
  }

  private valuesOf(element: PatternNode, match: Match): Node['attrs'] {
    const attrs: Record<string, Value> = {};
    for (const { node, name, value } of this.values) {
      const result = node === element ? this.written.evaluate(value, match) : undefined;
      if (result !== undefined && result !== FAILED) attrs[name] = result;
    }
    return attrs;
  }
}

function hasTooManyValues({ type, attrs }: Node): boolean {
  return Object.entries(attrs).some(
    ([name, value]) => typeof value === 'object' && value.length > type.attributes.get(name)!.upper,
  );
}

/** Whether one of some new edges gives a node too many values or containers. */
function exceedsBound({ reference, source, target }: Edge, added: readonly Edge[]): boolean {
  const isOverfull = (node: Node, end: Reference | undefined): boolean => {
    if (!end || end.upper === Infinity) return false;
    const lists = [node.outgoing.get(reference), node.incoming.get(reference)];
    const values = [...lists.flatMap((list) => list?.items ?? []), ...added].flatMap((edge) => [
      ...(edge.source === node && edge.reference === end ? [edge.target] : []),
      ...(edge.target === node && edge.reference!.opposite === end ? [edge.source] : []),
    ]);
    return new Set(values).size > end.upper;
  };
  const containers = [
    ...containersOf(target),
    ...added.filter((it) => it.target === target && it.reference!.containment),
  ];
  return (
    isOverfull(source, reference) ||
    isOverfull(target, reference!.opposite) ||
    (reference!.containment && new Set(containers.map(idOf)).size > 1)
  );
}
