import type { Metamodel, Reference } from '../model/metamodel';
import type { EdgeVariable, NodeVariable, Variable } from './directed';

/** A limit on the edges at a node of the output, which a rule could exceed. It does not apply where it would. */
export interface Bound {
  readonly node: NodeVariable;
  /** The reference whose upper bound it is. Without one, it is that a node has one container. */
  readonly reference?: Reference;
  readonly upper: number;
  /** The stored edges that count. */
  readonly ways: readonly Way[];
  /** The rule's edges that count if their `near` end is the node. With `allow`, that may be another variable. */
  readonly created: readonly { near: NodeVariable; far: NodeVariable; reference: Reference }[];
}

interface Way {
  readonly reference: Reference;
  readonly outgoing: boolean;
}

/** The limits that the edges which a rule creates have to keep. */
export function boundsOf(created: readonly Variable[], output: Metamodel): Bound[] {
  const edges = created.filter((it): it is EdgeVariable => it.kind === 'edge' && it.domain === 'output');
  const limits = new Map<Reference | undefined, Way[]>();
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
