import { NO_EDGE, type EdgeId } from '../model/edges';
import type { Attribute, Reference } from '../model/metamodel';
import { compareIds } from '../model/model';
import type { MultiVersionModel } from '../model/multi-version';
import type { NodeId } from '../model/nodes';
import type { Version } from '../versions/graph';
import { NO_VERSIONS, type VersionSet } from '../versions/sets';
import type { Value } from '../versions/values';
import type { ReadableModel } from './reading';

export interface ReadingOptions {
  /** Also reads what another version, or any other, holds and this one does not. */
  readonly also?: Version | 'all';
  /** Sorts the edges of a list, if their positions do not. */
  readonly rank?: (edge: EdgeId, version: Version) => number;
}

/** Reads one version straight from a multi-version model. It is good until that model is next edited. */
export class VersionReading implements ReadableModel<NodeId> {
  /** Whether the version itself is in a set. */
  readonly holds: (set: VersionSet) => boolean;
  private readonly holders = new Map<VersionSet, Version | undefined>();
  private readonly outgoing: Reference[][];
  /** For each type, the containments that can lead to it. */
  private readonly containments: Reference[][];
  private readonly proxyAttributes: (Attribute | undefined)[];

  constructor(
    readonly model: MultiVersionModel,
    readonly version: Version,
    private readonly options: ReadingOptions = {},
  ) {
    const { types, references, spec } = model.metamodel;
    this.holds = model.space.sets.tester(version);
    this.outgoing = types.map((type) => [...type.references.values()].filter(({ mirrored }) => !mirrored));
    this.containments = types.map((type) => references.filter((it) => it.containment && type.isA(it.target)));
    this.proxyAttributes = types.map((type) => type.attributes.get(spec.proxyAttribute ?? ''));
  }

  /** The version to read an element from, given its version set. Nothing if the element is not read at all. */
  holder(set: VersionSet): Version | undefined {
    if (set === NO_VERSIONS) return undefined;
    if (this.holds(set)) return this.version;
    const { also } = this.options;
    if (also === undefined) return undefined;
    if (!this.holders.has(set)) {
      const { sets } = this.model.space;
      this.holders.set(set, also === 'all' ? this.lastHolder(set) : sets.has(set, also) ? also : undefined);
    }
    return this.holders.get(set);
  }

  versionOf(node: NodeId): Version | undefined {
    return this.holder(this.model.nodes.presence[node]);
  }

  /** The node with an id, if it is read; the one in the version itself if there are several. */
  find(id: string): NodeId | undefined {
    const nodes = this.model.nodes.find(id).filter((node) => this.versionOf(node) !== undefined);
    return nodes.find((node) => this.versionOf(node) === this.version) ?? nodes.at(0);
  }

  type(node: NodeId): string {
    return this.model.typeOf(node).name;
  }

  value(node: NodeId, name: string): Value | undefined {
    const attribute = this.model.typeOf(node).attributes.get(name);
    return attribute && (this.stored(node, attribute) ?? attribute.default);
  }

  attributes(node: NodeId): [string, Value][] {
    const set: [string, Value][] = [];
    for (const attribute of this.model.typeOf(node).attributes.values()) {
      const value = attribute.technical ? undefined : this.stored(node, attribute);
      if (value !== undefined) set.push([attribute.name, value]);
    }
    return set;
  }

  references(node: NodeId): readonly Reference[] {
    return this.outgoing[this.model.nodes.type[node]];
  }

  targets(node: NodeId, name: string): NodeId[] {
    const { model } = this;
    const { edges, nodes } = model;
    const reference = model.typeOf(node).references.get(name);
    if (!reference) return [];
    if (reference.mirrored) {
      return this.read(edges.into(node, reference.opposite!.index)).map((edge) => edges.source[edge]);
    }
    const list = this.read(edges.from(node, reference.index));
    if (list.length < 2) return list.map((edge) => edges.target[edge]);
    const rank = this.options.rank ?? ((edge: EdgeId, version: Version) => model.positionIn(edge, version));
    return list
      .map((edge) => ({ target: edges.target[edge], rank: rank(edge, this.holder(edges.presence[edge])!) }))
      .sort((a, b) => a.rank - b.rank || compareIds(nodes.id(a.target), nodes.id(b.target)))
      .map(({ target }) => target);
  }

  /** The nodes that refer to a node other than by containment. */
  referrers(node: NodeId): NodeId[] {
    const { model } = this;
    return this.read(model.edgesInto(node))
      .filter((edge) => !model.referenceOf(edge).containment)
      .map((edge) => model.edges.source[edge]);
  }

  container(node: NodeId): NodeId | undefined {
    const edge = this.containment(node);
    return edge === NO_EDGE ? undefined : this.model.edges.source[edge];
  }

  /** The edge from a node's container; that of the version itself if the node has moved. */
  containment(node: NodeId): EdgeId {
    const { edges, nodes } = this.model;
    let found = NO_EDGE;
    for (const { index } of this.containments[nodes.type[node]]) {
      for (let edge = edges.incoming.get(node, index); edge !== NO_EDGE; edge = edges.nextIn[edge]) {
        const holder = this.holder(edges.presence[edge]);
        if (holder === this.version) return edge;
        if (holder !== undefined) found = edge;
      }
    }
    return found;
  }

  proxy(node: NodeId): string | undefined {
    const attribute = this.proxyAttributes[this.model.nodes.type[node]];
    const address = attribute && this.stored(node, attribute);
    return address === undefined ? undefined : String(address);
  }

  private stored(node: NodeId, attribute: Attribute): Value | undefined {
    return this.model.value(node, attribute, this.versionOf(node) ?? this.version);
  }

  private read(edges: EdgeId[]): EdgeId[] {
    return edges.filter((edge) => this.holder(this.model.edges.presence[edge]) !== undefined);
  }

  /**
   * A late version in a set: the first parent of the last one that leaves the set, or else the last one that enters it.
   */
  private lastHolder(set: VersionSet): Version | undefined {
    const { sets, graph } = this.model.space;
    const flips = [...(sets.flips(set) as Iterable<Version>)].filter((flip) => !graph.isDiscarded(flip));
    const last = flips.at(-1);
    return last === undefined || sets.has(set, last) ? last : graph.parents(last)[0];
  }
}
