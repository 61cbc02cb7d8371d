import { FAILED } from '../../grammar/functions';
import type { Side } from '../../grammar/grammar';
import { sameValue, type Value } from '../../versions/values';
import { conflictOf, type Clash, type Conflict, type Decisions } from './conflicts';
import type { Former } from './former';
import { edgeBetween, link, valueIn, type Element, type Graph, type Node } from './graph';
import { Matcher } from './matcher';
import type { Era } from './pattern';
import type { Rules, Setter, SyncRule } from './rules';
import { stakeIn, subjectOf } from './wording';

export interface Application {
  readonly rule: SyncRule;
  /** By slot. */
  readonly nodes: readonly Node[];
}

/** What the parts of one run share. */
export class Work {
  readonly matcher: Matcher;
  readonly applications: Application[] = [];
  readonly clashes = new Map<string, Clash>();
  /** Counts the events after which a search that failed may succeed. */
  clock = 0;

  constructor(
    readonly rules: Rules,
    readonly graphs: Record<Side, Graph>,
    readonly decisions: Decisions,
  ) {
    this.matcher = new Matcher(graphs);
  }

  /** The side that leads where nothing speaks for either. */
  get primary(): Side {
    return this.rules.runs.source ? 'source' : 'target';
  }

  /** Records an application whose nodes and edges are all there. */
  cover(application: Application, elements = createdBy(application)): void {
    for (const element of elements) element.covered = true;
    this.applications.push(application);
    this.clock++;
  }

  /** Gives an attribute a value, unless it reads as that already. */
  assign({ slot, attribute }: Setter, nodes: readonly Node[], value: Value | undefined): void {
    const node = nodes[slot];
    if (sameValue(valueIn(node.attrs, attribute), value ?? attribute.default)) return;
    this.graphs[node.side].set(node, attribute.name, value);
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

/** The elements that an application accounts for. Its correspondences are made if they are missing. */
export function createdBy({ rule: { pattern, shape }, nodes }: Application): Element[] {
  const elements: Element[] = [];
  for (let slot = 0; slot < shape.nodes.length; slot++)
    if (shape.nodes[slot].created) elements.push(nodes[slot]);
  shape.edges.forEach(({ source, target, created }, i) => {
    if (!created) return;
    const { reference } = pattern.edges[i];
    const [from, to] = [nodes[source], nodes[target]];
    elements.push(reference ? edgeBetween(reference, from, to)! : link(from, to));
  });
  return elements;
}

export function valueOf({ evaluate }: Setter, nodes: readonly Node[], era: Era): Value | undefined {
  const value = evaluate({ nodes, era });
  return value === FAILED ? undefined : value;
}
