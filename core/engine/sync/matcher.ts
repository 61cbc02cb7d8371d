import type { Role } from '../../grammar/directed';
import { FAILED, type Result } from '../../grammar/functions';
import type { Side } from '../../grammar/grammar';
import { edgeBetween, type Edge, type Element, type Graph, type Node } from './graph';
import { allHold, NOW, type EdgeSlot, type Era, type Formula, type Lookup, type NodeSlot } from './pattern';
import type { Pattern, Scope } from './pattern';
import { planFor, type Step } from './plan';
import type { View } from './rules';

/** How a search sees the graphs. */
export interface Lens {
  readonly era: Era;
  admits(element: Element, role: Role): boolean;
}

/** A condition on the input sees what is spare too, as that may well stay. One on the output makes room for new things. */
export const PRESENT: Lens = { era: NOW, admits: (element) => element.alive };
const SETTLED: Lens = { era: NOW, admits: (element) => element.visible };

/** A list of this length is not worth an index. */
const FEW = 8;

interface Index {
  readonly buckets: Map<unknown, Node[]>;
  /** How much of the graph's journal it has taken in. */
  seen: number;
}

/** Finds patterns in the two graphs. Of the ways to a node, each step takes the one with the fewest candidates. */
export class Matcher {
  private readonly plans = new Map<Pattern, Map<string, Step[]>>();
  private readonly indexes = new Map<string, Index>();
  /** For a long list, how many of its first entries are covered. A search for uncovered ones starts there. */
  private readonly heads = new Map<readonly Element[], number>();

  constructor(private readonly graphs: Record<Side, Graph>) {}

  /**
   * Completes `nodes` to matches until `accept` takes one, which then stays in `nodes`.
   * @returns Whether one was taken.
   */
  search(pattern: Pattern, nodes: Node[], lens: Lens, accept: () => boolean = () => true): boolean {
    const steps = this.plan(pattern, nodes);
    const scope = { nodes, era: lens.era };
    const isApart = ([a, b]: readonly [EdgeSlot, EdgeSlot]): boolean => edgeAt(a, nodes) !== edgeAt(b, nodes);
    const from = (depth: number): boolean => {
      if (depth === steps.length) return pattern.distinctEdges.every(isApart) && accept();
      const step = steps[depth];
      const { node: wanted } = step;
      if (!wanted) return holds(step, scope, lens) && from(depth + 1);
      const [list, end] = this.candidates(step, wanted, scope);
      for (let i = wanted.role === 'create' ? this.head(list, end) : 0; i < list.length; i++) {
        const node = nodeOf(list[i], end);
        if (!node.type.isA(wanted.type) || !lens.admits(node, wanted.role)) continue;
        nodes[wanted.slot] = node;
        if (holds(step, scope, lens) && from(depth + 1)) return true;
      }
      (nodes as (Node | undefined)[])[wanted.slot] = undefined;
      return false;
    };
    for (const { slot, type, role } of pattern.nodes) {
      const node = nodes[slot] as Node | undefined;
      if (node && !(node.type.isA(type) && lens.admits(node, role))) return false;
    }
    return from(0);
  }

  /** Whether the conditions of a view hold for a match, with or without those that look at the output. */
  guardsHold(
    { guards }: Pick<View, 'guards'>,
    nodes: readonly Node[],
    growing: boolean,
    lens = PRESENT,
  ): boolean {
    return guards.every(
      (it) =>
        (it.growing && !growing) ||
        this.search(it.pattern, nodes.slice(), it.growing ? SETTLED : lens) === it.wanted,
    );
  }

  private plan(pattern: Pattern, nodes: readonly Node[]): Step[] {
    let plans = this.plans.get(pattern);
    if (!plans) this.plans.set(pattern, (plans = new Map<string, Step[]>()));
    let bound = '';
    for (let slot = 0; slot < nodes.length; slot++) bound += nodes[slot] ? 'x' : '-';
    let steps = plans.get(bound);
    if (!steps) plans.set(bound, (steps = planFor(pattern, (slot) => bound[slot] === 'x')));
    return steps;
  }

