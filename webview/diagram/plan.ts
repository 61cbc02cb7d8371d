import type { Link, LinkKind, Shape } from '../../core/view/protocol';
import type { Size } from './geometry';

/** The place of a shape, and of its partner on the other side, which gets the same. */
export interface Slot extends Size {
  readonly keys: readonly string[];
}

/** Links that join the same slots, at most one of each side, and take the same route. */
export interface Tie {
  readonly keys: string[];
  /** Indexes of slots. Generalizations are turned round, so `from` is always the one to lay out first. */
  readonly from: number;
  readonly to: number;
  readonly kind: LinkKind | 'generalization';
}

/** The sides of a scene laid over each other, so that one layout serves both. */
export interface Plan {
  readonly slots: readonly Slot[];
  readonly ties: readonly Tie[];
}

export function isGeneralization({ kind }: Link): boolean {
  return kind === 'inheritance' || kind === 'realization';
}

export function planOf(
  shapes: readonly Shape[],
  links: readonly Link[],
  sizes: ReadonlyMap<string, Size>,
): Plan {
  const slots: Slot[] = [];
  const slotOf = new Map<string, number>();
  for (const { key, partner } of shapes) {
    if (slotOf.has(key)) continue;
    const keys = partner !== undefined && sizes.has(partner) ? [key, partner] : [key];
    const largest = (measure: keyof Size): number => Math.max(...keys.map((it) => sizes.get(it)![measure]));
    for (const it of keys) slotOf.set(it, slots.length);
    slots.push({ keys, width: largest('width'), height: largest('height') });
  }
  const ties = new Map<string, Tie>();
  const uses = new Map<string, number>();
  for (const link of links) {
    const ends = [slotOf.get(link.from)!, slotOf.get(link.to)!];
    const [from, to] = isGeneralization(link) ? ends.reverse() : ends;
    const kind = isGeneralization(link)
      ? 'generalization'
      : link.kind === 'reference'
        ? 'association'
        : link.kind;
    const way = `${from} ${to} ${kind}`;
    const use = (uses.get(link.side + way) ?? 0) + 1;
    uses.set(link.side + way, use);
    const tie = ties.get(`${way} ${use}`) ?? {
      keys: [],
      from,
      to,
      kind,
    };
    tie.keys.push(link.key);
    ties.set(`${way} ${use}`, tie);
  }
  return { slots, ties: [...ties.values()].sort((a, b) => a.from - b.from || a.to - b.to) };
}

/** Where the sides put an object into different containers, only the innermost one decides its place. */
export function asTree(ties: readonly Tie[]): Tie[] {
  const compositions = ties.filter(({ kind }) => kind === 'composition');
  const contained = new Set(compositions.map(({ to }) => to));
  const chosen = new Map<number, Tie>();
  for (const tie of compositions) {
    const rival = chosen.get(tie.to);
    if (!rival || (contained.has(tie.from) && !contained.has(rival.from))) chosen.set(tie.to, tie);
  }
  return ties.filter((tie) => tie.kind !== 'composition' || chosen.get(tie.to) === tie);
}

/** The associations to turn round so that all lead away from the busiest slot, which makes for few layers. */
export function outward(ties: readonly Tie[]): Set<Tie> {
  const neighbours = (slot: number): Set<number> =>
    new Set(ties.flatMap(({ from, to }) => (from === slot ? to : to === slot ? from : [])));
  const slots = [...new Set(ties.flatMap(({ from, to }) => [from, to]))];
  const reached = new Set<number>();
  for (const start of slots.sort((a, b) => neighbours(b).size - neighbours(a).size)) {
    for (const slot of reached.add(start)) for (const next of neighbours(slot)) reached.add(next);
  }
  const order = [...reached];
  const isFree = ({ kind }: Tie): boolean => kind === 'association' || kind === 'composition';
  return new Set(ties.filter((tie) => isFree(tie) && order.indexOf(tie.from) > order.indexOf(tie.to)));
}
