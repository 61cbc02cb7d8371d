import { column, mix, type Column } from '../columns';
import { formatValue } from '../formats/diagram/notation';
import { NO_EDGE, type EdgeId } from '../model/edges';
import type { Attribute } from '../model/metamodel';
import type { MultiVersionModel } from '../model/multi-version';
import { NO_NODE, type NodeId } from '../model/nodes';
import { UNSET, type Value, type ValueId } from '../versions/values';
import { modelAttributes, type NodeDelta } from './delta';
import { isProxy } from './links';
import type { Naming } from './naming';

/** A value with an element's own name, and any path before it, left out: what a rename or a move keeps of it. */
export function withoutName(value: Value | undefined, name: string): string {
  const text = formatValue(value);
  const cut = text.length - name.length;
  if (cut < 0) return text;
  if ((cut === 0 || text[cut - 1] === '.') && text.endsWith(name)) return '\0';
  return text[name.length] === '(' && text.startsWith(name) ? text.slice(name.length) : text;
}

/**
 * What is known of the nodes that only one of two versions holds. A diff can have hundreds of thousands, so it is
 * all integers in columns. Such a node, and each of its edges, is in one version only, so both share the columns.
 */
class Columns {
  /** The edge from each node's container. */
  readonly inward: Column<EdgeId>;
  /** For each node, a list of the edges to its contents. */
  readonly firstContent: Column<EdgeId>;
  readonly nextContent: Column<EdgeId>;
  readonly names: Column<ValueId>;

  constructor({ nodes, edges }: MultiVersionModel) {
    [this.inward, this.firstContent] = [column<EdgeId>(nodes.end), column<EdgeId>(nodes.end)];
    this.nextContent = column(edges.end);
    this.names = column(nodes.end);
  }
}

/** The nodes that only one of two versions holds, with what it takes to recognize them in the other. */
export class Stock {
  /** Each node that is the same element as one that only the other version holds. */
  readonly partners = new Map<NodeId, NodeId>();
  private readonly model: MultiVersionModel;
  private readonly unpaired: Uint8Array;
  /** For each type. */
  private readonly parts: (boolean | undefined)[];
  private readonly attributes: Attribute[][];
  private readonly nameAttributes: (Attribute | undefined)[];
  private readonly prints = new Map<NodeId, number>();
  private readonly indexes = new Map<NodeId, number>();

  private constructor(
    readonly naming: Naming,
    /** Without proxies. */
    readonly nodes: readonly NodeId[],
    private readonly columns: Columns,
  ) {
    const model = (this.model = naming.reading.model);
    const { types } = model.metamodel;
    this.attributes = modelAttributes(model);
    this.nameAttributes = types.map(({ attributes }) => attributes.get('name'));
    this.parts = types.map(() => undefined);
    this.unpaired = new Uint8Array(model.nodes.end);
    for (let i = 0; i < nodes.length; i++) this.unpaired[nodes[i]] = 1;
  }

  /** @param isFixed Leaves nodes out. */
  static both(
    old: Naming,
    now: Naming,
    delta: NodeDelta,
    isFixed?: (node: NodeId) => boolean,
  ): [Stock, Stock] {
    const { model } = now.reading;
    const columns = new Columns(model);
    const { inward, firstContent, nextContent } = columns;
    const { source, target } = model.edges;
    for (let i = 0; i < delta.containments.length; i++) {
      const edge = delta.containments.items[i] as EdgeId;
      inward[target[edge]] = edge;
      nextContent[edge] = firstContent[source[edge]];
      firstContent[source[edge]] = edge;
    }
    const takesAll = !isFixed && model.metamodel.spec.proxyAttribute === undefined;
    const own = (nodes: NodeId[]): NodeId[] =>
      takesAll ? nodes : nodes.filter((it) => !isProxy(model, it) && !isFixed?.(it));
    return [new Stock(old, own(delta.removed), columns), new Stock(now, own(delta.added), columns)];
  }

  isUnpaired(node: NodeId): boolean {
    return this.unpaired[node] === 1;
  }

  /** @param name The later name. Both go by it from now on, so that what refers to them stays alike. */
  pair(node: NodeId, partner: NodeId, name: ValueId): void {
    this.unpaired[node] = 0;
    this.columns.names[node] = name;
    this.partners.set(node, partner);
  }

