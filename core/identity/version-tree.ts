import { NO_EDGE, type EdgeId } from '../model/edges';
import type { Attribute, Metamodel, NodeType, Reference } from '../model/metamodel';
import type { MultiVersionModel } from '../model/multi-version';
import type { NodeId } from '../model/nodes';
import type { Version } from '../versions/graph';
import type { VersionSet } from '../versions/sets';
import { UNSET, type ValueId, type Values } from '../versions/values';
import { TOP, type ElementTree, type LinkVisitor } from './tree';

/** With more open nodes than this, a rough census takes every value for rare. */
const MAX_ROUGHLY_COUNTED = 500;

export interface VersionTreeOptions {
  readonly open: readonly NodeId[];
  /** By the index of a type, the attributes that can hold a declared id. */
  readonly idAttributes: readonly (readonly Attribute[])[];
  /** Sorts the edges of a list, if their positions do not. */
  readonly rank?: (edge: EdgeId, version: Version) => number;
  /** Counts only the open nodes in a census. That is much quicker, and makes common values seem rare. */
  readonly isRough?: boolean;
  /** For some nodes the edge from their container, which saves a search. */
  readonly inward: Int32Array;
}

const NONE: readonly number[] = [];

/** The references that can leave or reach the nodes of one type. */
interface Ends {
  readonly contents: readonly Reference[];
  readonly containers: readonly Reference[];
  readonly targets: readonly Reference[];
  readonly referrers: readonly Reference[];
}

/** One version of a multi-version model as a tree, read in place. It is good until that model is next edited. */
export class VersionTree implements ElementTree {
  readonly metamodel: Metamodel;
  readonly values: Values;
  readonly end: number;
  readonly open: readonly NodeId[];
  readonly hasIds: boolean;
  private readonly holds: (set: VersionSet) => boolean;
  private readonly ends: Ends[];
  private roots: NodeId[] | undefined;

  constructor(
    private readonly model: MultiVersionModel,
    private readonly version: Version,
    private readonly options: VersionTreeOptions,
  ) {
    ({ metamodel: this.metamodel } = model);
    [this.values, this.end, this.open] = [model.space.values, model.nodes.end, options.open];
    this.hasIds = options.idAttributes.some(({ length }) => length > 0);
    this.holds = model.space.sets.tester(version);
    const stored = model.metamodel.references.filter(({ mirrored }) => !mirrored);
    this.ends = model.metamodel.types.map((type) => {
      const [from, into] = [
        stored.filter((it) => type.isA(it.owner)),
        stored.filter((it) => type.isA(it.target)),
      ];
      return {
        contents: from.filter((it) => it.containment),
        containers: into.filter((it) => it.containment),
        targets: from.filter((it) => !it.containment),
        referrers: into.filter((it) => !it.containment),
      };
    });
  }

  type(node: number): NodeType {
    return this.model.typeOf(node as NodeId);
  }

  value(node: number, attribute: Attribute): ValueId {
    return this.model.space.timelines.at(this.model.cell(node as NodeId, attribute), this.version);
  }

  declaredId(node: number): string | undefined {
    for (const attribute of this.options.idAttributes[this.model.nodes.type[node]]) {
      const id = this.values.get(this.value(node, attribute));
      if (id !== undefined && id !== '') return String(id);
    }
    return undefined;
  }

  container(node: number): number {
    const edge = this.inward(node);
    return edge === NO_EDGE ? TOP : this.model.edges.source[edge];
  }

  containment(node: number): Reference | undefined {
    const edge = this.inward(node);
    return edge === NO_EDGE ? undefined : this.model.referenceOf(edge);
  }

  contents(node: number): readonly number[] {
    if (node === TOP) return (this.roots ??= this.findRoots());
    const { contents: lists } = this.ends[this.model.nodes.type[node]];
    if (lists.length === 0) return NONE;
    const contents: number[] = [];
    this.visitOut(node, lists, (_, other) => contents.push(other));
    return contents;
  }

  position(node: number): number | undefined {
    const edge = this.inward(node);
    if (edge === NO_EDGE) return undefined;
    return this.options.rank?.(edge, this.version) ?? this.model.positionIn(edge, this.version);
  }

  visitTargets(node: number, visit: LinkVisitor): void {
    this.visitOut(node, this.ends[this.model.nodes.type[node]].targets, visit);
  }

  visitReferrers(node: number, visit: LinkVisitor): void {
    const { incoming, nextIn, presence, source } = this.model.edges;
    for (const reference of this.ends[this.model.nodes.type[node]].referrers) {
      for (let edge = incoming.get(node as NodeId, reference.index); edge !== NO_EDGE; edge = nextIn[edge]) {
        if (this.holds(presence[edge])) visit(reference, source[edge]);
      }
    }
  }

  census(attribute: Attribute): (value: ValueId) => number {
    if (this.options.isRough && this.open.length > MAX_ROUGHLY_COUNTED) return () => 1;
    const { presence, type, end } = this.model.nodes;
    const { covers } = attribute.owner;
    const counts = new Map<ValueId, number>();
    const count = (node: number): void => {
      if (covers[type[node]] !== 1 || !this.holds(presence[node])) return;
      const value = this.value(node, attribute);
      if (value !== UNSET) counts.set(value, (counts.get(value) ?? 0) + 1);
    };
    if (this.options.isRough) this.open.forEach(count);
    else for (let node = 1; node < end; node++) count(node);
    return (value) => counts.get(value) ?? 0;
  }

  private visitOut(node: number, references: readonly Reference[], visit: LinkVisitor): void {
    const { outgoing, nextOut, presence, target } = this.model.edges;
    for (const reference of references) {
      for (let edge = outgoing.get(node as NodeId, reference.index); edge !== NO_EDGE; edge = nextOut[edge]) {
        if (this.holds(presence[edge])) visit(reference, target[edge]);
      }
    }
  }

  private inward(node: number): EdgeId {
    const { inward } = this.options;
    if (inward[node] !== NO_EDGE) return inward[node] as EdgeId;
    const { incoming, nextIn, presence } = this.model.edges;
    for (const { index } of this.ends[this.model.nodes.type[node]].containers) {
      for (let edge = incoming.get(node as NodeId, index); edge !== NO_EDGE; edge = nextIn[edge]) {
        if (this.holds(presence[edge])) return edge;
      }
    }
    return NO_EDGE;
  }

  private findRoots(): NodeId[] {
    const { presence, end } = this.model.nodes;
    const roots: NodeId[] = [];
    for (let node = 1 as NodeId; node < end; node++) {
      if (this.holds(presence[node]) && this.inward(node) === NO_EDGE) roots.push(node);
    }
    return roots;
  }
}
