// The steps that pair nodes across containers. Each takes what is left unpaired in the two models.
import { groupBy } from '../lists';
import { UNSET } from '../versions/values';
import type { Comparison } from './comparison';
import { byName, byType, isOneToOne, withoutProxies, type Group } from './pairs';

/** Pairs the nodes that have kept a name of their own, or most of what tells them from others. */
export function pairMoved(comparison: Comparison, nodes: Group): void {
  const { pairs, similarity } = comparison;
  for (const namesakes of pairs.split(nodes, byName, byType)) {
    if (isOneToOne(namesakes)) {
      const [[old], [now]] = namesakes;
      const keepsAny = similarity.old.of(old).marks.length === 0 || similarity.shared(old, now).length > 0;
      const isSame = keepsAny && (similarity.rarity.hasTellingName(old) || similarity.isConvincing(old, now));
      if (isSame) comparison.offer(old, now, 'strong');
    } else pairConvincing(comparison, namesakes);
  }
}

/** Pairs the nodes that have most of what tells them from others in common, whatever their names. */
export function pairConvincing(comparison: Comparison, nodes: Group): void {
  const { pairs, similarity } = comparison;
  for (const group of pairs.split(nodes, withoutProxies, byType)) {
    for (const { old, now, isClear } of similarity.bestFits(group, false)) {
      if (isClear && similarity.isConvincing(old, now)) comparison.offer(old, now, 'strong');
    }
  }
}

/**
 * Pairs the nodes that have kept a common name and most of their features, and unnamed ones that have kept all.
 * One of the two containers has to be in both models, unless the node has contents to be known by.
 */
export function guessMoved(comparison: Comparison, nodes: Group): void {
  const { pairs, similarity } = comparison;
  const offer = (old: number, now: number): void => {
    const hasHome =
      (pairs.old.partner(pairs.old.tree.container(old)) ??
        pairs.now.partner(pairs.now.tree.container(now))) !== undefined;
    const hasContents = similarity.shared(old, now).some(({ kind }) => kind === 'content');
    if ((hasHome || hasContents) && similarity.keepsMost(old, now)) comparison.offer(old, now, 'weak');
  };
  for (const namesakes of pairs.split(nodes, byName, byType)) {
    if (isOneToOne(namesakes)) offer(namesakes[0][0], namesakes[1][0]);
    else for (const { old, now } of similarity.bestFits(namesakes, false)) offer(old, now);
  }
  const unnamed = pairs.split(
    nodes,
    (elements, node) => (elements.name(node) === UNSET ? 0 : undefined),
    byType,
  );
  for (const group of unnamed.flatMap((it) => pairs.split(it, similarity.byHash(false)))) {
    const [[old], [now]] = group;
    if (isOneToOne(group) && similarity.old.of(old).marks.length > 0) offer(old, now);
  }
}

/** Gives a test of whether the other model has an unpaired node outside a gap with the name of one in it. */
export function namesElsewhere({ pairs }: Comparison, unpaired: Group): (gap: Group) => boolean {
  const sides = [pairs.old, pairs.now];
  const holders = sides.map((elements, side) => {
    const byName = groupBy(unpaired[side], (node) => elements.name(node));
    byName.delete(UNSET);
    return byName;
  });
  return (gap) =>
    [0, 1].some((side) => {
      const [other, inside] = [sides[1 - side], new Set(gap[1 - side])];
      const names = new Set(gap[side].map((node) => sides[side].name(node)));
      const isOutside = (node: number): boolean => other.isUnpaired(node) && !inside.has(node);
      return [...names].some((name) => holders[1 - side].get(name)?.some(isOutside));
    });
}
