import type { Twig } from './tree';

/** Words that are this alike count as one word with a slip mended. */
const ALIKE = 0.7;
const RELATED = 0.3;

/** What a node contains and refers to, by name where there is one. */
export function contentKeys({ children, references }: Twig): Set<string> {
  return new Set([...children.map(({ name, deep }) => name ?? `\0${deep}`), ...references]);
}

/** The share of their members that two sets have in common. */
export function overlap(a: ReadonlySet<string>, b: ReadonlySet<string>): number {
  let shared = 0;
  for (const key of a) if (b.has(key)) shared++;
  return shared === 0 ? 0 : shared / (a.size + b.size - shared);
}

/** How much of two names is their common start and end. */
export function nameLikeness(old: Twig, twig: Twig): number {
  return likeness(old.name ?? '', twig.name ?? '');
}

function isSlip({ name: a = '' }: Twig, { name: b = '' }: Twig): boolean {
  const [olds, news] = [a, b].map((name) => name.split(/[^\p{L}\d]+/u));
  const only = (words: string[], others: string[]): string =>
    words.filter((it) => !others.includes(it)).join();
  return likeness(only(olds, news), only(news, olds)) >= ALIKE;
}

function likeness(a: string, b: string): number {
  const most = Math.min(a.length, b.length);
  let [start, end] = [0, 0];
  while (start < most && a[start] === b[start]) start++;
  while (start + end < most && a.at(-1 - end) === b.at(-1 - end)) end++;
  return most === 0 ? 0 : (start + end) / Math.max(a.length, b.length);
}

/**
 * Whether a new node in the place of an old one can be that node renamed. It is another element if more of what
 * the old one had is gone than is left.
 */
export function mayBeRenamed(old: Twig, twig: Twig): boolean {
  if (old.name === undefined && twig.name === undefined) return true;
  const kept = old.traits.filter((trait) => twig.traits.includes(trait)).length;
  let balance = kept - (old.traits.length - kept);
  const contents = contentKeys(old);
  if (contents.size > 0) balance += overlap(contents, contentKeys(twig)) > 0 ? 1 : -1;
  if (sharesReferrers(old, twig)) balance++;
  return balance >= 0 || isSlip(old, twig);
}

/** Whether two nodes have anything in common besides their place. */
export function resembles(old: Twig, twig: Twig): boolean {
  return (
    old.name === undefined ||
    nameLikeness(old, twig) >= RELATED ||
    old.traits.some((trait) => twig.traits.includes(trait)) ||
    overlap(contentKeys(old), contentKeys(twig)) > 0 ||
    sharesReferrers(old, twig)
  );
}

function sharesReferrers(old: Twig, twig: Twig): boolean {
  return overlap(new Set(old.referrers), new Set(twig.referrers)) > 0;
}
