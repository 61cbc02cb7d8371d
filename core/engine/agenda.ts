import type { VersionSet, VersionSets } from '../versions/sets';
import { compareLocations, type Located, type Location } from './order/locations';

/** An anchor, and the versions in which to try it. */
interface AgendaItem {
  readonly anchor: number;
  versions: VersionSet;
}

interface Entry extends AgendaItem {
  readonly location: Location;
}

const precedes = (a: Entry, b: Entry): boolean => compareLocations(a.location, b.location) < 0;

/**
 * The anchors at which one rule has yet to be tried, in the order of the file. An anchor is the first element that the
 * rule would translate. It is listed once for each location that it has, so every version sees its own order.
 */
export class Agenda {
  /** Those whose order does not matter. They come first. */
  private unordered: number[] = [];
  /** Those that have been added since the last was taken. One that is alone never needs a location. */
  private readonly added = new Map<number, VersionSet>();
  /** Those that were added to an empty agenda, with the least last. */
  private sorted: Entry[] = [];
  /** The others, as a binary heap. */
  private readonly heap: Entry[] = [];
  private readonly inHeap = new Map<Location, Entry>();

  constructor(
    private readonly sets: VersionSets,
    private readonly locate: (anchor: number, within: VersionSet) => readonly Located[],
  ) {}

  get size(): number {
    return this.unordered.length + this.added.size + this.sorted.length + this.heap.length;
  }

  /** Adds anchors for all versions. */
  fillUnordered(anchors: readonly number[]): void {
    this.unordered = anchors.toReversed();
  }

  add(anchor: number, versions: VersionSet): void {
    this.added.set(anchor, this.sets.union(this.added.get(anchor) ?? versions, versions));
  }

  /** Takes the first item. There must be one. */
  take(): AgendaItem {
    if (this.unordered.length > 0) return { anchor: this.unordered.pop()!, versions: this.sets.all };
    if (this.added.size === 1 && this.size === 1) {
      const [[anchor, versions]] = this.added;
      this.added.clear();
      return { anchor, versions };
    }
    if (this.added.size > 0) this.sortIn();
    const { heap, sorted } = this;
    if (heap.length === 0 || (sorted.length > 0 && precedes(sorted[sorted.length - 1], heap[0])))
      return sorted.pop()!;
    return this.pop();
  }

  clear(): void {
    this.unordered = [];
    this.added.clear();
    this.sorted = [];
    this.heap.length = 0;
    this.inHeap.clear();
  }

  private sortIn(): void {
    const entries: Entry[] = [];
    for (const [anchor, within] of this.added)
      for (const { location, versions } of this.locate(anchor, within))
        entries.push({ anchor, versions, location });
    this.added.clear();
    if (this.size > 0) for (const entry of entries) this.push(entry);
    else this.sorted = entries.sort((a, b) => compareLocations(b.location, a.location));
  }

  private push(entry: Entry): void {
    const { heap, inHeap } = this;
    const known = inHeap.get(entry.location);
    if (known) return void (known.versions = this.sets.union(known.versions, entry.versions));
    inHeap.set(entry.location, entry);
    let at = heap.length;
    for (let parent; at > 0 && precedes(entry, heap[(parent = (at - 1) >> 1)]); at = parent)
      heap[at] = heap[parent];
    heap[at] = entry;
  }

  private pop(): Entry {
    const { heap } = this;
    const [first] = heap;
    const last = heap.pop()!;
    let at = 0;
    for (let child; (child = 2 * at + 1) < heap.length; at = child) {
      if (child + 1 < heap.length && precedes(heap[child + 1], heap[child])) child++;
      if (!precedes(heap[child], last)) break;
      heap[at] = heap[child];
    }
    if (heap.length > 0) heap[at] = last;
    this.inHeap.delete(first.location);
    return first;
  }
}
