import type { Location } from '../../engine/order/locations';
import { otherSide, type Side } from '../../grammar/grammar';
import { NO_EDGE, type EdgeId } from '../../model/edges';
import type { Attribute, NodeType, Reference } from '../../model/metamodel';
import type { ModelNode } from '../../model/model';
import type { MultiVersionModel } from '../../model/multi-version';
import { NO_NODE, type NodeId } from '../../model/nodes';
import { sameValue, type Value } from '../../versions/values';
import type { SyncRule } from '../rules/rules';
import type { RuleShape } from '../state/state';
import type { Stage, Stages } from './stages';

// Nodes and edges as objects that last through all stages, and the previous applications that they are part of. An
// element has one row in its side's multi-version model, and more if its type or that of an end has changed.

const UNCOVERED = 2 ** 30;

/** What an element reads of the side that holds it. */
export interface ElementStore {
  readonly side: Side;
  readonly model: MultiVersionModel;
  readonly stages: Stages;
  readonly containments: readonly Reference[];
  edgesAt(node: Node, end: 'source' | 'target', references?: readonly Reference[]): Edge[];
  noteCoverage(element: Element): void;
}

abstract class Tracked<Row extends number> {
  /** The index of the application of this run that covers it: that translates it, creates it, or finds it there. */
  coveredAt = UNCOVERED;
  /** The application that covered it at the last synchronization. */
  previous: PreviousApplication | undefined = undefined;
  /** If this run has created it: its location, which is derived from that of the rule's anchor. */
  origin: Location | undefined = undefined;

  constructor(
    readonly owner: ElementStore,
    public row: Row,
    public givenRow: Row,
    public baseRow: Row,
  ) {}

  /** Whether it exists at the stage `now`. The object outlasts its deletion. */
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

  /** Its application was revoked. It is deleted unless a new application reuses it. */
  get revoked(): boolean {
    return !this.covered && this.previous?.newInput === otherSide(this.side);
  }

  /** Whether it exists, and is not about to be deleted. */
  get visible(): boolean {
    return this.alive && !this.revoked;
  }

  /** For a stage at which it did not exist, that of `now`. */
  rowAt(stage: Stage): Row {
    return stage === 'now' ? this.row : (stage === 'base' ? this.baseRow : this.givenRow) || this.row;
  }

  /** Notes which application covers it, if any, and updates the engine's bookkeeping. */
  cover(this: Element, application = UNCOVERED): void {
    this.coveredAt = application;
    this.owner.noteCoverage(this);
  }
}

export class Node extends Tracked<NodeId> {
  readonly kind = 'node';
  /** As the state has it. */
  base: ModelNode | undefined = undefined;
  /** False only if its type and values are the same at all stages. */
  touched = false;
  /** The rows that it has had besides those of the three stages. */
  otherRows: readonly NodeId[] | undefined = undefined;

  /** @param given As the user has handed it in. */
  constructor(
    owner: ElementStore,
    row: NodeId,
    public id: string,
    readonly given: ModelNode | undefined,
  ) {
    super(owner, row, given ? row : NO_NODE, NO_NODE);
  }

  get alive(): boolean {
    return this.owner.stages.hasNow(this.owner.model.nodes.presence[this.row]);
  }

  get type(): NodeType {
    return this.owner.model.typeOf(this.row);
  }

  /** The attributes that are set now. */
  get attrs(): ModelNode['attrs'] {
    const { model, stages } = this.owner;
    return this.given && !this.touched
      ? this.given.attrs
      : model.plainNode(this.row, stages.versions.now).attrs;
  }

  get rows(): readonly NodeId[] {
    const { row, givenRow, baseRow, otherRows } = this;
    if (!otherRows && (!baseRow || baseRow === row)) return [row];
    return [...new Set([row, givenRow, baseRow, ...(otherRows ?? [])])].filter((it) => it !== NO_NODE);
  }

