import type { Place } from '../errors';
import type { Scalar } from '../versions/values';

export const SIDES = ['source', 'target'] as const;
export const DIRECTIONS = ['forward', 'backward'] as const;

export type Side = (typeof SIDES)[number];
export type Direction = (typeof DIRECTIONS)[number];

export type Span = Required<Place>;

export interface Name {
  readonly text: string;
  readonly place: Span;
}

export type ExpressionSyntax = { readonly place: Span } & (
  | { readonly kind: 'literal'; readonly value: Scalar }
  | { readonly kind: 'option'; readonly name: Name }
  | { readonly kind: 'read'; readonly node: Name; readonly attribute: Name }
  /** A function or an operator. */
  | { readonly kind: 'call'; readonly name: Name; readonly args: readonly ExpressionSyntax[] }
);

export interface NodeSyntax {
  readonly name: Name;
  /** Present where the node is declared. */
  readonly type?: Name;
}

/** `a: A -x-> b -y-> c: C`, with one node more than edges. */
export interface PathSyntax {
  readonly kind: 'path';
  readonly created: boolean;
  readonly nodes: readonly NodeSyntax[];
  readonly edges: readonly Name[];
  readonly place: Span;
}

export interface ConditionSyntax {
  readonly kind: 'forbid' | 'require';
  readonly direction?: Direction;
  readonly when?: ExpressionSyntax;
  readonly side?: Side;
  readonly body: readonly Statement[];
  readonly place: Span;
}

export type Statement =
  | PathSyntax
  | ConditionSyntax
  | ({ readonly place: Span; readonly direction?: Direction } & (
      | { readonly kind: 'side'; readonly side: Side; readonly body: readonly Statement[] }
      | { readonly kind: 'link'; readonly created: boolean; readonly ends: readonly [Name, Name] }
      | { readonly kind: 'allow'; readonly pairs: readonly (readonly [Name, Name])[] }
      | { readonly kind: 'where' | 'when'; readonly expression: ExpressionSyntax }
      | { readonly kind: 'default'; readonly target: ExpressionSyntax; readonly value: ExpressionSyntax }
    ));

export interface RuleSyntax {
  readonly kind: 'rule';
  readonly name: Name;
  readonly abstract: boolean;
  readonly direction?: Direction;
  readonly parents: readonly Name[];
  /** A `when` in the rule's head is its first statement. */
  readonly body: readonly Statement[];
  readonly place: Span;
}

export interface ConstraintSyntax {
  readonly kind: 'constraint';
  readonly name: Name;
  readonly side: Side;
  readonly message: Name;
  readonly body: readonly Statement[];
  readonly place: Span;
}

/** `source java` names a built-in metamodel, and `source "Families.ecore"` a file. */
export interface MetamodelRef {
  readonly builtIn: boolean;
  readonly name: string;
  readonly place: Span;
}

export type Declaration =
  | RuleSyntax
  | ConstraintSyntax
  | ({ readonly place: Span } & (
      | { readonly kind: 'option'; readonly name: Name; readonly value: ExpressionSyntax }
      | { readonly kind: 'ignore'; readonly side: Side; readonly names: readonly Name[] }
      /** The lists of rules between the words `over`. `prefer first` has one list. */
      | { readonly kind: 'prefer'; readonly ranks: readonly (readonly Name[])[] }
    ));

export interface HeadSyntax {
  readonly kind: 'grammar';
  readonly name: Name;
  /** Set if the grammar is meant for one direction only. */
  readonly direction?: Direction;
  readonly source: MetamodelRef;
  readonly target: MetamodelRef;
}

export interface GrammarSyntax extends HeadSyntax {
  readonly declarations: readonly Declaration[];
}

export function spanning(first: Span, last: Span): Span {
  const { file, line, column } = first;
  return { file, line, column, endLine: last.endLine, endColumn: last.endColumn };
}
