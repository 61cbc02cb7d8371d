import type { ReadingOptions } from '../formats/diagram/version-reading';
import { compareIds } from '../model/model';
import type { MultiVersionModel } from '../model/multi-version';
import { NO_NODE, type NodeId } from '../model/nodes';
import type { Version } from '../versions/graph';
import { NodeDelta } from './delta';
import { append } from '../lists';
import { Naming } from './naming';
import { Stock } from './stock';

/** The share of their contents that two containers need to have in common to count as one. */
const LEAST_SIMILARITY = 0.5;
/** A content that more containers have than this says nothing about any of them. */
const MOST_RIVALS = 32;
/** With more candidates than this, `successor` is not asked, since that takes a second diff. */
const MOST_TRACED = 1000;
/** Among more nodes than this, a part that turns up inside another element is more likely a coincidence. */
const MOST_SEARCHED = 20_000;

export interface PairingOptions extends Pick<ReadingOptions, 'rank'> {
  /** Says that a node's id is its identity, so that it is never paired. */
  readonly isFixed?: (node: NodeId) => boolean;
  /** For a derived model: the node that has taken a removed one's place, judging by what both come from. */
  readonly successor?: (node: NodeId) => NodeId | undefined;
}

export interface Comparison {
  readonly delta: NodeDelta;
  readonly old: Stock;
  readonly now: Stock;
}

/** Compares two versions by id, and then pairs what has only changed its id. */
export function pairVersions(
  model: MultiVersionModel,
  before: Version | undefined,
  after: Version,
  { rank, isFixed, successor }: PairingOptions = {},
): Comparison {
  const delta = new NodeDelta(model, before, after);
  const [earlier, later] = [before ?? after, after].map((it) => new Naming(model, it, { rank }));
  const [old, now] = Stock.both(earlier, later, delta, isFixed);
  if (old.nodes.length > 0 && now.nodes.length > 0) new Pairing(model, old, now).run(successor);
  return { delta, old, now };
}

/** Nodes for which it gives nothing are left out. */
type Key = (stock: Stock, node: NodeId) => number | undefined;

type Bucket = readonly [removed: NodeId[], added: NodeId[]];

const name: Key = (stock, node) => stock.name(node);
/** Follows from the traits, and costs much less. */
const size: Key = (stock, node) => stock.size(node);
const traits: Key = (stock, node) => stock.traits(node);
const isWhole: Key = (stock, node) => (stock.isPart(node) ? undefined : 0);
/** Where traits say next to nothing, as with an enumeration's literal, a rename has to keep its place. */
const list: Key = (stock, node) => (stock.isTelling(node) ? -1 : stock.list(node));
const index: Key = (stock, node) => (stock.isTelling(node) ? -1 : stock.index(node));

/**
 * Finds the removed and added nodes that are one element with a new id, as happens to an element that is
 * renamed or moved, and to all that it contains. Surer evidence goes first, and a tie pairs nothing.
 */
class Pairing {
  /** The nodes that stand out, and so can move. */
  private readonly loose: Bucket;
  /** What is unpaired in each container that both versions have. */
  private readonly homes: Bucket[];
  /** How many of the homes have been searched for namesakes, and how many for renames. */
  private readonly searched = { namesakes: 0, renames: 0 };
  private readonly type: Key = (_, node) => this.model.nodes.type[node];

  constructor(
    private readonly model: MultiVersionModel,
    private readonly before: Stock,
    private readonly after: Stock,
  ) {
    this.loose = [
      before.nodes.filter((node) => before.standsOut(node)),
      after.nodes.filter((node) => after.standsOut(node)),
    ];
    this.homes = this.split(this.loose, (stock, node) => stock.container(node));
  }

  run(successor: PairingOptions['successor']): void {
    const { before, loose, type } = this;
    if (successor && loose[0].length + loose[1].length <= MOST_TRACED) {
      // The loop also meets the parts that come loose.
      for (const old of loose[0]) if (before.isUnpaired(old)) this.pair(old, successor(old) ?? NO_NODE);
    }
    this.searchHomes(false);
    this.pairSimilar(this.split(loose, isWhole, name, type));
    this.searchHomes(true);
    this.pairUnique(this.split(loose, name, type, size, traits));
    this.searchHomes(true);
    if (before.nodes.length + this.after.nodes.length <= MOST_SEARCHED) this.pairExtracted();
  }

  /** Pairs within each container. That brings up further containers, which are searched too. */
  private searchHomes(forRenames: boolean): void {
    const { homes, searched, type } = this;
    while ((forRenames ? searched.renames : searched.namesakes) < homes.length) {
      if (searched.namesakes === homes.length) {
        this.pairUnique(this.split(homes[searched.renames++], type, size, traits, list, index));
        continue;
      }
      const home = homes[searched.namesakes++];
      for (const namesakes of this.split(home, name)) {
        this.pairUnique(this.split(namesakes, type));
        this.pairUnique(this.split(namesakes));
      }
      this.pairSimilar(this.split(home, isWhole, type));
    }
  }

  private pairUnique(buckets: readonly Bucket[]): void {
    for (const [olds, news] of buckets)
      if (olds.length === 1 && news.length === 1) this.pair(olds[0], news[0]);
  }

