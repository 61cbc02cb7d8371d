import fc from 'fast-check';
import type { Edit } from '../../core/model/edits';
import type { Metamodel, Reference } from '../../core/model/metamodel';
import { edgeId, type Model, type ModelEdge } from '../../core/model/model';
import type { ModelVersion } from '../../core/model/comb';

/** Few ids and values, so that elements come back, meet and collide. */
const IDS = ['a', 'b', 'c', 'd', 'e', 'f', 'g', 'h', 'a/b', 'B'];
const VALUES = { string: ['x', 'y', 'x/y', 'x/z', 'y/x/y', undefined], int: [0, 1, 2, 3, undefined] };

/** The raw choices behind one edit. They mean something for any model, so they shrink well. */
export type Dice = number[];
export const dice = fc.array(fc.nat(999), { minLength: 5, maxLength: 5 });

const pick = <T>(list: readonly T[], die: number): T => list[die % list.length];

export const emptyModel = ({ name }: Metamodel): Model => ({ metamodel: name, nodes: [], edges: [] });

/** An edit that a model allows, if the dice give one. */
export function editFor(
  metamodel: Metamodel,
  model: Model,
  [kind, a, b, c, d]: Dice,
  wellFormed = false,
): Edit | undefined {
  const { nodes, edges } = model;
  const valueOf = (attribute: { kind: string }, die: number) =>
    pick<string | number | undefined>(VALUES[attribute.kind as 'int'], die);
  const free = IDS.filter((id) => !nodes.some((node) => node.id === id));
  if (free.length > 0 && (kind % 20 < 5 || nodes.length < 3)) {
    const type = pick(
      metamodel.types.filter(({ abstract }) => !abstract),
      b,
    );
    const attrs = [...type.attributes.values()].map((it, i) => [it.name, valueOf(it, i ? d : c)]);
    return {
      kind: 'createNode',
      id: pick(free, a),
      type: type.name,
      attrs: Object.fromEntries(attrs.filter(([, v]) => v !== undefined)),
    };
  }
  const typeOf = (id: string) => metamodel.type(nodes.find((node) => node.id === id)!.type)!;
  const { id } = pick(nodes, a);
  if (kind % 20 === 5) return { kind: 'deleteNode', id };
  if (kind % 20 < 8 && edges.length > 0) return { kind: 'deleteEdge', ...pick(edges, a) };
  if (kind % 20 < 12 && typeOf(id).attributes.size > 0) {
    const attribute = pick([...typeOf(id).attributes.values()], b);
    return { kind: 'setAttribute', id, name: attribute.name, value: valueOf(attribute, c) };
  }
  const isTaken = (reference: Reference, { source, target }: ModelEdge) =>
    edges.some(
      (edge) =>
        (reference.containment &&
          edge.target === target &&
          typeOf(edge.source).references.get(edge.type)!.containment) ||
        (reference.upper === 1 && edge.source === source && edge.type === reference.name),
    );
  const possible = nodes.flatMap((source) =>
    [...typeOf(source.id).references.values()].flatMap((reference) =>
      nodes
        .filter((target) => typeOf(target.id).isA(reference.target))
        .map((target) => ({ type: reference.name, source: source.id, target: target.id }))
        .filter((edge) => !edges.some((other) => edgeId(other) === edgeId(edge)))
        .filter((edge) => !wellFormed || !isTaken(reference, edge)),
    ),
  );
  return possible.length > 0 ? { kind: 'createEdge', ...pick(possible, b * 1000 + c) } : undefined;
}

/** What an edit means, on plain data. */
export function edited(metamodel: Metamodel, model: Model, edit: Edit): Model {
  const { nodes, edges } = model;
  switch (edit.kind) {
    case 'createNode':
      return { ...model, nodes: [...nodes, { id: edit.id, type: edit.type, attrs: edit.attrs ?? {} }] };
    case 'deleteNode': {
      const gone = new Set([edit.id]);
      for (const id of gone) {
        const { references } = metamodel.type(nodes.find((node) => node.id === id)!.type)!;
        for (const edge of edges)
          if (edge.source === id && references.get(edge.type)!.containment) gone.add(edge.target);
      }
      const kept = edges.filter(({ source, target }) => !gone.has(source) && !gone.has(target));
      return { ...model, nodes: nodes.filter(({ id }) => !gone.has(id)), edges: kept };
    }
    case 'setAttribute': {
      const set = (attrs: object) =>
        Object.entries({ ...attrs, [edit.name]: edit.value }).filter(([, v]) => v !== undefined);
      return {
        ...model,
        nodes: nodes.map((it) =>
          it.id === edit.id ? { ...it, attrs: Object.fromEntries(set(it.attrs)) as never } : it,
        ),
      };
    }
    case 'createEdge':
      return { ...model, edges: [...edges, { type: edit.type, source: edit.source, target: edit.target }] };
    default:
      return { ...model, edges: edges.filter((edge) => edgeId(edge) !== edgeId(edit)) };
  }
}

/** Histories with several roots, branches, merges of up to three parents, re-creation and changing values. */
export function histories(
  metamodel: Metamodel,
  wellFormed = false,
  maxLength = 10,
): fc.Arbitrary<ModelVersion[]> {
  const version = fc.record({
    parents: fc.oneof(
      { weight: 6, arbitrary: fc.array(fc.nat(3), { minLength: 1, maxLength: 1 }) },
      { weight: 3, arbitrary: fc.array(fc.nat(9), { maxLength: 3 }) },
    ),
    edits: fc.array(dice, { maxLength: 14, size: 'max' }),
  });
  return fc.array(version, { minLength: 1, maxLength, size: 'max' }).map((versions) => {
    const history: ModelVersion[] = [];
    for (const { parents: steps, edits } of versions) {
      const parents =
        history.length === 0 ? [] : [...new Set(steps.map((back) => pick(history.toReversed(), back)))];
      let model = parents[0]?.model ?? emptyModel(metamodel);
      for (const roll of edits) {
        const edit = editFor(metamodel, model, roll, wellFormed);
        if (edit) model = edited(metamodel, model, edit);
      }
      history.push({ name: `v${history.length}`, parents: parents.map(({ name }) => name), model });
    }
    return history;
  });
}

/** Runs of a property. MVTGG_RUNS multiplies them, and MVTGG_SEED explores other cases. */
export function seeded(numRuns: number) {
  return {
    seed: Number(process.env.MVTGG_SEED ?? 1),
    numRuns: numRuns * Number(process.env.MVTGG_RUNS ?? 1),
  };
}
