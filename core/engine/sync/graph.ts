import { otherSide, type Side } from '../../grammar/grammar';
import type { Attribute, Metamodel, NodeType, Reference } from '../../model/metamodel';
import type { Model, ModelNode } from '../../model/model';
import { sameValue, type Value } from '../../versions/values';
import type { Former } from './former';

// A graph holds one side at three times: at the last synchronization (base), as the user hands it in
// (given), and now. What was deleted stays in it, as not alive.

abstract class Item {
  alive = true;
  /** Whether a rule application of this run accounts for it. */
  covered = false;
  /** The application that accounted for it at the last synchronization. */
  former: Former | undefined = undefined;
  /** Sorts what this run creates in the order of what it comes from. */
  order = 0;

  constructor(readonly side: Side) {}

  /** Whether it has to follow the other side, and so goes unless an application takes it over. */
  get spare(): boolean {
    return !this.covered && this.former?.leader === otherSide(this.side);
  }

  get visible(): boolean {
    return this.alive && !this.spare;
  }
}

export class Node extends Item {
  readonly kind = 'node';
  base: ModelNode | undefined = undefined;
  attrs: ModelNode['attrs'];
  /** False only if the attributes are the same at all three times. */
  touched = false;
  /** By the index of their reference. */
  readonly outgoing: (Edge[] | undefined)[] = [];
  readonly incoming: (Edge[] | undefined)[] = [];
  links: readonly Edge[] = [];

  constructor(
    side: Side,
    public id: string,
    public type: NodeType,
    readonly given: ModelNode | undefined,
  ) {
    super(side);
    this.attrs = given?.attrs ?? {};
  }

  get inBase(): boolean {
    return this.base !== undefined;
  }

  /** Whether the user changed an attribute since the last synchronization. */
  edited(attribute: Attribute): boolean {
    return this.touched && this.differs(this.base?.attrs, this.given?.attrs, attribute);
  }

  /** Whether this run changed an attribute. */
  repaired(attribute: Attribute): boolean {
    return this.touched && this.differs(this.given?.attrs, this.attrs, attribute);
  }

  editedAttributes(): Attribute[] {
    if (!this.touched) return [];
    return [...this.type.attributes.values()].filter((it) => !it.technical && this.edited(it));
  }

  /** Those that are not alive too. */
  edges(): Edge[] {
    return [...this.outgoing, ...this.incoming].flatMap((edges) => edges ?? []);
  }

  containments(): Edge[] {
    return this.incoming.flatMap((edges) => (edges?.[0].reference!.containment ? edges : []));
  }

  contents(): Edge[] {
    return this.outgoing.flatMap((edges) => (edges?.[0].reference!.containment ? edges : []));
  }

  private differs(a: Node['attrs'] | undefined, b: Node['attrs'] | undefined, it: Attribute): boolean {
    return a !== undefined && b !== undefined && !sameValue(valueIn(a, it), valueIn(b, it));
  }
}

/** Without a reference, a correspondence from the source to the target. */
export class Edge extends Item {
  readonly kind = 'edge';
  inBase = false;
  given = false;

  constructor(
    readonly reference: Reference | undefined,
    readonly source: Node,
    readonly target: Node,
  ) {
    super(source.side);
  }

  /** Whether the user added it since the last synchronization. */
  get added(): boolean {
    return this.given && !this.inBase;
  }
}

export type Element = Node | Edge;

export function valueIn(
  attrs: ModelNode['attrs'],
  { name, default: fallback }: Attribute,
): Value | undefined {
  return Object.hasOwn(attrs, name) ? attrs[name] : fallback;
}

/** The edge or correspondence between two nodes, even if it is not alive. */
export function edgeBetween(reference: Reference | undefined, source: Node, target: Node): Edge | undefined {
  const outgoing = reference ? source.outgoing[reference.index] : source.links;
  const incoming = reference ? target.incoming[reference.index] : target.links;
  if (!outgoing || !incoming) return undefined;
  for (const edge of outgoing.length < incoming.length ? outgoing : incoming) {
    if (edge.source === source && edge.target === target) return edge;
  }
  return undefined;
}

export function link(source: Node, target: Node): Edge {
  const known = edgeBetween(undefined, source, target);
  if (known) return known;
  const edge = new Edge(undefined, source, target);
  source.links = [...source.links, edge];
  target.links = [...target.links, edge];
  return edge;
}

export class Graph {
  readonly nodes: Node[] = [];
  readonly edges: Edge[] = [];
  /** Every node, and again each time that it changes, so that indexes can catch up. */
  readonly journal: Node[] = [];
  /** Whether the user changed anything since the last synchronization. */
  edited = false;
  private readonly byId = new Map<string, Node>();

