import { ContainmentTree } from '../model/containment-tree';
import type { Attribute, Metamodel, NodeType, Reference } from '../model/metamodel';
import type { Model, ModelNode } from '../model/model';
import { UNSET, type ValueId, type Values } from '../versions/values';
import type { ElementTree, LinkVisitor } from './tree';

/** Gives the id that a node keeps through renames and moves, if it has one. */
export type Identifier = (node: ModelNode) => string | undefined;

type Link = readonly [reference: Reference, other: number];

const NONE: readonly never[] = [];

/** A plain model for pairing. What the metamodel does not know, as in a model stored long ago, is left out. */
export class ModelTree extends ContainmentTree implements ElementTree {
  readonly open: number[] = [];
  readonly hasIds = true;
  private readonly types: NodeType[] = [];
  private readonly targets: (Link[] | undefined)[];
  private readonly referrers: (Link[] | undefined)[];

  /** @param model Has its edges in their stored direction. */
  constructor(
    readonly model: Model,
    readonly metamodel: Metamodel,
    readonly values: Values,
    private readonly identifier: Identifier,
  ) {
    super(model.nodes.filter(({ type }) => metamodel.type(type)));
    for (let node = 1; node < this.end; node++) {
      this.types[node] = metamodel.type(this.node(node).type)!;
      this.open.push(node);
    }
    [this.targets, this.referrers] = [0, 1].map(() => new Array<undefined>(this.end).fill(undefined));
    const typeOf = (node: number): NodeType => this.types[node];
    this.connect(model.edges, typeOf, (source, target, _, reference, isTreeEdge) => {
      if (!reference || isTreeEdge) return;
      (this.targets[source] ??= []).push([reference, target]);
      (this.referrers[target] ??= []).push([reference, source]);
    });
  }

  type(node: number): NodeType {
    return this.types[node];
  }

  value(node: number, { name }: Attribute): ValueId {
    const { attrs } = this.node(node);
    return Object.hasOwn(attrs, name) ? this.values.intern(attrs[name]) : UNSET;
  }

  declaredId(node: number): string | undefined {
    return this.identifier(this.node(node));
  }

  visitTargets(node: number, visit: LinkVisitor): void {
    for (const [reference, other] of this.targets[node] ?? NONE) visit(reference, other);
  }

  visitReferrers(node: number, visit: LinkVisitor): void {
    for (const [reference, other] of this.referrers[node] ?? NONE) visit(reference, other);
  }

  census(attribute: Attribute): (value: ValueId) => number {
    const counts = new Map<ValueId, number>();
    for (const node of this.open) {
      if (!this.types[node].isA(attribute.owner)) continue;
      const value = this.value(node, attribute);
      counts.set(value, (counts.get(value) ?? 0) + 1);
    }
    return (value) => counts.get(value) ?? 0;
  }
}
