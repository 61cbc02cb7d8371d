import { column, grown, mix, type Column } from '../columns';

/** Interns lists of integers. List `n` is `items[start[n]..start[n + 1]]`, and list 0 is the empty one. */
export class ListPool {
  items: Column = column();
  start: Column = column();
  count = 1;
  private buckets: Column = column(64);

  /** How many integers the pool holds. */
  get weight(): number {
    return this.start[this.count] + this.count;
  }

  intern(list: ArrayLike<number>, length = list.length): number {
    if (length === 0) return 0;
    const mask = this.buckets.length - 1;
    let bucket = hash(list, 0, length) & mask;
    for (let id; (id = this.buckets[bucket]) !== 0; bucket = (bucket + 1) & mask) {
      if (this.equals(id, list, length)) return id;
    }
    const id = this.count++;
    const from = this.start[id];
    this.items = grown(this.items, from + length);
    for (let i = 0; i < length; i++) this.items[from + i] = list[i];
    this.start = grown(this.start, this.count + 1);
    this.start[this.count] = from + length;
    this.buckets[bucket] = id;
    if (this.count * 2 > mask) this.rehash();
    return id;
  }

  /** A view of a list, which must not be changed. */
  get(id: number): Int32Array {
    return this.items.subarray(this.start[id], this.start[id + 1]);
  }

  private equals(id: number, list: ArrayLike<number>, length: number): boolean {
    const from = this.start[id];
    if (this.start[id + 1] - from !== length) return false;
    for (let i = 0; i < length; i++) if (this.items[from + i] !== list[i]) return false;
    return true;
  }

  private rehash(): void {
    this.buckets = column(this.buckets.length * 2);
    const mask = this.buckets.length - 1;
    for (let id = 1; id < this.count; id++) {
      let bucket = hash(this.items, this.start[id], this.start[id + 1]) & mask;
      while (this.buckets[bucket] !== 0) bucket = (bucket + 1) & mask;
      this.buckets[bucket] = id;
    }
  }
}

function hash(items: ArrayLike<number>, from: number, to: number): number {
  let sum = 0x811c9dc5;
  for (let i = from; i < to; i++) sum = Math.imul(sum ^ items[i], 0x9e3779b1) ^ (sum >>> 15);
  return mix(sum);
}
