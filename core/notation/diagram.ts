import { containersOf, type Box, type BoxLink, type Notation, type Row } from './notation';
import type { ReadableModel } from './reading';

const COMPARTMENTS: readonly Row<unknown>['compartment'][] = ['literal', 'field', 'operation'];

const KEYWORDS = [
  ['inheritance', 'extends'],
  ['realization', 'implements'],
] as const;

/** A box as it is drawn in a diagram, where some ends of its links may be missing. */
export interface Figure<N> extends Box<N> {
  readonly node: N;
  /** The names of the groups around it, joined by dots. */
  readonly group: string;
  /** Name the supertypes that are not drawn, such as `extends Item`. */
  readonly inherits: readonly string[];
}

/** Draws a node's box. Links that are not `drawn` become rows, so that nothing gets lost. */
export function figureOf<N>(
  reading: ReadableModel<N>,
  notation: Notation<N>,
  node: N,
  drawn: (link: BoxLink<N>) => boolean,
): Figure<N> {
  const box = notation.box(node);
  const loose = box.links.filter((link) => !drawn(link));
  const rows = [...box.rows, ...loose.flatMap(({ fallback }) => fallback ?? [])];
  return {
    ...box,
    node,
    group: (notation.nouns.group ? containersOf(reading, node) : [])
      .filter((container) => notation.role(container) === 'group')
      .map((group) => notation.name(group))
      .join('.'),
    inherits: KEYWORDS.flatMap(([kind, keyword]) => {
      const supertypes = loose.filter((link) => link.kind === kind && link.node === undefined);
      return supertypes.length > 0
        ? `${keyword} ${supertypes.map(({ to }) => notation.name(to)).join(', ')}`
        : [];
    }),
    rows: inCompartments(rows),
    links: box.links.filter(drawn),
  };
}

export function inCompartments<R extends Row<unknown>>(rows: readonly R[]): R[] {
  return COMPARTMENTS.flatMap((compartment) => rows.filter((row) => row.compartment === compartment));
}
