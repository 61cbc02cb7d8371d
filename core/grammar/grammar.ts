import { ProblemsError, type Problem } from '../errors';
import type { Metamodel, NodeType, Reference } from '../model/metamodel';
import type { Scalar } from '../versions/values';
import type { Expression, Read } from './expression';
import type { Direction, Side, Span } from './syntax';

export { SIDES } from './syntax';
export type { Direction, Side };

export interface PatternNode {
  readonly name: string;
  readonly side: Side;
  readonly type: NodeType;
  /** Marked `++`. */
  readonly created: boolean;
  readonly place: Span;
}

/** An edge or, without a reference, a correspondence. Of two opposite references it has the stored one. */
export interface PatternEdge {
  readonly reference?: Reference;
  readonly source: PatternNode;
  readonly target: PatternNode;
  readonly created: boolean;
  readonly place: Span;
}

export interface Clause {
  readonly expression: Expression<PatternNode>;
  /** Set if it counts in one direction only. */
  readonly direction?: Direction;
  /** As written. */
  readonly text: string;
  readonly place: Span;
}

export interface Pattern {
  readonly nodes: readonly PatternNode[];
  readonly edges: readonly PatternEdge[];
  readonly where: readonly Clause[];
  /** Matching is injective, except for these pairs of nodes. */
  readonly allowed: readonly (readonly [PatternNode, PatternNode])[];
  /** Tests of options, all of which must hold for the pattern to be used. */
  readonly when: readonly Clause[];
  readonly direction?: Direction;
  readonly conditions: readonly Condition[];
  readonly place: Span;
}

/** An application condition, negative or positive: a pattern that extends the match of the one around it. */
export interface Condition extends Pattern {
  readonly kind: 'forbid' | 'require';
}

export interface Default extends Clause {
  readonly target: Read<PatternNode>;
}

/** A rule that is not abstract, with all that it inherits. */
export interface Rule extends Pattern {
  readonly name: string;
  /** The names of the rules that it extends, directly or not, and last its own. */
  readonly lineage: readonly string[];
  /** Its own before the inherited ones. */
  readonly defaults: readonly Default[];
}

/** A pattern that a well-formed model does not have. */
export interface Constraint extends Pattern {
  readonly name: string;
  readonly side: Side;
  readonly message: Expression<PatternNode>;
}

/** What a grammar leaves untranslated on purpose. */
export interface Ignored {
  readonly types: readonly NodeType[];
  readonly references: readonly Reference[];
}

/** A triple graph grammar, checked against its metamodels. */
export interface Grammar {
  readonly name: string;
  readonly source: Metamodel;
  readonly target: Metamodel;
  /** Set if the grammar is meant for one direction only. */
  readonly direction?: Direction;
  /** In the order written, which is their priority. */
  readonly rules: readonly Rule[];
  /** Each option's default. */
  readonly options: ReadonlyMap<string, Scalar>;
  readonly ignored: Readonly<Record<Side, Ignored>>;
  /** From `prefer`: for each rule, those that it may compete with and is meant to win over, possibly itself. */
  readonly preferences: ReadonlyMap<string, ReadonlySet<string>>;
  readonly constraints: readonly Constraint[];
  readonly warnings: readonly Problem[];
  /** Where its name is written. */
  readonly place: Span;
}

/** A grammar that cannot be used. */
export class GrammarError extends ProblemsError {
  override readonly name = 'GrammarError';
}

export function inputSide(direction: Direction): Side {
  return direction === 'forward' ? 'source' : 'target';
}

export function otherDirection(direction: Direction): Direction {
  return direction === 'forward' ? 'backward' : 'forward';
}

export function otherSide(side: Side): Side {
  return side === 'source' ? 'target' : 'source';
}

export function bySide<Result>(make: (side: Side) => Result): Record<Side, Result> {
  return { source: make('source'), target: make('target') };
}
