import { emptyTally, type Tally } from '../analysis/diff/statistics';
import type { NodeId } from '../model/nodes';
import type { Comparison } from './comparison';
import type { Change } from './data';
import type { SideView } from './side-view';
import { TOP, type GroupTree } from './group-tree';

/** How one side differs from a base, as a picture shows it: a part's change is also one of its box. */
export class Changes {
  /** The boxes that are added, removed or changed. */
  readonly boxes: NodeId[] = [];
  /** How many more there are among the hidden ones. */
  readonly hidden: number = 0;
  private readonly touched = new Set<NodeId>();
  private tallies?: Map<NodeId, Tally>;

  constructor(
    view: SideView,
    private readonly outline: GroupTree,
    private readonly comparison: Comparison,
  ) {
    for (const [first, change] of comparison.changes) {
      let node: NodeId | undefined = first;
      while (node !== undefined && !this.touched.has(node)) {
        if (outline.has(node)) {
          this.touched.add(node);
          if (outline.isBox(node) && outline.isHidden(node)) this.hidden++;
          else if (outline.isBox(node)) this.boxes.push(node);
          break;
        }
        const outer: NodeId | undefined = view.reading.container(node);
        const container: NodeId | undefined = outer && comparison.successor(outer);
        // What came or went with its container says nothing new, and there can be very much of it.
        if (
          node === first &&
          change !== 'changed' &&
          container &&
          comparison.changes.get(container) === change
        )
          break;
        this.touched.add(node);
        node = container;
      }
    }
  }

  of(node: NodeId): Change | undefined {
    return this.comparison.changes.get(node) ?? (this.touched.has(node) ? 'changed' : undefined);
  }

  /** Counts the boxes below a group or box. */
  below(node: NodeId): Tally {
    this.tallies ??= this.tallied();
    return this.tallies.get(node) ?? emptyTally();
  }

  private tallied(): Map<NodeId, Tally> {
    const { outline } = this;
    const tallies = new Map<NodeId, Tally>();
    for (const node of outline.below(TOP).reverse()) {
      const change = outline.isBox(node) ? this.of(node) : undefined;
      const own = tallies.get(node);
      if (!change && !own) continue;
      const sum = sumOf([tallies.get(outline.parent(node)), own]);
      if (change) sum[change]++;
      tallies.set(outline.parent(node), sum);
    }
    return tallies;
  }
}

export function sumOf(tallies: readonly (Tally | undefined)[]): Tally {
  const sum = emptyTally();
  for (const tally of tallies) {
    for (const change of ['added', 'removed', 'changed'] as const) sum[change] += tally?.[change] ?? 0;
  }
  return sum;
}

export function isEmpty({ added, removed, changed }: Tally): boolean {
  return added + removed + changed === 0;
}
