import { bySide, type Side } from '../grammar/grammar';
import { conflictOf, type Conflict, type Decisions, type OpenConflict } from './result/conflict-types';
import { conflictSideOf, subjectOf } from './result/wording';
import { hasValue, type NewValue } from './rules/free-attributes';
import { SyncMatcher } from './rules/matcher';
import type { Operation, Rules, SyncRule } from './rules/rules';
import type { Element, Node, PreviousApplication } from './triple/elements';
import type { SyncTriple } from './triple/triple';

export interface SyncApplication {
  readonly rule: SyncRule;
  /** By slot. */
  readonly nodes: readonly Node[];
  /** The side from which it was found to hold. */
  readonly input: Side;
}

/** One attempt to synchronize, with the conflicts decided so far. Its phases share this, and `round.ts` drives them. */
export class SyncRun {
  readonly sides: SyncTriple['sides'];
  /** One for each operational rule, in their order. */
  readonly matchers: Record<Side, SyncMatcher[]>;
  readonly applications: SyncApplication[] = [];
  readonly openConflicts = new Map<string, OpenConflict>();
  /** Counts the events after which a search that failed may succeed. */
  clock = 0;
  /** The cache of `open`: the uncovered elements, the alive ones among them, and the sizes and clock at that point. */
  private readonly uncovered = bySide(() => ({
    elements: [] as Element[],
    open: [] as Element[],
    nodes: 0,
    edges: 0,
    clock: -1,
  }));

  constructor(
    readonly rules: Rules,
    readonly triple: SyncTriple,
    readonly decisions: Decisions,
  ) {
    this.sides = triple.sides;
    this.matchers = bySide((side) => rules.operations[side].map((it) => new SyncMatcher(triple, it)));
  }

  /** The side that is translated where nothing speaks for either. */
  get primary(): Side {
    return this.rules.runs.source ? 'source' : 'target';
  }

  matcherOf({ input, directed }: Operation): SyncMatcher {
    return this.matchers[input][directed.index];
  }

  /** The elements of a side that exist, and that no application covers yet. */
  open(side: Side): readonly Element[] {
    const [known, { nodes, edges }] = [this.uncovered[side], this.sides[side]];
    if (known.clock === this.clock) return known.open;
    const elements = known.elements
      .concat(nodes.slice(known.nodes), edges.slice(known.edges))
      .filter((it) => !it.covered);
    const open = elements.filter((it) => it.alive);
    this.uncovered[side] = { elements, open, nodes: nodes.length, edges: edges.length, clock: this.clock };
    return open;
  }

  /** Records an application whose nodes and edges are all there. */
  cover(application: SyncApplication, elements = this.createdBy(application)): void {
    for (const element of elements) if (!element.covered) element.cover(this.applications.length);
    this.applications.push(application);
    this.clock++;
  }

  /** The elements that an application covers. Its correspondences are made if they are missing. */
  createdBy({ rule: { pattern, shape }, nodes }: SyncApplication): Element[] {
    const elements: Element[] = nodes.filter((_, slot) => shape.nodes[slot].created);
    shape.edges.forEach(({ source, target, created }, i) => {
      if (!created) return;
      const { reference } = pattern.edges[i];
      const [from, to] = [nodes[source], nodes[target]];
      elements.push(reference ? this.triple.edgeBetween(reference, from, to)! : this.triple.link(from, to));
    });
    return elements;
  }

  /** Gives attributes new values, unless they read as those already. */
  assign(nodes: readonly Node[], values: readonly NewValue[]): void {
    for (const [setter, value] of values) {
      const node = nodes[setter.slot];
      if (!hasValue(nodes, setter, value)) this.sides[node.side].set(node, setter.attribute, value);
    }
  }

  report(pending: OpenConflict): void {
    const { id } = pending.conflict;
    if (!this.decisions.choices.has(id) && !this.openConflicts.has(id)) this.openConflicts.set(id, pending);
  }

  /** Reports a conflict over a previous application. It is revoked in favour of the winner, if that is in `inputs`. */
  reportOn(previous: PreviousApplication, kind: Conflict['kind'], side: Side, inputs: readonly Side[]): void {
    const [source, target] = [conflictSideOf(previous, 'source'), conflictSideOf(previous, 'target')];
    const choices = kind === 'untranslatable' ? [side, ...inputs].sort() : inputs;
    const subject = subjectOf(previous, side);
    const conflict = conflictOf({ kind, subject, source, target, choices }, previous.index);
    this.report({ conflict, revokes: Object.fromEntries(inputs.map((it) => [it, [previous.index]])) });
  }
}
