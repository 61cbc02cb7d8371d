import type { Elements } from '../identity/elements';
import { pairAdditions } from '../identity/pair-elements';
import { byName, type Key } from '../identity/pairs';
import type { Pairings } from './identities';

/**
 * The elements that both sides have added: with the same declared id, with the same name in the same container,
 * or equal ones without a name.
 * @returns Our id for each of theirs.
 */
export function sharedAdditions({ ours, theirs }: Pairings): Map<string, string> {
  const [own, other] = [ours.now, theirs.now];
  const known = [...theirs.origins].flatMap(([id, origin]) => {
    const partner = ours.successor(origin);
    return partner === undefined ? [] : [[own.find(partner)!, other.find(id)!, 'certain'] as const];
  });
  const [deleted, excluded] = [ours, theirs].map(
    ({ now, origins }) => new Set([...origins.keys()].map((id) => now.find(id)!)),
  );
  if (deleted.size === own.open.length || excluded.size === other.open.length) return new Map();
  const { pairs } = pairAdditions(own, other, { known, deleted, excluded, nameKey: bySignature });
  return new Map(
    pairs.list.slice(known.length).map(({ old, now }) => [other.node(now).id, own.node(old).id]),
  );
}

/** An Ecore operation is also known by the types of its parameters, and a parameter by its index alone. */
const bySignature: Key = (elements, node) => {
  const { tree } = elements;
  const parametersOf = (operation: number): number[] =>
    tree.contents(operation).filter((it) => tree.type(it).name === 'EParameter');
  const { name } = tree.type(node);
  if (name === 'EParameter') return `(${parametersOf(tree.container(node)).indexOf(node)})`;
  if (name !== 'EOperation') return byName(elements, node);
  return `${elements.name(node)}(${parametersOf(node)
    .map((it) => typeOf(elements, it))
    .join()})`;
};

/** The names of what a parameter and its generic type refer to. */
function typeOf(elements: Elements, parameter: number): string {
  const { tree } = elements;
  const names: number[] = [];
  const parts = new Set([parameter]);
  for (const part of parts) {
    tree.visitTargets(part, (_, other) => names.push(elements.name(other)));
    for (const content of tree.contents(part))
      if (tree.type(content).name === 'EGenericType') parts.add(content);
  }
  return names.join(' ');
}
