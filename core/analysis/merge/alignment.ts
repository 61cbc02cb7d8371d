import { ORDER, REPEATS } from '../../formats/models/technical';
import { comb } from '../../model/comb';
import type { Metamodel } from '../../model/metamodel';
import type { Model, ModelNode } from '../../model/model';
import type { NodeId } from '../../model/nodes';
import type { Party } from '../findings';
import { matchTrees } from './matching';
import { successionOf } from './succession';
import { Tree } from './tree';

/** The attributes whose entries end in an id. */
const MENTIONS = [
  [ORDER, /(?<=^\S+ ).*/s],
  [REPEATS, /(?<=^\S+ \d+ ).*/s],
] as const;

export type Models = Readonly<Record<Party | 'base', Model>>;

/** Three models with the same ids for the same elements. */
export interface Alignment extends Models {
  /** Gives a merge of them the ids that one of the three had at first, as far as it has the elements. */
  inIdsOf(role: keyof Models, merged: Model): Model;
}

/** For models whose ids are all declared. */
export function alignedById(models: Models): Alignment {
  return { ...models, inIdsOf: (_, merged) => merged };
}

/**
 * Gives the base and theirs the ids that ours has for the same elements. An id that XMI does not declare follows
 * from names and positions, so a rename, a move or an insertion changes it while the element stays.
 */
export function aligned(metamodel: Metamodel, models: Models): Alignment {
  const texts = new Map<string, number>();
  const [base, ours, theirs] = [models.base, models.ours, models.theirs].map(
    (it) => new Tree(it, metamodel, texts),
  );
  const [oursToBase, theirsToBase] = [ours, theirs].map((side) => origins(metamodel, base, side));
  const taken = new Set(ours.nodes.keys());
  const baseIds = completed(base.model, new Map([...oursToBase].map(([id, origin]) => [origin, id])), taken);
  const theirIds = matchTrees(ours, theirs, {
    known: new Map(
      [...theirsToBase]
        .map(([id, origin]) => [id, baseIds.get(origin)!] as const)
        .filter(([, id]) => ours.nodes.has(id)),
    ),
    isOpen: (tree, id) => !(tree === ours ? oursToBase : theirsToBase).has(id),
    edited: false,
  });
  for (const [id, origin] of theirsToBase) theirIds.set(id, baseIds.get(origin)!);
  const ids = { base: baseIds, theirs: completed(theirs.model, theirIds, taken) };
  const inIdsOf: Alignment['inIdsOf'] = (role, merged) => {
    if (role === 'ours') return merged;
    const own = new Map([...ids[role]].map(([first, id]) => [id, first]));
    return renamed(merged, completed(merged, own, new Set(ids[role].keys())));
  };
  return {
    base: renamed(base.model, ids.base),
    ours: ours.model,
    theirs: renamed(theirs.model, ids.theirs),
    inIdsOf,
  };
}

/** For each element of a side that the base has too, its id there. */
function origins(metamodel: Metamodel, base: Tree, side: Tree): Map<string, string> {
  const pairs = matchTrees(base, side, { edited: true });
  if (pairs.size === base.nodes.size || pairs.size === side.nodes.size) return pairs;
  const ids = completed(side.model, new Map(pairs), new Set(base.nodes.keys()));
  const ownIds = new Map([...ids].map(([own, id]) => [id, own]));
  const model = comb(metamodel, [
    { name: 'base', model: base.model },
    { name: 'side', parents: ['base'], model: renamed(side.model, ids) },
  ]);
  const isFixed = (node: NodeId): boolean => {
    const id = model.nodes.id(node);
    return (base.nodes.has(id) ? base.step(id) : side.step(ownIds.get(id)!)) === undefined;
  };
  const [before, after] = model.space.graph.list();
  const taken = new Set(pairs.values());
  for (const [old, node] of successionOf(model, before, after, isFixed).heirs) {
    const [origin, id] = [model.nodes.id(old), ownIds.get(model.nodes.id(node))!];
    if (!pairs.has(id) && !taken.has(origin)) pairs.set(id, origin);
  }
  return pairs;
}

/** Adds an id that is not taken yet for each node that has none. */
function completed(model: Model, ids: Map<string, string>, taken: Set<string>): Map<string, string> {
  for (const { id } of model.nodes) {
    if (ids.has(id)) continue;
    let free = id;
    for (let count = 2; taken.has(free); count++) free = `${id}[${count}]`;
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
