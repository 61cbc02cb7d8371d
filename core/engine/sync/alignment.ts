import type { Metamodel } from '../../model/metamodel';
import type { Model, ModelNode } from '../../model/model';
import { contentKeys, mayBeRenamed, nameLikeness, overlap, resembles } from './likeness';
import { treeOf, type Twig } from './tree';

/** Gives the id that a node keeps through renames and moves, if it has one. */
export type Identifier = (node: ModelNode) => string | undefined;

type Key = (twig: Twig) => string | number | undefined;
type Bucket = readonly [olds: Twig[], news: Twig[]];

/** The most pairs of look-alikes that are weighed against each other. More are paired by position and order. */
const MOST_PAIRS = 2500;
/** A content that more containers have than this says nothing about any of them. */
const MOST_HOLDERS = 32;
const LEAST_OVERLAP = 0.5;

/**
 * Finds the nodes of two states of a model that are the same element. Surer evidence goes first: ids, then
 * names within the same container, then contents, then names elsewhere, and last the position.
 * @param before Like `after`, has its edges in their stored direction.
 * @returns For the id of each node in `after` that is not new, its id in `before`.
 */
export function alignModels(
  before: Model,
  after: Model,
  metamodel: Metamodel,
  identifier: Identifier = () => undefined,
): Map<string, string> {
  const numbers = new Map<string, number>();
  const [olds, news] = [before, after].map((model) => treeOf(model, metamodel, numbers));
  const alignment = new Alignment(identifier);
  alignment.run([[...olds.twigs], [...news.twigs]], olds.top, news.top);
  const ancestors = new Map<string, string>();
  for (const { node, partner } of news.twigs) if (partner) ancestors.set(node.id, partner.node.id);
  return ancestors;
}

class Alignment {
  /** The old nodes that are paired, and whose children have yet to be. */
  private fresh: Twig[] = [];
  /** Those among whose children some were left over. */
  private unfinished: Twig[] = [];

  constructor(private readonly identifier: Identifier) {}

  run(all: Bucket, oldTop: Twig, newTop: Twig): void {
    this.pair(oldTop, newTop);
    this.pairUnique(all, ({ node }) => this.identifier(node));
    let rest = all;
    while (this.fresh.length > 0) {
      this.descend();
      rest = open(rest);
      this.pairMoved(rest);
      if (this.fresh.length === 0) for (const parent of this.unfinished.splice(0)) this.pairRenamed(parent);
    }
  }

  private pair(old: Twig, twig: Twig): void {
    if (old.partner ?? twig.partner) return;
    old.partner = twig;
    twig.partner = old;
    this.fresh.push(old);
  }

  private descend(): void {
    for (const parent of this.fresh) {
      if (parent.children.length === 0) continue;
      let rest: Bucket = [parent.children, parent.partner!.children];
      this.pairEnds(rest);
      const keys: Key[] = [
        ({ list, deep }) => `${list} ${deep}`,
        ({ list, name, node }) => name && `${list} ${node.type} ${name}`,
        ({ name }) => name,
        ({ list, own, name }) => (name === undefined ? `${list} ${own}` : undefined),
      ];
      for (const key of keys) for (const bucket of buckets((rest = open(rest)), key)) this.pairBest(bucket);
      this.pairByContents(open(rest));
      if (open(rest).every(({ length }) => length > 0)) this.unfinished.push(parent);
    }
    this.fresh = [];
  }

  /** Pairs what is unchanged at the start and at the end of the children, which settles most look-alikes. */
  private pairEnds([olds, news]: Bucket): void {
    const isSame = (old?: Twig, twig?: Twig): boolean =>
      old !== undefined && old.deep === twig?.deep && old.list === twig.list;
    let start = 0;
    for (; isSame(olds[start], news[start]); start++) this.pair(olds[start], news[start]);
    for (
      let [i, j] = [olds.length - 1, news.length - 1];
      i >= start && j >= start && isSame(olds[i], news[j]);
    ) {
      this.pair(olds[i--], news[j--]);
    }
  }

