import { UNSET } from '../versions/values';
import { Features, type Feature } from './features';
import { HashSum } from './hash';
import { byList, byNameOrNone, byType, type Group, type Key, type Pairs } from './pairs';
import { Rarity, TELLING } from './rarity';

/** A feature that more nodes of a group have than this does not lead from one node to another. */
const MAX_HOLDERS = 32;
/** A rival is nearly as good if it has more than this share of what the best candidate has in common. */
const RIVAL_SHARE = 2 / 3;
/** Names that are this similar count as one name with a typing error corrected. */
const MIN_TYPO_SIMILARITY = 0.7;

/** Two nodes that have more in common with each other than with any other of their group. */
export interface BestFit {
  readonly old: number;
  readonly now: number;
  /** Whether no rival is nearly as good. */
  readonly isClear: boolean;
}

/** Compares nodes of the earlier model with nodes of the later one. */
export class Similarity {
  readonly old: Features;
  readonly now: Features;
  readonly rarity: Rarity;

  constructor(private readonly pairs: Pairs) {
    const numbers = new Map<number, number>();
    [this.old, this.now] = [new Features(pairs.old, pairs, numbers), new Features(pairs.now, pairs, numbers)];
    this.rarity = new Rarity(pairs, this.old);
  }

  /**
   * Lets descriptions see the pairs made so far. Returns whether that changes any.
   * @param mayForget Whether that is worth describing all nodes again.
   */
  refresh(mayForget = true): boolean {
    const isStale = this.old.isStale || this.now.isStale;
    if (isStale && !mayForget) return false;
    this.old.refresh(isStale);
    this.now.refresh(isStale);
    return isStale;
  }

  /** Groups the nodes that are equal with all their contents. */
  byHash(withReferrers: boolean): Key {
    return (elements, node) => (elements === this.pairs.old ? this.old : this.now).hash(node, withReferrers);
  }

  /** Splits the unpaired nodes of a group into those that are equal, and in the same list. */
  equalsIn(group: Group): Group[] {
    return this.pairs.split(group, byNameOrNone, byType, byList, this.byHash(false));
  }

  /** Groups the nodes that have the same features. It leaves out those with no more than one flag. */
  readonly byFeatures: Key = (elements, node) => {
    const { marks, flags } = (elements === this.pairs.old ? this.old : this.now).of(node);
    if (marks.length === 0 && flags.length < 2) return undefined;
    const sum = new HashSum();
    for (const { key } of marks) sum.add(key);
    for (const key of flags) sum.add(key);
    return sum.value;
  };

  /** The marks of the earlier node that the later one has too. */
  shared(old: number, now: number): Feature[] {
    return common(this.old.of(old).marks, this.now.of(now).marks);
  }

  /** Whether the later node has most of the earlier one's marks, if that has any, and not far more of its own. */
  keepsMost(old: number, now: number): boolean {
    // The code of a namesake may well have been edited.
    const isNamesake = this.pairs.old.name(old) === this.pairs.now.name(now);
    const count = (marks: readonly Feature[]): number =>
      isNamesake
        ? marks.filter((it) => it.kind !== 'value' || !it.attribute.fingerprint).length
        : marks.length;
    const [before, after] = [count(this.old.of(old).marks), count(this.now.of(now).marks)];
    const kept = this.shared(old, now).length;
    return before === 0 || (2 * kept > before && 4 * kept >= after);
  }

  /** The weight of all that two nodes have in common, their referrers included. */
  weight(old: number, now: number): number {
    const own = this.rarity.weight(this.shared(old, now));
    return own >= TELLING
      ? own
      : own + this.rarity.weight(common(this.old.referrers(old), this.now.referrers(now)));
  }

  /** Whether two nodes have so much in common that they are one element, unless a rival has as much. */
  isConvincing(old: number, now: number, minWeight = TELLING): boolean {
    const { marks } = this.old.of(old);
    if (this.keepsMost(old, now)) return this.weight(old, now) >= minWeight;
    // A text that tells the element from its siblings outweighs one other value.
    const shared = this.shared(old, now);
    const { tree } = this.pairs.old;
    const needed = tree.contents(tree.container(old)).length > 2 ? minWeight : TELLING;
    const isTelling = (it: Feature): boolean =>
      it.kind === 'value' &&
      typeof tree.values.get(it.value) === 'string' &&
      this.rarity.weight([it]) >= needed;
    return 2 * shared.length >= marks.length && shared.some(isTelling);
  }

  /** Whether a node in the place of another can be that one, edited: it has kept as much as it has lost. */
  isPlausible(old: number, now: number): boolean {
    const { pairs } = this;
    if (pairs.old.name(old) === pairs.now.name(now)) return true;
    const [before, after] = [this.old.of(old), this.now.of(now)];
    const marks = this.shared(old, now).length;
    const kept = marks + before.flags.filter((key) => after.flags.includes(key)).length;
    const isKept = 2 * kept >= before.marks.length + before.flags.length;
    if (isKept && (marks > 0 || before.marks.length === 0)) return true;
    if (isTypoCorrected(pairs.old.nameText(old), pairs.now.nameText(now))) return true;
    return 2 * marks + 2 >= before.marks.length && this.sharesReferrer(old, now);
  }

