import type { Version } from '../versions/graph';
import type { EdgeId } from './edges';
import { compareIds, type Model } from './model';
import type { MultiVersionModel } from './multi-version';
import type { NodeId } from './nodes';

/** The elements of one version, in an order that depends on nothing but that version. */
export interface Outline {
  readonly nodes: NodeId[];
  readonly edges: EdgeId[];
}

/** Sorts nodes without a container, or the edges of one list, before their ids do. */
export interface Ranking {
  readonly node?: (node: NodeId) => number;
  readonly edge?: (edge: EdgeId) => number;
}

/** Lists a version as a file would: each container before its contents, and each list in order. */
export function outline(model: MultiVersionModel, version: Version, ranking: Ranking = {}): Outline {
  const { nodes, edges } = model;
  const present = model.space.sets.tester(version);
  const rankOfNode = ranking.node ?? (() => 0);
  const rankOfEdge = ranking.edge ?? ((edge: EdgeId) => model.positionIn(edge, version));
  const byId = (a: NodeId, b: NodeId): number => compareIds(nodes.id(a), nodes.id(b));
  const references = model.metamodel.types.map((type) => [...type.references.values()]);

  const contained = new Uint8Array(nodes.end);
  for (let edge = 1 as EdgeId; edge < edges.end; edge++) {
    if (present(edges.presence[edge]) && model.referenceOf(edge).containment)
      contained[edges.target[edge]] = 1;
  }
  const result: Outline = { nodes: [], edges: [] };
  const listed = new Uint8Array(nodes.end);
  const listFrom = (wanted: (node: NodeId) => boolean): void => {
    const pending: NodeId[] = [];
    for (let node = 1 as NodeId; node < nodes.end; node++) {
      if (wanted(node) && present(nodes.presence[node])) pending.push(node);
    }
    pending.sort((a, b) => rankOfNode(b) - rankOfNode(a) || byId(b, a));
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      if (listed[node]) continue;
      listed[node] = 1;
      result.nodes.push(node);
      const first = result.edges.length;
      for (const { index } of references[nodes.type[node]]) {
        const list = edges.from(node, index).filter((edge) => present(edges.presence[edge]));
        list
          .reverse()
          .sort((a, b) => rankOfEdge(a) - rankOfEdge(b) || byId(edges.target[a], edges.target[b]));
        for (const edge of list) result.edges.push(edge);
      }
      for (let i = result.edges.length - 1; i >= first; i--) {
        if (model.referenceOf(result.edges[i]).containment) pending.push(edges.target[result.edges[i]]);
      }
    }
  };
  listFrom((node) => !contained[node]);
  // What is left hangs in a containment cycle.
  listFrom((node) => !listed[node]);
  return result;
}

/** The paper's `proj`: one version as a plain model. */
export function proj(model: MultiVersionModel, version: Version, order = outline(model, version)): Model {
  const { source, target } = model.edges;
  const ids = new Array<string>(model.nodes.end);
  const nodes = order.nodes.map((row) => {
    const node = model.plainNode(row, version);
    ids[row] = node.id;
    return node;
  });
  const edges = order.edges.map((edge) => ({
    type: model.referenceOf(edge).name,
    source: ids[source[edge]],
    target: ids[target[edge]],
  }));
  return { metamodel: model.metamodel.name, nodes, edges };
}
