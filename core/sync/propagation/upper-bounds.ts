import type { Reference } from '../../model/metamodel';
import type { Edge, Node } from '../triple/elements';
import type { SideModel } from '../triple/side';

// The engine checks upper bounds at a rule's context. These functions check them at reused nodes.

/** Removes the edges of a reused node with which a new one would exceed an upper bound. */
export function displace(side: SideModel, reference: Reference, source: Node, target: Node): void {
  const rank = ({ covered, revoked }: Edge): number => (covered ? 0 : revoked ? 2 : 1);
  for (const { others, upper } of boundsAt(reference, source, target)) {
    const excess = others.sort((a, b) => rank(a) - rank(b)).slice(upper - 1);
    for (const edge of excess) if (!edge.covered) side.remove(edge);
  }
}

/** Whether a deleted edge can come back without exceeding a bound. */
export function fitsBounds({ reference, source, target }: Edge): boolean {
  return boundsAt(reference!, source, target).every(({ others, upper }) => others.length < upper);
}

/** The bounds that an edge counts against, each with the other edges that do. */
function boundsAt(reference: Reference, source: Node, target: Node): { others: Edge[]; upper: number }[] {
  const { containment, upper, opposite } = reference;
  const isOther = (it: Edge): boolean =>
    it.alive && !(it.reference === reference && it.source === source && it.target === target);
  const bounds = [];
  if (upper < Infinity) bounds.push({ others: source.outgoing(reference).filter(isOther), upper });
  if (containment) bounds.push({ others: target.containments().filter(isOther), upper: 1 });
  else if (opposite && opposite.upper < Infinity)
    bounds.push({ others: target.incoming(reference).filter(isOther), upper: opposite.upper });
  return bounds;
}
