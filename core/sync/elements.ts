import { otherSide, type Side } from '../grammar/grammar';
import { NO_EDGE, type EdgeId } from '../model/edges';
import type { Attribute, NodeType, Reference } from '../model/metamodel';
import type { ModelNode } from '../model/model';
import { NO_NODE, type NodeId } from '../model/nodes';
import { sameValue, type Value } from '../versions/values';
import type { Location } from '../engine/order/locations';
import type { Former } from './previous-application';
import type { SideModel } from './side';
import type { Time } from './times';

// What a synchronization has decided about an element, and the rows that hold it in its side's multi-version model.
// It has one row, unless its type or that of one of its ends has changed, since a row has one type.

const UNCOVERED = 2 ** 30;

abstract class Tracked<Row extends number> {
  /** The index of the application of this run that accounts for it. */
  coveredAt = UNCOVERED;
  /** The application that accounted for it at the last synchronization. */
  former: Former | undefined = undefined;
  /** If this run has made it: where it stands, by what it comes from. */
  origin: Location | undefined = undefined;

  constructor(
    readonly owner: SideModel,
    public row: Row,
    public givenRow: Row,
    public baseRow: Row,
  ) {}

  /** Whether it is there now. What is deleted is still known. */
  abstract get alive(): boolean;

  get side(): Side {
    return this.owner.side;
  }

  get inBase(): boolean {
    return this.baseRow !== 0;
  }

  get covered(): boolean {
    return this.coveredAt !== UNCOVERED;
  }

  /** Its application was revoked, and the other side leads. It is deleted unless a new application reuses it. */
  get spare(): boolean {
    return !this.covered && this.former?.leader === otherSide(this.side);
  }

  get visible(): boolean {
    return this.alive && !this.spare;
  }

  /** The row for a time at which it was not there is the one of now. */
  rowAt(time: Time): Row {
    return time === 'now' ? this.row : (time === 'base' ? this.baseRow : this.givenRow) || this.row;
  }

  /** Notes which application accounts for it, if any, and tells the engine's bookkeeping. */
  cover(this: Element, application = UNCOVERED): void {
    this.coveredAt = application;
    this.owner.noteCoverage(this);
  }
}

export class Node extends Tracked<NodeId> {
  readonly kind = 'node';
  /** As the state has it. */
  base: ModelNode | undefined = undefined;
  /** False only if its type and values are the same at all three times. */
  touched = false;
  /** The rows that it has had besides those of the three times. */
  otherRows: readonly NodeId[] | undefined = undefined;

  /** @param given As the user has handed it in. */
  constructor(
    owner: SideModel,
    row: NodeId,
    public id: string,
    readonly given: ModelNode | undefined,
  ) {
    super(owner, row, given ? row : NO_NODE, NO_NODE);
  }

  get alive(): boolean {
    return this.owner.times.lasts(this.owner.model.nodes.presence[this.row]);
  }

  get type(): NodeType {
    return this.owner.model.typeOf(this.row);
  }

  /** The attributes that are set now. */
  get attrs(): ModelNode['attrs'] {
    const { model, times } = this.owner;
    return this.given && !this.touched
      ? this.given.attrs
      : model.plainNode(this.row, times.versions.now).attrs;
  }

  get rows(): readonly NodeId[] {
    const { row, givenRow, baseRow, otherRows } = this;
    if (!otherRows && (!baseRow || baseRow === row)) return [row];
    return [...new Set([row, givenRow, baseRow, ...(otherRows ?? [])])].filter((it) => it !== NO_NODE);
  }

  /** What a grammar reads at a time. After a change of type, an attribute goes by its name. */
  value(attribute: Attribute, time: Time): Value | undefined {
    const { model, times } = this.owner;
    const row = this.rowAt(time);
    const type = model.typeOf(row);
    const own = type.isA(attribute.owner) ? attribute : type.attributes.get(attribute.name);
    const version = times.versions[time === 'base' && !this.inBase ? 'now' : time];
    return (own && model.value(row, own, version)) ?? attribute.default;
  }

  /** Whether the user changed an attribute since the last synchronization. */
  edited(attribute: Attribute): boolean {
    return this.touched && this.inBase && this.differs(attribute, 'base');
  }

  /** Whether this run changed an attribute. */
  repaired(attribute: Attribute): boolean {
    return this.touched && this.differs(attribute, 'now');
  }

  editedAttributes(): Attribute[] {
    if (!this.touched) return [];
    return [...this.type.attributes.values()].filter((it) => !it.technical && this.edited(it));
  }

  // These list the edges of all three times.

  outgoing(reference?: Reference): Edge[] {
    return this.owner.edgesAt(this, 'source', reference && [reference]);
  }

  incoming(reference?: Reference): Edge[] {
    return this.owner.edgesAt(this, 'target', reference && [reference]);
  }

  edges(): Edge[] {
    return [...this.outgoing(), ...this.incoming()];
  }

  containments(): Edge[] {
    return this.owner.edgesAt(this, 'target', this.owner.containments);
  }

  contents(): Edge[] {
    return this.owner.edgesAt(this, 'source', this.owner.containments);
  }

  private differs(attribute: Attribute, time: Time): boolean {
    return (
      this.given !== undefined && !sameValue(this.value(attribute, time), this.value(attribute, 'given'))
    );
  }
}

/** Without a reference, a correspondence from the source to the target. That is never deleted, only left uncovered. */
export class Edge extends Tracked<EdgeId> {
  readonly kind = 'edge';

  /** @param serial Counts through the given edges in their order, and then through the others. */
  constructor(
    readonly reference: Reference | undefined,
    readonly source: Node,
    readonly target: Node,
    readonly serial: number,
  ) {
    super(source.owner, NO_EDGE, NO_EDGE, NO_EDGE);
  }

  get alive(): boolean {
    return !this.reference || this.owner.times.lasts(this.owner.model.edges.presence[this.row]);
  }

  get given(): boolean {
    return this.givenRow !== NO_EDGE;
  }

  /** Whether the user added it since the last synchronization. */
  get added(): boolean {
    return this.given && !this.inBase;
  }
}

export type Element = Node | Edge;
