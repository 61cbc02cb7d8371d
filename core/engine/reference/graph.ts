import type { Side } from '../../grammar/grammar';
import type { Metamodel, NodeType, Reference } from '../../model/metamodel';
import { edgeId, type Model, type ModelEdge, type ModelNode } from '../../model/model';
import { normalized } from '../../model/typing';

/** Something that a failed search has looked at. When it changes, the search is worth another try. */
export interface Watched {
  sleepers?: (() => void)[];
}

export interface List<Entry extends Item = Item> extends Watched {
  readonly items: Entry[];
}

interface Element extends Watched {
  /** Whether an application has translated or created it. */
  translated: boolean;
  /** Its place in the order of the file. */
  rank: number;
}

export interface Node extends Element {
  readonly id: string;
  readonly type: NodeType;
  readonly attrs: ModelNode['attrs'];
  /** By their reference. Correspondences have none, and lead from the source to the target. */
  readonly outgoing: Map<Reference | undefined, List<Edge>>;
  readonly incoming: Map<Reference | undefined, List<Edge>>;
}

export interface Edge extends Element {
  readonly reference?: Reference;
  readonly source: Node;
  readonly target: Node;
}

export type Item = Node | Edge;

/** One version of a source, a target and the correspondences between them, as objects. */
export class PlainTriple {
  readonly nodes: Record<Side, List<Node>> = { source: { items: [] }, target: { items: [] } };
  readonly edges: Record<Side | 'link', Edge[]> = { source: [], target: [], link: [] };

  load(side: Side, model: Model, metamodel: Metamodel): void {
    const { nodes, edges } = normalized(model, metamodel);
    const byId = new Map(nodes.map(({ id, type, attrs }) => [id, newNode(id, metamodel.type(type)!, attrs)]));
    const { proxyAttribute } = metamodel.spec;
    for (const node of byId.values()) {
      // A stand-in for something outside the model can be context without being translated.
      node.translated = proxyAttribute !== undefined && Object.hasOwn(node.attrs, proxyAttribute);
      this.addNode(side, node);
    }
    for (const { type, source, target } of edges) {
      const from = byId.get(source)!;
      this.addEdge(side, newEdge(from.type.references.get(type), from, byId.get(target)!));
    }
  }

  addNode(side: Side, node: Node): void {
    append(this.nodes[side], node);
  }

  addEdge(side: Side | 'link', edge: Edge): void {
    this.edges[side].push(edge);
    append(listOf(edge.source.outgoing, edge.reference), edge);
    append(listOf(edge.target.incoming, edge.reference), edge);
  }

  items(side: Side): Item[] {
    return [...this.nodes[side].items, ...this.edges[side]];
  }
}

export function newNode(id: string, type: NodeType, attrs: Node['attrs']): Node {
  return { id, type, attrs, outgoing: new Map(), incoming: new Map(), translated: false, rank: 0 };
}

export function newEdge(reference: Reference | undefined, source: Node, target: Node): Edge {
  return { reference, source, target, translated: false, rank: 0 };
}

export function listOf(lists: Node['outgoing'], reference: Reference | undefined): List<Edge> {
  if (!lists.has(reference)) lists.set(reference, { items: [] });
  return lists.get(reference)!;
}

export function findEdge(reference: Reference | undefined, source: Node, target: Node): Edge | undefined {
  const [out, into] = [listOf(source.outgoing, reference).items, listOf(target.incoming, reference).items];
  return (out.length < into.length ? out : into).find((it) => it.source === source && it.target === target);
}

/** The edges from a node's containers. A well-formed model has at most one. */
export function containersOf({ incoming }: Node): Edge[] {
  return [...incoming].flatMap(([reference, { items }]) => (reference?.containment ? items : []));
}

export function wake(watched: Watched): void {
  for (const sleeper of watched.sleepers?.splice(0) ?? []) sleeper();
}

export function plainEdge({ reference, source, target }: Edge): ModelEdge {
  return { type: reference?.name ?? '', source: source.id, target: target.id };
}

export function idOf(item: Item): string {
  return 'id' in item ? item.id : edgeId(plainEdge(item));
}

function append<Entry extends Item>(list: List<Entry>, item: Entry): void {
  list.items.push(item);
  wake(list);
}
