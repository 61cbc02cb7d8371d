import type { Value } from '../versions/values';
import type { ReadableModel } from './reading';

/** A group, such as a package, holds boxes. A part shows as a row or a link of the box around it, if at all. */
export type DiagramRole = 'group' | 'box' | 'part';

export type Noun = readonly [one: string, several: string];

export type LinkKind =
  'inheritance' | 'realization' | 'association' | 'composition' | 'nesting' | 'reference';

export interface Row<N> {
  /** The element that the row stands for; none if it shows something of the box itself. */
  readonly node?: N;
  /** Tells the rows without an element apart. */
  readonly feature?: string;
  /** Rows are set apart by compartment, in this order. */
  readonly compartment: 'literal' | 'field' | 'operation';
  /** A visibility sign, or the kind of a key. */
  readonly sign?: string;
  readonly name: string;
  /** What follows the name, with its own punctuation. */
  readonly detail?: string;
  readonly style?: 'static' | 'abstract';
}

export interface BoxLink<N> {
  /** The element that the link stands for; none if it is just an edge of the box. */
  readonly node?: N;
  readonly reference: string;
  readonly to: N;
  readonly kind: LinkKind;
  readonly label?: string;
  readonly multiplicity?: string;
  /** What the box shows instead where the link's other end is not drawn. */
  readonly fallback?: Row<N>;
}

export interface Box<N> {
  readonly title: string;
  readonly stereotype?: string;
  readonly abstract?: boolean;
  readonly rows: readonly Row<N>[];
  readonly links: readonly BoxLink<N>[];
}

/** How the elements of one metamodel are drawn and named. */
export abstract class Notation<N> {
  /** The direction in which a layout should put supertypes before subtypes, and owners before what they own. */
  abstract readonly flow: 'down' | 'right';
  /** What one box or group, and several, are called. Without a word for groups there are none. */
  abstract readonly nouns: { readonly box: Noun; readonly group?: Noun };
  /** By the name of a type. */
  protected readonly icons?: ReadonlyMap<string, string>;

  constructor(protected readonly reading: ReadableModel<N>) {}

  abstract role(node: N): DiagramRole;
  abstract name(node: N): string;
  abstract box(node: N): Box<N>;

  /** The name of a codicon. */
  icon(node: N): string {
    return this.icons?.get(this.reading.type(node)) ?? 'symbol-misc';
  }

  protected text(node: N, attribute: string): string {
    return textOf(this.reading, node, attribute);
  }

  protected flag(node: N, attribute: string): boolean {
    return this.reading.value(node, attribute) === true;
  }

  protected literal(node: N): Row<N> {
    return { node, compartment: 'literal', name: this.name(node) };
  }
}

export function formatValue(value: Value | undefined): string {
  return typeof value === 'object' ? value.join(', ') : String(value ?? '');
}

/** An attribute as text, which is empty if it is not set. */
export function textOf<N>(reading: ReadableModel<N>, node: N, attribute: string): string {
  return formatValue(reading.value(node, attribute));
}

/** The last name in the address of an outside element. */
export function proxyName(address: string): string {
  return /[^/#]+$/.exec(address)?.[0] ?? address;
}

export function contentsOf<N>(reading: ReadableModel<N>, node: N): N[] {
  return reading
    .references(node)
    .flatMap(({ name, containment }) => (containment ? reading.targets(node, name) : []));
}

/** A node's containers, the outermost first. It ends even where they form a cycle. */
export function containersOf<N>(reading: ReadableModel<N>, node: N): N[] {
  const chain = new Set([node]);
  for (const inner of chain) {
    const outer = reading.container(inner);
    if (outer !== undefined) chain.add(outer);
  }
  return [...chain].slice(1).reverse();
}
