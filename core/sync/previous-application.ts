import type { Side } from '../grammar/grammar';
import type { Edge, Element, Node } from './elements';
import type { SyncRule } from './rules';
import type { Shape, SyncState } from './state';
import type { SyncTriple } from './triple';

/** A rule application of the last synchronization, and what becomes of it in this one. */
export class Former {
  /**
   * - `waiting`: not looked at, or intact but for a context that is not settled.
   * - `kept`: it holds again.
   * - `led`: one side is to be translated again, and the other follows.
   * - `contested`: both sides changed it, and neither change can simply be carried over.
   */
  status: 'waiting' | 'kept' | 'led' | 'contested' = 'waiting';
  leader: Side | undefined = undefined;
  /** The side on which the user made a condition fail, or another rule fit better. */
  readonly outdated: Record<Side, boolean> = { source: false, target: false };
  /** Whether a condition or a bound on the output has ended it. */
  isOverruled = false;

  /** @param rule Missing if today's grammar has no rule of this shape. */
  constructor(
    readonly index: number,
    readonly shape: Shape,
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

  /** What it stands for on a side: the nodes with a counterpart, else the nodes, else the edges it created. */
  principals(side: Side): Element[] {
    const own = this.elements(true).filter((it) => it.side === side && (it.kind === 'node' || it.reference));
    const nodes = own.filter((it) => it.kind === 'node');
    const links = this.edges.filter(({ reference, former }) => !reference && former === this);
    const linked = nodes.filter((node) => links.some((link) => link[side] === node));
    return linked.length > 0 ? linked : nodes.length > 0 ? nodes : own;
  }

  isDeleted(side: Side): boolean {
    const principals = this.principals(side);
    return principals.length > 0 && principals.every(({ given }) => !given);
  }

  /** The edges that the user has added to the nodes that it created on a side. */
  additions(side: Side): Edge[] {
    const own = this.nodes.filter((node) => node.side === side && node.former === this);
    return own.flatMap((node) => node.outgoing().filter(({ added }) => added));
  }

  /** Whether all that it took as context is accounted for again, or never had to be. */
  hasContext(): boolean {
    const { shape, rule } = this;
    const isThere = ({ alive, covered, former }: Element): boolean => alive && (covered || !former);
    const fits = (node: Node, i: number): boolean => !rule || node.type.isA(rule.pattern.nodes[i].type);
    return (
      this.nodes.every((node, i) => shape.nodes[i].created || (isThere(node) && fits(node, i))) &&
      this.edges.every((edge, i) => shape.edges[i].created || isThere(edge))
    );
  }

  /** Whether the user deleted or retyped something in its pattern. */
  isTorn(side: Side): boolean {
    return (
      this.nodes.some((node) => node.side === side && node.given?.type !== node.base!.type) ||
      this.edges.some((edge) => edge.reference && edge.side === side && !edge.given)
    );
  }
}

/**
 * Finds the applications of a state in the triple. One with a type that the metamodel has lost is left out.
 * @param first The index of the first.
 */
export function formersOf(
  { shapes, applications }: SyncState,
  rules: readonly SyncRule[],
  triple: SyncTriple,
  baseNodes: Record<Side, readonly (Node | undefined)[]>,
  first: number,
): Former[] {
  const active = rules.filter(({ views }) => views.source ?? views.target);
  const known = new Map(active.map((rule) => [JSON.stringify(rule.shape), rule]));
  const kinds = shapes.map((shape) => ({
    shape,
    rule: known.get(JSON.stringify(shape)),
    references: shape.edges.map(({ reference, source }) => {
      const { side, type } = shape.nodes[source];
      return reference === undefined
        ? undefined
        : triple.sides[side].metamodel.type(type)?.references.get(reference);
    }),
  }));
  return applications.flatMap((numbers, index) => {
    const { shape, rule, references } = kinds[numbers[0]];
    const nodes = shape.nodes.map(({ side }, i) => baseNodes[side][numbers[i + 1]]);
    if (!isComplete(nodes)) return [];
    const edges = shape.edges.map(({ reference, source, target }, i) =>
      reference === undefined
        ? triple.linkInBase(nodes[source], nodes[target])
        : references[i] && triple.edgeBetween(references[i], nodes[source], nodes[target]),
    );
    if (!isComplete(edges) || !edges.every(({ inBase }) => inBase)) return [];
    const former = new Former(first + index, shape, rule, nodes, edges);
    for (const element of former.elements(true)) element.former = former;
    return [former];
  });
}

function isComplete<Item>(items: (Item | undefined)[]): items is Item[] {
  return !items.includes(undefined);
}
