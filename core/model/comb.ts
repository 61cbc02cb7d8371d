import { append } from '../lists';
import { NO_VERSIONS, type VersionSet } from '../versions/sets';
import { VersionSpace } from '../versions/space';
import type { Part } from '../versions/timelines';
import type { Value, ValueId } from '../versions/values';
import type { EdgeId } from './edges';
import type { Attribute, Metamodel, NodeType, Reference } from './metamodel';
import type { Model } from './model';
import { MultiVersionModel } from './multi-version';
import { NO_NODE, type NodeId } from './nodes';
import { normalized } from './typing';

/**
 * Fills a multi-version model with pieces, each of which holds in a set of versions. Two pieces must not
 * give one node, or one edge, in the same version. Call `finish` at the end.
 */
export class ModelBuilder {
  // A cell's first value is written to the model at once. Further values are gathered here until `finish`.
  private readonly values: Map<NodeId, Part[]>[];
  private readonly positions = new Map<EdgeId, Part[]>();
  private readonly attributes: Attribute[][];
  private readonly positionValues: ValueId[] = [];

  constructor(readonly model: MultiVersionModel) {
    this.values = model.metamodel.attributes.map(() => new Map<NodeId, Part[]>());
    this.attributes = model.metamodel.types.map((type) => [...type.attributes.values()]);
  }

  /**
   * Adds the node with the id `id(prefix) + suffix` to some versions.
   * @param values One for each of `type.attributes`, in that order, from `space.values.intern`.
   */
  addNode(
    type: NodeType,
    suffix: string,
    prefix: NodeId,
    values: ArrayLike<ValueId>,
    versions: VersionSet,
  ): NodeId {
    const { model } = this;
    const node = model.node(type, suffix, prefix);
    const before = model.nodes.presence[node];
    model.nodes.presence[node] = model.space.sets.union(before, versions);
    const attributes = this.attributes[type.index];
    for (let i = 0; i < attributes.length; i++) {
      if (before === NO_VERSIONS) model.setCell(node, attributes[i], values[i]);
      else if (model.cell(node, attributes[i]) !== values[i]) {
        append(this.values[attributes[i].index], node, { value: values[i], versions });
      }
    }
    return node;
  }

  /** Adds an edge of a reference that is not mirrored to some versions, all of which hold both ends. */
  addEdge(
    reference: Reference,
    source: NodeId,
    target: NodeId,
    position: number,
    versions: VersionSet,
  ): void {
    const { model } = this;
    const edge = model.edges.intern(reference.index, source, target);
    const before = model.edges.presence[edge];
    model.edges.presence[edge] = model.space.sets.union(before, versions);
    const value = (this.positionValues[position] ??= model.space.values.intern(position));
    if (position >= model.nextPosition) model.nextPosition = Math.floor(position) + 1;
    if (before === NO_VERSIONS) model.setPosition(edge, value);
    else if (model.position(edge) !== value) append(this.positions, edge, { value, versions });
  }

  /** Adds a whole model, after checking it against the metamodel, to some versions. */
  addModel(plain: Model, versions: VersionSet): void {
    const { metamodel, space } = this.model;
    const { nodes, edges } = normalized(plain, metamodel);
    const rows = new Map<string, NodeId>();
    const intern = (attrs: Readonly<Record<string, Value>>, name: string): ValueId =>
      space.values.intern(Object.hasOwn(attrs, name) ? attrs[name] : undefined);
    for (const { id, type: name, attrs } of nodes) {
      const type = metamodel.type(name)!;
      const values = this.attributes[type.index].map((attribute) => intern(attrs, attribute.name));
      rows.set(id, this.addNode(type, id, NO_NODE, values, versions));
    }
    const lengths = new Map<number, number>();
    for (const edge of edges) {
      const source = rows.get(edge.source)!;
      const reference = this.model.typeOf(source).references.get(edge.type)!;
      const list = source * metamodel.references.length + reference.index;
      const position = lengths.get(list) ?? 0;
      lengths.set(list, position + 1);
      this.addEdge(reference, source, rows.get(edge.target)!, position, versions);
    }
  }

  finish(): MultiVersionModel {
    const { model } = this;
    const { timelines } = model.space;
    for (const attribute of model.metamodel.attributes) {
      for (const [node, parts] of this.values[attribute.index]) {
        model.setCell(node, attribute, timelines.overlay(model.cell(node, attribute), parts));
      }
      this.values[attribute.index].clear();
    }
    for (const [edge, parts] of this.positions) {
      model.setPosition(edge, timelines.overlay(model.position(edge), parts));
    }
    this.positions.clear();
    return model;
  }
}

/** A version of a model, and the names of the versions that it comes from. */
export interface ModelVersion {
  readonly name: string;
  readonly parents?: readonly string[];
  readonly model: Model;
}

/** The paper's `comb`: joins a history, listed parents first, into one multi-version model. */
export function comb(metamodel: Metamodel, history: readonly ModelVersion[]): MultiVersionModel {
  const space = new VersionSpace();
  const { graph, sets } = space;
  const versions = history.map(({ name, parents }) => graph.addAfter(name, parents));
  const builder = new ModelBuilder(new MultiVersionModel(metamodel, space));
  history.forEach(({ model }, i) => builder.addModel(model, sets.only(versions[i])));
  return builder.finish();
}
