import { bySide, type Grammar, type Side } from '../../grammar/grammar';
import type { Identifier } from '../../identity/model-tree';
import { Revision } from '../../identity/models';
import { edgeId, type Model, type ModelEdge, type ModelNode } from '../../model/model';
import { sameValue, type Scalar } from '../../versions/values';
import { Rules, type Field } from '../rules/rules';
import type { RuleShape, SyncState } from './state';

/** The two models as they are now. */
export interface Present {
  readonly models: Record<Side, Model>;
  readonly identifiers: Record<Side, Identifier>;
}

/** A node of an earlier version, seen from the present. */
export interface PastNode {
  /** The same for one element in all versions. */
  readonly key: string;
  readonly side: Side;
  readonly node: ModelNode;
  /** What it is now, if that is beyond doubt. */
  readonly now: ModelNode | undefined;
  /** Sorts it as the present file would. */
  readonly rank: number;
}

export interface PastEdge {
  readonly key: string;
  readonly type: string;
  readonly source: PastNode;
  readonly target: PastNode;
  /** Whether the present has it. */
  readonly isKept: boolean;
}

/** A rule application of an earlier version, seen from the present. */
export interface PastApplication {
  readonly version: PastVersion;
  readonly shape: RuleShape;
  readonly nodes: readonly PastNode[];
  readonly created: readonly PastNode[];
  /** Without the correspondences. */
  readonly createdEdges: readonly PastEdge[];
  readonly contextEdges: readonly PastEdge[];
  /** The attributes that its rule reads or sets. */
  readonly mapped: readonly Field[];
}

/** A version in which the two sides were in step, with its elements paired with the present ones. */
export class PastVersion {
  readonly nodes: Record<Side, PastNode[]>;
  readonly edges: PastEdge[];
  readonly applications: PastApplication[];
  /** The application that covers each node and edge, by its key. */
  readonly creators = new Map<string, PastApplication>();
  readonly byKey = new Map<string, PastNode>();

  /** @param mappedBy Gives the attributes that the rule of a shape reads or sets. */
  constructor(
    readonly state: SyncState,
    grammar: Grammar,
    present: Present,
    mappedBy: (shape: RuleShape) => readonly Field[],
  ) {
    this.nodes = bySide((side) => pastNodes(side, state[side], grammar, present));
    const presentEdges = bySide((side) => new Set(present.models[side].edges.map(edgeId)));
    const edgeOf = (type: string, source: PastNode, target: PastNode): PastEdge => {
      const edge: ModelEdge | undefined = source.now &&
        target.now && { type, source: source.now.id, target: target.now.id };
      const isKept = edge !== undefined && presentEdges[source.side].has(edgeId(edge));
      return { key: `${source.key}\0${type}\0${target.key}`, type, source, target, isKept };
    };
    this.edges = Object.values(this.nodes).flatMap((nodes) => {
      const byId = new Map(nodes.map((it) => [it.node.id, it]));
      for (const node of nodes) this.byKey.set(node.key, node);
      const edges = nodes.length > 0 ? state[nodes[0].side].edges : [];
      return edges.map(({ type, source, target }) => edgeOf(type, byId.get(source)!, byId.get(target)!));
    });
    const mapped = state.shapes.map(mappedBy);
    this.applications = state.applications.map(([index, ...numbers]) => {
      const shape = state.shapes[index];
      const nodes = shape.nodes.map(({ side }, i) => this.nodes[side][numbers[i]]);
      const [createdEdges, contextEdges] = [true, false].map((created) =>
        shape.edges.flatMap((it) =>
          it.reference !== undefined && it.created === created
            ? edgeOf(it.reference, nodes[it.source], nodes[it.target])
            : [],
        ),
      );
      const created = nodes.filter((_, i) => shape.nodes[i].created);
      const edges = { createdEdges, contextEdges };
      const application = { version: this, shape, nodes, created, ...edges, mapped: mapped[index] };
      for (const { key } of [...created, ...createdEdges]) this.creators.set(key, application);
      return application;
    });
  }
}

/** How many of the things that an application has created, or has taken as context, are no longer as they were. */
export function countChanges(application: PastApplication, created: boolean, side?: Side): number {
  const { shape, nodes, mapped, createdEdges, contextEdges } = application;
  const counts = (slot: number): boolean =>
    shape.nodes[slot]?.created === created && (side ?? nodes[slot].side) === nodes[slot].side;
  const gone = nodes.filter(({ node, now }, slot) => counts(slot) && node.type !== now?.type);
  const lostEdges = (created ? createdEdges : contextEdges).filter(
    (it) => !it.isKept && (side ?? it.source.side) === it.source.side,
  );
  const edited = new Set(
    mapped.flatMap(({ slot, attribute: { name, default: fallback } }) => {
      if (!counts(slot)) return [];
      const { node, now } = nodes[slot];
      return now && !sameValue(node.attrs[name] ?? fallback, now.attrs[name] ?? fallback)
        ? `${slot} ${name}`
        : [];
    }),
  );
  return gone.length + lostEdges.length + edited.size;
}

function pastNodes(side: Side, model: Model, grammar: Grammar, { models, identifiers }: Present): PastNode[] {
  const { guess } = new Revision(grammar[side], model, models[side], {
    identifier: identifiers[side],
    idsMayChange: true,
  });
  const { old, now } = guess;
  const counts = new Map<string, number>();
  let rank = 0;
  return model.nodes.map((node) => {
    const number = old.find(node.id);
    const later =
      number !== undefined && guess.isSure(node.id) ? now.find(guess.successor(node.id)!)! : undefined;
    if (later !== undefined)
      return { key: `${side} ${later}`, side, node, now: now.node(later), rank: (rank = later) };
    // What is gone or in doubt is known by its values and its container's name.
    const container = number && old.node(old.container(number));
    const text = JSON.stringify([
      node.type,
      Object.entries(node.attrs).sort(),
      container ? container.attrs.name : '',
    ]);
    counts.set(text, (counts.get(text) ?? 0) + 1);
    rank += (Math.floor(rank) + 1 - rank) / 1024;
    return { key: `${side} ${counts.get(text)} ${text}`, side, node, now: undefined, rank };
  });
}

/** Whether a side of a state has an element, a link, a value or a declared id that no application covers. */
export function hasUnmapped(
  grammar: Grammar,
  state: SyncState,
  side: Side,
  options?: Readonly<Record<string, Scalar>>,
): boolean {
  const mappedBy = mappedAttributes(new Rules(grammar, options));
  const present: Present = { models: state, identifiers: bySide(() => (node) => node.id) };
  const { nodes, edges, applications, creators } = new PastVersion(state, grammar, present, mappedBy);
  const mapped = new Set(
    applications.flatMap((it) =>
      it.mapped.map(({ slot, attribute }) => `${it.nodes[slot]?.key} ${attribute.name}`),
    ),
  );
  const isOwn = ({ key, node }: PastNode): boolean =>
    !creators.has(key) ||
    Object.keys(node.attrs).some(
      (name) => (name === 'xmi:id' || !name.includes(':')) && !mapped.has(`${key} ${name}`),
    );
  return nodes[side].some(isOwn) || edges.some((it) => it.source.side === side && !creators.has(it.key));
}

/** Gives the attributes that the rule of a shape reads or sets, if today's grammar has that rule. */
export function mappedAttributes(rules: Rules): (shape: RuleShape) => readonly Field[] {
  const mapped = new Map(rules.all.map((rule) => [JSON.stringify(rule.shape), rule.mapped]));
  return (shape) => mapped.get(JSON.stringify(shape)) ?? [];
}
