import { InputError } from '../../errors';
import { NO_EDGE, type EdgeId } from '../../model/edges';
import type { Edit } from '../../model/edits';
import type { Attribute, NodeType } from '../../model/metamodel';
import { edgeId, type ModelEdge } from '../../model/model';
import type { MultiVersionModel } from '../../model/multi-version';
import type { NodeId } from '../../model/nodes';
import { attributeFor, concreteType, referenceFor } from '../../model/typing';
import type { Version } from '../../versions/graph';
import { NO_VERSIONS } from '../../versions/sets';
import { UNSET, type ValueId } from '../../versions/values';
import { INPUT_EDGES, INPUT_NODES } from '../matching/tables';
import type { Triple } from '../triple';
import type { ChangedElements } from './changed-elements';
import type { Repair } from './repair';

/** Checks edits to one leaf version of the input against the metamodel and that version, and carries them out. */
export class Editor {
  readonly model: MultiVersionModel;
  readonly version: Version;
  /** Edits name a node several times, and a long id is slow to look up. */
  private readonly named = new Map<string, NodeId>();

  constructor(
    private readonly triple: Triple,
    private readonly repair: Repair,
    private readonly changed: ChangedElements,
  ) {
    this.model = triple.input;
    this.version = repair.version;
  }

  apply(edit: Edit): void {
    const { model } = this;
    switch (edit.kind) {
      case 'createNode':
        return this.createChecked(edit);
      case 'deleteNode':
        return this.deleteNode(this.node(edit.id));
      case 'setAttribute': {
        const node = this.node(edit.id);
        const attribute = attributeFor(model.typeOf(node), edit.name, edit.value, edit.id);
        return this.setValue(node, attribute, model.space.values.intern(edit.value));
      }
      case 'createEdge': {
        const edge = model.edges.intern(...this.stored(edit));
        if (model.hasEdge(edge, this.version)) this.refuse(`already has the edge ${edgeId(edit)}`);
        return this.createEdge(edge, checkedPosition(edit) ?? model.nextPosition);
      }
      case 'moveEdge':
        return this.moveEdge(this.edge(edit), checkedPosition(edit) ?? model.nextPosition);
      case 'deleteEdge':
        return this.deleteEdge(this.edge(edit));
    }
  }

  createNode(node: NodeId, valueOf: (attribute: Attribute) => ValueId): void {
    const { model, triple, version } = this;
    const isNew = model.nodes.presence[node] === NO_VERSIONS;
    for (const attribute of model.typeOf(node).attributes.values()) {
      if (attribute.fingerprint) continue;
      const [old, value] = [model.cell(node, attribute), valueOf(attribute)];
      const cell = isNew ? value : model.space.timelines.edited(old, version, value);
      if (cell !== old) triple.setCell(INPUT_NODES, node, attribute, cell);
    }
    triple.indexes.note(model, node, this.repair.within);
    this.changed.note(version, 'nodes', node);
    this.repair.insert(INPUT_NODES, node);
  }

  /** Also deletes the node's edges and what it contains. */
  deleteNode(first: NodeId): void {
    const { model, version } = this;
    const deleted = new Set([first]);
    for (const node of deleted) {
      for (const edge of [...model.edgesFrom(node), ...model.edgesInto(node)]) {
        if (!model.hasEdge(edge, version)) continue;
        if (model.referenceOf(edge).containment) deleted.add(model.edges.target[edge]);
        this.deleteEdge(edge);
      }
      this.changed.note(version, 'nodes', node);
      this.repair.delete(INPUT_NODES, node);
    }
  }

  setValue(node: NodeId, attribute: Attribute, value: ValueId): void {
    const { timelines } = this.model.space;
    const old = this.model.cell(node, attribute);
    if (timelines.at(old, this.version) === value) return;
    this.changed.note(this.version, 'nodes', node);
    this.repair.revalue(INPUT_NODES, node, attribute, timelines.edited(old, this.version, value));
  }

  createEdge(edge: EdgeId, position: number): void {
    this.moveEdge(edge, position);
    this.repair.insert(INPUT_EDGES, edge);
  }

  moveEdge(edge: EdgeId, position: number): void {
    const { model } = this;
    const { values, timelines } = model.space;
    const value = values.intern(position);
    const isNew = model.edges.presence[edge] === NO_VERSIONS;
    model.nextPosition = Math.max(model.nextPosition, Math.floor(position) + 1);
    this.changed.note(this.version, 'edges', edge);
    const cell = isNew ? value : timelines.edited(model.position(edge), this.version, value);
    this.triple.setPosition(edge, cell);
  }

  deleteEdge(edge: EdgeId): void {
    this.changed.note(this.version, 'edges', edge);
    this.repair.delete(INPUT_EDGES, edge);
  }

  private createChecked({ id, type: name, attrs = {} }: Extract<Edit, { kind: 'createNode' }>): void {
    const { model } = this;
    const { metamodel } = model;
    if (model.find(id, this.version) !== undefined) this.refuse(`already has a node '${id}'`);
    // A stand-in for something outside the model is known only by the type of the reference to it.
    const isProxy = metamodel.spec.proxyAttribute !== undefined && metamodel.spec.proxyAttribute in attrs;
    const type: NodeType = (isProxy ? metamodel.type(name) : undefined) ?? concreteType(metamodel, name, id);
    for (const key in attrs) attributeFor(type, key, attrs[key], id);
    const node = model.node(type, id);
    this.named.set(id, node);
    this.createNode(node, ({ name: key }) =>
      Object.hasOwn(attrs, key) ? model.space.values.intern(attrs[key]) : UNSET,
    );
  }

  private node(id: string): NodeId {
    let node = this.named.get(id);
    if (node !== undefined && this.model.hasNode(node, this.version)) return node;
    node = this.model.find(id, this.version) ?? this.refuse(`has no node '${id}'`);
    this.named.set(id, node);
    return node;
  }

  private edge(plain: ModelEdge): EdgeId {
    const edge = this.model.edges.find(...this.stored(plain));
    if (edge === NO_EDGE || !this.model.hasEdge(edge, this.version))
      this.refuse(`has no edge ${edgeId(plain)}`);
    return edge;
  }

  /** An edge in the direction in which it is stored. */
  private stored(edge: ModelEdge): [type: number, source: NodeId, target: NodeId] {
    const [source, target] = [this.node(edge.source), this.node(edge.target)];
    const reference = referenceFor(edge, this.model.typeOf(source), this.model.typeOf(target));
    return reference.mirrored
      ? [reference.opposite!.index, target, source]
      : [reference.index, source, target];
  }

  private refuse(what: string): never {
    throw new InputError(`Version '${this.model.space.graph.name(this.version)}' ${what}.`);
  }
}

function checkedPosition(edit: ModelEdge & { position?: number }): number | undefined {
  if (edit.position === undefined || Number.isFinite(edit.position)) return edit.position;
  throw new InputError(`The position of the edge ${edgeId(edit)} is not a number.`);
}
