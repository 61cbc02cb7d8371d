// The steps that pair the contents of a container beyond doubt. Each takes what is left unpaired in it.
import { UNSET } from '../versions/values';
import type { Comparison } from './comparison';
import { gapsOf, inOrder } from './gaps';
import { byList, byName, byNameOrNone, byType, isOneToOne, withoutProxies, type Group } from './pairs';
import type { Key } from './pairs';
import { TELLING } from './rarity';
import { TOP } from './tree';

const bySlot: Key = (elements, node) => (elements.fillsSlot(node) ? byList(elements, node) : undefined);

/** Pairs the nodes that are alone with their name, or in their single-valued containment. */
export function pairByName(comparison: Comparison, contents: Group): void {
  const { pairs } = comparison;
  const offer = (group: Group): void => {
    const [[old], [now]] = group;
    if (isOneToOne(group) && comparison.allowsNamesakes(old, now)) pairs.add(old, now, 'certain');
  };
  for (const namesakes of pairs.split(contents, byName)) {
    // A name outlasts a change of type, but the type of a proxy is part of its address.
    if (isOneToOne(namesakes) && !pairs.old.isProxy(namesakes[0][0])) offer(namesakes);
    else for (const group of pairs.split(namesakes, byType)) offer(group);
  }
  for (const group of pairs.split(contents, bySlot, byType)) offer(group);
}

/** A model's only root is that root, whatever has become of it. */
export function pairOnlyRoot(comparison: Comparison, roots: Group): void {
  const { pairs } = comparison;
  const [group, ...others] = pairs.split(roots, withoutProxies, byType);
  if (!group || others.length > 0 || !isOneToOne(group)) return;
  const isAlone = [pairs.old, pairs.now].every(
    (elements) => elements.tree.contents(TOP).filter((it) => !elements.isProxy(it)).length === 1,
  );
  if (isAlone) comparison.offer(group[0][0], group[1][0], 'strong');
}

/** Pairs namesakes, unnamed nodes and renamed ones by their values, links and contents. */
export function pairByFeatures(comparison: Comparison, contents: Group): void {
  const { pairs, similarity } = comparison;
  for (const group of pairs.split(contents, byNameOrNone, byType, byList, similarity.byHash(true))) {
    if (isOneToOne(group)) comparison.offer(group[0][0], group[1][0], 'strong');
  }
  for (const group of pairs.split(contents, withoutProxies, byType)) {
    for (const { old, now, isClear } of similarity.bestFits(group, true)) {
      if (isClear && isSameElement(comparison, old, now)) comparison.offer(old, now, 'strong');
    }
  }
}

function isSameElement({ pairs, similarity }: Comparison, old: number, now: number): boolean {
  const name = pairs.old.name(old);
  if (name !== pairs.now.name(now)) return similarity.isConvincing(old, now);
  if (name !== UNSET) return similarity.keepsMost(old, now) || similarity.weight(old, now) >= TELLING / 2;
  const { length } = similarity.old.of(old).marks;
  const keepsAll = length > 0 && similarity.shared(old, now).length === length;
  return keepsAll || similarity.isConvincing(old, now, TELLING / 2);
}

/**
 * Pairs nodes that are equal to several, unless some of those are gone: then it is open which. Equal nodes can
 * stand for each other, so they are paired by their places.
 */
export function pairEquals(comparison: Comparison, contents: Group): void {
  const { pairs, similarity } = comparison;
  const equals = (group: Group, withReferrers: boolean): Group[] =>
    pairs.split(group, byNameOrNone, byType, byList, similarity.byHash(withReferrers));
  if (equals(contents, false).length === 0) return;
  const complete = (withReferrers: boolean): Group => {
    const groups = equals(contents, withReferrers).filter(([olds, news]) => olds.length <= news.length);
    return [groups.flatMap(([olds]) => olds), groups.flatMap(([, news]) => news)];
  };
  for (const withReferrers of [true, false]) {
    for (const gap of gapsOf(pairs, complete(withReferrers), 'both')) {
      for (const group of equals(gap, withReferrers)) {
        if (group[0].length === group[1].length) pairInOrder(comparison, group, 'strong');
      }
    }
  }
  for (const group of equals(complete(true), true)) pairInOrder(comparison, group, 'strong');
}

/** Pairs the namesakes that are the last ones left, in their container or in their list. */
export function pairLastNamesakes(comparison: Comparison, contents: Group): void {
  const { pairs } = comparison;
  for (const namesakes of pairs.split(contents, byName, byType)) {
    for (const group of isOneToOne(namesakes) ? [namesakes] : pairs.split(namesakes, byList)) {
      const [[old], [now]] = group;
      if (isOneToOne(group)) comparison.offer(old, now, 'strong');
    }
  }
}

export function pairInOrder(comparison: Comparison, group: Group, evidence: 'strong' | 'contested'): void {
  const { pairs } = comparison;
  const olds = inOrder(pairs.old, group[0]).filter((it) => !comparison.options.deleted?.has(it));
  const news = inOrder(pairs.now, group[1]);
  for (let i = 0; i < Math.min(olds.length, news.length); i++) comparison.offer(olds[i], news[i], evidence);
}
