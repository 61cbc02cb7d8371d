import { ModelBuilder } from '../../model/comb';
import type { NodeType, Reference } from '../../model/metamodel';
import type { ModelEdge, ModelNode } from '../../model/model';
import type { MultiVersionModel } from '../../model/multi-version';
import { NO_NODE, type NodeId } from '../../model/nodes';
import type { VersionSet } from '../../versions/sets';
import type { ValueId } from '../../versions/values';

/** The type and the attributes of a node. */
export type Description = Omit<ModelNode, 'id'>;

/** Takes the pieces of a syntax graph. A node's id is that of its prefix, if it has one, plus a key. */
export interface Sink<Node, Content> {
  /** Turns a description into the form that `add` takes, which is worth keeping for the next revision. */
  prepare(description: Description): Content;
  add(content: Content, key: string, prefix: Node | undefined, versions: VersionSet): Node;
  /** Names a type's node, which may be added earlier or later. */
  classNode(key: string, prefix: Node | undefined): Node;
  link(reference: string, source: Node, target: Node, position: number, versions: VersionSet): void;
}

interface InternedContent {
  readonly type: NodeType;
  readonly values: readonly ValueId[];
}

/** Fills a multi-version model. */
export class ModelSink implements Sink<NodeId, InternedContent> {
  readonly builder: ModelBuilder;
  private readonly references: ReadonlyMap<string, Reference>;
  private readonly classType: NodeType;

  constructor(private readonly model: MultiVersionModel) {
    this.builder = new ModelBuilder(model);
    this.references = new Map(model.metamodel.references.map((reference) => [reference.name, reference]));
    this.classType = model.metamodel.type('ClassDecl')!;
  }

  prepare({ type: name, attrs }: Description): InternedContent {
    const { metamodel, space } = this.model;
    const type = metamodel.type(name)!;
    const values: ValueId[] = [];
    for (const attribute of type.attributes.keys()) values.push(space.values.intern(attrs[attribute]));
    return { type, values };
  }

  add(
    { type, values }: InternedContent,
    key: string,
    prefix: NodeId | undefined,
    versions: VersionSet,
  ): NodeId {
    return this.builder.addNode(type, key, prefix ?? NO_NODE, values, versions);
  }

  classNode(key: string, prefix: NodeId | undefined): NodeId {
    return this.model.node(this.classType, key, prefix);
  }

  link(reference: string, source: NodeId, target: NodeId, position: number, versions: VersionSet): void {
    this.builder.addEdge(this.references.get(reference)!, source, target, position, versions);
  }
}

/** Collects a part of one version as plain data. */
export class FragmentSink implements Sink<string, Description> {
  readonly nodes = new Map<string, ModelNode>();
  readonly edges: (ModelEdge & { readonly position: number })[] = [];

  prepare(description: Description): Description {
    return description;
  }

  add({ type, attrs }: Description, key: string, prefix = ''): string {
    const id = prefix + key;
    this.nodes.set(id, { id, type, attrs });
    return id;
  }

  classNode(key: string, prefix = ''): string {
    return prefix + key;
  }

  link(type: string, source: string, target: string, position: number): void {
    this.edges.push({ type, source, target, position });
  }
}
