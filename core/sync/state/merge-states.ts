import { bySide, SIDES, type Grammar, type Side } from '../../grammar/grammar';
import { append } from '../../lists';
import { freeId, type Model, type ModelNode } from '../../model/model';
import { sameValue, type Scalar, type Value } from '../../versions/values';
import { Rules } from '../rules/rules';
import {
  countChanges,
  mappedAttributes,
  PastVersion,
  type PastApplication,
  type PastEdge,
  type PastNode,
  type Present,
} from './past-version';
import type { RuleShape, SyncState } from './state';

interface MergeInputs {
  /** On each line of history that has led to the present, the last version in which the sides were in step. */
  readonly parents: readonly SyncState[];
  /**
   * Versions that changes may have been carried over from, as by a rebase. They count only for the elements that have
   * changed on both sides since the parents.
   */
  readonly originals?: readonly SyncState[];
}

interface MergedState {
  readonly state: SyncState;
  /** For each side, the present id of each node of the state that is beyond doubt. */
  readonly known: Record<Side, Map<string, string>>;
}

/**
 * Makes one state out of those of several versions, such as the parents of a merge. Each element gets the rule
 * application of the version that it is most like, so its changes count from there. Where that application has seen
 * other values in its context than the present has, the state has those, so that they count as edits too.
 *
 * Between equally good versions the earlier one wins, so the order should not depend on which is ours.
 */
export function mergeStates(
  grammar: Grammar,
  present: Present,
  { parents, originals = [] }: MergeInputs,
  options?: Readonly<Record<string, Scalar>>,
): MergedState {
  const rules = new Rules(grammar, options);
  const mappedBy = mappedAttributes(rules);
  const versionOf = (state: SyncState): PastVersion => new PastVersion(state, grammar, present, mappedBy);
  const merge = new StateMerge(parents.map(versionOf));
  merge.choose(originals.map(versionOf));
  const fingerprint = parents.find((it) => it.grammar !== rules.fingerprint)?.grammar ?? rules.fingerprint;
  return merge.result(present, fingerprint);
}

class StateMerge {
  /** In an order in which each comes after those that it needs as context. */
  private readonly chosen: PastApplication[] = [];
  /** The keys of the nodes and edges that these cover. */
  private readonly claimed = new Set<string>();
  private readonly nodes = new Map<string, PastNode & { attrs: Record<string, Value> }>();
  private readonly edges = new Map<string, PastEdge>();
  /** For the key of each node and edge, the application that fits it best. */
  private readonly best = new Map<string, PastApplication>();

  constructor(private readonly parents: readonly PastVersion[]) {}

  choose(originals: readonly PastVersion[]): void {
    const { parents } = this;
    const candidates = [
      ...parents.flatMap(({ applications }) => applications.filter((it) => this.isRelevant(it))),
      ...originals.flatMap(({ applications }) => applications.filter((it) => this.isCarriedOver(it))),
    ]
      .map((application) => ({
        application,
        own: countChanges(application, true),
        // Values can be rolled back below and edges cannot, so among equals the one that has lost edges goes first.
        lostEdges: application.createdEdges.filter(({ isKept }) => !isKept).length,
        context: countChanges(application, false),
      }))
      .sort((a, b) => a.own - b.own || b.lostEdges - a.lostEdges || a.context - b.context);
    const winners = new Map<PastApplication, number>();
    const ties = new Map<PastApplication, PastApplication[]>();
    for (const { application, own } of candidates) {
      const winner = keysOf(application)
        .map((key) => this.best.get(key))
        .find(Boolean);
      if (winner && winners.get(winner) === own) append(ties, winner, application);
      if (winner) continue;
      winners.set(application, own);
      for (const key of keysOf(application)) this.best.set(key, application);
    }
    for (const { applications } of [...parents, ...originals]) {
      for (const application of applications) if (winners.has(application)) this.take(application);
    }
    for (const application of this.chosen) {
      // If each side agrees with another version, both count as edited, and that is a conflict.
      for (const { created } of ties.get(application) ?? []) for (const node of created) this.rollBack(node);
      application.nodes.forEach((node, slot) => application.shape.nodes[slot].created || this.rollBack(node));
      if (isHalfDeleted(application)) this.protectCounterpart(application);
    }
    this.addTheRest();
  }

  result(present: Present, grammar: string): MergedState {
    const listed = bySide((side) =>
      [...this.nodes.values()].filter((it) => it.side === side).sort((a, b) => a.rank - b.rank),
    );
    const [ids, indexes] = [new Map<string, string>(), new Map<string, number>()];
    const known = bySide((side) => {
      const taken = new Set(present.models[side].nodes.map(({ id }) => id));
      listed[side].forEach(({ key, node, now }, index) => {
        const id = now?.id ?? freeId(node.id, taken);
        taken.add(id);
        ids.set(key, id);
        indexes.set(key, index);
      });
      return new Map(listed[side].flatMap(({ now }) => (now ? [[now.id, now.id] as const] : [])));
    });
    const edges = [...this.edges.values()].sort((a, b) => a.target.rank - b.target.rank);
    const models = bySide((side): Model => ({
      metamodel: present.models[side].metamodel,
      nodes: listed[side].map(({ key, node, attrs }): ModelNode => ({
        id: ids.get(key)!,
        type: node.type,
        attrs,
      })),
      edges: edges
        .filter(({ source }) => source.side === side)
        .map(({ type, source, target }) => ({
          type,
          source: ids.get(source.key)!,
          target: ids.get(target.key)!,
        })),
    }));
    const shapes: RuleShape[] = [...new Set(this.chosen.map(({ shape }) => shape))];
    const applications = this.chosen.map(({ shape, nodes }) => [
      shapes.indexOf(shape),
      ...nodes.map(({ key }) => indexes.get(key)!),
    ]);
    return { state: { ...models, grammar, shapes, applications }, known };
  }

