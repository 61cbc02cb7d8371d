// The steps that pair the contents of a container beyond doubt. Each takes what is left unpaired in it.
import { UNSET } from '../versions/values';
import type { Comparison } from './comparison';
import { gapsOf, inOrder } from './gaps';
import { byList, byName, byType, isOneToOne, withoutProxies, type Group, type Key } from './pairs';
import { GENERIC, TELLING } from './rarity';
import { TOP } from './tree';

const bySlot: Key = (elements, node) => (elements.fillsSlot(node) ? byList(elements, node) : undefined);

/** Pairs the nodes that are alone with their name, or in their single-valued containment. */
export function pairByName(comparison: Comparison, contents: Group): void {
  const { pairs } = comparison;
  const offer = (group: Group): void => {
    const [[old], [now]] = group;
    if (isOneToOne(group) && comparison.allowsNamesakes(old, now)) pairs.add(old, now, 'certain');
  };
  for (const namesakes of pairs.split(contents, comparison.options.nameKey ?? byName)) {
    // A node with a new type is still paired by its name, but not a proxy, whose type is part of its address.
    if (isOneToOne(namesakes) && !pairs.old.isProxy(namesakes[0][0])) offer(namesakes);
    else for (const group of pairs.split(namesakes, byType)) offer(group);
  }
  for (const group of pairs.split(contents, bySlot, byType)) offer(group);
}

/** Pairs the roots if each model has just one, however much they differ. */
export function pairOnlyRoot(comparison: Comparison, roots: Group): void {
  const { pairs } = comparison;
  const [group, ...others] = pairs.split(roots, withoutProxies, byType);
  if (!group || comparison.options.isRough || others.length > 0 || !isOneToOne(group)) return;
  const isAlone = [pairs.old, pairs.now].every(
    (elements) => elements.tree.contents(TOP).filter((it) => !elements.isProxy(it)).length === 1,
  );
  if (isAlone) comparison.offer(group[0][0], group[1][0], 'strong');
}

/** Pairs namesakes, unnamed nodes and renamed ones by their values, links and contents. */
export function pairByFeatures(comparison: Comparison, contents: Group): void {
  const { pairs, similarity } = comparison;
  const groupsOfEquals = similarity.equalsIn(contents);
  const isFalseSwap = falseSwapTest(comparison, groupsOfEquals);
  const offer = (old: number, now: number): void => {
    if (!isFalseSwap(old, now)) comparison.offer(old, now, 'strong');
  };
  for (const equals of groupsOfEquals) {
    // Referrers tell equal nodes apart. That a node has none does not.
    const isReferred = ([[old]]: Group): boolean =>
      similarity.old.hash(old, true) !== similarity.old.hash(old);
    const groups = isOneToOne(equals)
      ? [equals]
      : pairs.split(equals, similarity.byHash(true)).filter(isReferred);
    for (const [[old], [now]] of groups.filter(isOneToOne)) offer(old, now);
  }
  for (const group of pairs.split(contents, withoutProxies, byType)) {
    for (const { old, now, isClear } of similarity.bestFits(group, !pairs.isCrowded)) {
      if (isClear && isSameElement(comparison, old, now)) offer(old, now);
    }
  }
}

/**
 * Gives a test of whether a pair would have equal nodes change places without proof. Only a referrer that is paired
 * itself proves it, since a new one can make a node look as another did.
 */
function falseSwapTest(
  { pairs }: Comparison,
  equals: readonly Group[],
): (old: number, now: number) => boolean {
  const places = new Map<number, { readonly inPlace: number; readonly group: ReadonlySet<number> }>();
  for (const [olds, news] of equals) {
    if (olds.length < 2 || olds.length !== news.length) continue;
    const [ordered, group] = [inOrder(pairs.now, news), new Set(news)];
    inOrder(pairs.old, olds).forEach((old, i) => places.set(old, { inPlace: ordered[i], group }));
  }
  return (old, now) => {
    const place = places.get(old);
    if (!place?.group.has(now) || place.inPlace === now) return false;
    const [before, after] = [new Set<string>(), [] as string[]];
    pairs.old.tree.visitReferrers(old, ({ index }, it) => before.add(`${index} ${pairs.old.partner(it)}`));
    pairs.now.tree.visitReferrers(now, ({ index }, it) => after.push(`${index} ${it}`));
    return !after.some((it) => before.has(it));
  };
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
  const complete = similarity.equalsIn(contents).filter(([olds, news]) => olds.length <= news.length);
  if (complete.length === 0) return;
  const all: Group = [complete.flatMap(([olds]) => olds), complete.flatMap(([, news]) => news)];
  for (const group of gapsOf(pairs, all, 'both').flatMap((gap) => similarity.equalsIn(gap))) {
    if (group[0].length === group[1].length) pairInOrder(comparison, group, 'strong');
  }
  for (const group of complete.flatMap((it) => pairs.split(it, similarity.byHash(true)))) {
    if (group[0].length <= group[1].length) pairInOrder(comparison, group, 'strong');
  }
}

/** Pairs a container with one that is alone in its place and has just the same in it, unless others have that too. */
export function pairRenamedContainers(comparison: Comparison, contents: Group): void {
  const { pairs, similarity } = comparison;
  const isSame = (old: number, now: number): boolean =>
    similarity.old.of(old).marks.some(({ kind }) => kind === 'content') &&
    similarity.areAlike(old, now) &&
    similarity.weight(old, now) >= GENERIC;
  if (pairs.isCrowded) return;
  const mayHaveAny = pairs
    .split(contents, byType)
    .some((it) => similarity.bestFits(it, false).some(({ old, now }) => isSame(old, now)));
  for (const gap of mayHaveAny ? gapsOf(pairs, contents, 'both') : []) {
    for (const [[old], [now]] of isOneToOne(gap) ? pairs.split(gap, byType) : []) {
      if (isSame(old, now)) comparison.offer(old, now, 'strong');
    }
  }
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
  const [olds, news] = [inOrder(pairs.old, group[0]), inOrder(pairs.now, group[1])];
  for (let i = 0; i < Math.min(olds.length, news.length); i++) comparison.offer(olds[i], news[i], evidence);
}
