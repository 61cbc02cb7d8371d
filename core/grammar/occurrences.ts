/** What the parser records about the names that it reads. Completion, hover and the outline work from this alone. */
import type { Name, Side } from './syntax';

/** What a name stands for, as far as the syntax tells. `via` is the edge that leads to the node. */
export type NameUsage =
  | { readonly kind: 'keyword' }
  | { readonly kind: 'metamodel'; readonly side: Side }
  | { readonly kind: 'type'; readonly side?: Side; readonly via?: Occurrence }
  /** A reference of a node, or in `ignore` of a type. An open one still lacks its `->`. */
  | { readonly kind: 'reference'; readonly node?: string; readonly type?: Occurrence; readonly isOpen?: true }
  | { readonly kind: 'attribute'; readonly node: string }
  /** A text that an attribute is compared with or given. */
  | { readonly kind: 'literal'; readonly node: string; readonly attribute: string }
  /** `opposite` is the other end of a correspondence. */
  | { readonly kind: 'node'; readonly side?: Side; readonly via?: Occurrence; readonly opposite?: string }
  /** An option, a function or a truth value. */
  | { readonly kind: 'value' }
  | { readonly kind: 'rule' }
  /** The name that a declaration introduces. */
  | { readonly kind: 'declared' };

export interface Occurrence extends Name {
  readonly usage: NameUsage;
  readonly scope: NodeScope;
}

/** The nodes that a rule, a constraint or a condition declares. */
export interface NodeScope {
  readonly nodes: { readonly name: Name; readonly type: Occurrence }[];
  /** For a condition, the scope around it. */
  readonly outer?: NodeScope;
}
