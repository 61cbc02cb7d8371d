import type { Metamodel, Reference } from '../model/metamodel';
import type { Bound, EdgeVariable, Variable } from './directed';

/** The upper bounds that a rule could exceed with the edges that it creates. */
export function boundsOf(created: readonly Variable[], output: Metamodel): Bound[] {
  const edges = created.filter((it): it is EdgeVariable => it.kind === 'edge' && it.domain === 'output');
  const limits = new Map<Reference | undefined, Bound['ways']>();
  for (const stored of new Set(edges.map(({ reference }) => reference!))) {
    for (const end of [stored, stored.opposite]) {
      if (!end || end.upper === Infinity) continue;
      // A reference that is its own opposite has the edges of both directions.
      const directions = [end === stored ? [true] : [], end === stored.opposite ? [false] : []].flat();
      limits.set(
        end,
        directions.map((outgoing) => ({ reference: stored, outgoing })),
      );
    }
  }
  const containments = output.references.filter(({ containment, mirrored }) => containment && !mirrored);
  limits.set(
    undefined,
    containments.map((reference) => ({ reference, outgoing: false })),
  );
  return [...limits].flatMap(([reference, ways]) => {
    const upper = reference?.upper ?? 1;
    const ends = edges.flatMap(({ source, target, reference: stored }) =>
      ways
        .filter((way) => way.reference === stored)
        .map((way) => ({
          ...way,
          near: way.outgoing ? source : target,
          far: way.outgoing ? target : source,
        })),
    );
    return [...new Set(ends.map(({ near }) => near))]
      .filter((node) => node.role !== 'create' || ends.filter(({ near }) => near === node).length > upper)
      .map((node) => ({ node, reference, upper, ways, created: ends }));
  });
}
