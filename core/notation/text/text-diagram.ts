import { append } from '../../lists';
import { figureOf, type Figure } from '../diagram';
import type { BoxLink, Notation, Row } from '../notation';
import type { ReadableModel } from '../reading';

/** Set in a diagram of the changes between two versions. */
export interface ChangeMark {
  readonly change?: 'added' | 'removed' | 'changed';
}

export const COLOURS = {
  added: { fill: '#dafbe1', stroke: '#116329' },
  removed: { fill: '#ffebe9', stroke: '#a40e26' },
  changed: { fill: '#fff8c5', stroke: '#7d4e00' },
} as const;

export type TextRow = Row<unknown> & ChangeMark;

/** A figure as the writers need it: with an identifier that is safe in every format, and its texts on one line. */
export interface TextBox extends Pick<Figure<unknown>, 'title' | 'stereotype' | 'abstract'>, ChangeMark {
  readonly alias: string;
  readonly rows: readonly TextRow[];
}

export interface Connection extends Pick<BoxLink<unknown>, 'kind' | 'label' | 'multiplicity'>, ChangeMark {
  readonly from: string;
  readonly to: string;
}

export interface TextDiagram {
  readonly flow: Notation<unknown>['flow'];
  /** By the name of their group, which is empty for those without one. */
  readonly groups: ReadonlyMap<string, readonly TextBox[]>;
  readonly connections: readonly Connection[];
}

export function textDiagramOf<N>(
  reading: ReadableModel<N>,
  notation: Notation<N>,
  nodes: readonly N[],
): TextDiagram {
  const boxes = new Set(nodes.filter((node) => notation.role(node) === 'box'));
  const figures = [...boxes].map((node) => figureOf(reading, notation, node, ({ to }) => boxes.has(to)));
  const alias = aliases();
  const aliasOf = new Map(figures.map(({ node }) => [node, alias(notation.name(node))]));
  const groups = new Map<string, TextBox[]>();
  for (const { node, group, title, stereotype, abstract, rows, inherits } of figures) {
    const inherited = inherits.map((name): Row<N> => ({ compartment: 'literal', name }));
    append(groups, group, {
      alias: aliasOf.get(node)!,
      title,
      stereotype,
      abstract,
      rows: [...inherited, ...rows],
    });
  }
  const connections = figures.flatMap(({ node, links }) =>
    links.map(({ to, kind, label, multiplicity }) => ({
      from: aliasOf.get(node)!,
      to: aliasOf.get(to)!,
      kind,
      label,
      multiplicity,
    })),
  );
  return { flow: notation.flow, groups, connections };
}

/** Makes distinct identifiers from names. The number at the end keeps them from being keywords. */
export function aliases(): (name: string) => string {
  const uses = new Map<string, number>();
  return (name) => {
    const words = name
      .replace(/[^A-Za-z0-9]+/g, '_')
      .replace(/^_|_$/g, '')
      .slice(0, 40);
    const stem = /^[A-Za-z]/.test(words) ? words : `n${words}`;
    const use = (uses.get(stem) ?? 0) + 1;
    uses.set(stem, use);
    return `${stem}_${use}`;
  };
}

/** Turns line breaks, control characters and halves of surrogate pairs into spaces. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\u2028\u2029\ufffe\uffff]+/gu, ' ');
}

/** A row's sign if UML knows it as a visibility, and the rest of the row. */
export function splitRow({ sign = '', name, detail = '' }: Row<unknown>): [string, string] {
  if (/^[-+#~]?$/.test(sign)) return [sign, name + detail];
  return ['', `${name}${detail} «${sign}»`];
}
