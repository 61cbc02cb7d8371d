import { append } from '../lists';
import { UNSET } from '../versions/values';
import type { Comparison } from './comparison';
import { isSure, type Pair } from './pairs';
import { TELLING } from './rarity';

/** How many candidates a question offers. */
const MAX_CANDIDATES = 5;
/** How many are scored to find them, and how many siblings are tried as rivals of a namesake. */
const MAX_SCORED = 200;

/** Says for which nodes of the earlier model it is open what has become of them, and what they may have become. */
export class Doubts {
  /** The later model's nodes without a sure partner: by container, and by each name and mark. */
  private readonly byContainer = new Map<number, number[]>();
  private readonly byName = new Map<number, number[]>();
  private readonly byMark = new Map<number, number[]>();
  /** The nodes that were paired by name or slot although other nodes match their features better, with those nodes. */
  private readonly challenged = new Map<number, number[]>();

  /** @param hints For some nodes, the later one that the history has guessed them to be. */
  constructor(
    private readonly comparison: Comparison,
    private readonly hints: ReadonlyMap<number, number> = new Map(),
  ) {
    const { pairs, similarity } = comparison;
    const { now } = pairs;
    similarity.refresh();
    for (const node of now.tree.open) {
      if (isSure(pairs.evidence(now, node)) || now.isProxy(node)) continue;
      append(this.byContainer, now.tree.container(node), node);
      if (now.name(node) !== UNSET) append(this.byName, now.name(node), node);
      for (const { key } of similarity.now.of(node).marks) append(this.byMark, key, node);
    }
    this.challenge();
  }

  /** Whether a node has a partner beyond doubt. */
  isSure(old: number): boolean {
    const { pairs } = this.comparison;
    return isSure(pairs.evidence(pairs.old, old)) && !this.challenged.has(old);
  }

  /**
   * The later nodes that a node may have become, the likeliest first. There are none if it has a sure partner, or
   * if it is surely deleted.
   * @param further More nodes that the caller cannot rule out.
   */
  candidates(old: number, further: readonly number[] = [], limit = MAX_CANDIDATES): number[] {
    const { comparison } = this;
    const { pairs, similarity } = comparison;
    const partner = pairs.old.partner(old);
    if (this.challenged.has(old)) return [partner!, ...this.challenged.get(old)!];
    if (this.isSure(old) || pairs.old.isProxy(old) || comparison.options.deleted?.has(old)) return [];
    const home = pairs.old.partner(pairs.old.tree.container(old));
    const type = pairs.old.tree.type(old);
    const { marks } = similarity.old.of(old);
    const isAlike = (now: number): boolean =>
      2 * similarity.shared(old, now).length >= marks.length || similarity.weight(old, now) >= TELLING / 2;
    const likeliest = (lists: (readonly number[] | undefined)[]): number[] =>
      lists
        .flatMap((list) => list?.slice(0, MAX_SCORED) ?? [])
        .filter((it) => pairs.now.tree.type(it) === type);
    const found = new Set([
      ...likeliest([
        this.byName.get(pairs.old.name(old)),
        home === undefined ? [] : this.byContainer.get(home),
      ]),
      ...[...new Set(likeliest(marks.map(({ key }) => this.byMark.get(key))))]
        .slice(0, MAX_SCORED)
        .filter(isAlike),
      ...likeliest([further, [this.hints.get(old) ?? []].flat()]).filter(
        (it) => !isSure(pairs.evidence(pairs.now, it)),
      ),
    ]);
    const others = [...found]
      .filter((now) => now !== partner && comparison.allows(old, now))
      .map((now) => ({
        now,
        score: similarity.score(old, now) + Number(pairs.now.tree.container(now) === home) / 4,
      }))
      .sort((a, b) => b.score - a.score)
      .map(({ now }) => now);
    return [...(partner === undefined ? [] : [partner]), ...others].slice(0, limit);
  }

  /**
   * Finds the nodes that have kept only their name or their slot. One with a name is in doubt if a sibling has taken
   * over what it had, as when two names are swapped, or a new element gets the name that another has given up.
   */
  private challenge(): void {
    const { comparison } = this;
    const { pairs, similarity } = comparison;
    const settled = new Set([...(comparison.options.known ?? [])].map(([old]) => old));
    const emptied: Pair[] = [];
    for (const pair of pairs.list) {
      const { old, now, evidence } = pair;
      if (evidence !== 'certain' || settled.has(old) || pairs.old.tree.declaredId(old) !== undefined)
        continue;
      if (pairs.old.isProxy(old) || this.isPlainlyKept(old, now)) continue;
      const { length } = similarity.old.of(old).marks;
      const isApart = comparison.options.areApart?.(old, now) === true;
      if (isApart && similarity.old.hash(old) !== similarity.now.hash(now)) this.challenged.set(old, []);
      else if (2 * similarity.shared(old, now).length < length) emptied.push(pair);
    }
    const suspects = new Map<number, number[]>();
    for (const { now } of emptied) append(suspects, pairs.now.tree.container(now), now);
    for (const { old, now } of emptied) {
      if (pairs.old.fillsSlot(old)) {
        if (similarity.shared(old, now).length === 0) this.challenged.set(old, []);
        continue;
      }
      const { marks } = similarity.old.of(old);
      // To move an only member out is an ordinary edit.
      if (marks.length === 1 && marks[0].kind === 'content') continue;
      const home = pairs.now.tree.container(now);
      const siblings = [this.byContainer, suspects].flatMap((it) => it.get(home)?.slice(0, MAX_SCORED) ?? []);
      const rivals = siblings.filter(
        (it) =>
          pairs.now.tree.type(it) === pairs.old.tree.type(old) &&
          similarity.isConvincing(old, it) &&
          comparison.allows(old, it),
      );
      if (rivals.length > 0) this.challenged.set(old, rivals);
    }
  }

  /** A quick test that settles most pairs: the node has the same values, no links, and nothing in it has left. */
  private isPlainlyKept(old: number, now: number): boolean {
    const { old: before, now: after } = this.comparison.pairs;
    const type = before.tree.type(old);
    let isKept = type === after.tree.type(now) && !this.comparison.options.areApart?.(old, now);
    before.tree.visitTargets(old, (_, other) => (isKept &&= before.isProxy(other)));
    for (const attribute of type.attributes.values()) {
      if (!isKept) return false;
      if (!attribute.technical)
        isKept = before.tree.value(old, attribute) === after.tree.value(now, attribute);
    }
    const stays = (content: number): boolean => {
      const partner = before.partner(content);
      return partner !== undefined && after.tree.container(partner) === now && before.name(content) !== UNSET;
    };
    return isKept && before.tree.contents(old).every(stays);
  }
}