  private pairSimilar(buckets: readonly Bucket[]): void {
    const { before, after } = this;
    const { nodes } = this.model;
    const byId = (a: NodeId, b: NodeId): number => (a === b ? 0 : compareIds(nodes.id(a), nodes.id(b)));
    for (const bucket of buckets) {
      const [olds, news] = this.open(bucket);
      if (olds.length === 0) continue;
      const holders = new Map<number, NodeId[]>();
      const sizes = new Map<NodeId, number>();
      for (const old of olds) {
        const names = contentNames(before, old);
        sizes.set(old, names.size);
        for (const key of names) append(holders, key, old);
      }
      const least =
        LEAST_SIMILARITY * olds.reduce((min, old) => Math.min(min, sizes.get(old) || min), Infinity);
      const offers: { old: NodeId; node: NodeId; similarity: number }[] = [];
      for (const node of news) {
        if (after.size(node) < least) continue;
        const names = contentNames(after, node);
        const shared = new Map<NodeId, number>();
        for (const key of names) {
          const rivals = holders.get(key);
          if (!rivals || rivals.length > MOST_RIVALS) continue;
          for (const old of rivals) shared.set(old, (shared.get(old) ?? 0) + 1);
        }
        for (const [old, count] of shared) {
          const similarity = count / (sizes.get(old)! + names.size - count);
          if (similarity >= LEAST_SIMILARITY) offers.push({ old, node, similarity });
        }
      }
      offers.sort((a, b) => b.similarity - a.similarity || byId(a.old, b.old) || byId(a.node, b.node));
      for (const { old, node } of offers) this.pair(old, node);
    }
  }

  /** Pairs a part that has moved into a new container or out of a removed one, as when a supertype is extracted. */
  private pairExtracted(): void {
    const { before, after } = this;
    const isPart = (stock: Stock, node: NodeId): boolean =>
      stock.isUnpaired(node) && stock.isPart(node) && stock.hasName(node);
    const names = new Set(
      [before, after].flatMap((stock, i) =>
        this.loose[i].filter((it) => isPart(stock, it)).map((it) => stock.name(it)),
      ),
    );
    if (names.size === 0) return;
    const [olds, news] = [before, after].map((stock) =>
      stock.nodes.filter((node) => isPart(stock, node) && names.has(stock.name(node))),
    );
    const rare = this.split([olds, news], name).filter(([a, b]) => a.length + b.length <= MOST_RIVALS);
    for (const bucket of rare.flatMap((it) => this.split(it, this.type, traits))) {
      if (before.standsOut(bucket[0][0]) || after.standsOut(bucket[1][0])) this.pairUnique([bucket]);
    }
  }

  private open([olds, news]: Bucket): Bucket {
    return [
      olds.filter((node) => this.before.isUnpaired(node)),
      news.filter((node) => this.after.isUnpaired(node)),
    ];
  }

  /** The groups of unpaired nodes that agree in all keys, if they have nodes of both versions. */
  private split(bucket: Bucket, ...keys: Key[]): Bucket[] {
    return split(this.before, this.after, this.open(bucket), keys);
  }

  /** Pairs two nodes, and their contents by name. Parts that find no partner come loose. */
  private pair(firstOld: NodeId, firstNew: NodeId): void {
    const { before, after } = this;
    const pending: [NodeId, NodeId][] = [];
    const join = (old: NodeId, node: NodeId): void => {
      if (!before.isUnpaired(old) || !after.isUnpaired(node)) return;
      const later = after.name(node);
      before.pair(old, node, later);
      after.pair(node, old, later);
      pending.push([old, node]);
    };
    join(firstOld, firstNew);
    for (const [old, node] of pending) {
      const contents = this.open([before.contents(old), after.contents(node)]);
      for (const namesakes of split(before, after, contents, [name])) {
        if (namesakes[0].length === 1 && namesakes[1].length === 1) join(namesakes[0][0], namesakes[1][0]);
        else {
          for (const [a, b] of split(before, after, namesakes, [traits])) {
            a.sort((x, y) => before.index(x) - before.index(y));
            b.sort((x, y) => after.index(x) - after.index(y));
            for (let i = 0; i < Math.min(a.length, b.length); i++) join(a[i], b[i]);
          }
        }
      }
      const [olds, news] = this.open(contents);
      if (olds.length > 0 && news.length > 0) this.homes.push([olds, news]);
      for (const it of olds) if (before.isPart(it)) this.loose[0].push(it);
      for (const it of news) if (after.isPart(it)) this.loose[1].push(it);
    }
  }
}

function contentNames(stock: Stock, node: NodeId): Set<number> {
  const names = new Set<number>();
  for (const content of stock.contents(node)) names.add(stock.name(content));
  return names;
}

/** Splits by one key after the other, so that a costly key is asked only of nodes that still have a rival. */
function split(before: Stock, after: Stock, all: Bucket, keys: readonly Key[]): Bucket[] {
  let buckets = all[0].length > 0 && all[1].length > 0 ? [all] : [];
  for (const key of keys) {
    const finer: Bucket[] = [];
    for (const bucket of buckets) {
      // Only the shorter side opens groups.
      const [short, long] = bucket[0].length <= bucket[1].length ? [0, 1] : [1, 0];
      const groups = new Map<number | undefined, Bucket>();
      for (const node of bucket[short]) {
        const value = key(short === 0 ? before : after, node);
        if (value === undefined) continue;
        if (!groups.has(value)) groups.set(value, [[], []]);
        groups.get(value)![short].push(node);
      }
      for (const node of bucket[long]) groups.get(key(long === 0 ? before : after, node))?.[long].push(node);
      for (const group of groups.values()) if (group[long].length > 0) finer.push(group);
    }
    buckets = finer;
  }
  return buckets;
}
