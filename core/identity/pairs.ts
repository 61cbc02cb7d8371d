import { Elements } from './elements';
import type { ElementTree } from './tree';

const MAX_UNCROWDED = 250;

/**
 * Why two nodes count as one element.
 * - `certain`: the same declared id, or the same name in the same container.
 * - `strong`: most contents or values in common with no rival nearly as good, or a name that no other element has.
 * - `in-place`: replaced one for one, each in its place, where the caller lets that count as a rename.
 * - `weak`: no more than the type and the place, a common name, or a similarity.
 * - `contested`: others fit as well.
 */
export type Evidence = 'certain' | 'strong' | 'in-place' | 'weak' | 'contested';

/** Whether a merge or a synchronization may act on a pair, whatever is at stake. */
export function isSure(evidence: Evidence | undefined): boolean {
  return evidence === 'certain' || evidence === 'strong' || evidence === 'in-place';
}

export interface Pair {
  readonly old: number;
  readonly now: number;
  readonly evidence: Evidence;
}

/** Some nodes of the earlier model and some of the later. */
export type Group = readonly [olds: readonly number[], news: readonly number[]];

/** Gives a number that is the same for nodes that may be paired, or nothing for a node that is to be left out. */
export type Key = (elements: Elements, node: number) => number | string | undefined;

/** The pairs that have been found between two models. */
export class Pairs {
  readonly old: Elements;
  readonly now: Elements;
  /** In the order in which they were made. */
  readonly list: Pair[] = [];
  /** Once this is set, new pairs may rest on a guess, and so none is better than weak. */
  isGuessing = false;

  constructor(old: ElementTree, now: ElementTree) {
    [this.old, this.now] = [new Elements(old), new Elements(now)];
  }

  /** Whether so many nodes are unpaired that the steps which seldom find anything are skipped. */
  get isCrowded(): boolean {
    return Math.min(this.old.left, this.now.left) > MAX_UNCROWDED;
  }

  /** Does nothing if either node has a partner. */
  add(old: number, now: number, evidence: Evidence): void {
    if (!this.old.isUnpaired(old) || !this.now.isUnpaired(now)) return;
    const serial = this.list.push({
      old,
      now,
      evidence: this.isGuessing && isSure(evidence) ? 'weak' : evidence,
    });
    this.old.setPartner(old, now, serial);
    this.now.setPartner(now, old, serial);
  }

  /** That of a node's pair, if it has a partner. */
  evidence(elements: Elements, node: number): Evidence | undefined {
    if (elements.partner(node) === undefined) return undefined;
    return elements.serial(node) === 0 ? 'certain' : this.list[elements.serial(node) - 1].evidence;
  }

  unpaired([olds, news]: Group): Group {
    return [this.old.unpaired(olds), this.now.unpaired(news)];
  }

  /**
   * The groups of unpaired nodes that agree in all keys, if they have nodes of both models. A key is asked only
   * of the nodes that the keys before it have left a possible partner.
   */
  split(group: Group, ...keys: Key[]): Group[] {
    const open = this.unpaired(group);
    let groups = open[0].length > 0 && open[1].length > 0 ? [open] : [];
    for (const key of keys) {
      const finer: Group[] = [];
      for (const it of groups) this.splitBy(it, key, finer);
      groups = finer;
    }
    return groups;
  }

  private splitBy(group: Group, key: Key, into: Group[]): void {
    if (isOneToOne(group)) {
      const value = key(this.old, group[0][0]);
      if (value !== undefined && value === key(this.now, group[1][0])) into.push(group);
      return;
    }
    const sides = [this.old, this.now];
    // Only the shorter side opens groups.
    const [short, long] = group[0].length <= group[1].length ? [0, 1] : [1, 0];
    const groups = new Map<ReturnType<Key>, [number[], number[]]>();
    for (const node of group[short]) {
      const value = key(sides[short], node);
      if (value === undefined) continue;
      let known = groups.get(value);
      if (!known) groups.set(value, (known = [[], []]));
      known[short].push(node);
    }
    if (groups.size === 0) return;
    for (const node of group[long]) groups.get(key(sides[long], node))?.[long].push(node);
    for (const it of groups.values()) if (it[long].length > 0) into.push(it);
  }
}

export function isOneToOne([olds, news]: Group): boolean {
  return olds.length === 1 && news.length === 1;
}

export const byType: Key = ({ tree }, node) => tree.type(node).index;
export const byList: Key = ({ tree }, node) => tree.containment(node)?.index ?? -1;
/** Leaves out the nodes without a name. */
export const byName: Key = (elements, node) => elements.name(node) || undefined;
export const byNameOrNone: Key = (elements, node) => elements.name(node);
export const withoutProxies: Key = (elements, node) => (elements.isProxy(node) ? undefined : 0);
