import { NO_EDGE, type EdgeId } from '../../model/edges';
import type { NodeId } from '../../model/nodes';

/**
 * Remembers how many nodes at the start of each list are used up: they can never match again. Without that, linking a
 * long list of equal elements one by one would take quadratic time.
 */
export class Cursors {
  /** For the node that has a list of edges: its head at the last look, and the first edge that was of use then. */
  private readonly inEdges = new Map<NodeId, { head: EdgeId; start: EdgeId }>();
  private readonly inNodes = new WeakMap<readonly NodeId[], number>();

  constructor(private readonly isUsedUp: (node: NodeId) => boolean) {}

  /** The first edge of a list that leads to a node which is not used up. New edges come in before the head. */
  firstEdge(owner: NodeId, head: EdgeId, next: ArrayLike<EdgeId>, ends: ArrayLike<NodeId>): EdgeId {
    const known = this.inEdges.get(owner);
    let start = head;
    while (start !== NO_EDGE && this.isUsedUp(ends[start]))
      start = start === known?.head && known.start !== start ? known.start : next[start];
    if (start !== head) this.inEdges.set(owner, { head, start });
    return start;
  }

  /** The same for a list that grows at its end. */
  firstIndex(nodes: readonly NodeId[]): number {
    if (nodes.length === 1) return 0;
    let start = this.inNodes.get(nodes) ?? 0;
    while (start < nodes.length && this.isUsedUp(nodes[start])) start++;
    if (start > 1) this.inNodes.set(nodes, start);
    return start;
  }
}
