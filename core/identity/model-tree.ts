import type { Attribute, Metamodel, NodeType, Reference } from '../model/metamodel';
import type { Model, ModelNode } from '../model/model';
import { UNSET, type ValueId, type Values } from '../versions/values';
import { TOP, type ElementTree, type LinkVisitor } from './tree';

/** Gives the id that a node keeps through renames and moves, if it has one. */
export type Identifier = (node: ModelNode) => string | undefined;

type Link = readonly [reference: Reference, other: number];

const NONE: readonly never[] = [];

/** A plain model as a tree. What the metamodel does not know, as in a model stored long ago, is left out. */
export class ModelTree implements ElementTree {
  readonly open: number[] = [];
  readonly hasIds = true;
  private readonly nodes: ModelNode[] = [{ id: '', type: '', attrs: {} }];
  private readonly numbers = new Map<string, number>();
  private readonly types: NodeType[] = [];
  private readonly containers: Int32Array;
  private readonly positions: Int32Array;
  private readonly containments: (Reference | undefined)[];
  private readonly children: (number[] | undefined)[];
  private readonly targets: (Link[] | undefined)[];
  private readonly referrers: (Link[] | undefined)[];

  /** @param model Has its edges in their stored direction. */
  constructor(
    readonly model: Model,
    readonly metamodel: Metamodel,
    readonly values: Values,
    private readonly identifier: Identifier,
  ) {
    for (const node of model.nodes) {
      const type = metamodel.type(node.type);
      if (!type) continue;
      const number = this.nodes.push(node) - 1;
      this.numbers.set(node.id, number);
      this.types[number] = type;
      this.open.push(number);
    }
    const { end } = this;
    [this.containers, this.positions] = [new Int32Array(end), new Int32Array(end)];
    this.containments = new Array<undefined>(end).fill(undefined);
    [this.children, this.targets, this.referrers] = [0, 1, 2].map(() =>
      new Array<undefined>(end).fill(undefined),
    );
    for (const edge of model.edges) {
      const [source, target] = [this.numbers.get(edge.source), this.numbers.get(edge.target)];
      const reference = source && this.types[source].references.get(edge.type);
      if (!reference || !target) continue;
      if (reference.containment && !this.containments[target]) this.adopt(source, target, reference);
      else {
        (this.targets[source] ??= []).push([reference, target]);
        (this.referrers[target] ??= []).push([reference, source]);
      }
    }
    for (const node of this.open) if (!this.containments[node]) this.adopt(TOP, node, undefined);
  }

  get end(): number {
    return this.nodes.length;
  }

  node(number: number): ModelNode {
    return this.nodes[number];
  }

  find(id: string): number | undefined {
    return this.numbers.get(id);
  }

  type(node: number): NodeType {
    return this.types[node];
  }

  value(node: number, { name }: Attribute): ValueId {
    const { attrs } = this.nodes[node];
    return Object.hasOwn(attrs, name) ? this.values.intern(attrs[name]) : UNSET;
  }

  declaredId(node: number): string | undefined {
    return this.identifier(this.nodes[node]);
  }

  container(node: number): number {
    return this.containers[node];
  }

  containment(node: number): Reference | undefined {
    return this.containments[node];
  }

  contents(node: number): readonly number[] {
    return this.children[node] ?? NONE;
  }

  position(node: number): number {
    return this.positions[node];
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

  private adopt(container: number, node: number, containment: Reference | undefined): void {
    this.containers[node] = container;
    this.containments[node] = containment;
    this.positions[node] = (this.children[container] ??= []).push(node);
  }
}
