import { NodeDelta } from '../analysis/diff/delta';
import { compared } from '../analysis/diff/diff';
import { pairVersions } from '../analysis/diff/pairing';
import { pairingOptions } from '../analysis/diff/sides';
import type { NodeId } from '../model/nodes';
import type { Version } from '../versions/graph';
import type { Change } from './data';
import type { SideView } from './side-view';

/**
 * How the nodes of one side differ from a base. A move or a rename gives an element another node, and so do
 * new parameter types. The two nodes are paired as in a diff, and only the later one counts.
 */
export class Comparison {
  /** The nodes that are added, removed or changed. */
  readonly changes = new Map<NodeId, Change>();
  /** For an element that has moved or has another name: where it was, or what it was called. */
  readonly origins = new Map<NodeId, string>();
  private readonly successors: ReadonlyMap<NodeId, NodeId> = new Map();
  private readonly predecessors = new Map<NodeId, NodeId>();

  constructor({ transformation, side, model, version, notation, reading }: SideView, base: Version) {
    const delta = new NodeDelta(model, base, version);
    for (const change of ['added', 'removed', 'changed'] as const)
      for (const node of delta[change]) this.changes.set(node, change);
    if (delta.changed.length === 0 && (delta.added.length === 0 || delta.removed.length === 0)) return;

    const options = { ...pairingOptions(transformation, side, base, version), byId: true, delta };
    const ends = pairVersions(model, base, version, options);
    this.successors = ends.partners;
    for (const [old, now] of ends.partners) this.predecessors.set(now, old);
    for (const now of [...delta.changed, ...this.predecessors.keys()]) {
      const old = this.predecessor(now);
      const difference = compared(ends, old, now);
      this.changes.delete(old);
      this.changes.delete(now);
      if (!difference) continue;
      this.changes.set(now, 'changed');
      const container = difference.kind === 'moved' ? ends.old.reading.container(old) : undefined;
      const origin = [
        ...(container === undefined || container === reading.container(now)
          ? []
          : [ends.old.name(container)]),
        ...(ends.old.notation.name(old) === notation.name(now) ? [] : [ends.old.notation.name(old)]),
      ];
      if (origin.length > 0 && !ends.now.isNameless(now)) this.origins.set(now, origin.join('.'));
    }
  }

  /** The node that the version has for one of the base; the same node unless its id has changed. */
  successor(node: NodeId): NodeId {
    return this.successors.get(node) ?? node;
  }

  predecessor(node: NodeId): NodeId {
    return this.predecessors.get(node) ?? node;
  }
}
