/**
 * Puts the slots of a plan into layers that suit a window. A free layout has all subtypes of a class in one layer,
 * however many they are, and a layer for each step of a chain of associations, however long it is.
 *
 * A greedy pass fills the layers, and then slots are moved and swapped for as long as that lowers a price.
 */
import type { Frame } from '../../core/view/protocol';
import type { Size } from './geometry';
import { isHierarchical, type Plan, type Spacing } from './plan';

export interface Layers {
  /** By the indexes of slots. */
  readonly layerOf: ReadonlyMap<number, number>;
  /** Roughly by how much a layout of them exceeds the room. It fits with 1 or less. */
  readonly excess: number;
}

/** What a line takes of a layer that it passes, and of a gap in which it turns. */
const [PASSING, TURNING] = [12, 2.5];
/** Prices: for the size beyond the room, as a share of it, for each layer that a link spans, and if it points back. */
const PRICE = { excess: 400, span: 1, backwards: 0.6 };
const ROUNDS = 4;
/** With more slots than this, swaps take too long. */
const MAX_SWAPPED = 50;

interface Edge {
  readonly from: number;
  readonly to: number;
  readonly isHierarchical: boolean;
}

/** @param slots The indexes of those to put into layers, among them all that have ties. */
export function layersOf(
  plan: Plan,
  slots: readonly number[],
  flow: Frame['flow'],
  room: Size,
  spacing: Spacing,
): Layers {
  const layering = new Layering(plan, flow, room, spacing);
  const order = layering.fromTheTop(slots);
  for (const slot of order) layering.add(slot);
  for (let round = 0; round < ROUNDS && layering.improve(order); round++);
  return layering.result(order);
}

class Layering {
  /** For each slot its layer, or -1, and its size along and across the layers. */
  private readonly layers: number[];
  private readonly lengths: number[];
  private readonly depths: number[];
  private readonly edges: Edge[];
  private readonly edgesAt: Edge[][];
  private readonly room: { readonly length: number; readonly depth: number };

  constructor(
    { slots, ties }: Plan,
    flow: Frame['flow'],
    room: Size,
    private readonly spacing: Spacing,
  ) {
    const [along, across] = flow === 'down' ? (['width', 'height'] as const) : (['height', 'width'] as const);
    this.layers = slots.map(() => -1);
    this.lengths = slots.map((slot) => slot[along] + spacing.siblings);
    this.depths = slots.map((slot) => slot[across]);
    this.room = { length: room[along] + spacing.siblings, depth: room[across] };
    for (const { from, to } of ties) if (from === to) this.lengths[from] += PASSING;
    this.edges = ties
      .filter(({ from, to }) => from !== to)
      .map((tie) => ({ from: tie.from, to: tie.to, isHierarchical: isHierarchical(tie, flow) }));
    this.edgesAt = slots.map((_, slot) => this.edges.filter(({ from, to }) => from === slot || to === slot));
  }

  /** Each slot after those above it in a hierarchy, and otherwise soon after its neighbours, the busiest first. */
  fromTheTop(slots: readonly number[]): number[] {
    const { edgesAt } = this;
    const busiest = (some: readonly number[]): number[] =>
      some.toSorted((a, b) => edgesAt[b].length - edgesAt[a].length || a - b);
    const [order, entered] = [new Set<number>(), new Set<number>()];
    const enter = (slot: number): void => {
      if (entered.has(slot)) return;
      entered.add(slot);
      for (const edge of edgesAt[slot]) if (edge.to === slot && edge.isHierarchical) enter(edge.from);
      order.add(slot);
    };
    for (const start of busiest(slots)) {
      if (order.has(start)) continue;
      enter(start);
      for (const slot of order) busiest(edgesAt[slot].flatMap(({ from, to }) => [from, to])).forEach(enter);
    }
    return [...order];
  }