  private candidates({ edges, lookups }: Step, wanted: NodeSlot, scope: Scope): Candidates {
    const { slot, side } = wanted;
    const { nodes, era } = scope;
    let best: Candidates = [this.graphs[side].nodes, 'source'];
    for (const { reference, source, target, role } of edges) {
      if (source === target) continue;
      const [other, end] =
        source === slot ? [nodes[target], 'source' as const] : [nodes[source], 'target' as const];
      const list = reference
        ? ((source === slot ? other.incoming : other.outgoing)[reference.index] ?? [])
        : other.links;
      // A correspondence that the rule makes need not be there.
      if (!reference && role === 'create' && (other.covered || list.length === 0)) continue;
      if (list.length < best[0].length) best = [list, end];
    }
    for (const lookup of era === NOW ? lookups : []) {
      if (best[0].length <= FEW) break;
      const found = this.lookUp(lookup, wanted, scope);
      if (found.length < best[0].length) best = [found, 'source'];
    }
    return best;
  }

  /** An index may still list a node under an old value, which the tests then refuse. */
  private lookUp(
    { name, key, probe, slot }: Lookup,
    { side, type }: NodeSlot,
    scope: Scope,
  ): readonly Node[] {
    let index = this.indexes.get(side + name);
    if (!index) this.indexes.set(side + name, (index = { buckets: new Map(), seen: 0 }));
    const { buckets } = index;
    const { journal } = this.graphs[side];
    const nodes: Node[] = [];
    for (; index.seen < journal.length; index.seen++) {
      const node = (nodes[slot] = journal[index.seen]);
      if (!node.type.isA(type)) continue;
      for (const value of keysOf(key, { nodes, era: NOW })) {
        const bucket = buckets.get(value);
        if (!bucket) buckets.set(value, [node]);
        else if (bucket.at(-1) !== node) bucket.push(node);
      }
    }
    const values = keysOf(probe, scope);
    return values.length === 1
      ? (buckets.get(values[0]) ?? [])
      : values.flatMap((it) => buckets.get(it) ?? []);
  }

  private head(list: readonly Element[], end: Side): number {
    if (list.length <= FEW) return 0;
    let head = this.heads.get(list) ?? 0;
    while (head < list.length && nodeOf(list[head], end).covered) head++;
    this.heads.set(list, head);
    return head;
  }
}

/** Nodes, or edges and their end that is meant. */
type Candidates = readonly [readonly Element[], 'source' | 'target'];

function nodeOf(element: Element, end: 'source' | 'target'): Node {
  return element.kind === 'node' ? element : element[end];
}

export function edgeAt({ reference, source, target }: EdgeSlot, nodes: readonly Node[]): Edge | undefined {
  return edgeBetween(reference, nodes[source], nodes[target]);
}

/** The nodes of a match that has an element as the anchor of a view, if it can be that. */
export function anchored({ anchor }: View, element: Element): Node[] | undefined {
  const nodes: Node[] = [];
  if (anchor.kind === 'node') {
    if (element.kind !== 'node' || !element.type.isA(anchor.type)) return undefined;
    nodes[anchor.slot] = element;
    return nodes;
  }
  if (element.kind !== 'edge' || element.reference !== anchor.reference) return undefined;
  nodes[anchor.source] = element.source;
  nodes[anchor.target] = element.target;
  return nodes;
}

function holds({ edges, tests }: Step, scope: Scope, lens: Lens): boolean {
  for (const slot of edges) {
    const edge = edgeAt(slot, scope.nodes);
    if (!slot.reference && slot.role === 'create') {
      // A node that had a counterpart takes no other.
      const isFree = ({ covered, former }: Node): boolean => covered || !former;
      if (edge ? edge.covered : !isFree(scope.nodes[slot.source]) || !isFree(scope.nodes[slot.target]))
        return false;
    } else if (!edge || !lens.admits(edge, slot.role)) return false;
  }
  return allHold(tests, scope);
}

function keysOf({ evaluate, spread }: Formula & { spread: boolean }, scope: Scope): readonly unknown[] {
  const value: Result = evaluate(scope);
  if (value === FAILED) return [];
  if (typeof value !== 'object') return [value];
  return spread ? value : [JSON.stringify(value)];
}
