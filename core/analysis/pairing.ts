import { contentsOf, formatValue } from '../formats/diagram/notation';
import type { ReadingOptions } from '../formats/diagram/version-reading';
import { compareIds } from '../model/model';
import type { MultiVersionModel } from '../model/multi-version';
import type { NodeId } from '../model/nodes';
import type { Version } from '../versions/graph';
import type { Value } from '../versions/values';
import { NodeDelta } from './delta';
import { append } from './lists';
import { Naming } from './naming';

/** The share of their contents that two containers need to have in common to count as one. */
const LEAST_SIMILARITY = 0.5;
/** A content that more containers have than this says nothing about any of them. */
const MOST_RIVALS = 32;

/** One of the two versions that are compared. */
export class End extends Naming {
  /** Each node that only this version holds, and that is the same element as one that only the other holds. */
  readonly partners = new Map<NodeId, NodeId>();
  private readonly contentKeys = new Map<NodeId, Set<string>>();

  constructor(
    model: MultiVersionModel,
    version: Version,
    /** Whether only this version holds a node. */
    readonly owns: (node: NodeId) => boolean,
    rank?: ReadingOptions['rank'],
  ) {
    super(model, version, { rank });
  }

  isUnpaired(node: NodeId | undefined): boolean {
    return node !== undefined && this.owns(node) && !this.partners.has(node);
  }

  /** Whether a node is unpaired and worth a mention of its own: not just a piece of another such node. */
  standsOut(node: NodeId): boolean {
    if (!this.isUnpaired(node) || this.reading.proxy(node) !== undefined) return false;
    return this.notation.role(node) !== 'part' || !this.isUnpaired(this.reading.container(node));
  }

  /** A value with the node's own name, and any path before it, left out: what a rename or move keeps of it. */
  unnamed(node: NodeId, value: Value | undefined): string {
    const [text, name] = [formatValue(value), this.name(node)];
    if (text === name || text.endsWith(`.${name}`)) return '\0';
    return text.startsWith(`${name}(`) ? text.slice(name.length) : text;
  }

  /** All about a node but its name and its place. */
  traits(node: NodeId): string {
    const { reading, notation } = this;
    return JSON.stringify([
      reading.attributes(node).map(([name, value]) => [name, this.unnamed(node, value)]),
      reading.references(node).map(({ name }) => reading.targets(node, name).map((it) => notation.name(it))),
    ]);
  }

  contents(node: NodeId): Set<string> {
    let keys = this.contentKeys.get(node);
    if (!keys) {
      keys = new Set(contentsOf(this.reading, node).map((content) => this.notation.name(content)));
      this.contentKeys.set(node, keys);
    }
    return keys;
  }
}

export interface PairingOptions extends Pick<ReadingOptions, 'rank'> {
  /** Says that a node's id is its identity, so that it is never paired. */
  readonly isFixed?: (node: NodeId) => boolean;
}

/** Compares two versions by id, and then pairs what has only changed its id. */
export function pairVersions(
  model: MultiVersionModel,
  before: Version | undefined,
  after: Version,
  { rank, isFixed }: PairingOptions = {},
): { delta: NodeDelta; old: End; now: End } {
  const delta = new NodeDelta(model, before, after);
  const old = new End(
    model,
    before ?? after,
    (node) => delta.of(node) === 'removed' && !isFixed?.(node),
    rank,
  );
  const now = new End(model, after, (node) => delta.of(node) === 'added' && !isFixed?.(node), rank);
  new Pairing(old, now, delta).run();
  return { delta, old, now };
}

type Key = (end: End, node: NodeId) => string | undefined;

/**
 * Finds the removed and added nodes that are one element with a new id, as happens to an element that is
 * renamed or moved, and to all that it contains. Surer evidence goes first, and a tie pairs nothing.
 */
class Pairing {
  private removed: NodeId[];
  private added: NodeId[];

  constructor(
    private readonly before: End,
    private readonly after: End,
    delta: NodeDelta,
  ) {
    this.removed = delta.removed.filter((node) => before.standsOut(node));
    this.added = delta.added.filter((node) => after.standsOut(node));
  }

  run(): void {
    const { before } = this;
    const type: Key = (end, node) => end.reading.type(node);
    const name: Key = (end, node) => end.name(node);
    const traits: Key = (end, node) => end.traits(node);
    const home: Key = (end, node) => {
      const container = end.reading.container(node) ?? (0 as NodeId);
      return String((end === before && before.partners.get(container)) || container);
    };
    for (let count = -1; count < before.partners.size;) {
      count = before.partners.size;
      this.pairUnique(home, name, type);
      this.pairUnique(home, name);
      this.pairSimilar(home, type);
      this.pairSimilar(name, type);
      this.pairUnique(home, type, traits, (end, node) => this.evidence(end, node));
      this.pairUnique(name, type, traits);
    }
  }

