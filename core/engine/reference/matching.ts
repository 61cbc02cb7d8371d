import type { Pattern, PatternEdge, PatternNode } from '../../grammar/grammar';
import type { Budget } from '../matching/budget';
import { listOf, type Item, type List, type Node, type PlainTriple, type Watched } from './graph';

export type PatternElement = PatternNode | PatternEdge;

export type Match = Map<PatternElement, Item>;

/** Something to search for, as it is written. */
export interface Wanted {
  readonly elements: readonly PatternElement[];
  readonly allowed: Pattern['allowed'];
  /** Whether an item may stand for an element, given the rest of the match so far. */
  readonly admits: (element: PatternElement, item: Item, match: Match) => boolean;
}

/** Searches by trying everything, along the shortest list at hand. */
export class PlainMatcher {
  /** What the searches have looked at. */
  seen: Watched[] = [];

  constructor(
    private readonly triple: PlainTriple,
    private readonly budget: Budget,
  ) {}

  /** Completes a match in all ways until `visit` returns true, and returns whether it has. The match ends as it was. */
  extend(wanted: Wanted, match: Match, visit: () => boolean): boolean {
    const open = wanted.elements.filter((element) => !match.has(element));
    if (open.length === 0) return visit();
    let best: [PatternElement, List] | undefined;
    for (const element of open) {
      if ('type' in element) continue;
      const [source, target] = [element.source, element.target].map(
        (it) => match.get(it) as Node | undefined,
      );
      for (const lists of [source?.outgoing, target?.incoming]) {
        const list = lists && listOf(lists, element.reference);
        if (list && (!best || list.items.length < best[1].items.length)) best = [element, list];
      }
    }
    const loose = open.find((element) => 'type' in element);
    const [element, list] = best ?? [loose!, this.triple.nodes[loose!.side]];
    this.seen.push(list);
    return list.items.some((item) =>
      this.trying(wanted, match, element, item, () => this.extend(wanted, match, visit)),
    );
  }

  /** Goes on with one more element in the match, and with an edge's ends, unless they do not fit. */
  trying(wanted: Wanted, match: Match, element: PatternElement, item: Item, next: () => boolean): boolean {
    this.budget.spend();
    const pairs: [PatternElement, Item][] = [[element, item]];
    if ('source' in element && 'source' in item)
      pairs.push([element.source, item.source], [element.target, item.target]);
    const added: PatternElement[] = [];
    const isBound = pairs.every(([key, value]) => {
      if (match.has(key)) return match.get(key) === value;
      if (!fits(key, value) || !isApart(wanted, match, key, value)) return false;
      added.push(key);
      return wanted.admits(key, value, match.set(key, value));
    });
    const isDone = isBound && next();
    for (const key of added) match.delete(key);
    return isDone;
  }
}

export function fits(element: PatternElement, item: Item): boolean {
  if ('type' in element) return 'type' in item && item.type.isA(element.type);
  return 'source' in item && item.reference === element.reference;
}

/** Two nodes differ unless `allow` says otherwise. An edge that the rule translates is no other edge of the rule. */
export function isApart(
  { elements, allowed }: Omit<Wanted, 'admits'>,
  match: Match,
  element: PatternElement,
  item: Item,
): boolean {
  for (const [other, taken] of match) {
    if (taken !== item || other === element) continue;
    const mayShare =
      'type' in element
        ? allowed.some((pair) => pair.includes(element) && pair.some((it) => it === other))
        : !elements.includes(other) || !(element.created || other.created);
    if (!mayShare) return false;
  }
  return true;
}
