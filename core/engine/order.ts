import { NO_EDGE, type EdgeId } from '../model/edges';
import type { Reference } from '../model/metamodel';
import { compareIds } from '../model/model';
import type { MultiVersionModel } from '../model/multi-version';
import { NO_NODE, type NodeId } from '../model/nodes';
import type { Ranking } from '../model/proj';
import type { Version } from '../versions/graph';
import type { VersionSet } from '../versions/sets';
import type { Application } from './applications';
import { OUTPUT_EDGES, OUTPUT_NODES, type Table } from './graphs';
import type { Triple } from './triple';

/** Where an input element stands in its file: a node, or an edge, which counts as the content of its source. */
interface Spot {
  readonly node: NodeId;
  readonly above?: Spot;
  readonly depth: number;
  /** The reference that leads here, and the position in its list. */
  readonly list: number;
  readonly position: number;
}

/** Finds the containers of one version's nodes, and remembers them. */
class Containers {
  private readonly containments: Reference[][];

  constructor(
    private readonly model: MultiVersionModel,
    private readonly holds: (set: VersionSet) => boolean,
  ) {
    const { types, references } = model.metamodel;
    this.containments = types.map((type) => references.filter((it) => it.containment && type.isA(it.target)));
  }

  /** The edge from a node's container. Of several, as a bad merge leaves them, that from the least id. */
  of(node: NodeId): EdgeId {
    const { nodes, edges } = this.model;
    let found = NO_EDGE;
    for (const { index } of this.containments[nodes.type[node]]) {
      for (let edge = edges.incoming.get(node, index); edge !== NO_EDGE; edge = edges.nextIn[edge]) {
        if (!this.holds(edges.presence[edge])) continue;
        if (found === NO_EDGE || nodes.id(edges.source[edge]) < nodes.id(edges.source[found])) found = edge;
      }
    }
    return found;
  }
}

/**
 * Orders the output of one version like the input that it comes from. A list is sorted when it is first asked
 * about, so showing a part of a large model costs little. It is good until the next edit.
 */
export class OutputOrder implements Required<Ranking> {
  private readonly holds: (set: VersionSet) => boolean;
  private readonly containers: Containers;
  private readonly spots = new Map<NodeId, Spot>();
  private readonly edgeRanks = new Map<number, number>();
  private rootRanks?: Map<number, number>;

  constructor(
    private readonly triple: Triple,
    private readonly version: Version,
  ) {
    this.holds = triple.sets.tester(version);
    this.containers = new Containers(triple.input, this.holds);
  }

  readonly edge = (edge: EdgeId): number => {
    if (!this.edgeRanks.has(edge)) {
      const { edges } = this.triple.output;
      const list = edges
        .from(edges.source[edge], edges.type[edge])
        .filter((it) => this.holds(edges.presence[it]));
      this.rank(OUTPUT_EDGES, list, this.edgeRanks);
    }
    return this.edgeRanks.get(edge) ?? 0;
  };

  readonly node = (node: NodeId): number => {
    if (!this.rootRanks) {
      const { output } = this.triple;
      const containers = new Containers(output, this.holds);
      const roots: NodeId[] = [];
      for (let row = 1 as NodeId; row < output.nodes.end; row++) {
        if (this.holds(output.nodes.presence[row]) && containers.of(row) === NO_EDGE) roots.push(row);
      }
      this.rank(OUTPUT_NODES, roots, (this.rootRanks = new Map<number, number>()));
    }
    return this.rootRanks.get(node) ?? 0;
  };

  private rank(table: Table, elements: readonly number[], ranks: Map<number, number>): void {
    type Origin = { element: number; spot: Spot; slot: number };
    const compare = (a: Origin, b: Origin): number => this.compare(a.spot, b.spot) || a.slot - b.slot;
    const originOf = (element: number): Origin =>
      this.triple.applications
        .producers(table, element)
        .filter(({ application }) => this.holds(this.triple.applications.presence[application]))
        .map(({ application, slot }) => ({ element, spot: this.spotOfAnchor(application), slot }))
        .sort(compare)[0];
    const sorted =
      elements.length > 1
        ? elements
            .map(originOf)
            .sort(compare)
            .map(({ element }) => element)
        : elements;
    sorted.forEach((element, rank) => ranks.set(element, rank));
  }

  private spotOfAnchor(application: Application): Spot {
    const [anchor] = this.triple.applications.binding(application);
    if (this.triple.ruleOf(application).variables[0].kind === 'node') return this.spotOf(anchor as NodeId);
    return this.spotBelow(this.spotOf(this.triple.input.edges.source[anchor]), anchor as EdgeId);
  }

  private spotOf(first: NodeId): Spot {
    const { nodes, edges } = this.triple.input;
    const chain = new Map<NodeId, EdgeId>();
    let node = first;
    for (
      ;
      node !== NO_NODE && !this.spots.has(node) && !chain.has(node);
      node = edges.source[chain.get(node)!]
    ) {
      chain.set(node, this.containers.of(node));
    }
    if (chain.has(node)) {
      // The containers form a cycle. Its least id counts as a root, wherever the walk has entered it.
      const cycle = [...chain.keys()].slice([...chain.keys()].indexOf(node));
      const root = cycle.reduce((a, b) => (nodes.id(b) < nodes.id(a) ? b : a));
      this.spots.set(root, { node: root, depth: 0, list: 0, position: 0 });
      return this.spotOf(first);
    }
    let spot = this.spots.get(node);
    for (const [inner, edge] of [...chain].reverse()) {
      spot = spot ? this.spotBelow(spot, edge) : { node: inner, depth: 0, list: 0, position: 0 };
      this.spots.set(inner, spot);
    }
    return spot!;
  }

  private spotBelow(above: Spot, edge: EdgeId): Spot {
    const { input } = this.triple;
    const position = input.positionIn(edge, this.version);
    return {
      node: input.edges.target[edge],
      above,
      depth: above.depth + 1,
      list: input.edges.type[edge],
      position,
    };
  }

  private compare(first: Spot, second: Spot): number {
    let [a, b] = [first, second];
    while (a.depth > b.depth) a = a.above!;
    while (b.depth > a.depth) b = b.above!;
    while (a.above !== b.above) [a, b] = [a.above!, b.above!];
    const { nodes } = this.triple.input;
    const byId = (): number => (a.node === b.node ? 0 : compareIds(nodes.id(a.node), nodes.id(b.node)));
    // An edge and the node that it contains share a place.
    return (
      a.list - b.list ||
      a.position - b.position ||
      byId() ||
      first.depth - second.depth ||
      +this.isNode(first) - +this.isNode(second)
    );
  }

  private isNode(spot: Spot): boolean {
    return this.spots.get(spot.node) === spot;
  }
}