  /** Where traits say next to nothing, as with an enumeration's literal, a rename has to keep its place. */
  private evidence(end: End, node: NodeId): string {
    const { reading } = end;
    const [container, list] = [reading.container(node), end.list(node)];
    if (reading.attributes(node).length > 1 || container === undefined) return '';
    return `${list} ${reading.targets(container, list!).indexOf(node)}`;
  }

  private pairUnique(...keys: Key[]): void {
    for (const [olds, news] of this.buckets(keys)) {
      if (olds.length === 1 && news.length === 1) this.pair(olds[0], news[0]);
    }
  }

  private pairSimilar(...keys: Key[]): void {
    const { before, after } = this;
    const isContainer: Key = (end, node) => (end.notation.role(node) === 'part' ? undefined : '');
    for (const [olds, news] of this.buckets([isContainer, ...keys])) {
      const holders = new Map<string, NodeId[]>();
      for (const node of news) for (const key of after.contents(node)) append(holders, key, node);
      const offers = olds.flatMap((old) => {
        const shared = new Map<NodeId, number>();
        for (const key of before.contents(old)) {
          const rivals = holders.get(key) ?? [];
          if (rivals.length <= MOST_RIVALS)
            for (const it of rivals) shared.set(it, (shared.get(it) ?? 0) + 1);
        }
        return [...shared].map(([node, count]) => {
          const similarity = count / (before.contents(old).size + after.contents(node).size - count);
          return { old, node, similarity };
        });
      });
      const { nodes } = before.reading.model;
      const byId = (a: NodeId, b: NodeId): number => compareIds(nodes.id(a), nodes.id(b));
      offers
        .filter(({ similarity }) => similarity >= LEAST_SIMILARITY)
        .sort((a, b) => b.similarity - a.similarity || byId(a.old, b.old) || byId(a.node, b.node))
        .forEach(({ old, node }) => this.pair(old, node));
    }
  }

  private buckets(keys: Key[]): Bucket[] {
    this.removed = this.removed.filter((node) => this.before.isUnpaired(node));
    this.added = this.added.filter((node) => this.after.isUnpaired(node));
    return this.split([this.removed, this.added], keys);
  }

  /** Splits by one key after the other, so that a costly key is asked only of nodes that still have a rival. */
  private split(all: Bucket, keys: Key[]): Bucket[] {
    const filled = ([olds, news]: Bucket): boolean => olds.length > 0 && news.length > 0;
    const splitBy = ([olds, news]: Bucket, key: Key): Bucket[] => {
      const [left, right] = [grouped(this.before, olds, key), grouped(this.after, news, key)];
      return [...left].map(([value, nodes]): Bucket => [nodes, right.get(value) ?? []]).filter(filled);
    };
    return keys.reduce((buckets, key) => buckets.flatMap((it) => splitBy(it, key)), [all].filter(filled));
  }

  /** Pairs two nodes, and their contents by name. Parts that find no partner become candidates themselves. */
  private pair(firstOld: NodeId, firstNew: NodeId): void {
    const { before, after } = this;
    const pending: [NodeId, NodeId][] = [];
    const join = (old: NodeId, node: NodeId): void => {
      if (!before.isUnpaired(old) || !after.isUnpaired(node)) return;
      before.partners.set(old, node);
      after.partners.set(node, old);
      pending.push([old, node]);
    };
    const unpaired = (end: End, nodes: NodeId[]): NodeId[] => nodes.filter((node) => end.isUnpaired(node));
    const name: Key = (end, node) => end.name(node);
    join(firstOld, firstNew);
    for (const [old, node] of pending) {
      const olds = unpaired(before, contentsOf(before.reading, old));
      const news = unpaired(after, contentsOf(after.reading, node));
      for (const namesakes of this.split([olds, news], [name])) {
        const sole = namesakes[0].length === 1 && namesakes[1].length === 1;
        for (const [a, b] of sole ? [namesakes] : this.split(namesakes, [(end, it) => end.traits(it)])) {
          for (let i = 0; i < Math.min(a.length, b.length); i++) join(a[i], b[i]);
        }
      }
      for (const it of unpaired(before, olds)) if (before.notation.role(it) === 'part') this.removed.push(it);
      for (const it of unpaired(after, news)) if (after.notation.role(it) === 'part') this.added.push(it);
    }
  }
}

type Bucket = readonly [removed: NodeId[], added: NodeId[]];

function grouped(end: End, nodes: NodeId[], key: Key): Map<string, NodeId[]> {
  const groups = new Map<string, NodeId[]>();
  for (const node of nodes) {
    const value = key(end, node);
    if (value !== undefined) append(groups, value, node);
  }
  return groups;
}