  /** How alike two nodes are, from 0 to 2: half by their features, and half by their names. */
  score(old: number, now: number): number {
    const { pairs } = this;
    const [before, after] = [this.keys(this.old, old), this.keys(this.now, now)];
    const size = before.size + after.size;
    let shared = 0;
    for (const key of before) if (after.has(key)) shared++;
    const names =
      pairs.old.name(old) === UNSET ? 0 : affixShare(pairs.old.nameText(old), pairs.now.nameText(now));
    return (size === 0 ? 0 : (2 * shared) / size) + names;
  }

  /** Whether two nodes have the same features, and any at all. */
  areAlike(old: number, now: number): boolean {
    const [before, after] = [this.old.of(old), this.now.of(now)];
    const { length } = before.marks;
    return (
      length + before.flags.length > 0 &&
      length === after.marks.length &&
      before.flags.length === after.flags.length &&
      before.flags.every((key) => after.flags.includes(key)) &&
      this.shared(old, now).length === length
    );
  }

  /** The nodes of a group that are each other's best candidates, by the number of marks in common. */
  bestFits([olds, news]: Group, withReferrers: boolean): BestFit[] {
    const visitKeys = (features: Features, node: number, visit: (key: number) => void): void => {
      for (const { key } of features.of(node).marks) visit(key);
      if (withReferrers) for (const { key } of features.referrers(node)) visit(key);
    };
    /** For each key, the indexes of the earlier nodes that have it, and the last later node that had it. */
    const holders = new Map<number, { indexes: number[]; last: number }>();
    olds.forEach((old, i) =>
      visitKeys(this.old, old, (key) => {
        const known = holders.get(key);
        if (!known) holders.set(key, { indexes: [i], last: -1 });
        else if (known.indexes.at(-1) !== i) known.indexes.push(i);
      }),
    );
    if (holders.size === 0) return [];
    const [before, after] = [new BestScores(olds.length), new BestScores(news.length)];
    const scores = new Array<number>(olds.length).fill(0);
    const scored: number[] = [];
    news.forEach((now, j) => {
      visitKeys(this.now, now, (key) => {
        const known = holders.get(key);
        if (!known || known.last === j || known.indexes.length > MAX_HOLDERS) return;
        known.last = j;
        for (const i of known.indexes) if (scores[i]++ === 0) scored.push(i);
      });
      for (const i of scored) {
        before.enter(i, j, scores[i]);
        after.enter(j, i, scores[i]);
        scores[i] = 0;
      }
      scored.length = 0;
    });
    const fits: BestFit[] = [];
    olds.forEach((old, i) => {
      const [best, j] = [before.best[i], before.other[i]];
      const rival = Math.max(before.second[i], after.second[j]);
      if (after.other[j] === i && rival < best)
        fits.push({ old, now: news[j], isClear: rival <= RIVAL_SHARE * best });
    });
    return fits;
  }

  private sharesReferrer(old: number, now: number): boolean {
    return common(this.old.referrers(old), this.now.referrers(now)).length > 0;
  }

  private keys(features: Features, node: number): Set<number> {
    const { marks, flags } = features.of(node);
    return new Set(flags.concat(marks.map(({ key }) => key)));
  }
}

/** For each of some nodes, by its index: its best and its second best score, and with whom it has the best. */
class BestScores {
  readonly best: number[];
  readonly second: number[];
  readonly other: number[];

  constructor(count: number) {
    [this.best, this.second, this.other] = [0, 1, 2].map(() => new Array<number>(count).fill(0));
  }

  enter(index: number, other: number, score: number): void {
    this.second[index] = Math.max(this.second[index], Math.min(score, this.best[index]));
    if (score <= this.best[index]) return;
    this.best[index] = score;
    this.other[index] = other;
  }
}

/** The features of the first list that the second has too, each as often as both have it. */
function common(first: readonly Feature[], second: readonly Feature[]): Feature[] {
  if (first.length === 0 || second.length === 0) return [];
  if (first.length === 1) return second.some(({ key }) => key === first[0].key) ? [first[0]] : [];
  const counts = new Map<number, number>();
  for (const { key } of second) counts.set(key, (counts.get(key) ?? 0) + 1);
  return first.filter(({ key }) => {
    const count = counts.get(key) ?? 0;
    if (count > 0) counts.set(key, count - 1);
    return count > 0;
  });
}

/** How much of the longer of two texts is their common start and end. */
function affixShare(a: string, b: string): number {
  const most = Math.min(a.length, b.length);
  let [start, end] = [0, 0];
  while (start < most && a[start] === b[start]) start++;
  while (start + end < most && a.at(-1 - end) === b.at(-1 - end)) end++;
  return most === 0 ? 0 : (start + end) / Math.max(a.length, b.length);
}

/** Compares only the words that differ, so that `Oak, Ann` and `Oak, Sam` are not alike. */
function isTypoCorrected(a: string, b: string): boolean {
  const [olds, news] = [a, b].map((name) => name.split(/[^\p{L}\d]+/u));
  const only = (words: string[], others: string[]): string =>
    words.filter((it) => !others.includes(it)).join();
  return affixShare(only(olds, news), only(news, olds)) >= MIN_TYPO_SIMILARITY;
}
