import type { Node } from 'web-tree-sitter';
import { Modifier, type EnumConstant, type Field, type Method } from './outline';
import {
  candidatesOf,
  dimensionsOf,
  erasure,
  parts,
  readType,
  readTypeParameters,
  withDimensions,
  type WrittenType,
} from './types';

/** A member with the node of its name. */
export type NamedMember<Member> = readonly [member: Member, name: Node];

/** The name of a declaration, unless the parser had to make it up. */
export function nameOf(node: Node | undefined): Node | undefined {
  const name = node?.childForFieldName('name');
  return name && !name.isMissing ? name : undefined;
}

export function writtenModifiers(node: Node): number {
  const first = node.firstChild;
  let modifiers = 0;
  for (const { type } of first?.type === 'modifiers' ? first.children : []) {
    if (Object.hasOwn(Modifier, type)) modifiers |= Modifier[type as keyof typeof Modifier];
  }
  return modifiers;
}

/** The fields or the method that a statement in a type's body declares. Constructors are not members. */
export function readMembers(node: Node, inInterface: boolean): NamedMember<Field | Method>[] {
  switch (node.type) {
    case 'field_declaration':
    case 'constant_declaration':
      return readFields(node, inInterface);
    case 'method_declaration':
    case 'annotation_type_element_declaration':
      return readMethod(node, inInterface);
    default:
      return [];
  }
}

function readFields(node: Node, inInterface: boolean): NamedMember<Field>[] {
  const implicit = inInterface ? Modifier.public | Modifier.static | Modifier.final : 0;
  const modifiers = writtenModifiers(node) | implicit;
  const type = readType(node.childForFieldName('type'));
  return node
    .childrenForFieldName('declarator')
    .flatMap((declarator) =>
      field(nameOf(declarator), modifiers, withDimensions(type, dimensionsOf(declarator))),
    );
}

/** The components of a record, as the fields that they stand for. */
export function readComponents(record: Node): NamedMember<Field>[] {
  return parametersOf(record).flatMap(({ name, type }) =>
    field(name, Modifier.private | Modifier.final, type),
  );
}

export function readConstant(node: Node): NamedMember<EnumConstant>[] {
  const name = nameOf(node);
  return name ? [[{ is: 'constant', name: name.text, key: `#${name.text}` }, name]] : [];
}

function readMethod(node: Node, inInterface: boolean): NamedMember<Method>[] {
  const written = nameOf(node);
  if (!written) return [];
  let modifiers = writtenModifiers(node);
  if (inInterface && !(modifiers & Modifier.private)) modifiers |= Modifier.public;
  if (inInterface && !node.childForFieldName('body')) modifiers |= Modifier.abstract;
  const name = written.text;
  const variables = readTypeParameters(node);
  const list = parametersOf(node);
  const signature = `${name}(${list.map(({ type }) => erasure(type, variables)).join()})`;
  const parameters = list.map((parameter) => `${parameter.name?.text ?? '?'}: ${parameter.text}`).join(', ');
  const returns = withDimensions(readType(node.childForFieldName('type')), dimensionsOf(node)).text;
  return [[{ is: 'method', name, key: `#${signature}`, modifiers, parameters, returns, signature }, written]];
}

function field(written: Node | undefined, modifiers: number, type: WrittenType): NamedMember<Field>[] {
  if (!written) return [];
  const name = written.text;
  return [
    [{ is: 'field', name, key: `#${name}`, modifiers, text: type.text, ...candidatesOf(type) }, written],
  ];
}

interface Parameter {
  readonly name: Node | undefined;
  readonly type: WrittenType;
  /** The type's text, but with the three dots of a variable number of arguments. */
  readonly text: string;
}

function parametersOf(node: Node): Parameter[] {
  return parts(node.childForFieldName('parameters')).flatMap((parameter) => {
    if (parameter.type === 'formal_parameter') {
      const type = withDimensions(readType(parameter.childForFieldName('type')), dimensionsOf(parameter));
      return { name: nameOf(parameter), type, text: type.text };
    }
    if (parameter.type !== 'spread_parameter') return [];
    const [written, declarator] = parts(parameter).filter(({ type }) => type !== 'modifiers');
    const element = readType(written);
    return { name: nameOf(declarator), type: withDimensions(element, 1), text: `${element.text}...` };
  });
}
