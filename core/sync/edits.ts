import { InputError } from '../errors';
import { append } from '../lists';
import type { Edit } from '../model/edits';
import type { Metamodel } from '../model/metamodel';
import { edgeId, type Model, type ModelEdge } from '../model/model';
import { normalized } from '../model/typing';

type PlacedEdge = ModelEdge & { position: number };

/** A plain model after some edits, and the ids of its nodes that were there before them. */
export function applyEdits(
  before: Model,
  metamodel: Metamodel,
  edits: readonly Edit[],
): { model: Model; ancestors: Map<string, string> } {
  const nodes = new Map(before.nodes.map((node) => [node.id, node]));
  const ancestors = new Map(before.nodes.map(({ id }) => [id, id]));
  const edges = new Map<string, PlacedEdge>();
  const incident = new Map<string, PlacedEdge[]>();
  const ends = new Map<string, number>();
  const nodeAt = (id: string): Model['nodes'][number] => {
    const node = nodes.get(id);
    if (!node) throw new InputError(`There is no node '${id}' to edit.`);
    return node;
  };
  const stored = ({ type, source, target }: ModelEdge): ModelEdge => {
    const reference = metamodel.type(nodeAt(source).type)?.references.get(type);
    return reference?.mirrored
      ? { type: reference.opposite!.name, source: target, target: source }
      : { type, source, target };
  };
  const place = (edge: ModelEdge, wanted?: number): void => {
    const list = `${edge.type} ${edge.source}`;
    const placed = { ...edge, position: wanted ?? ends.get(list) ?? 0 };
    ends.set(list, Math.max(ends.get(list) ?? 0, placed.position + 1));
    edges.set(edgeId(edge), placed);
    for (const id of [edge.source, edge.target]) append(incident, id, placed);
  };
  const remove = (top: string): void => {
    const ids = new Set([top]);
    for (const id of ids) {
      const type = metamodel.type(nodeAt(id).type);
      for (const edge of incident.get(id) ?? []) {
        const isContent = edge.source === id && type?.references.get(edge.type)?.containment;
        if (edges.delete(edgeId(edge)) && isContent) ids.add(edge.target);
      }
      for (const table of [nodes, ancestors, incident]) table.delete(id);
    }
  };

  for (const edge of before.edges) place(edge);
  for (const edit of edits) {
    if (edit.kind === 'createNode') {
      if (nodes.has(edit.id)) throw new InputError(`There already is a node '${edit.id}'.`);
      nodes.set(edit.id, { id: edit.id, type: edit.type, attrs: edit.attrs ?? {} });
    } else if (edit.kind === 'deleteNode') remove(edit.id);
    else if (edit.kind === 'setAttribute') {
      const attrs = { ...nodeAt(edit.id).attrs };
      if (edit.value === undefined) delete attrs[edit.name];
      else attrs[edit.name] = edit.value;
      nodes.set(edit.id, { ...nodeAt(edit.id), attrs });
    } else if (edit.kind !== 'createEdge' && !edges.has(edgeId(stored(edit)))) {
      throw new InputError(`There is no edge ${edgeId(edit)} to edit.`);
    } else if (edit.kind === 'deleteEdge') edges.delete(edgeId(stored(edit)));
    else place(stored(edit), edit.position);
  }
  const listed = [...edges.values()].sort((a, b) => a.position - b.position);
  const model = {
    ...before,
    nodes: [...nodes.values()],
    edges: listed.map(({ type, source, target }) => ({ type, source, target })),
  };
  return { model: normalized(model, metamodel), ancestors };
}