  /** Puts a slot into the first layer that may have it and has room. */
  add(slot: number): void {
    const { layers, lengths } = this;
    const above = this.edgesAt[slot].filter((edge) => edge.to === slot && edge.isHierarchical);
    const isFree = (layer: number): boolean => {
      const used = layers.reduce((sum, it, other) => sum + (it === layer ? lengths[other] : 0), 0);
      const hasNeighbour = this.edgesAt[slot].some(
        ({ from, to }) => layers[from] === layer || layers[to] === layer,
      );
      return !hasNeighbour && (used === 0 || used + lengths[slot] <= this.room.length);
    };
    let layer = Math.max(-1, ...above.map(({ from }) => layers[from])) + 1;
    while (!isFree(layer)) layer++;
    layers[slot] = layer;
  }

  /** Tries every slot in every layer, and in the place of every other slot. Tells whether any of it has helped. */
  improve(slots: readonly number[]): boolean {
    const { layers } = this;
    const start = this.price();
    let best = start;
    const attempt = (a: number, layerOfA: number, b = a, layerOfB = layerOfA): void => {
      const [oldA, oldB] = [layers[a], layers[b]];
      [layers[a], layers[b]] = [layerOfA, layerOfB];
      const price = this.isAllowed(a) && this.isAllowed(b) ? this.price() : Infinity;
      if (price < best) best = price;
      else [layers[a], layers[b]] = [oldA, oldB];
    };
    for (const slot of slots) {
      for (let layer = Math.max(...layers) + 1; layer >= 0; layer--) attempt(slot, layer);
      for (const other of slots.length <= MAX_SWAPPED ? slots : [])
        if (other < slot && layers[other] !== layers[slot]) attempt(slot, layers[other], other, layers[slot]);
    }
    return best < start;
  }

  result(slots: readonly number[]): Layers {
    const { lengths, depth } = this.extent();
    const excess = Math.max(depth / this.room.depth, ...lengths.map((it) => it / this.room.length));
    return { layerOf: new Map(slots.map((slot) => [slot, this.layers[slot]])), excess };
  }

  /** No link stays within a layer, and what is below another in a hierarchy is below it in the picture. */
  private isAllowed(slot: number): boolean {
    const { layers } = this;
    return this.edgesAt[slot].every(({ from, to, isHierarchical }) =>
      isHierarchical ? layers[from] < layers[to] : layers[from] !== layers[to],
    );
  }

  private price(): number {
    const { layers, room } = this;
    const { lengths, depth } = this.extent();
    let price = PRICE.excess * Math.max(0, depth / room.depth - 1);
    for (const length of lengths) price += PRICE.excess * Math.max(0, length / room.length - 1);
    for (const { from, to } of this.edges)
      price +=
        PRICE.span * Math.abs(layers[to] - layers[from]) + (layers[to] < layers[from] ? PRICE.backwards : 0);
    return price;
  }

  /** The length of each layer with the lines that pass it, and the depth of all. Links with a trunk are one line. */
  private extent(): { lengths: number[]; depth: number } {
    const { layers, spacing } = this;
    const count = Math.max(...layers) + 1;
    const [lengths, depths] = [new Array<number>(count).fill(0), new Array<number>(count).fill(0)];
    const reach = layers.slice();
    let depth = -spacing.layers;
    const addLine = (first: number, last: number): void => {
      for (let layer = first + 1; layer < last; layer++) lengths[layer] += PASSING;
      depth += TURNING * (last - first);
    };
    for (const { from, to, isHierarchical } of this.edges) {
      if (isHierarchical) reach[from] = Math.max(reach[from], layers[to]);
      else addLine(Math.min(layers[from], layers[to]), Math.max(layers[from], layers[to]));
    }
    layers.forEach((layer, slot) => {
      if (layer < 0) return;
      addLine(layer, reach[slot]);
      lengths[layer] += this.lengths[slot];
      depths[layer] = Math.max(depths[layer], this.depths[slot]);
    });
    for (const own of depths) if (own > 0) depth += own + spacing.layers;
    return { lengths, depth };
  }
}
