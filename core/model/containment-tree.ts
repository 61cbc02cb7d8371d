import type { NodeType, Reference } from './metamodel';
import type { ModelEdge, ModelNode } from './model';

/** The container of the roots. */
export const TOP = 0;

/** @param isTreeEdge Whether the edge has given its target a container. */
type EdgeVisitor = (
  source: number,
  target: number,
  edge: ModelEdge,
  reference: Reference | undefined,
  isTreeEdge: boolean,
) => void;

const NONE: readonly number[] = [];

/**
 * The containers and the ordered contents in a plain model. Its nodes are numbered from 1 to `end - 1`, in the order
 * given. A node keeps the first container that it is given. Nothing is checked: containers may form a cycle.
 */
export class ContainmentTree {
  /** The first node that has the id of an earlier one. An id leads to the last node that has it. */
  readonly firstDuplicate?: number;
  private readonly nodes: readonly ModelNode[];
  private readonly numbers = new Map<string, number>();
  private readonly containers: Int32Array;
  private readonly positions: Int32Array;
  private readonly containments: (Reference | undefined)[];
  private readonly children: (number[] | undefined)[];

  /** Starts without edges: call `connect`, or `adopt` for each. */
  constructor(nodes: readonly ModelNode[]) {
    this.nodes = [{ id: '', type: '', attrs: {} }].concat(nodes);
    const { end, numbers } = this;
    for (let node = 1; node < end; node++)
      if (numbers.set(this.node(node).id, node).size < node) this.firstDuplicate ??= node;
    [this.containers, this.positions] = [new Int32Array(end), new Int32Array(end)];
    [this.containments, this.children] = [0, 1].map(() => new Array<undefined>(end).fill(undefined));
  }

  get end(): number {
    return this.nodes.length;
  }

  /** For `TOP`, a node with an empty id. */
  node(number: number): ModelNode {
    return this.nodes[number];
  }

  find(id: string): number | undefined {
    return this.numbers.get(id);
  }

  container(node: number): number {
    return this.containers[node];
  }

  /** The reference that holds a node, unless it is a root. */
  containment(node: number): Reference | undefined {
    return this.containments[node];
  }

  /** In the order of their edges. */
  contents(node: number): readonly number[] {
    return this.children[node] ?? NONE;
  }

  /** Counts through the contents of a node's container, from 1. */
  position(node: number): number {
    return this.positions[node];
  }

  /** Puts a node last in a container, unless it has one already. */
  adopt(container: number, node: number, containment?: Reference): boolean {
    if (this.positions[node] > 0) return false;
    this.containers[node] = container;
    this.containments[node] = containment;
    this.positions[node] = (this.children[container] ??= []).push(node);
    return true;
  }

  /** Takes edges in their stored direction, without those that lack an end. What none contains becomes a root. */
  connect(
    edges: readonly ModelEdge[],
    typeOf: (node: number) => NodeType | undefined,
    visit?: EdgeVisitor,
  ): this {
    for (const edge of edges) {
      const [source, target] = [this.find(edge.source), this.find(edge.target)];
      if (!source || !target) continue;
      const reference = typeOf(source)?.references.get(edge.type);
      const isTreeEdge = !!reference?.containment && this.adopt(source, target, reference);
      visit?.(source, target, edge, reference, isTreeEdge);
    }
    for (let node = 1; node < this.end; node++) this.adopt(TOP, node);
    return this;
  }
}
