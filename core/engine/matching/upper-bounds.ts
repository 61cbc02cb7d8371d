import type { Bound } from '../../grammar/directed';
import { NO_EDGE, type EdgeId } from '../../model/edges';
import type { NodeId } from '../../model/nodes';
import { NO_VERSIONS, type VersionSet } from '../../versions/sets';
import type { Graphs } from './graphs';
import type { Binding } from './tables';

/**
 * The versions of `within` in which the edges that a rule would create at a match stay within an upper bound.
 * @param counts Whether an edge of the output counts towards it, if not all do.
 */
export function versionsWithinBound(
  { output }: Graphs,
  { node: variable, ways, upper, created, reference: bounded }: Bound,
  binding: Binding,
  within: VersionSet,
  counts?: (edge: EdgeId) => boolean,
): VersionSet {
  const { edges, metamodel, space } = output;
  // A node that is yet to be created goes by the complement of its slot.
  const rowOf = ({ role, slot }: Bound['node']): number => (role === 'create' ? ~slot : binding[slot]);
  // The values of a reference are nodes. Containers differ by their reference too.
  const keyOf = (far: number, reference: number): number =>
    bounded ? far : far * metamodel.references.length + reference;
  const node = rowOf(variable);
  const added = new Set<number>();
  for (const { near, far, reference } of created)
    if (rowOf(near) === node) added.add(keyOf(rowOf(far), reference.index));
  if (added.size > upper) return NO_VERSIONS;
  if (node < 0) return within;

  const present = new Map<number, VersionSet>();
  for (const { reference, outgoing } of ways) {
    const [heads, next, ends] = outgoing
      ? [edges.outgoing, edges.nextOut, edges.target]
      : [edges.incoming, edges.nextIn, edges.source];
    for (let edge = heads.get(node as NodeId, reference.index); edge !== NO_EDGE; edge = next[edge]) {
      const key = keyOf(ends[edge], reference.index);
      if (added.has(key) || counts?.(edge) === false) continue;
      present.set(key, space.sets.union(present.get(key) ?? NO_VERSIONS, edges.presence[edge]));
    }
  }
  if (added.size + present.size <= upper) return within;

  // For each number of edges that fits, the versions that have so many among those looked at.
  let byCount = new Map([[added.size, within]]);
  for (const presence of present.values()) {
    const next = new Map<number, VersionSet>();
    const note = (count: number, versions: VersionSet): void => {
      if (count <= upper && versions !== NO_VERSIONS)
        next.set(count, space.sets.union(next.get(count) ?? NO_VERSIONS, versions));
    };
    for (const [count, versions] of byCount) {
      note(count, space.sets.subtract(versions, presence));
      note(count + 1, space.sets.intersect(versions, presence));
    }
    byCount = next;
  }
  return space.sets.unionOf([...byCount.values()]);
}
