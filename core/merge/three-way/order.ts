import type { Party } from './party';
import { append, staying } from '../../lists';

/** A list as each side and the base have it, with only the items that the merge keeps. */
export type Lists<Item> = Readonly<Record<Party | 'base', readonly Item[]>>;

/**
 * The order of a merged list. What a side has added or moved follows the item that it follows there, and where
 * both add at one place, ours comes first.
 * @param decide Is asked if both sides have moved one item to different places.
 */
export function mergeOrder<Item>(lists: Lists<Item>, decide: () => Party): Item[] {
  const sets = [lists.base, lists.ours, lists.theirs].map((list) => new Set(list));
  const [base, ours, theirs] = [lists.base, lists.ours, lists.theirs].map((list) =>
    list.filter((item) => sets.every((set) => set.has(item))),
  );
  const ranks = new Map(base.map((item, rank) => [item, rank]));
  const [oursMoved, theirsMoved] = [ours, theirs].map((list) => {
    const steady = staying(list.map((item) => ranks.get(item)!));
    return new Map(list.flatMap((item, i) => (steady[i] ? [] : [[item, list[i - 1]] as const])));
  });
  const contested = [...oursMoved].some(
    ([item, after]) => theirsMoved.has(item) && theirsMoved.get(item) !== after,
  );
  if (contested && decide() === 'theirs') return interleaved(lists.theirs, lists.ours, () => false);
  return interleaved(
    lists.ours,
    lists.theirs,
    (item) => !contested && theirsMoved.has(item) && !oursMoved.has(item),
  );
}

/** The first list, with the items inserted that the second has added or moved. */
function interleaved<Item>(
  first: readonly Item[],
  second: readonly Item[],
  isMoved: (item: Item) => boolean,
): Item[] {
  const frame = new Set(first.filter((item) => !isMoved(item)));
  const followers = new Map<Item | undefined, Item[]>();
  let anchor: Item | undefined;
  for (const item of second) {
    if (frame.has(item)) anchor = item;
    else append(followers, anchor, item);
  }
  const shared = new Set(second);
  const runs: (readonly Item[])[] = [];
  let waiting = followers.get(undefined) ?? [];
  for (const item of frame) {
    if (shared.has(item)) {
      runs.push(waiting);
      waiting = followers.get(item) ?? [];
    }
    runs.push([item]);
  }
  return [...runs, waiting].flat();
}
