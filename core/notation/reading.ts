import { ContainmentTree, TOP } from '../model/containment-tree';
import { append, getOrCreate } from '../lists';
import type { Metamodel, NodeType } from '../model/metamodel';
import type { Model, ModelNode } from '../model/model';
import type { Value } from '../versions/values';

interface ReferenceKind {
  readonly name: string;
  readonly containment: boolean;
}

/** What a notation needs to know of a model whose nodes are `N`, however that model is stored. */
export interface ReadableModel<N> {
  type(node: N): string;
  /** An attribute's value, or else its default. */
  value(node: N, attribute: string): Value | undefined;
  /** The attributes that are set, without those that only serve a file format. */
  attributes(node: N): [string, Value][];
  /** The references that can have edges from a node. */
  references(node: N): readonly ReferenceKind[];
  /** In the order of the list. */
  targets(node: N, reference: string): N[];
  container(node: N): N | undefined;
  /** The address of the outside element that a node only stands in for. */
  proxy(node: N): string | undefined;
}

/** Reads a plain model. Without a metamodel, no edge counts as a containment. */
export class PlainReading implements ReadableModel<ModelNode> {
  private readonly lists = new Map<ModelNode, Map<string, ModelNode[]>>();
  private readonly tree: ContainmentTree;

  constructor(
    model: Model,
    private readonly metamodel: Metamodel | undefined,
  ) {
    const tree = (this.tree = new ContainmentTree(model.nodes));
    const typeOf = (node: number): NodeType | undefined => metamodel?.type(tree.node(node).type);
    tree.connect(model.edges, typeOf, (source, target, { type }) => {
      const lists = getOrCreate(this.lists, tree.node(source), () => new Map());
      append(lists, type, tree.node(target));
    });
  }

  type(node: ModelNode): string {
    return node.type;
  }

  value(node: ModelNode, attribute: string): Value | undefined {
    if (Object.hasOwn(node.attrs, attribute)) return node.attrs[attribute];
    return this.metamodel?.type(node.type)?.attributes.get(attribute)?.default;
  }

  attributes(node: ModelNode): [string, Value][] {
    const declared = this.metamodel?.type(node.type)?.attributes;
    return Object.entries(node.attrs).filter(([name]) => !declared?.get(name)?.technical);
  }

  references(node: ModelNode): ReferenceKind[] {
    const names = [...(this.lists.get(node)?.keys() ?? [])];
    const declared = this.metamodel?.type(node.type)?.references;
    return names.map((name) => ({ name, containment: declared?.get(name)?.containment ?? false }));
  }

  targets(node: ModelNode, reference: string): ModelNode[] {
    return this.lists.get(node)?.get(reference) ?? [];
  }

  container(node: ModelNode): ModelNode | undefined {
    const container = this.tree.container(this.tree.find(node.id)!);
    return container === TOP ? undefined : this.tree.node(container);
  }

  proxy(node: ModelNode): string | undefined {
    const attribute = this.metamodel?.spec.proxyAttribute;
    const address = attribute === undefined ? undefined : node.attrs[attribute];
    return address === undefined ? undefined : String(address);
  }
}