  /** What a rule reads at a stage. After a change of type, the attribute is looked up by its name. */
  value(attribute: Attribute, stage: Stage): Value | undefined {
    const { model, stages } = this.owner;
    const row = this.rowAt(stage);
    const type = model.typeOf(row);
    const own = type.isA(attribute.owner) ? attribute : type.attributes.get(attribute.name);
    const version = stages.versions[stage === 'base' && !this.inBase ? 'now' : stage];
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

  // These list the edges of all stages.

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

  private differs(attribute: Attribute, stage: Stage): boolean {
    return (
      this.given !== undefined && !sameValue(this.value(attribute, stage), this.value(attribute, 'given'))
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
    return !this.reference || this.owner.stages.hasNow(this.owner.model.edges.presence[this.row]);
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

/** Whether an element exists, and no application of this run covers it yet. */
export function isOpen({ alive, covered }: Element): boolean {
  return alive && !covered;
}

/** A rule application of the last synchronization. This run either keeps it or revokes it. */
export class PreviousApplication {
  /** Both sides have changed it, and neither change can simply be propagated. */
  isConflicting = false;
  /** Set once it is revoked: the side whose elements are translated again. Those of the other are up for reuse. */
  newInput: Side | undefined = undefined;
  /** The side on which the user made a condition fail, or another rule fit better. */
  readonly outdated: Record<Side, boolean> = { source: false, target: false };
  /** Whether a condition or an upper bound on the output has made it invalid. */
  isBlocked = false;

  /** @param rule Missing if today's grammar has no rule of this shape. */
  constructor(
    readonly index: number,
    readonly shape: RuleShape,
    readonly rule: SyncRule | undefined,
    readonly nodes: readonly Node[],
    readonly edges: readonly Edge[],
  ) {}

  /** The nodes, edges and correspondences that it created, or those that it took as context. */
  elements(created: boolean): Element[] {
    const { shape } = this;
    const elements: Element[] = this.nodes.filter((_, i) => shape.nodes[i].created === created);
    for (const [i, edge] of this.edges.entries()) if (shape.edges[i].created === created) elements.push(edge);
    return elements;
  }

  /** What it is about on a side: the nodes that it linked, else all that it created, else the edges that it created. */
  mainElements(side: Side): Element[] {
    const own = this.elements(true).filter((it) => it.side === side && (it.kind === 'node' || it.reference));
    const nodes = own.filter((it) => it.kind === 'node');
    const links = this.edges.filter(({ reference, previous }) => !reference && previous === this);
    const linked = nodes.filter((node) => links.some((link) => link[side] === node));
    return linked.length > 0 ? linked : nodes.length > 0 ? nodes : own;
  }

  isDeleted(side: Side): boolean {
    const mainElements = this.mainElements(side);
    return mainElements.length > 0 && mainElements.every(({ given }) => !given);
  }

  /** The edges that the user has added to the nodes that it created on a side. */
  additions(side: Side): Edge[] {
    const own = this.nodes.filter((node) => node.side === side && node.previous === this);
    return own.flatMap((node) => node.outgoing().filter(({ added }) => added));
  }

  /** Whether its whole context is covered again, or never had to be. */
  hasContext(): boolean {
    const { shape, rule } = this;
    const isThere = ({ alive, covered, previous }: Element): boolean => alive && (covered || !previous);
    const fits = (node: Node, i: number): boolean => !rule || node.type.isA(rule.pattern.nodes[i].type);
    return (
      this.nodes.every((node, i) => shape.nodes[i].created || (isThere(node) && fits(node, i))) &&
      this.edges.every((edge, i) => shape.edges[i].created || isThere(edge))
    );
  }

  /** Whether the user deleted or retyped something in its pattern. */
  hasLost(side: Side): boolean {
    return (
      this.nodes.some((node) => node.side === side && node.given?.type !== node.base!.type) ||
      this.edges.some((edge) => edge.reference && edge.side === side && !edge.given)
    );
  }
}
