import { bySide, type Side } from '../grammar/grammar';
import type { Value } from '../versions/values';
import { conflictOf, type Clash, type Conflict, type Decisions } from './conflicts';
import type { Element, Former, Node } from './elements';
import { has } from './free-attributes';
import type { Rules, Setter, SyncRule, View } from './rules';
import { ViewMatcher } from './searches';
import type { SyncTriple } from './triple';
import { stakeIn, subjectOf } from './wording';

export interface Application {
  readonly rule: SyncRule;
  /** By slot. */
  readonly nodes: readonly Node[];
  /** The side from which it was found to hold. */
  readonly input: Side;
}

/** What the parts of one run share. */
export class Work {
  readonly sides: SyncTriple['sides'];
  /** One for each view, in their order. */
  readonly matchers: Record<Side, ViewMatcher[]>;
  readonly applications: Application[] = [];
  readonly clashes = new Map<string, Clash>();
  /** Counts the events after which a search that failed may succeed. */
  clock = 0;
  /** Those that were uncovered when last asked, those of them that were alive, and the sizes and the clock then. */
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
    this.matchers = bySide((side) => rules.views[side].map((view) => new ViewMatcher(triple, view)));
  }

  /** The side that leads where nothing speaks for either. */
  get primary(): Side {
    return this.rules.runs.source ? 'source' : 'target';
  }

  matcherOf({ input, directed }: View): ViewMatcher {
    return this.matchers[input][directed.index];
  }

  /** The elements of a side that are there, and that no application accounts for. */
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
  cover(application: Application, elements = this.createdBy(application)): void {
    for (const element of elements) if (!element.covered) element.cover(this.applications.length);
    this.applications.push(application);
    this.clock++;
  }

  /** The elements that an application accounts for. Its correspondences are made if they are missing. */
  createdBy({ rule: { pattern, shape }, nodes }: Application): Element[] {
    const elements: Element[] = nodes.filter((_, slot) => shape.nodes[slot].created);
    shape.edges.forEach(({ source, target, created }, i) => {
      if (!created) return;
      const { reference } = pattern.edges[i];
      const [from, to] = [nodes[source], nodes[target]];
      elements.push(reference ? this.triple.edgeBetween(reference, from, to)! : this.triple.link(from, to));
    });
    return elements;
  }

  /** Gives an attribute a value, unless it reads as that already. */
  assign(setter: Setter, nodes: readonly Node[], value: Value | undefined): void {
    const node = nodes[setter.slot];
    if (!has(nodes, setter, value)) this.sides[node.side].set(node, setter.attribute, value);
  }

  report(clash: Clash): void {
    const { id } = clash.conflict;
    if (!this.decisions.choices.has(id) && !this.clashes.has(id)) this.clashes.set(id, clash);
  }

  /** Reports a conflict over a former application, in which the preferred side will lead. */
  reportOn(former: Former, kind: Conflict['kind'], side: Side, leading: readonly Side[]): void {
    const [source, target] = [stakeIn(former, 'source'), stakeIn(former, 'target')];
    const choices = kind === 'untranslatable' ? [side, ...leading].sort() : leading;
    this.report({
      conflict: conflictOf({ kind, subject: subjectOf(former, side), source, target, choices }, former.index),
      leads: Object.fromEntries(leading.map((leader) => [leader, [former.index]])),
    });
  }
}
