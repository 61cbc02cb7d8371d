import type { Node } from 'web-tree-sitter';
import type { AbridgedSkeleton } from './abridged-skeleton';
import {
  nameOf,
  readComponents,
  readConstant,
  readMembers,
  writtenModifiers,
  type NamedMember,
} from './members';
import {
  firstSegment,
  lastSegment,
  Modifier,
  usedNames,
  type Field,
  type Member,
  type Method,
  type Outline,
  type Supertype,
  type TypeKind,
  type TypeOutline,
} from './outline';
import { MAX_DEPTH, parts, readType, readTypeParameters } from './types';

const KINDS: Readonly<Record<string, TypeKind | undefined>> = {
  class_declaration: 'class',
  interface_declaration: 'interface',
  enum_declaration: 'enum',
  record_declaration: 'record',
  annotation_type_declaration: 'annotation',
};

const IMPLICIT: Readonly<Record<TypeKind, number>> = {
  class: 0,
  interface: Modifier.abstract,
  annotation: Modifier.abstract,
  enum: 0,
  record: Modifier.final,
};

const PACKAGE = 'package ';

/** What a syntax tree declares. Its nodes are valid only until the tree is freed. */
export class Declarations {
  readonly outline: Outline;
  /** Where each declaration's name, each supertype and each field's type is written. */
  readonly names = new Map<Member | Supertype, Node>();
  packageName?: Node;
  /** The first type that was left out for being nested too deeply. */
  tooDeep?: Node;

  /** @param abridged The text of the tree, if it is an abridged one. Then `names` means nothing. */
  constructor(
    root: Node,
    private readonly abridged?: AbridgedSkeleton,
  ) {
    const children = withErrorsOpened(root.namedChildren);
    const types = this.keyed(children.flatMap((child) => this.type(child, false, 0)));
    const preamble = children.flatMap((child) => this.preamble(child));
    const top = preamble.find((line) => line.startsWith(PACKAGE))?.slice(PACKAGE.length) ?? '';
    const imports = preamble.filter((line) => !line.startsWith(PACKAGE));
    this.outline = { package: top, imports: neededImports(imports, types), types };
  }

  private type(node: Node, inInterface: boolean, depth: number): NamedMember<TypeOutline>[] {
    const kind = KINDS[node.type];
    const written = kind && nameOf(node);
    if (!kind || !written) return [];
    if (depth >= MAX_DEPTH) {
      this.tooDeep ??= written;
      return [];
    }
    let modifiers = writtenModifiers(node) | IMPLICIT[kind];
    if (inInterface) modifiers |= Modifier.public | Modifier.static;
    if (depth > 0 && kind !== 'class') modifiers |= Modifier.static;
    const { text: typeParameters, bounds } = readTypeParameters(node);
    const components = kind === 'record' ? readComponents(node) : [];
    const body = this.body(
      node.childForFieldName('body'),
      kind === 'interface' || kind === 'annotation',
      depth,
    );
    const type: TypeOutline = {
      is: 'type',
      name: written.text,
      key: `.${written.text}`,
      modifiers,
      kind,
      typeParameters,
      variables: [...bounds.keys()],
      supertypes: this.keyed(readSupertypes(node)),
      members: this.keyed([...components, ...body]),
    };
    return [[type, written]];
  }

  /** An import as an outline has it, or the package's name after `PACKAGE`. */
  private preamble(node: Node): readonly string[] {
    const { type } = node;
    const read = (): string[] => {
      if (type !== 'package_declaration') return type === 'import_declaration' ? [readImport(node)] : [];
      const [name] = parts(node);
      this.packageName ??= name;
      return [PACKAGE + dottedName(name)];
    };
    const isCandidate = /^(package|import|local_variable)_declaration$/.test(type);
    return this.abridged && isCandidate ? this.abridged.itemsOf(node, 'program', read) : read();
  }

  private body(body: Node | null, inInterface: boolean, depth: number): NamedMember<Member>[] {
    if (!body) return [];
    const context = body.type;
    return withErrorsOpened(body.namedChildren).flatMap((node): NamedMember<Member>[] => {
      const { type } = node;
      if (KINDS[type]) return this.type(node, inInterface, depth + 1);
      if (type === 'enum_body_declarations') return this.body(node, false, depth);
      if (type === 'enum_constant') return readConstant(node);
      if (!this.abridged) return readMembers(node, inInterface);
      const read = (): (Field | Method)[] => readMembers(node, inInterface).map(([member]) => member);
      return this.abridged.itemsOf(node, context, read).map((member) => [member, node]);
    });
  }

  /** Numbers the keys that come more than once, and notes where each thing is written. */
  private keyed<Item extends Member | Supertype>(list: readonly NamedMember<Item>[]): Item[] {
    const counts = new Map<string, number>();
    return list.map(([item, name]) => {
      const count = (counts.get(item.key) ?? 0) + 1;
      counts.set(item.key, count);
      const unique = count === 1 ? item : { ...item, key: `${item.key}[${count}]` };
      this.names.set(unique, name);
      return unique;
    });
  }
}

/** The parser puts what it could read of broken code into an error node. */
function withErrorsOpened(nodes: readonly Node[]): Node[] {
  return nodes.flatMap((node) => (node.type === 'ERROR' ? node.namedChildren : node));
}

function readSupertypes(type: Node): NamedMember<Supertype>[] {
  return type.namedChildren.flatMap((clause) => {
    const { type } = clause;
    if (type !== 'superclass' && type !== 'super_interfaces' && type !== 'extends_interfaces') return [];
    const keyword = type === 'super_interfaces' ? 'implements' : 'extends';
    const list = type === 'superclass' ? clause : parts(clause)[0];
    return parts(list)
      .filter(({ text }) => text !== '')
      .map((node): NamedMember<Supertype> => {
        const { name, text } = readType(node);
        return [{ name, key: `:super(${name})`, keyword, text }, node];
      });
  });
}

function dottedName(node: Node | undefined): string {
  if (!node || /^[\w$.]*$/.test(node.text)) return node?.text ?? '';
  if (node.childCount === 0) return node.text;
  return node
    .descendantsOfType('identifier')
    .map(({ text }) => text)
    .join('.');
}

function readImport(node: Node): string {
  const plain = /^import ((?:static )?[\w$.*]+);$/.exec(node.text);
  if (plain) return plain[1];
  const has = (token: string): boolean => node.children.some(({ type }) => type === token);
  return `${has('static') ? 'static ' : ''}${dottedName(parts(node)[0])}${has('asterisk') ? '.*' : ''}`;
}

function neededImports(imports: readonly string[], types: readonly TypeOutline[]): string[] {
  const needed = new Set([...usedNames(types)].map(firstSegment)).add('*');
  return imports.filter((name) => needed.has(lastSegment(name)));
}
