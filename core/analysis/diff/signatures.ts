import { remembered } from '../../lists';
import type { NodeId } from '../../model/nodes';
import type { Naming } from '../../notation/naming';
import type { Row } from '../../notation/notation';

export interface Signature {
  /** An operation as its row in a diagram reads, such as `parse(html: String): Document`. */
  readonly signature?: string;
  /** Set if another operation of its class has the same name. */
  readonly overloaded?: true;
}

/** Gives the signature of any operation of one version, and nothing for other elements. */
export function signaturesIn({ reading, notation }: Naming): (node: NodeId) => Signature {
  const operationsOf = remembered((box: NodeId) => {
    const rows = new Map<NodeId | undefined, Row<NodeId>>();
    const uses = new Map<string, number>();
    for (const row of notation.role(box) === 'box' ? notation.box(box).rows : []) {
      if (row.compartment !== 'operation') continue;
      rows.set(row.node, row);
      uses.set(row.name, (uses.get(row.name) ?? 0) + 1);
    }
    return { rows, uses };
  });
  return (node) => {
    const container = notation.role(node) === 'part' ? reading.container(node) : undefined;
    const operations = container === undefined ? undefined : operationsOf(container);
    const row = operations?.rows.get(node);
    if (!row) return {};
    const signature = row.name + (row.detail ?? '');
    return operations!.uses.get(row.name)! > 1 ? { signature, overloaded: true } : { signature };
  };
}