  private pairUnique(among: Bucket, key: Key): void {
    for (const [olds, news] of buckets(among, key))
      if (olds.length === 1 && news.length === 1) this.pair(olds[0], news[0]);
  }

  /** Pairs look-alikes: those with the most in common, and of these the ones with the same neighbours. */
  private pairBest([olds, news]: Bucket, isEligible?: (old: Twig, twig: Twig) => boolean): void {
    const size = olds.length * news.length;
    if (size === 1 || size > MOST_PAIRS) {
      const offer = (old: Twig | undefined, twig: Twig): void => {
        if (old && (isEligible?.(old, twig) ?? true)) this.pair(old, twig);
      };
      if (olds.length !== news.length) {
        const placed = new Map(olds.map((old) => [old.index, old]));
        for (const twig of news) offer(placed.get(twig.index), twig);
      }
      const [left, come] = open([olds, news]);
      return come.forEach((twig, i) => offer(left.at(i), twig));
    }
    const keys = new Map([...olds, ...news].map((it) => [it, new Set([...contentKeys(it), ...it.traits])]));
    const offers = olds.flatMap((old, i) =>
      news.flatMap((twig, j) => {
        if (isEligible && !isEligible(old, twig)) return [];
        const likeness = overlap(keys.get(old)!, keys.get(twig)!) + nameLikeness(old, twig) / 4;
        const distance = olds.length === news.length ? Math.abs(i - j) : displacement(old, twig);
        return [{ old, twig, likeness, distance }];
      }),
    );
    offers.sort((a, b) => b.likeness - a.likeness || a.distance - b.distance);
    for (const { old, twig } of offers) this.pair(old, twig);
  }

  /** Pairs containers of one type that have most of their contents in common. */
  private pairByContents([olds, news]: Bucket): void {
    const typed = (twig: Twig): string[] =>
      twig.children.length === 0 ? [] : [...contentKeys(twig)].map((key) => `${twig.node.type} ${key}`);
    const holders = new Map<string, Twig[]>();
    for (const twig of olds.length > 0 ? news : []) for (const key of typed(twig)) append(holders, key, twig);
    const offers = olds.flatMap((old) => {
      const rivals = typed(old).map((key) => holders.get(key) ?? []);
      const contents = contentKeys(old);
      return [...new Set(rivals.filter(({ length }) => length <= MOST_HOLDERS).flat())].map((twig) => ({
        old,
        twig,
        share: overlap(contents, contentKeys(twig)),
      }));
    });
    offers.sort(
      (a, b) =>
        b.share - a.share || Math.abs(a.old.index - a.twig.index) - Math.abs(b.old.index - b.twig.index),
    );
    for (const { old, twig, share } of offers) if (share >= LEAST_OVERLAP) this.pair(old, twig);
  }

  /** Pairs nodes across containers. Of the two containers one must be there before and after. */
  private pairMoved(rest: Bucket): void {
    const keys: Key[] = [
      ({ deep, name, children }) => (name === undefined && children.length === 0 ? undefined : deep),
      ({ name, node }) => name && `${node.type} ${name}`,
    ];
    const hasHome = (old: Twig, twig: Twig): boolean =>
      (old.parent?.partner ?? twig.parent?.partner) !== undefined;
    for (const key of keys) {
      for (const bucket of buckets(open(rest), key)) this.pairBest(bucket, hasHome);
      // The contents of what has moved are paired within it first.
      if (this.fresh.length > 0) return;
    }
    const loose = open(rest).map((twigs) => twigs.filter(({ parent }) => parent?.partner));
    this.pairByContents([loose[0], loose[1]]);
  }

  /** An id that is one of a node's values can be edited like any other. */
  private hasOpaqueId({ node, name, traits }: Twig): boolean {
    const id = this.identifier(node);
    return id !== undefined && id !== name && !traits.some((trait) => trait.endsWith(`=${id}`));
  }