  /** @param model Has its edges in their stored direction. */
  constructor(
    readonly side: Side,
    readonly metamodel: Metamodel,
    model: Model,
  ) {
    const { proxyAttribute } = metamodel.spec;
    for (const given of model.nodes) {
      const node = this.add(new Node(side, given.id, metamodel.type(given.type)!, given));
      node.order = this.nodes.length;
      node.covered = proxyAttribute !== undefined && proxyAttribute in given.attrs;
      this.byId.set(node.id, node);
    }
    for (const { type, source, target } of model.edges) {
      const from = this.byId.get(source)!;
      const edge = this.addEdge(from.type.references.get(type)!, from, this.byId.get(target)!);
      edge.given = true;
      edge.order = from.order;
    }
  }

  /**
   * Adds the state of the last synchronization, as far as today's metamodel knows its types.
   * @param ancestors For the id of each given node that was there already, its id then.
   * @returns The node for each one of `base`.
   */
  addBase(base: Model, ancestors: ReadonlyMap<string, string>): (Node | undefined)[] {
    const byOldId = new Map<string, Node>();
    for (const [id, old] of ancestors) byOldId.set(old, this.byId.get(id)!);
    const types = new Map<string, NodeType>();
    const nodes = base.nodes.map((old) => {
      const type = this.metamodel.type(old.type);
      if (!type) return undefined;
      let node = byOldId.get(old.id);
      if (!node) {
        byOldId.set(old.id, (node = this.add(new Node(this.side, old.id, type, undefined))));
        node.alive = false;
        node.attrs = old.attrs;
      }
      types.set(old.id, type);
      node.base = old;
      node.touched = !sameAttrs(old.attrs, node.attrs);
      return node;
    });
    for (const { type, source, target } of base.edges) {
      const reference = types.get(source)?.references.get(type);
      if (!reference || !types.has(target)) continue;
      const [from, to] = [byOldId.get(source)!, byOldId.get(target)!];
      const edge = edgeBetween(reference, from, to) ?? this.addEdge(reference, from, to);
      edge.inBase = true;
      edge.alive = edge.given;
    }
    this.edited =
      this.nodes.some(({ touched, base, given }) => touched || base?.type !== given?.type) ||
      this.edges.some(({ inBase, given }) => inBase !== given);
    return nodes;
  }

  create(type: NodeType, id: string): Node {
    const node = this.add(new Node(this.side, id, type, undefined));
    this.claimId(node);
    return node;
  }

  revive(node: Node): void {
    node.alive = true;
    this.claimId(node);
    this.journal.push(node);
  }

  retype(node: Node, type: NodeType): void {
    node.type = type;
    this.journal.push(node);
  }

  set(node: Node, name: string, value: Value | undefined): void {
    if (sameValue(node.attrs[name], value)) return;
    const attrs = { ...node.attrs };
    if (value === undefined) delete attrs[name];
    else attrs[name] = value;
    node.attrs = attrs;
    node.touched = true;
    this.journal.push(node);
  }

  connect(reference: Reference, source: Node, target: Node): Edge {
    const edge = edgeBetween(reference, source, target) ?? this.addEdge(reference, source, target);
    edge.alive = true;
    return edge;
  }

  /** The nodes that are alive: the given ones in their order, and then the others. */
  survivors(): Node[] {
    return ordered(this.nodes);
  }

  model(): Model {
    return {
      metamodel: this.metamodel.name,
      nodes: this.survivors().map(({ id, type, attrs }) => ({ id, type: type.name, attrs })),
      edges: ordered(this.edges).map((it) => ({
        type: it.reference!.name,
        source: it.source.id,
        target: it.target.id,
      })),
    };
  }

  private add(node: Node): Node {
    this.nodes.push(node);
    this.journal.push(node);
    return node;
  }

  private addEdge(reference: Reference, source: Node, target: Node): Edge {
    const edge = new Edge(reference, source, target);
    (source.outgoing[reference.index] ??= []).push(edge);
    (target.incoming[reference.index] ??= []).push(edge);
    this.edges.push(edge);
    return edge;
  }

  private claimId(node: Node): void {
    const wanted = node.id;
    for (let count = 2; this.byId.has(node.id); count++) node.id = `${wanted}[${count}]`;
    this.byId.set(node.id, node);
  }
}

function ordered<Kind extends Element>(elements: readonly Kind[]): Kind[] {
  const made = elements.filter(({ alive, given }) => alive && !given).sort((a, b) => a.order - b.order);
  return elements.filter(({ alive, given }) => alive && given).concat(made);
}

function sameAttrs(a: ModelNode['attrs'], b: ModelNode['attrs']): boolean {
  for (const name in a) if (!sameValue(a[name], b[name])) return false;
  for (const name in b) if (!(name in a)) return false;
  return true;
}
