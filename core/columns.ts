/** An integer column whose entries are ids of one kind. */
export interface Column<Id extends number = number> extends Int32Array {
  [row: number]: Id;
}

export function column<Id extends number = number>(length = 16): Column<Id> {
  return new Int32Array(length) as Column<Id>;
}

/** The column itself if it has `length` rows, or else a longer copy filled up with zeros. */
export function grown<Id extends number>(old: Column<Id>, length: number): Column<Id> {
  if (length <= old.length) return old;
  const longer = column<Id>(Math.max(length, old.length + (old.length >> 1)));
  longer.set(old);
  return longer;
}

/** A growing list of integers. */
export class IntList {
  items: Column = column();
  length = 0;

  push(item: number): void {
    if (this.length === this.items.length) this.items = grown(this.items, this.length + 1);
    this.items[this.length++] = item;
  }
}

/** Spreads the bits of a hash, so that its low ones can pick a bucket. */
export function mix(hash: number): number {
  const spread = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  return spread ^ (spread >>> 13);
}
