import { VersionGraph } from './graph';
import { VersionSets, type VersionSet } from './sets';
import { Timelines, type Cell } from './timelines';
import { Values } from './values';

/** Maps sets and cells to their new numbers in a garbage collection. Whatever is not mapped becomes invalid. */
export interface Sweep {
  readonly set: (set: VersionSet) => VersionSet;
  /** A plain `ValueId` comes back unchanged. */
  readonly cell: (cell: Cell) => Cell;
}

/** A root of the garbage collection: something that keeps sets or cells from one edit to the next. */
export interface Holder {
  /** How many rows it has, which tells when a collection is worth its time. */
  readonly weight: number;
  /** Replaces each set and cell by what the sweep returns for it, and frees what is in no version. */
  sweep(sweep: Sweep): void;
}

const MIN_GARBAGE = 4096;
const MIN_DISCARDED = 128;
/** The share of growth, or of discarded versions, that starts a collection. */
const GARBAGE_SHARE = 1 / 8;
/** The share of growth that does so after a collection has found that most of the growth was real. */
const GROWING_SHARE = 1;

/** A version graph with everything that is interned over it. The models of one history share one space. */
export class VersionSpace {
  readonly graph = new VersionGraph();
  readonly sets = new VersionSets(this.graph);
  readonly values = new Values();
  readonly timelines = new Timelines(this.sets);
  /** Swept latest first, so that what builds on a model lets go of its elements before the model frees them. */
  private readonly holders: Holder[] = [];
  private settledWeight?: number;
  private share = GARBAGE_SHARE;

  hold(holder: Holder): void {
    this.holders.unshift(holder);
  }

  release(holder: Holder): void {
    const index = this.holders.indexOf(holder);
    if (index >= 0) this.holders.splice(index, 1);
  }

  get weight(): number {
    const interned = this.sets.weight + this.values.weight + this.timelines.weight;
    return this.holders.reduce((sum, holder) => sum + holder.weight, interned);
  }

  /** Collects if enough has piled up that the cost per edit stays constant. */
  collectIfDue(): void {
    const { weight, graph } = this;
    this.settledWeight ??= weight;
    const grew = weight - this.settledWeight > MIN_GARBAGE + this.settledWeight * this.share;
    if (grew || graph.discarded > MIN_DISCARDED + graph.size * GARBAGE_SHARE) this.collect();
  }

  /** Frees what no version uses. Sets, cells and elements that no holder keeps are invalid afterwards. */
  collect(): void {
    const [before, settled] = [this.weight, this.settledWeight ?? 0];
    const marks = this.values.marks();
    const sweep = { set: this.sets.renew(), cell: this.timelines.renew(marks) };
    for (const holder of [...this.holders]) holder.sweep(sweep);
    this.values.release(marks);
    this.graph.releaseDiscarded();
    this.settledWeight = this.weight;
    this.share = this.settledWeight - settled > before - this.settledWeight ? GROWING_SHARE : GARBAGE_SHARE;
  }
}
