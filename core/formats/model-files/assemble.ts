import type { Fragment } from '../../model/edits';
import { compareIds, type Model, type ModelNode } from '../../model/model';
import type { TypedNode } from './document';
import type { ModelPiece } from './file-set';

export function assemble(pieces: readonly ModelPiece[]): Fragment {
  const nodes = new Map<string, ModelNode>();
  for (const piece of pieces) for (const node of piece.nodes) nodes.set(node.id, plain(node));
  const edges = pieces.flatMap((piece) =>
    piece.edges.map(({ reference, source, target, position }) => ({
      type: reference.name,
      source: source.id,
      target: target.id,
      position,
    })),
  );
  return { nodes: [...nodes.values()], edges };
}

/** The model that all the pieces of a version make, with the edges of each node together and in order. */
export function modelOf(pieces: readonly ModelPiece[], metamodel: string): Model {
  const nodes: ModelNode[] = [];
  const ranks = new Map<string, number>();
  for (const piece of pieces) {
    for (const node of piece.nodes) if (!ranks.has(node.id)) ranks.set(node.id, nodes.push(plain(node)));
  }
  const edges = pieces
    .flatMap((piece) => piece.edges.map((edge) => ({ edge, rank: ranks.get(edge.source.id)! })))
    .sort(
      ({ edge: a, rank }, { edge: b, rank: other }) =>
        rank - other ||
        a.reference.index - b.reference.index ||
        a.position - b.position ||
        compareIds(a.target.id, b.target.id),
    )
    .map(({ edge }) => ({ type: edge.reference.name, source: edge.source.id, target: edge.target.id }));
  return { metamodel, nodes, edges };
}

function plain({ id, type, attrs }: TypedNode): ModelNode {
  return { id, type: type.name, attrs };
}
