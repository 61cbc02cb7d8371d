import type { PairingOptions } from './comparison';
import { Doubts } from './doubts';
import { pairElements } from './pair';
import type { Evidence } from './pairs';
import type { ElementTree } from './tree';

/** What the versions between two models say of their elements. */
export interface Lineage extends Required<Pick<PairingOptions, 'known' | 'areApart'>> {
  /** For the nodes that were followed through a doubtful step, where that led. */
  readonly hints: ReadonlyMap<number, number>;
}

/**
 * Follows each element from one version to the next. Small steps show what one large step hides: a rename and then
 * a move, or a deletion and then an addition in its place.
 * @param trees The earlier model, those between, and the later one. All their nodes are open.
 */
export function lineageOf(trees: readonly ElementTree[], options: PairingOptions = {}): Lineage {
  /** For each node of the current version that goes back to the first, its node there. */
  let origins = new Map(trees[0].open.map((node) => [node, { origin: node, isSure: true }]));
  const deleted = new Set<number>();
  /** The nodes of the current version that surely go back to none of the first. */
  let added = new Set<number>();
  for (let i = 1; i < trees.length; i++) {
    const comparison = pairElements(trees[i - 1], trees[i], options);
    const { pairs } = comparison;
    const doubts = new Doubts(comparison);
    const next: typeof origins = new Map();
    const claimed = new Set<number>();
    for (const node of trees[i - 1].open) {
      const [past, partner, isSure] = [origins.get(node), pairs.old.partner(node), doubts.isSure(node)];
      if (past && partner !== undefined) next.set(partner, { ...past, isSure: past.isSure && isSure });
      if (added.has(node)) continue;
      const candidates = isSure ? [partner!] : doubts.candidates(node, [], Infinity);
      for (const candidate of candidates) claimed.add(candidate);
      if (past?.isSure && candidates.length === 0) deleted.add(past.origin);
    }
    added = new Set(trees[i].open.filter((node) => !claimed.has(node)));
    origins = next;
  }
  const followed = [...origins].map(([now, { origin, isSure }]) => ({ origin, now, isSure }));
  const evidence: Evidence = 'strong';
  return {
    known: followed.filter(({ isSure }) => isSure).map(({ origin, now }) => [origin, now, evidence] as const),
    hints: new Map(followed.filter(({ isSure }) => !isSure).map(({ origin, now }) => [origin, now])),
    areApart: (old, now) => deleted.has(old) || added.has(now),
  };
}
