import type { EdgeId } from '../../model/edges';
import type { Attribute } from '../../model/metamodel';
import type { MultiVersionModel } from '../../model/multi-version';
import type { NodeId } from '../../model/nodes';
import { NO_VERSIONS, type VersionSet } from '../../versions/sets';
import type { Cell } from '../../versions/timelines';
import type { ValueId } from '../../versions/values';
import type { TypedNode } from './document';
import type { ModelPiece } from './file-set';

/**
 * A linked list of version sets whose union is computed at the end. Elements that were in the same pieces share one
 * list, so adding a piece takes constant time for each of its elements.
 */
interface PendingUnion {
  readonly versions: VersionSet;
  readonly rest?: PendingUnion;
  /** This list with the piece being added in front, once an element has needed it. */
  longer?: PendingUnion;
  united?: VersionSet;
}

/** The values of a cell other than its first, each with its versions. */
type Variants = Map<ValueId, PendingUnion>;

/** Fills a multi-version model with pieces. Pieces that share a version must agree on what they share. */
export class MultiVersionBuilder {
  private readonly none: PendingUnion = { versions: NO_VERSIONS };
  private readonly nodes: (PendingUnion | undefined)[] = [undefined];
  private readonly edges: (PendingUnion | undefined)[] = [undefined];
  private readonly values: Map<NodeId, Variants>[];
  private readonly positions = new Map<EdgeId, Variants>();
  private readonly attributes: Attribute[][];

  constructor(private readonly model: MultiVersionModel) {
    this.values = model.metamodel.attributes.map(() => new Map<NodeId, Variants>());
    this.attributes = model.metamodel.types.map((type) => [...type.attributes.values()]);
  }

  add({ nodes, edges }: Pick<ModelPiece, 'nodes' | 'edges'>, versions: VersionSet): void {
    const { model } = this;
    const { values } = model.space;
    const rows = new Map<TypedNode, NodeId>();
    for (const node of nodes) {
      const row = model.node(node.type, node.id);
      rows.set(node, row);
      const before = this.nodes[row];
      this.nodes[row] = this.extended(before, versions);
      for (const attribute of this.attributes[node.type.index]) {
        const value = values.intern(
          Object.hasOwn(node.attrs, attribute.name) ? node.attrs[attribute.name] : undefined,
        );
        if (!before) model.setCell(row, attribute, value);
        else if (model.cell(row, attribute) !== value)
          this.vary(this.values[attribute.index], row, value, versions);
      }
    }
    const rowOf = (node: TypedNode): NodeId => rows.get(node) ?? model.node(node.type, node.id);
    for (const { reference, source, target, position } of edges) {
      const edge = model.edges.intern(reference.index, rowOf(source), rowOf(target));
      const before = this.edges[edge];
      this.edges[edge] = this.extended(before, versions);
      const value = values.intern(position);
      model.nextPosition = Math.max(model.nextPosition, position + 1);
      if (!before) model.setPosition(edge, value);
      else if (model.position(edge) !== value) this.vary(this.positions, edge, value, versions);
    }
  }

  finish(): void {
    const { model } = this;
    this.nodes.forEach((union, node) => union && (model.nodes.presence[node] = this.united(union)));
    this.edges.forEach((union, edge) => union && (model.edges.presence[edge] = this.united(union)));
    for (const attribute of model.metamodel.attributes) {
      for (const [node, variants] of this.values[attribute.index]) {
        model.setCell(node, attribute, this.overlaid(model.cell(node, attribute), variants));
      }
    }
    for (const [edge, variants] of this.positions)
      model.setPosition(edge, this.overlaid(model.position(edge), variants));
  }

  private extended(rest: PendingUnion = this.none, versions: VersionSet): PendingUnion {
    if (rest.longer?.versions !== versions)
      rest.longer = { versions, rest, longer: undefined, united: undefined };
    return rest.longer;
  }

  private vary<Row>(cells: Map<Row, Variants>, row: Row, value: ValueId, versions: VersionSet): void {
    let variants = cells.get(row);
    if (!variants) cells.set(row, (variants = new Map<ValueId, PendingUnion>()));
    variants.set(value, this.extended(variants.get(value), versions));
  }

  private overlaid(cell: Cell, variants: Variants): Cell {
    const parts = [...variants].map(([value, union]) => ({ value, versions: this.united(union) }));
    return this.model.space.timelines.overlay(cell, parts);
  }

  private united(union: PendingUnion): VersionSet {
    if (union.united !== undefined) return union.united;
    const all: VersionSet[] = [];
    for (let next = union; next.rest; next = next.rest) all.push(next.versions);
    return (union.united = this.model.space.sets.unionOf(all));
  }
}
