import { append } from '../lists';
import type { Elements } from './elements';
import { byList, type Group, type Pairs } from './pairs';

/** What a gap is known by: the paired siblings on both its ends, or the one before it, or the one after it. */
export type Ends = 'both' | 'before' | 'after';

/**
 * Splits the unpaired contents of a container by their gaps: the runs between siblings that are in the same list
 * of it in both models.
 * @returns The gaps that have nodes of both models, each in the order of its list.
 */
export function gapsOf(pairs: Pairs, contents: Group, ends: Ends): Group[] {
  return pairs.split(contents, byList).flatMap(([olds, news]) => {
    const [before, after] = [runs(pairs, pairs.old, olds, ends), runs(pairs, pairs.now, news, ends)];
    return [...before].flatMap(([key, run]): Group[] => (after.has(key) ? [[run, after.get(key)!]] : []));
  });
}

/** Sorts siblings as their lists have them. */
export function inOrder({ tree }: Elements, nodes: readonly number[]): number[] {
  if (nodes.length < 2) return [...nodes];
  return nodes
    .map((node) => ({ node, position: tree.position(node) ?? 0 }))
    .sort((a, b) => a.position - b.position)
    .map(({ node }) => node);
}

/** @param nodes Unpaired, and all in one list. */
function runs(pairs: Pairs, elements: Elements, nodes: readonly number[], ends: Ends): Map<string, number[]> {
  const { tree } = elements;
  const found = new Map<string, number[]>();
  if (tree.position(nodes[0]) === undefined) return found;
  const other = (elements === pairs.old ? pairs.now : pairs.old).tree;
  const [container, list] = [tree.container(nodes[0]), tree.containment(nodes[0])];
  const home = elements.partner(container);
  const wanted = new Set(nodes);
  const isAnchor = (node: number): boolean => {
    const partner = elements.partner(node);
    return partner !== undefined && other.container(partner) === home && other.containment(partner) === list;
  };
  const siblings = tree
    .contents(container)
    .filter(
      (it) => wanted.has(it) || (tree.containment(it) === list && isAnchor(it) && !elements.isProxy(it)),
    );
  let [previous, run] = [0, [] as number[]];
  const close = (next: number): void => {
    const key = `${ends === 'after' ? '' : previous} ${ends === 'before' ? '' : next}`;
    for (const node of run) append(found, key, node);
    [previous, run] = [next, []];
  };
  for (const node of inOrder(elements, siblings)) {
    if (wanted.has(node)) run.push(node);
    else close(elements === pairs.old ? node : elements.partner(node)!);
  }
  close(0);
  return found;
}