  private pairRenamed(parent: Twig): void {
    const children: Bucket = [parent.children, parent.partner!.children];
    const isEligible = (old: Twig, twig: Twig): boolean =>
      !(this.hasOpaqueId(old) && this.hasOpaqueId(twig)) && mayBeRenamed(old, twig);
    const kind = ({ list, node }: Twig): string => `${list} ${node.type}`;
    // Values such as a birthday tell a renamed element wherever it stands, unless others have the same.
    const traits: Key = (twig) => (twig.traits.length > 0 ? twig.traits.join('\0') : undefined);
    for (const [olds, news] of buckets(children, traits)) {
      if (olds.length === 1 && news.length === 1 && isEligible(olds[0], news[0])) this.pair(olds[0], news[0]);
    }
    const places = new Map([
      ...gaps(children[0], (twig) => twig),
      ...gaps(children[1], (twig) => twig.partner!),
    ]);
    const hasSurvivors = parent.children.some(({ partner }) => partner);
    for (const end of [0, 1]) {
      const key: Key = (twig) => `${kind(twig)} ${places.get(twig)![end]}`;
      for (const bucket of buckets(open(children), key)) {
        // The place alone says little where more has gone than come, or where all is replaced.
        const [{ length: gone }, { length: come }] = bucket;
        const isSure = gone === 1 || (gone <= come && hasSurvivors);
        this.pairBest(bucket, (old, twig) => isEligible(old, twig) && (isSure || resembles(old, twig)));
      }
    }
    // A model's only root is that root, whatever has become of it.
    const roots = parent.parent ? undefined : open(children);
    if (roots?.every(({ length }) => length === 1) && kind(roots[0][0]) === kind(roots[1][0])) {
      if (children.every((twigs) => twigs.filter((it) => kind(it) === kind(roots[0][0])).length === 1)) {
        this.pair(roots[0][0], roots[1][0]);
      }
    }
  }
}

/** For each unpaired child, the old indexes of the nearest paired ones before and after it in its list. */
function gaps(children: readonly Twig[], oldOf: (twig: Twig) => Twig): Map<Twig, number[]> {
  const places = new Map<Twig, number[]>();
  for (const twigs of [children, children.toReversed()]) {
    const last = new Map<string, number>();
    for (const twig of twigs) {
      const { partner, list, parent } = twig;
      if (!partner) append(places, twig, last.get(list) ?? -1);
      else if (partner.parent === parent!.partner && partner.list === list) last.set(list, oldOf(twig).index);
    }
  }
  return places;
}

/** How far a node is from where its paired neighbours say that it should be. */
function displacement(old: Twig, twig: Twig): number {
  const isBeside = (step: number): boolean => {
    const [a, b] = [old.parent?.children[old.index + step], twig.parent?.children[twig.index + step]];
    return a?.partner === b && (a === undefined) === (b === undefined);
  };
  const distance = Math.abs(old.index - twig.index);
  return distance / (distance + 1) - Number(isBeside(-1)) - Number(isBeside(1));
}

function open([olds, news]: Bucket): Bucket {
  return [olds.filter(({ partner }) => !partner), news.filter(({ partner }) => !partner)];
}

/** The groups with the same key that have nodes in both states. */
function buckets([olds, news]: Bucket, key: Key): Bucket[] {
  if (olds.length === 0 || news.length === 0) return [];
  const groups = new Map<string | number, Bucket>();
  for (const twig of olds) {
    const value = key(twig);
    if (value !== undefined) (groups.get(value) ?? groups.set(value, [[], []]).get(value)!)[0].push(twig);
  }
  for (const twig of news) groups.get(key(twig)!)?.[1].push(twig);
  return [...groups.values()].filter(([, twigs]) => twigs.length > 0);
}

function append<Name, Item>(lists: Map<Name, Item[]>, key: Name, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}
