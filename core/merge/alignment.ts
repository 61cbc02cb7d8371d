import { ORDER, REPEATS } from '../formats/model-files/format-attributes';
import { freeId, type Model, type ModelNode } from '../model/model';
import type { Party } from '../analysis/findings';
import { sharedAdditions } from './additions';
import type { Pairings } from './identities';

/** The technical attributes whose values end in an element's id, and so change with it. */
const MENTIONS = [
  [ORDER, /(?<=^\S+ ).*/s],
  [REPEATS, /(?<=^\S+ \d+ ).*/s],
] as const;

export type Models = Readonly<Record<Party | 'base', Model>>;

/** Three models with the same ids for the same elements. */
export interface Alignment extends Models {
  /** The id that an element of one of the three has now, by the one that it had at first. */
  idOf(stage: keyof Models, id: string): string;
  /** Gives a merge of them the ids that one of the three had at first, as far as it has the elements. */
  inIdsOf(stage: keyof Models, merged: Model): Model;
}

/** For models whose ids are all declared. */
export function alignedById(models: Models): Alignment {
  return { ...models, idOf: (_, id) => id, inIdsOf: (_, merged) => merged };
}

/**
 * Gives the base and theirs the ids that ours has for the same elements. An id that XMI does not declare follows
 * from names and positions, so a rename, a move or an insertion changes it while the element stays.
 */
export function aligned(models: Models, pairings: Pairings): Alignment {
  const taken = new Set(models.ours.nodes.map(({ id }) => id));
  const kept = new Map([...pairings.ours.origins].map(([id, origin]) => [origin, id]));
  const baseIds = completed(models.base, kept, taken);
  const theirIds = sharedAdditions(pairings);
  for (const [id, origin] of pairings.theirs.origins) theirIds.set(id, baseIds.get(origin)!);
  const ids = { base: baseIds, theirs: completed(models.theirs, theirIds, taken) };
  const inIdsOf: Alignment['inIdsOf'] = (stage, merged) => {
    if (stage === 'ours') return merged;
    const own = new Map([...ids[stage]].map(([first, id]) => [id, first]));
    return renamed(merged, completed(merged, own, new Set(ids[stage].keys())));
  };
  return {
    base: renamed(models.base, ids.base),
    ours: models.ours,
    theirs: renamed(models.theirs, ids.theirs),
    idOf: (stage, id) => (stage === 'ours' ? id : ids[stage].get(id)!),
    inIdsOf,
  };
}

/** Completes a map of ids: each node that it lacks gets an unused id. */
function completed(model: Model, ids: Map<string, string>, taken: Set<string>): Map<string, string> {
  for (const { id } of model.nodes) {
    if (ids.has(id)) continue;
    const free = freeId(id, taken);
    ids.set(id, free);
    taken.add(free);
  }
  return ids;
}

function renamed({ metamodel, nodes, edges }: Model, ids: ReadonlyMap<string, string>): Model {
  const node = ({ id, type, attrs }: ModelNode): ModelNode => {
    const mentioning = MENTIONS.filter(([name]) => name in attrs).map(
      ([name, mention]): [string, string[]] => [
        name,
        (attrs[name] as readonly string[]).map((entry) =>
          entry.replace(mention, (other) => ids.get(other) ?? other),
        ),
      ],
    );
    return { id: ids.get(id)!, type, attrs: { ...attrs, ...Object.fromEntries(mentioning) } };
  };
  return {
    metamodel,
    nodes: nodes.map(node),
    edges: edges.map(({ type, source, target }) => ({
      type,
      source: ids.get(source)!,
      target: ids.get(target)!,
    })),
  };
}
