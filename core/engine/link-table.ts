import { column, grown, type Column } from '../columns';
import { EdgeTable, NO_EDGE, type EdgeId, type Heads } from '../model/edges';
import type { NodeId } from '../model/nodes';

/** An empty table of correspondences, each from a node of the input to one of the output. They have one type, 0. */
export function linkTable(): EdgeTable {
  return new EdgeTable(new LinkHeads(), new LinkHeads());
}

class LinkHeads implements Heads {
  private heads: Column<EdgeId> = column();

  get(node: NodeId): EdgeId {
    return node < this.heads.length ? this.heads[node] : NO_EDGE;
  }

  set(node: NodeId, _type: number, edge: EdgeId): void {
    this.heads = grown(this.heads, node + 1);
    this.heads[node] = edge;
  }
}
