interface Entry {
  readonly key: string;
  readonly anchor: number;
}

/** The anchors at which one rule has yet to be tried, the one with the least key first. */
export class Agenda {
  /** Those known from the start whose order does not matter. They come first. */
  private unordered: number[] = [];
  /** Other ones known from the start, with the least last. */
  private sorted: Entry[] = [];
  /** Those added later, as a binary heap. */
  private readonly heap: Entry[] = [];
  private readonly inHeap = new Set<number>();

  constructor(private readonly keyOf: (anchor: number) => string) {}

  get size(): number {
    return this.unordered.length + this.sorted.length + this.heap.length;
  }

  fill(anchors: readonly number[]): void {
    const entries = anchors.map((anchor) => ({ key: this.keyOf(anchor), anchor }));
    this.sorted = entries.sort((a, b) => (a.key < b.key ? -1 : 1)).reverse();
  }

  fillUnordered(anchors: readonly number[]): void {
    this.unordered = anchors.toReversed();
  }

  add(anchor: number): void {
    const { heap, inHeap } = this;
    if (inHeap.has(anchor)) return;
    inHeap.add(anchor);
    const entry = { key: this.keyOf(anchor), anchor };
    let at = heap.length;
    for (let parent; at > 0 && entry.key < heap[(parent = (at - 1) >> 1)].key; at = parent)
      heap[at] = heap[parent];
    heap[at] = entry;
  }

  /** Takes the least anchor. There must be one. */
  take(): number {
    const { heap, sorted, unordered } = this;
    if (unordered.length > 0) return unordered.pop()!;
    if (heap.length === 0 || (sorted.length > 0 && sorted[sorted.length - 1].key < heap[0].key)) {
      return sorted.pop()!.anchor;
    }
    const { anchor } = heap[0];
    const last = heap.pop()!;
    let at = 0;
    for (let child; (child = 2 * at + 1) < heap.length; at = child) {
      if (child + 1 < heap.length && heap[child + 1].key < heap[child].key) child++;
      if (last.key <= heap[child].key) break;
      heap[at] = heap[child];
    }
    if (heap.length > 0) heap[at] = last;
    this.inHeap.delete(anchor);
    return anchor;
  }

  clear(): void {
    this.unordered = [];
    this.sorted = [];
    this.heap.length = 0;
    this.inHeap.clear();
  }
}
