import type { Version, VersionGraph } from '../../versions/graph';

/**
 * Visits each pair of tips, by their indexes with the smaller first, once for each of its latest common
 * ancestors. One pass up the graph serves all pairs: a version is such an ancestor of two tips if it
 * reaches both, and none of its children does.
 */
export function forEachCommonAncestor(
  graph: VersionGraph,
  tips: readonly Version[],
  visit: (first: number, second: number, ancestor: Version) => void,
): void {
  const words = (tips.length + 31) >> 5;
  const indexes = new Map(tips.map((tip, index) => [tip, index]));
  // A bit for each tip that descends from the version. A version on a plain line shares its child's.
  const reach = new Map<Version, Int32Array>();
  for (const version of graph.list().reverse()) {
    const below = [...new Set(graph.children(version).flatMap((child) => reach.get(child) ?? []))];
    const own = indexes.get(version);
    if (own === undefined && below.length <= 1) {
      if (below.length === 1) reach.set(version, below[0]);
      continue;
    }
    const all = new Int32Array(words);
    if (own !== undefined) all[own >> 5] = 1 << own;
    for (const bits of below) for (let word = 0; word < words; word++) all[word] |= bits[word];
    const whole = below.find((bits) => bits.every((word, i) => word === all[i]));
    reach.set(version, whole ?? all);
    if (whole) continue;
    for (const first of members(all)) {
      const partners = all.slice();
      for (const bits of below) {
        if (!(bits[first >> 5] & (1 << first))) continue;
        for (let word = 0; word < words; word++) partners[word] &= ~bits[word];
      }
      for (const second of members(partners)) if (first < second) visit(first, second, version);
    }
  }
}

function members(bits: Int32Array): number[] {
  const indexes: number[] = [];
  bits.forEach((word, i) => {
    for (let rest = word; rest !== 0; rest &= rest - 1) indexes.push(32 * i + 31 - Math.clz32(rest & -rest));
  });
  return indexes;
}
