import type { Place } from '../../errors';
import type { TYPE_KINDS, VISIBILITIES } from './metamodels';

export type Visibility = (typeof VISIBILITIES)[number];
export type TypeKind = (typeof TYPE_KINDS)[number];

/** The modifiers of a declaration as bits, the implicit ones included. */
export const Modifier = { public: 1, protected: 2, private: 4, static: 8, final: 16, abstract: 32 } as const;

export function visibilityOf(modifiers: number): Visibility {
  if (modifiers & Modifier.public) return 'public';
  if (modifiers & Modifier.protected) return 'protected';
  return modifiers & Modifier.private ? 'private' : 'package';
}

interface Declared {
  readonly name: string;
  /** What the id adds to that of the enclosing type, and unique there: `#total`, `#add(Item)`, `.Line`. */
  readonly key: string;
}

export interface Field extends Declared {
  readonly is: 'field';
  readonly modifiers: number;
  readonly text: string;
  /** The names that the field can refer to, outermost first: `Map`, `List`, `Item` for a map of lists. */
  readonly candidates: readonly string[];
  /** The first of the candidates that the field holds many of. */
  readonly manyFrom: number;
}

export interface Method extends Declared {
  readonly is: 'method';
  readonly modifiers: number;
  readonly parameters: string;
  readonly returns: string;
  /** The name and the erased parameter types. */
  readonly signature: string;
}

export interface EnumConstant extends Declared {
  readonly is: 'constant';
}

/** Its name is the type's as written, without type arguments. */
export interface Supertype extends Declared {
  readonly keyword: 'extends' | 'implements';
  readonly text: string;
}

export interface TypeOutline extends Declared {
  readonly is: 'type';
  readonly kind: TypeKind;
  readonly modifiers: number;
  readonly typeParameters: string;
  /** The names of the type parameters. */
  readonly variables: readonly string[];
  readonly supertypes: readonly Supertype[];
  readonly members: readonly Member[];
}

export type Member = Field | Method | EnumConstant | TypeOutline;

export type Span = Required<Omit<Place, 'file'>>;

export interface JavaSyntaxError {
  readonly message: string;
  readonly span: Span;
  /** Whether declarations may be lost, which an error inside a method body does not cause. */
  readonly severe: boolean;
}

/** What a file declares, as far as that can be told without any other file, and without positions. */
export interface Outline {
  readonly package: string;
  /** Such as `a.B`, `a.*`, `static a.B.C`. Single imports that no field or supertype needs are left out. */
  readonly imports: readonly string[];
  readonly types: readonly TypeOutline[];
  readonly syntaxError?: JavaSyntaxError;
}

export const EMPTY_OUTLINE: Outline = { package: '', imports: [], types: [] };

/** The types, each before its member types. */
export function* allTypes(members: readonly Member[]): Generator<TypeOutline> {
  for (const member of members) {
    if (member.is !== 'type') continue;
    yield member;
    yield* allTypes(member.members);
  }
}

/** The type names that have to be resolved. */
export function usedNames(types: readonly TypeOutline[]): Set<string> {
  const names = new Set<string>();
  for (const { supertypes, members } of allTypes(types)) {
    for (const { name } of supertypes) names.add(name);
    for (const member of members) {
      if (member.is === 'field') for (const name of member.candidates) names.add(name);
    }
  }
  return names;
}

export function firstSegment(name: string): string {
  const dot = name.indexOf('.');
  return dot < 0 ? name : name.slice(0, dot);
}

export function lastSegment(name: string): string {
  return name.slice(name.lastIndexOf('.') + 1);
}
