import { append } from '../../lists';
import type { Tree } from './tree';

/** With more pairs of candidates than this, likeness is not weighed, and only places count. */
const MOST_COMPARISONS = 250_000;
const LEAST_LIKENESS = 1 / 3;

export interface MatchOptions {
  /** Pairs that are known, from the second tree's ids to the first's. */
  readonly known?: ReadonlyMap<string, string>;
  /** Which nodes of either tree may still be paired. */
  readonly isOpen?: (tree: Tree, id: string) => boolean;
  /** Whether the second tree was made by editing the first. Otherwise only equal list items are the same. */
  readonly edited: boolean;
}

/**
 * Matches two trees from the top, by declared ids and by names. Ids that count through a list, of elements
 * without a name or with a repeated one, shift when another is inserted, so these are matched by content.
 * @returns The first tree's id for each of the second's that has a match.
 */
export function matchTrees(first: Tree, second: Tree, options: MatchOptions): Map<string, string> {
  return new Matching(first, second, options).run();
}

class Matching {
  private readonly pairs: Map<string, string>;
  private readonly taken: Set<string>;

  constructor(
    private readonly first: Tree,
    private readonly second: Tree,
    private readonly options: MatchOptions,
  ) {
    this.pairs = new Map(options.known);
    this.taken = new Set(this.pairs.values());
  }

  run(): Map<string, string> {
    const { first, second, pairs } = this;
    for (const id of second.nodes.keys()) {
      if (!first.nodes.has(id) || !this.isFree(first, id) || !this.isFree(second, id)) continue;
      if (second.step(id) === undefined || first.step(id) === undefined) this.pair(id, id);
    }
    this.matchContents(undefined, undefined);
    // The loop also meets the pairs that it adds.
    for (const [b, a] of pairs) this.matchContents(a, b);
    return pairs;
  }

  private matchContents(a: string | undefined, b: string | undefined): void {
    const groups = (tree: Tree, parent: string | undefined): Map<string, string[]> => {
      const byStep = new Map<string, string[]>();
      for (const id of tree.contents(parent)) {
        const step = tree.step(id);
        if (step !== undefined && this.isFree(tree, id))
          append(byStep, this.options.edited ? step : (tree.signature(id) ?? step), id);
      }
      return byStep;
    };
    const earlier = groups(this.first, a);
    for (const [step, news] of groups(this.second, b)) {
      const olds = earlier.get(step) ?? [];
      if (olds.length === 1 && news.length === 1 && !/^@.*\.$/.test(step)) this.pair(olds[0], news[0]);
      else if (olds.length > 0) this.matchList(olds, news);
    }
  }

  private matchList(olds: readonly string[], news: readonly string[]): void {
    const { first, second } = this;
    const byPrint = new Map<number, string[]>();
    for (const id of olds.toReversed()) append(byPrint, first.print(id), id);
    for (const id of news) {
      const twin = byPrint.get(second.print(id))?.pop();
      if (twin !== undefined) this.pair(twin, id);
    }
    if (!this.options.edited) return;
    this.matchAlike(this.free(first, olds), this.free(second, news));

    // What is left has been edited beyond recognition if as many stand in the same gap as before.
    const [before, after] = [this.gaps(first, olds), this.gaps(second, news)];
    for (const [anchor, ids] of after) {
      const rivals = before.get(anchor) ?? [];
      if (rivals.length !== ids.length) continue;
      ids.forEach((id, i) => this.isSameType(rivals[i], id) && this.pair(rivals[i], id));
    }
  }

  private matchAlike(olds: readonly string[], news: readonly string[]): void {
    if (olds.length * news.length > MOST_COMPARISONS) return;
    const traits = olds.map((id) => new Set(this.first.traits(id)));
    const offers = news.flatMap((id, j) => {
      const own = [...new Set(this.second.traits(id))];
      return olds.flatMap((old, i) => {
        const shared = own.filter((trait) => traits[i].has(trait)).length;
        const likeness = shared / (own.length + traits[i].size - shared);
        return likeness >= LEAST_LIKENESS && this.isSameType(old, id)
          ? { old, id, likeness, distance: Math.abs(i - j) }
          : [];
      });
    });
    for (const { old, id } of offers.sort((a, b) => b.likeness - a.likeness || a.distance - b.distance)) {
      if (!this.taken.has(old) && !this.pairs.has(id)) this.pair(old, id);
    }
  }

  /** The unmatched items of a list, under the first tree's id of the matched one that they follow. */
  private gaps(tree: Tree, ids: readonly string[]): Map<string | undefined, string[]> {
    const gaps = new Map<string | undefined, string[]>();
    let anchor: string | undefined;
    for (const id of ids) {
      if (this.isFree(tree, id)) append(gaps, anchor, id);
      else anchor = tree === this.first ? id : this.pairs.get(id);
    }
    return gaps;
  }

  private isSameType(a: string, b: string): boolean {
    return this.first.nodes.get(a)!.type === this.second.nodes.get(b)!.type;
  }

  private free(tree: Tree, ids: readonly string[]): string[] {
    return ids.filter((id) => this.isFree(tree, id));
  }

  private isFree(tree: Tree, id: string): boolean {
    const paired = tree === this.first ? this.taken.has(id) : this.pairs.has(id);
    return !paired && (this.options.isOpen?.(tree, id) ?? true);
  }

  private pair(a: string, b: string): void {
    this.pairs.set(b, a);
    this.taken.add(a);
  }
}
