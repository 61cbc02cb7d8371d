import { column, grown } from '../../columns';
import { append, remembered } from '../../lists';
import { ModelBuilder } from '../../model/comb';
import type { Attribute, NodeType, Reference } from '../../model/metamodel';
import type { ModelEdge, ModelNode } from '../../model/model';
import type { MultiVersionModel } from '../../model/multi-version';
import { NO_NODE, type NodeId } from '../../model/nodes';
import type { Version } from '../../versions/graph';
import { NO_VERSIONS, type VersionSet } from '../../versions/sets';
import type { Part } from '../../versions/timelines';
import { UNSET, type ValueId, type Values } from '../../versions/values';
import { fingerprintText, NO_FINGERPRINT, type Fingerprint } from './fingerprints';

/** The type and the attributes of a node. */
export type Description = Omit<ModelNode, 'id'>;

/** Takes the pieces of a syntax graph. A node's id is that of its prefix, if it has one, plus a key. */
export interface Sink<Node, Content> {
  /** Turns a description into the form that `add` takes, which is worth keeping for the next revision. */
  prepare(description: Description): Content;
  add(content: Content, key: string, prefix: Node | undefined, versions: VersionSet): Node;
  /** Says what a member's fingerprint is, or that it has none, in some of the versions that it was added to. */
  addFingerprint(node: Node, fingerprint: Fingerprint, versions: VersionSet): void;
  /** Names a type's node, which may be added earlier or later. */
  classNode(key: string, prefix: Node | undefined): Node;
  link(reference: string, source: Node, target: Node, position: number, versions: VersionSet): void;
}

interface InternedContent {
  readonly type: NodeType;
  readonly values: readonly ValueId[];
}

/** Fills a multi-version model. Call `finish` at the end. */
export class ModelSink implements Sink<NodeId, InternedContent> {
  private readonly builder: ModelBuilder;
  /** Two numbers for each node: 1 if it has been given a fingerprint, and the first one. */
  private fingerprints = column();
  private readonly interned = remembered((it: Fingerprint) => fingerprintValue(it, this.model.space.values));
  private readonly laterFingerprints = new Map<NodeId, Part[]>();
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

  addFingerprint(node: NodeId, fingerprint: Fingerprint, versions: VersionSet): void {
    const firsts = (this.fingerprints = grown(this.fingerprints, 2 * node + 2));
    if (firsts[2 * node] === 0) {
      firsts[2 * node] = 1;
      firsts[2 * node + 1] = fingerprint;
    } else if (firsts[2 * node + 1] !== fingerprint) {
      append(this.laterFingerprints, node, { value: this.interned(fingerprint), versions });
    }
  }

  classNode(key: string, prefix: NodeId | undefined): NodeId {
    return this.model.node(this.classType, key, prefix);
  }

  link(reference: string, source: NodeId, target: NodeId, position: number, versions: VersionSet): void {
    this.builder.addEdge(this.references.get(reference)!, source, target, position, versions);
  }

  finish(): void {
    const { model, fingerprints } = this;
    const attributes = model.metamodel.types.map(fingerprintAttribute);
    this.builder.finish();
    for (let node = 1 as NodeId; 2 * node < fingerprints.length; node++) {
      if (fingerprints[2 * node] === 0) continue;
      const [first, later] = [this.interned(fingerprints[2 * node + 1]), this.laterFingerprints.get(node)];
      model.setCell(
        node,
        attributes[model.nodes.type[node]],
        later ? model.space.timelines.overlay(first, later) : first,
      );
    }
  }
}

/** Collects a part of one version as plain data. */
export class FragmentSink implements Sink<string, Description> {
  readonly nodes = new Map<string, ModelNode>();
  readonly edges: (ModelEdge & { readonly position: number })[] = [];
  private readonly fingerprints = new Map<string, Fingerprint>();

  prepare(description: Description): Description {
    return description;
  }

  add({ type, attrs }: Description, key: string, prefix = ''): string {
    const id = prefix + key;
    this.nodes.set(id, { id, type, attrs });
    return id;
  }

  addFingerprint(id: string, fingerprint: Fingerprint): void {
    this.fingerprints.set(id, fingerprint);
  }

  classNode(key: string, prefix = ''): string {
    return prefix + key;
  }

  link(type: string, source: string, target: string, position: number): void {
    this.edges.push({ type, source, target, position });
  }

  /** Fingerprints go straight into a leaf version, since a new one is no edit. Their nodes may be yet to be created. */
  storeFingerprints(model: MultiVersionModel, version: Version): void {
    const { values, timelines } = model.space;
    for (const [id, fingerprint] of this.fingerprints) {
      const type = model.metamodel.type(this.nodes.get(id)!.type)!;
      const [node, attribute, value] = [
        model.node(type, id),
        fingerprintAttribute(type),
        fingerprintValue(fingerprint, values),
      ];
      const isNew = model.nodes.presence[node] === NO_VERSIONS;
      model.setCell(
        node,
        attribute,
        isNew ? value : timelines.edited(model.cell(node, attribute), version, value),
      );
    }
  }
}

function fingerprintValue(fingerprint: Fingerprint, values: Values): ValueId {
  return fingerprint === NO_FINGERPRINT ? UNSET : values.intern(fingerprintText(fingerprint));
}

function fingerprintAttribute(type: NodeType): Attribute {
  return type.attributes.get('fingerprint')!;
}
