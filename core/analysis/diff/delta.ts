import { IntList } from '../../columns';
import type { EdgeId } from '../../model/edges';
import { modelAttributes } from '../../model/navigation';
import type { Attribute } from '../../model/metamodel';
import type { MultiVersionModel } from '../../model/multi-version';
import type { NodeId } from '../../model/nodes';
import type { Version } from '../../versions/graph';
import { NO_VERSIONS, type VersionSet } from '../../versions/sets';

export type NodeChange = 'added' | 'removed' | 'changed';

/** Bits that say which of two versions are in a set, and one more for a node that has changed. */
const BEFORE = 1;
const AFTER = 2;
const BOTH = 3;
const CHANGED = 4;
const KNOWN = 8;

/**
 * The nodes by which two versions differ, by id alone. A node has changed if an attribute, an edge that
 * leaves it and is no containment, or its container has. Order within lists does not count.
 *
 * It takes one pass over the columns, and is good until the model is next edited.
 */
export class NodeDelta {
  readonly added: NodeId[] = [];
  readonly removed: NodeId[] = [];
  readonly changed: NodeId[] = [];
  /** The containments that only one of the versions has. */
  readonly containments = new IntList();
  private readonly states: Uint8Array;

  /** @param before None stands for the empty model. */
  constructor(model: MultiVersionModel, before: Version | undefined, after: Version) {
    const { nodes, edges, space } = model;
    const states = (this.states = new Uint8Array(nodes.end));
    const known = new Uint8Array(space.sets.count);
    const learn = (set: VersionSet): number =>
      (known[set] =
        KNOWN |
        (before !== undefined && space.sets.has(set, before) ? BEFORE : 0) |
        (space.sets.has(set, after) ? AFTER : 0));
    known[NO_VERSIONS] = KNOWN;
    const attributes = modelAttributes(model);

    const { presence: present, type: types, end: lastNode } = nodes;
    for (let node = 1 as NodeId; node < lastNode; node++) {
      const state = (known[present[node]] || learn(present[node])) & BOTH;
      if (state === 0) continue;
      states[node] = state;
      if (state === AFTER) this.added.push(node);
      else if (state === BEFORE) this.removed.push(node);
      else if (valuesDiffer(model, node, attributes[types[node]], before!, after)) this.markChanged(node);
    }
    const contains = model.metamodel.references.map(({ containment }) => containment);
    const { presence, type, source, target, end } = edges;
    for (let edge = 1; edge < end; edge++) {
      const state = (known[presence[edge]] || learn(presence[edge])) & BOTH;
      if (state === 0 || state === BOTH) continue;
      this.markChanged(contains[type[edge]] ? target[edge] : source[edge]);
      if (contains[type[edge]]) this.containments.push(edge);
    }
  }

  of(node: NodeId): NodeChange | undefined {
    const state = this.states[node];
    return state & CHANGED ? 'changed' : state === AFTER ? 'added' : state === BEFORE ? 'removed' : undefined;
  }

  private markChanged(node: NodeId): void {
    if (this.states[node] !== BOTH) return;
    this.states[node] |= CHANGED;
    this.changed.push(node);
  }
}

/** What a `NodeDelta` says of one node, without the pass over all. */
export function changeOf(
  model: MultiVersionModel,
  node: NodeId,
  before: Version | undefined,
  after: Version,
): NodeChange | undefined {
  const [was, is] = [before !== undefined && model.hasNode(node, before), model.hasNode(node, after)];
  if (!was || !is) return is ? 'added' : was ? 'removed' : undefined;
  const attributes = [...model.typeOf(node).attributes.values()].filter(({ technical }) => !technical);
  if (valuesDiffer(model, node, attributes, before!, after)) return 'changed';
  const borne = model.metamodel.references.flatMap(({ index, containment }) =>
    containment ? model.edges.into(node, index) : model.edges.from(node, index),
  );
  return borne.some((edge) => model.hasEdge(edge, before!) !== model.hasEdge(edge, after))
    ? 'changed'
    : undefined;
}

/** The node that counts as changed when an edge is added or removed: a containment's target, or else the source. */
export function nodeChangedBy(model: MultiVersionModel, edge: EdgeId): NodeId {
  return model.referenceOf(edge).containment ? model.edges.target[edge] : model.edges.source[edge];
}

function valuesDiffer(
  model: MultiVersionModel,
  node: NodeId,
  attributes: readonly Attribute[],
  before: Version,
  after: Version,
): boolean {
  const { timelines } = model.space;
  for (let i = 0; i < attributes.length; i++) {
    const cell = model.cell(node, attributes[i]);
    if (cell < 0 && timelines.at(cell, before) !== timelines.at(cell, after)) return true;
  }
  return false;
}
