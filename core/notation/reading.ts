import type { Metamodel } from '../model/metamodel';
import type { Model, ModelNode } from '../model/model';
import type { Value } from '../versions/values';

export interface ReferenceKind {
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
  private readonly containers = new Map<ModelNode, ModelNode>();

  constructor(
    model: Model,
    private readonly metamodel: Metamodel | undefined,
  ) {
    const byId = new Map(model.nodes.map((node) => [node.id, node]));
    for (const edge of model.edges) {
      const [source, target] = [byId.get(edge.source), byId.get(edge.target)];
      if (!source || !target) continue;
      const lists = this.lists.get(source) ?? new Map<string, ModelNode[]>();
      const list = lists.get(edge.type) ?? [];
      list.push(target);
      this.lists.set(source, lists.set(edge.type, list));
      if (this.contains(source, edge.type)) this.containers.set(target, source);
    }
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
    return names.map((name) => ({ name, containment: this.contains(node, name) }));
  }

  targets(node: ModelNode, reference: string): ModelNode[] {
    return this.lists.get(node)?.get(reference) ?? [];
  }

  container(node: ModelNode): ModelNode | undefined {
    return this.containers.get(node);
  }

  proxy(node: ModelNode): string | undefined {
    const attribute = this.metamodel?.spec.proxyAttribute;
    const address = attribute === undefined ? undefined : node.attrs[attribute];
    return address === undefined ? undefined : String(address);
  }

  private contains(node: ModelNode, reference: string): boolean {
    return this.metamodel?.type(node.type)?.references.get(reference)?.containment ?? false;
  }
}
