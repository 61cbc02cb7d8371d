// The steps that pair the contents of a container where the evidence is weak.
import { UNSET } from '../versions/values';
import type { Comparison } from './comparison';
import { gapsOf, type Ends } from './gaps';
import {
  byList,
  byName,
  byNameOrNone,
  byType,
  isOneToOne,
  withoutProxies,
  type Evidence,
  type Group,
} from './pairs';
import { pairInOrder } from './siblings';

/** With more pairs of nodes than this in a group, they are not scored against each other. */
const MAX_SCORED = 2500;
/** By how much one score has to exceed another to be the better one. */
const MARGIN = 0.2;
const MIN_SCORE = 0.3;

/**
 * Pairs the nodes of each gap that has as many as before, one for one.
 * @param isElsewhere Whether an unpaired node outside a gap has the name of one in it, which may then have moved.
 */
export function pairInPlace(
  comparison: Comparison,
  contents: Group,
  ends: Ends,
  evidence: Evidence,
  isElsewhere: (gap: Group) => boolean = () => false,
): void {
  const { pairs, similarity } = comparison;
  const fits = (old: number, now: number): boolean =>
    pairs.old.tree.type(old) === pairs.now.tree.type(now) &&
    similarity.isPlausible(old, now) &&
    comparison.allows(old, now);
  // Sorting a list can cost more than this test.
  const mayFit = ([olds, news]: Group): boolean =>
    olds.length * news.length > MAX_SCORED || olds.some((old) => news.some((now) => fits(old, now)));
  if (!pairs.split(contents, withoutProxies, byList).some(mayFit)) return;
  const [open] = pairs.split(contents, withoutProxies);
  for (const gap of gapsOf(pairs, open, ends)) {
    const [olds, news] = gap;
    if (olds.length !== news.length || isShifted(comparison, gap) || isElsewhere(gap)) continue;
    const fitting = olds.map((old, i) => fits(old, news[i]));
    if (evidence === 'in-place' && fitting.includes(false)) continue;
    olds.forEach((old, i) => fitting[i] && pairs.add(old, news[i], evidence));
  }
}

/** Whether two nodes at different places of a gap are more alike than each is to the node in its own place. */
function isShifted({ similarity }: Comparison, [olds, news]: Group): boolean {
  if (olds.length < 2 || olds.length ** 2 > MAX_SCORED) return false;
  const own = olds.map((old, i) => similarity.score(old, news[i]));
  return olds.some((old, i) =>
    news.some((now, j) => i !== j && similarity.score(old, now) > Math.max(own[i], own[j]) + MARGIN),
  );
}

/** Pairs equal nodes of which some are gone: first within their gaps, and then in order. */
export function pairSurvivingEquals(comparison: Comparison, contents: Group): void {
  const { pairs, similarity } = comparison;
  if (similarity.equalsIn(contents).length === 0) return;
  for (const gap of [...gapsOf(pairs, contents, 'both'), ...gapsOf(pairs, contents, 'before'), contents]) {
    for (const group of similarity.equalsIn(gap)) pairInOrder(comparison, group, 'contested');
  }
}

/** Pairs by their places the gaps in which some name stands where it stood, as when one of two namesakes is renamed. */
export function pairNamesakesInPlace(comparison: Comparison, contents: Group): void {
  const { pairs } = comparison;
  const isRenamed = ([olds, news]: Group): boolean =>
    olds.every((old, i) => pairs.old.name(old) !== pairs.now.name(news[i]));
  if (pairs.split(contents, byNameOrNone).length > 0)
    pairInPlace(comparison, contents, 'both', 'weak', isRenamed);
}

/** Pairs namesakes by how alike they are, and then what is only renamed. */
export function pairAlike(comparison: Comparison, contents: Group): void {
  const { pairs } = comparison;
  for (const namesakes of pairs.split(contents, withoutProxies, byName, byType)) {
    pairByScore(comparison, namesakes, () => true, 0);
    pairInOrder(comparison, pairs.unpaired(namesakes), 'contested');
  }
  pairRenamedOnly(comparison, contents);
}

/** Pairs the nodes that differ from one other in nothing but the name. */
export function pairRenamedOnly(comparison: Comparison, contents: Group): void {
  const { pairs, similarity } = comparison;
  for (const group of pairs.split(contents, byType, withoutProxies, similarity.byFeatures)) {
    if (isOneToOne(group)) comparison.offer(group[0][0], group[1][0], 'weak');
  }
}

/** Pairs the nodes that have more in common with each other than with any other, and have kept most of it. */
export function pairMostShared(comparison: Comparison, contents: Group): void {
  const { pairs, similarity } = comparison;
  for (const group of pairs.split(contents, byType, withoutProxies)) {
    for (const { old, now } of similarity.bestFits(group, false)) {
      if (similarity.keepsMost(old, now) || pairs.old.name(old) === UNSET) comparison.offer(old, now, 'weak');
    }
  }
}

/** Pairs the nodes that are alike, and then those that are most alike within each gap. */
export function pairMostAlike(comparison: Comparison, contents: Group): void {
  const { pairs, similarity } = comparison;
  pairAlike(comparison, contents);
  pairMostShared(comparison, contents);
  const isPlausible = (old: number, now: number): boolean =>
    pairs.old.tree.type(old) === pairs.now.tree.type(now) && similarity.isPlausible(old, now);
  const mayFit = ([olds, news]: Group): boolean =>
    olds.length * news.length > MAX_SCORED || olds.some((old) => news.some((now) => isPlausible(old, now)));
  for (const ends of ['before', 'after'] as const) {
    for (const open of pairs.split(contents, withoutProxies).filter(mayFit)) {
      for (const gap of gapsOf(pairs, open, ends)) pairByScore(comparison, gap, isPlausible);
    }
  }
}

/** Pairs the nodes that are each other's best candidates. A tie pairs nothing. */
function pairByScore(
  comparison: Comparison,
  [olds, news]: Group,
  isEligible: (old: number, now: number) => boolean,
  minScore = MIN_SCORE,
): void {
  if (olds.length * news.length > MAX_SCORED) return;
  const offers = olds.flatMap((old) =>
    news.flatMap((now) =>
      isEligible(old, now) ? { old, now, score: comparison.similarity.score(old, now) } : [],
    ),
  );
  const [tiedOlds, tiedNews] = [new Set<number>(), new Set<number>()];
  const isOpen = ({ old, now }: (typeof offers)[number]): boolean =>
    comparison.pairs.old.isUnpaired(old) && comparison.pairs.now.isUnpaired(now);
  offers.sort((a, b) => b.score - a.score);
  for (const [i, offer] of offers.entries()) {
    const { old, now, score } = offer;
    if (score < minScore || !isOpen(offer)) continue;
    let isTied = tiedOlds.has(old) || tiedNews.has(now);
    for (let j = i + 1; !isTied && offers[j]?.score === score; j++) {
      isTied = (offers[j].old === old || offers[j].now === now) && isOpen(offers[j]);
    }
    if (!isTied) comparison.offer(old, now, 'weak');
    else {
      tiedOlds.add(old);
      tiedNews.add(now);
    }
  }
}