  /** An application of which neither side has anything left was deleted by a branch, unless all parents have it. */
  private isRelevant(application: PastApplication): boolean {
    return hasTrace(application) || this.isInAllParents(application);
  }

  private isInAllParents(application: PastApplication): boolean {
    const [key] = keysOf(application);
    return this.parents.every(({ creators }) => creators.has(key));
  }

  /** Whether the present has exactly what an application created, and no parent has that on either side. */
  private isCarriedOver(application: PastApplication): boolean {
    if (countChanges(application, true) > 0 || application.nodes.some(({ now }) => !now)) return false;
    return SIDES.every((side) =>
      [...application.created, ...application.createdEdges]
        .filter((it) => ('side' in it ? it : it.source).side === side)
        .every(({ key }) =>
          this.parents.every(
            ({ creators }) => !creators.has(key) || countChanges(creators.get(key)!, true, side) > 0,
          ),
        ),
    );
  }

  /** Adds an application, after those that cover its context. */
  private take(first: PastApplication): void {
    const stack = [first];
    const entered = new Set<PastApplication>();
    for (let application; (application = stack.at(-1));) {
      const isSettled = keysOf(application).some((key) => this.claimed.has(key));
      const { version, nodes, contextEdges, created, createdEdges } = application;
      if (!isSettled && !entered.has(application)) {
        entered.add(application);
        for (const { key } of [...nodes, ...contextEdges]) {
          const creator = this.best.get(key) ?? version.creators.get(key);
          if (creator && !this.claimed.has(key) && !entered.has(creator)) stack.push(creator);
        }
        continue;
      }
      stack.pop();
      if (isSettled) continue;
      this.chosen.push(application);
      for (const key of keysOf(application)) this.claimed.add(key);
      for (const node of nodes) if (created.includes(node) || !this.nodes.has(node.key)) this.addNode(node);
      for (const edge of [...createdEdges, ...contextEdges]) this.edges.set(edge.key, edge);
    }
  }

  /** Makes each value that has changed since a version count as an edit. */
  private rollBack({ key, node, now }: PastNode, counts: (name: string) => boolean = () => true): void {
    const attrs = this.nodes.get(key)?.attrs;
    if (!now || !attrs || node.type !== now.type) return;
    for (const name of new Set([...Object.keys(node.attrs), ...Object.keys(now.attrs)])) {
      if (
        !counts(name) ||
        sameValue(node.attrs[name], now.attrs[name]) ||
        !sameValue(attrs[name], now.attrs[name])
      )
        continue;
      if (Object.hasOwn(node.attrs, name)) attrs[name] = node.attrs[name];
      else delete attrs[name];
    }
  }

  /**
   * One side has deleted an element. Makes the unmapped values that a branch gave its counterpart count as edits, so
   * that deleting it is a conflict.
   */
  private protectCounterpart(application: PastApplication): void {
    const isNew = !this.isInAllParents(application);
    application.nodes.forEach((node, slot) => {
      if (!application.created.includes(node)) return;
      const isUnmapped = (name: string): boolean =>
        !name.includes(':') &&
        !application.mapped.some((it) => it.slot === slot && it.attribute.name === name);
      for (const { byKey } of this.parents)
        if (byKey.has(node.key)) this.rollBack(byKey.get(node.key)!, isUnmapped);
      const { attrs } = this.nodes.get(node.key)!;
      for (const name of isNew && node.now ? Object.keys(attrs).filter(isUnmapped) : []) delete attrs[name];
    });
  }

  /** Adds what no rule has translated, as far as the present has it. */
  private addTheRest(): void {
    for (const { nodes, creators } of this.parents) {
      for (const node of [...nodes.source, ...nodes.target]) {
        if (node.now && !creators.has(node.key) && !this.nodes.has(node.key)) this.addNode(node);
      }
    }
    for (const { edges, creators } of this.parents) {
      for (const edge of edges) {
        const hasEnds = this.nodes.has(edge.source.key) && this.nodes.has(edge.target.key);
        if (edge.isKept && hasEnds && !creators.has(edge.key)) this.edges.set(edge.key, edge);
      }
    }
  }

  private addNode(node: PastNode): void {
    this.nodes.set(node.key, { ...node, attrs: { ...node.node.attrs } });
  }
}

/** The keys of what an application covers. One that only links two elements is known by them. */
function keysOf({ shape, nodes, created, createdEdges }: PastApplication): string[] {
  const keys = [...created, ...createdEdges].map(({ key }) => key);
  return keys.length > 0 ? keys : [[shape.rule, ...nodes.map(({ key }) => key)].join('\0')];
}

function hasTrace({ created, createdEdges }: PastApplication, side?: Side): boolean {
  const isOn = (node: PastNode): boolean => (side ?? node.side) === node.side;
  return created.some((it) => it.now && isOn(it)) || createdEdges.some((it) => it.isKept && isOn(it.source));
}

function isHalfDeleted(application: PastApplication): boolean {
  const hasNodes = (side: Side): boolean => application.created.some((it) => it.side === side);
  return SIDES.every(hasNodes) && hasTrace(application, 'source') !== hasTrace(application, 'target');
}
