import {
  Modifier,
  visibilityOf,
  type EnumConstant,
  type Field,
  type Method,
  type Supertype,
} from './outline';
import type { Description } from './sinks';
import { qualifiedName, type TypeDeclaration } from './symbols';

export function describePackage(name: string): Description {
  return { type: 'PackageDecl', attrs: { name } };
}

export function describeType({ outline, symbol }: TypeDeclaration): Description {
  const { name, kind, modifiers, typeParameters } = outline;
  const attrs = {
    name,
    qualifiedName: qualifiedName(symbol),
    kind,
    abstract: (modifiers & Modifier.abstract) !== 0,
    visibility: visibilityOf(modifiers),
    static: (modifiers & Modifier.static) !== 0,
    final: (modifiers & Modifier.final) !== 0,
    typeParameters,
  };
  return { type: 'ClassDecl', attrs };
}

export function describeMember(member: Field | Method | EnumConstant): Description {
  const { name } = member;
  if (member.is === 'constant') return { type: 'EnumConstantDecl', attrs: { name } };
  const has = (modifier: number): boolean => (member.modifiers & modifier) !== 0;
  const visibility = visibilityOf(member.modifiers);
  if (member.is === 'field') {
    return {
      type: 'FieldDecl',
      attrs: { name, visibility, static: has(Modifier.static), final: has(Modifier.final) },
    };
  }
  const { parameters, returns, signature } = member;
  return {
    type: 'MethodDecl',
    attrs: {
      name,
      parameters,
      returns,
      visibility,
      static: has(Modifier.static),
      abstract: has(Modifier.abstract),
      signature,
    },
  };
}

export function describeAccess(text: string, many: boolean): Description {
  return { type: 'TypeAccess', attrs: { text, many } };
}

export function describeSupertype({ text, keyword }: Supertype): Description {
  return { type: 'TypeAccess', attrs: { text, many: false, keyword } };
}
