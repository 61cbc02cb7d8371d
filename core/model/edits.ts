import { sameValue, type Value } from '../versions/values';
import { edgeId, type Model, type ModelEdge } from './model';

/** A change to one version of a model. */
export type Edit =
  | { kind: 'createNode'; id: string; type: string; attrs?: Readonly<Record<string, Value>> }
  /** Also deletes the node's edges and what it contains. */
  | { kind: 'deleteNode'; id: string }
  /** Without a value, unsets the attribute. */
  | { kind: 'setAttribute'; id: string; name: string; value?: Value }
  /** A list is sorted by its edges' positions, which may be fractions. Without one, the edge goes last. */
  | ({ kind: 'createEdge'; position?: number } & ModelEdge)
  | ({ kind: 'moveEdge'; position: number } & ModelEdge)
  | ({ kind: 'deleteEdge' } & ModelEdge);

/** An edge that may bring its own position, for a part of a model that lacks the rest of the list. */
type PlacedEdge = ModelEdge & { readonly position?: number };

export type Fragment = Pick<Model, 'nodes'> & { readonly edges: readonly PlacedEdge[] };

/**
 * The edits that turn one normalized model, or part of one, into another. They give each edge its index
 * in its list as its position, which is what `ModelBuilder.addModel` does.
 */
export function editsBetween(before: Fragment, after: Fragment): Edit[] {
  const oldNodes = new Map(before.nodes.map((node) => [node.id, node]));
  const newNodes = new Map(after.nodes.map((node) => [node.id, node]));
  const [oldEdges, newEdges] = [placed(before.edges), placed(after.edges)];
  const replaced = (id: string): boolean => oldNodes.get(id)?.type !== newNodes.get(id)?.type;
  const torn = ({ source, target }: ModelEdge): boolean => replaced(source) || replaced(target);

  const edits: Edit[] = [];
  for (const [id, edge] of oldEdges) {
    const { type, source, target } = edge;
    if (!newEdges.has(id) || torn(edge)) edits.push({ kind: 'deleteEdge', type, source, target });
  }
  for (const { id } of before.nodes) if (replaced(id)) edits.push({ kind: 'deleteNode', id });
  for (const { id, type, attrs } of after.nodes) {
    if (replaced(id)) {
      edits.push({ kind: 'createNode', id, type, attrs });
      continue;
    }
    const old = oldNodes.get(id)!.attrs;
    for (const name of Object.keys({ ...old, ...attrs })) {
      if (!sameValue(old[name], attrs[name]))
        edits.push({ kind: 'setAttribute', id, name, value: attrs[name] });
    }
  }
  for (const [id, edge] of newEdges) {
    const old = oldEdges.get(id);
    if (!old || torn(edge)) edits.push({ kind: 'createEdge', ...edge });
    else if (old.position !== edge.position) edits.push({ kind: 'moveEdge', ...edge });
  }
  return edits;
}

function placed(edges: readonly PlacedEdge[]): Map<string, Required<PlacedEdge>> {
  const lengths = new Map<string, number>();
  return new Map(
    edges.map(({ type, source, target, position }) => {
      const list = `${type} ${source}`;
      const index = lengths.get(list) ?? 0;
      lengths.set(list, index + 1);
      return [edgeId({ type, source, target }), { type, source, target, position: position ?? index }];
    }),
  );
}
