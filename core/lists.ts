/** Adds an item to the list under a key. */
export function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/** The items with each key, in their order. */
export function groupBy<Key, Item>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) append(groups, keyOf(item), item);
  return groups;
}

/** The value under a key, which is made and stored if there is none yet. */
export function getOrCreate<Key, Value>(
  map: Map<Key, Value>,
  key: Key,
  create: (key: Key) => NoInfer<Value>,
): Value {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = create(key)));
  return value;
}

/** A function that computes its result once for each argument. */
export function remembered<Key, Result>(compute: (key: Key) => Result): (key: Key) => Result {
  const known = new Map<Key, Result>();
  return (key) => getOrCreate(known, key, compute);
}

/**
 * Which items of a new list can stay where they are: as many as possible.
 * @param places For each item its index in the old list, or -1.
 */
export function staying(places: readonly number[]): boolean[] {
  // `tails[n]` is the item that ends the best increasing run of length n + 1.
  const tails: number[] = [];
  const previous = new Int32Array(places.length);
  places.forEach((place, i) => {
    if (place < 0) return;
    let low = 0;
    for (let high = tails.length; low < high;) {
      const middle = (low + high) >> 1;
      if (places[tails[middle]] < place) low = middle + 1;
      else high = middle;
    }
    previous[i] = low > 0 ? tails[low - 1] : -1;
    tails[low] = i;
  });
  const stays = places.map(() => false);
  for (let i = tails.at(-1) ?? -1; i >= 0; i = previous[i]) stays[i] = true;
  return stays;
}