  /** Whether a node shows as a piece of its container, such as a member of a class. */
  isPart(node: NodeId): boolean {
    return (this.parts[this.model.nodes.type[node]] ??= this.naming.notation.role(node) === 'part');
  }

  /** Whether a node is unpaired and worth a mention of its own: not just a piece of another such node. */
  standsOut(node: NodeId): boolean {
    return this.isUnpaired(node) && !(this.isPart(node) && this.isUnpaired(this.container(node)));
  }

  hasName(node: NodeId): boolean {
    return this.nameAttributes[this.model.nodes.type[node]] !== undefined;
  }

  container(node: NodeId): NodeId {
    return this.columns.inward[node] === NO_EDGE
      ? NO_NODE
      : this.model.edges.source[this.columns.inward[node]];
  }

  /** In no particular order. */
  contents(node: NodeId): NodeId[] {
    const contents: NodeId[] = [];
    for (
      let edge = this.columns.firstContent[node];
      edge !== NO_EDGE;
      edge = this.columns.nextContent[edge]
    ) {
      contents.push(this.model.edges.target[edge]);
    }
    return contents;
  }

  /** How many nodes a node contains directly. */
  size(node: NodeId): number {
    const { firstContent, nextContent } = this.columns;
    let size = 0;
    for (let edge = firstContent[node]; edge !== NO_EDGE; edge = nextContent[edge]) size++;
    return size;
  }

  /** A node's place in its container's list. */
  index(node: NodeId): number {
    const container = this.container(node);
    if (container !== NO_NODE && !this.indexes.has(node)) {
      const list = this.model.referenceOf(this.columns.inward[node]).name;
      this.naming.reading.targets(container, list).forEach((it, index) => this.indexes.set(it, index));
    }
    return this.indexes.get(node) ?? 0;
  }

  /** The containment that holds a node, as a number. */
  list(node: NodeId): number {
    return this.columns.inward[node] === NO_EDGE ? -1 : this.model.edges.type[this.columns.inward[node]];
  }

  name(node: NodeId): ValueId {
    const { names } = this.columns;
    if (names[node] !== UNSET) return names[node];
    const attribute = this.nameAttributes[this.model.nodes.type[node]];
    const own = attribute ? this.value(node, attribute) : UNSET;
    const name = own || this.model.space.values.intern(this.naming.name(node));
    // A node of both versions can have a name in each.
    if (this.isUnpaired(node)) names[node] = name;
    return name;
  }

  /** Whether more than its name is set. */
  isTelling(node: NodeId): boolean {
    const set = this.attributes[this.model.nodes.type[node]].filter((it) => this.value(node, it) !== UNSET);
    return set.length > 1;
  }

  /** A hash of all about a node but its name and its place: its values, and the names of what it refers to. */
  traits(node: NodeId): number {
    const known = this.prints.get(node);
    if (known !== undefined) return known;
    const { model, naming } = this;
    const { edges, space } = model;
    const name = formatValue(space.values.get(this.name(node)));
    let sum = 0;
    const add = (feature: number, item: number): void => {
      sum = (sum + mix(Math.imul(mix(item + 1), 0x9e3779b1) + Math.imul(feature, 0x85ebca6b))) | 0;
    };
    for (const attribute of this.attributes[model.nodes.type[node]]) {
      const id = this.value(node, attribute);
      const value = space.values.get(id);
      const rest = typeof value === 'string' ? withoutName(value, name) : value;
      if (id !== UNSET) add(attribute.index, rest === value ? id : space.values.intern(rest));
    }
    for (const { index, containment, upper } of naming.reading.references(node)) {
      for (let edge = edges.outgoing.get(node, index); edge !== NO_EDGE; edge = edges.nextOut[edge]) {
        if (!naming.reading.holds(edges.presence[edge])) continue;
        const target = edges.target[edge];
        const isPiece = containment && upper === 1 && !this.hasName(target);
        add(~index, isPiece ? space.values.intern(naming.notation.name(target)) : this.name(target));
      }
    }
    // Shifted, it stays a small integer.
    this.prints.set(node, sum >> 1);
    return sum >> 1;
  }

  private value(node: NodeId, attribute: Attribute): ValueId {
    return this.model.space.timelines.at(this.model.cell(node, attribute), this.naming.reading.version);
  }
}
