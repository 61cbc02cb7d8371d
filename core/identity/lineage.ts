import type { PairingOptions } from './comparison';
import { Doubts } from './doubts';
import { pairElements } from './pair-elements';
import { isSure, type Evidence } from './pairs';
import type { ElementTree } from './tree';

/** How many versions between two models are followed at most, and how many elements these may have in all. */
const MAX_VERSIONS = 32;
const MAX_ELEMENTS = 200_000;

/** As many of some versions as can be followed, spread evenly. */
export function sampled<Item>(versions: readonly Item[], elementsEach: number): Item[] {
  const count = Math.min(versions.length, MAX_VERSIONS, Math.max(2, Math.floor(MAX_ELEMENTS / elementsEach)));
  return Array.from({ length: count }, (_, i) => versions[Math.floor(((i + 0.5) * versions.length) / count)]);
}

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
  /** For each node of the current version that goes back to the first: its node there, and the weakest step since. */
  let origins = new Map<number, { origin: number; evidence: Evidence }>(
    trees[0].open.map((node) => [node, { origin: node, evidence: 'strong' }]),
  );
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
      if (added.has(node)) continue;
      const [past, partner] = [origins.get(node), pairs.old.partner(node)];
      const step = doubts.isSure(node) ? pairs.evidence(pairs.old, node)! : 'weak';
      if (past && partner !== undefined) {
        const isWeaker = step === 'weak' || (step === 'in-place' && past.evidence !== 'weak');
        next.set(partner, isWeaker ? { ...past, evidence: step } : past);
      }
      const candidates = step === 'weak' ? doubts.candidates(node, [], Infinity) : [partner!];
      for (const candidate of candidates) claimed.add(candidate);
      if (past && isSure(past.evidence) && candidates.length === 0) deleted.add(past.origin);
    }
    added = new Set(trees[i].open.filter((node) => !claimed.has(node)));
    origins = next;
  }
  const followed = [...origins].map(([now, { origin, evidence }]) => [origin, now, evidence] as const);
  return {
    known: followed.filter(([, , evidence]) => isSure(evidence)),
    hints: new Map(
      followed.filter(([, , evidence]) => !isSure(evidence)).map(([origin, now]) => [origin, now]),
    ),
    areApart: (old, now) => deleted.has(old) || added.has(now),
  };
}
