import type { Frame, Link, Shape } from '../../core/view/protocol';
import type { Size } from './geometry';

/** The place of a shape, and of its partner on the other side, which gets the same. */
export interface Slot extends Size {
  readonly keys: readonly string[];
}

/** Links that join the same slots, at most one of each side, and take the same route. */
export interface Tie {
  readonly keys: string[];
  /** Those of the links that lead from `to` to `from`. */
  readonly reversed?: string[];
  /** Indexes of slots. Generalizations are turned round, so `from` is always the one to lay out first. */
  readonly from: number;
  readonly to: number;
  readonly kind: Link['kind'] | 'generalization';
  /** The room that its labels need, if it has any. */
  label?: Size;
}

/** The sides of a scene laid over each other, so that one layout serves both. */
export interface Plan {
  readonly slots: readonly Slot[];
  readonly ties: readonly Tie[];
}

export function isGeneralization({ kind }: Link): boolean {
  return kind === 'inheritance' || kind === 'realization';
}

/** The gaps within a layer, and between two. */
export interface Spacing {
  readonly siblings: number;
  readonly layers: number;
}

const ENDS = { pitch: 10, mostWidth: 200 };

export const FOLDER_SPACING: Spacing = { siblings: 28, layers: 44 };

export function spacingFor(flow: Frame['flow'], labelled: boolean): Spacing {
  if (flow === 'down') return labelled ? { siblings: 20, layers: 42 } : { siblings: 14, layers: 32 };
  return labelled ? { siblings: 10, layers: 96 } : { siblings: 8, layers: 36 };
}

/**
 * Whether a tie leads down a hierarchy: to a subtype, a nested class, or in an object diagram to a content. Those of
 * one slot share a port, and so one trunk with one head.
 */
export function isHierarchical({ kind, from, to }: Tie, flow: Frame['flow']): boolean {
  return (
    from !== to &&
    (flow === 'down' ? kind === 'generalization' || kind === 'nesting' : kind === 'composition')
  );
}

export function planOf(
  shapes: readonly Shape[],
  links: readonly Link[],
  sizes: ReadonlyMap<string, Size>,
  flow: Frame['flow'],
  labelsOf: (link: Link) => readonly Size[],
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
    const [from, to] = isGeneralization(link) ? ends.toReversed() : ends;
    const isKept = link.kind === 'nesting' || (link.kind === 'composition' && flow === 'right');
    const kind = isGeneralization(link) ? 'generalization' : isKept ? link.kind : 'association';
    // A containment on one side can be a foreign key in the other direction on the other, and takes the same route.
    const way =
      kind === 'association' ? `${Math.min(from, to)} ${Math.max(from, to)}` : `${from} ${to} ${kind}`;
    const use = (uses.get(link.side + way) ?? 0) + 1;
    uses.set(link.side + way, use);
    const tie: Tie = ties.get(`${way} ${use}`) ?? {
      keys: [],
      reversed: [],
      from,
      to,
      kind,
    };
    tie.keys.push(link.key);
    if (ends[0] !== tie.from) tie.reversed!.push(link.key);
    const labels = labelsOf(link);
    if (labels.length > 0) {
      const width = Math.max(tie.label?.width ?? 0, ...labels.map((it) => it.width));
      tie.label = { width, height: labels[0].height };
    }
    ties.set(`${way} ${use}`, tie);
  }
  if (flow === 'down') {
    // A box with many links is wide enough for their heads.
    const ends = [...ties.values()].flatMap((tie) =>
      isHierarchical(tie, flow) ? tie.to : [tie.from, tie.to],
    );
    slots.forEach((slot, index) => {
      const width = Math.min(ENDS.mostWidth, ENDS.pitch * ends.filter((it) => it === index).length);
      slots[index] = { ...slot, width: Math.max(slot.width, width) };
    });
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
