import type { Transformation } from '../engine/transformation';
import { InputError } from '../errors';
import type { Side } from '../grammar/grammar';
import { compareIds } from '../model/model';
import type { MultiVersionModel } from '../model/multi-version';
import type { NodeId } from '../model/nodes';
import { nearest } from '../suggest';
import type { Version } from '../versions/graph';
import { append } from '../lists';
import { Naming } from '../notation/naming';
import { listed } from './wording';

/**
 * Finds an element of any version by what a user calls it, or throws an `InputError`.
 * @param only Without it, the target is searched and then the source.
 * @param at Of several elements with the name, the one that this version holds is meant.
 */
export function findElement(
  transformation: Transformation,
  query: string,
  only?: Side,
  at?: Version,
): { side: Side; ids: string[] } {
  const sides: Side[] = only ? [only] : ['target', 'source'];
  // Javadoc writes a member as `Type#member`.
  const dotted = query.replaceAll('#', '.');
  for (const name of new Set([query, dotted])) {
    for (const side of sides) {
      const ids = findElements(transformation[side], name, at);
      if (ids.length > 0) return { side, ids };
    }
  }
  throw unknownElement(
    sides.map((side) => transformation[side]),
    dotted,
  );
}

/**
 * The ids of the elements, in any version, that a user means by an id, a full name such as `shop.Order.total`,
 * or the end of one. Several come back only if they have the same full name.
 */
function findElements(model: MultiVersionModel, query: string, at: Version | undefined): string[] {
  const { naming, nodes } = everything(model);
  if (model.nodes.find(query).some((node) => naming.reading.versionOf(node) !== undefined)) return [query];
  const byName = new Map<string, NodeId[]>();
  for (const node of nodes) {
    if (!query.endsWith(naming.name(node))) continue;
    const name = naming.fullName(node);
    if (name === query || name.endsWith(`.${query}`)) append(byName, name, node);
  }
  let names = byName.has(query) ? [query] : [...byName.keys()];
  const prefer = (test: (name: string) => boolean): void => {
    if (names.some(test)) names = names.filter(test);
  };
  // A constructor has the name of its class.
  prefer((name) => !byName.has(name.slice(0, -`.${query}`.length)));
  if (at !== undefined) prefer((name) => byName.get(name)!.some((node) => model.hasNode(node, at)));
  if (names.length > 1) {
    throw new InputError(`${names.length} elements are called '${query}'.`, {
      hint: `Name one of ${listed(names.sort(compareIds), 8)}.`,
    });
  }
  return [...new Set(byName.get(names[0])?.map((node) => model.nodes.id(node)))].sort(compareIds);
}

/** The error for a name that none of the models has. */
function unknownElement(models: readonly MultiVersionModel[], query: string): InputError {
  const names = new Set<string>();
  const steps = query.split('.');
  for (const { naming, nodes } of models.map(everything)) {
    for (const node of nodes) {
      const name = naming.name(node);
      const near = Math.abs(name.length - steps[steps.length - 1].length) <= 2;
      if (near) names.add(naming.fullName(node).split('.').slice(-steps.length).join('.'));
    }
  }
  const meant = nearest(query, names);
  return new InputError(`No version has an element '${query}'.`, {
    hint: meant
      ? `Did you mean '${meant}'?`
      : 'Give an id, a name, or a name with its containers joined by dots.',
  });
}

function everything(model: MultiVersionModel): { naming: Naming; nodes: NodeId[] } {
  const naming = new Naming(model, model.space.graph.list().at(-1)!, { also: 'all' });
  const nodes: NodeId[] = [];
  for (let node = 1 as NodeId; node < model.nodes.end; node++) {
    const { reading } = naming;
    if (reading.versionOf(node) !== undefined && reading.proxy(node) === undefined) nodes.push(node);
  }
  return { naming, nodes };
}
