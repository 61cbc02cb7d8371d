/** The messages between the rule diagram and its host. */

export type FormName = 'rule' | 'forward' | 'backward';

/**
 * What a rule does with an element.
 * - `context` must be there, and `create` is made.
 * - In a forward or backward rule, an input element is `translated` already, or the rule is to `translate` it.
 * - `forbid` and `require` belong to a condition.
 */
export type Mark = 'context' | 'create' | 'translated' | 'translate' | 'forbid' | 'require';

interface Marked {
  readonly mark: Mark;
  /** The number of the condition that it belongs to, if the rule has several. */
  readonly condition?: number;
}

export interface PictureNode extends Marked {
  readonly name: string;
  readonly type: string;
  readonly side: 'source' | 'target';
  /** Where it is declared. */
  readonly line: number;
  readonly column: number;
}

/** A correspondence has no reference. */
export interface PictureEdge extends Marked {
  /** Indexes of nodes. */
  readonly from: number;
  readonly to: number;
  readonly reference?: string;
}

export interface PictureClause extends Marked {
  readonly keyword: string;
  readonly text: string;
}

export interface Form {
  readonly nodes: readonly PictureNode[];
  readonly edges: readonly PictureEdge[];
  readonly clauses: readonly PictureClause[];
  /** Why the rule does not run in this direction, if so. */
  readonly remarks: readonly string[];
}

export interface Picture {
  /** Such as `abstract rule` or `constraint`. */
  readonly kind: string;
  readonly name: string;
  readonly ancestors: readonly string[];
  /** The names of the metamodels. */
  readonly source: string;
  readonly target: string;
  /** A constraint has no forward and backward forms. */
  readonly forms: { readonly rule: Form } & Partial<Record<FormName, Form>>;
}

/** With a notice, the picture is the last one that could be drawn. */
export interface ToDiagram {
  readonly type: 'show';
  readonly picture?: Picture;
  readonly notice?: string;
}

export type FromDiagram =
  { readonly type: 'ready' } | { readonly type: 'reveal'; readonly line: number; readonly column: number };
