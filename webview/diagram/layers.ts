/**
 * Puts the slots of a plan into layers that are no longer than a window allows. A free layout has all subtypes of a
 * class in one layer, however many they are.
 */
import type { Frame } from '../../core/view/protocol';
import type { Size } from './geometry';
import { isHierarchical, type Plan, type Spacing, type Tie } from './plan';

export interface Layers {
  /** By the indexes of the slots that have ties. */
  readonly layerOf: ReadonlyMap<number, number>;
  /** Roughly what a layout of them takes. */
  readonly size: Size;
}

/** What a link takes of a layer that it passes, and of the gap in which it turns. */
const [PASSING, TURNING] = [12, 3];
/** By how much the layers are shortened when the links that pass them make one too long, and how often. */
const [SHORTENING, TRIES] = [0.92, 5];

export function layersOf(plan: Plan, flow: Frame['flow'], room: Size, spacing: Spacing): Layers {
  const [along, across] = flow === 'down' ? (['width', 'height'] as const) : (['height', 'width'] as const);
  const ties = plan.ties.filter(({ from, to }) => from !== to);
  const order = fromTheTop(plan, flow);
  const lengthOf = (slot: number): number => plan.slots[slot][along] + spacing.siblings;
  for (let tries = 1, most = room[along] + spacing.siblings; ; tries++, most *= SHORTENING) {
    const layerOf = new Map<number, number>();
    const layers: { length: number; depth: number }[] = [];
    for (const slot of order) {
      // No link stays within a layer, and what is below another in a hierarchy is below it in the picture.
      const own = ties.filter(({ from, to }) => from === slot || to === slot);
      const taken = new Set(own.map(({ from, to }) => layerOf.get(from === slot ? to : from)));
      const above = own.filter((tie) => tie.to === slot && isHierarchical(tie, flow));
      let layer = Math.max(-1, ...above.map(({ from }) => layerOf.get(from) ?? -1)) + 1;
      if (above.length === 0) layer = Math.max(0, Math.min(...[...taken].map((it) => it ?? Infinity), layers.length) - 1);
      while (layer < layers.length && (taken.has(layer) || layers[layer].length + lengthOf(slot) > most)) layer++;
      layers[layer] ??= { length: 0, depth: 0 };
      layers[layer].length += lengthOf(slot);
      layers[layer].depth = Math.max(layers[layer].depth, plan.slots[slot][across]);
      layerOf.set(slot, layer);
    }
    /** How many lines lead from above one layer to another or below it. Links with a trunk are one line. */
    const lines = (above: number, below: number): number => {
      const ends = ({ from, to }: Tie): number[] => [layerOf.get(from)!, layerOf.get(to)!];
      const passing = ties.filter((it) => Math.min(...ends(it)) < above && Math.max(...ends(it)) >= below);
      return new Set(passing.map((tie) => (isHierarchical(tie, flow) ? tie.from : tie))).size;
    };
    const length = Math.max(0, ...layers.map((it, i) => it.length - spacing.siblings + PASSING * lines(i, i + 1)));
    const depth = layers.reduce((sum, it, i) => sum + it.depth + (i > 0 ? spacing.layers + TURNING * lines(i, i) : 0), 0);
    if (length <= room[along] || tries === TRIES)
      return { layerOf, size: flow === 'down' ? { width: length, height: depth } : { width: depth, height: length } };
  }
}

/** The slots that have ties: each after those above it in a hierarchy, and otherwise soon after its neighbours. */
function fromTheTop({ ties }: Plan, flow: Frame['flow']): number[] {
  const neighbours = (slot: number): number[] => ties.flatMap(({ from, to }) => (from === slot ? to : to === slot ? from : []));
  const degrees = new Map(ties.flatMap(({ from, to }) => [from, to]).map((slot) => [slot, neighbours(slot).length]));
  const busiest = (slots: Iterable<number>): number[] => [...slots].sort((a, b) => degrees.get(b)! - degrees.get(a)! || a - b);
  const [order, entered] = [new Set<number>(), new Set<number>()];
  const add = (slot: number): void => {
    if (entered.has(slot)) return;
    entered.add(slot);
    for (const tie of ties) if (tie.to === slot && isHierarchical(tie, flow)) add(tie.from);
    order.add(slot);
  };
  for (const start of busiest(degrees.keys())) {
    if (order.has(start)) continue;
    add(start);
    for (const slot of order) busiest(neighbours(slot)).forEach(add);
  }
  return [...order];
}
