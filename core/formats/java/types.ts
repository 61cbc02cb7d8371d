import type { Node } from 'web-tree-sitter';
import { capacityOf } from './collections';
import type { Field } from './outline';

/** How deep types, and type arguments, are followed. Deeper ones could overflow the stack. */
export const MAX_DEPTH = 100;

/** A type as it is written, without annotations, comments and odd spacing. */
export interface WrittenType {
  /** Without type arguments and brackets. That of its bound for `? extends`. */
  readonly name: string;
  readonly text: string;
  /** False for primitive types and for wildcards without an upper bound. */
  readonly isReference: boolean;
  readonly lastArgument?: WrittenType;
  readonly dimensions: number;
}

/** The named children without comments, annotations and what could not be parsed. */
export function parts(node: Node | null | undefined): Node[] {
  return node?.namedChildren.filter(({ type }) => !/(comment|annotation|ERROR)$/.test(type)) ?? [];
}

export function readType(node: Node | null | undefined, depth = 0): WrittenType {
  if (!node || node.isMissing || depth > MAX_DEPTH)
    return { name: '?', text: '?', isReference: false, dimensions: 0 };
  const read = (part: Node | undefined): WrittenType => readType(part, depth + 1);
  switch (node.type) {
    case 'annotated_type':
      return read(parts(node)[0]);
    case 'array_type':
      return withDimensions(read(parts(node)[0]), dimensionsOf(node));
    case 'scoped_type_identifier': {
      const [scope, member] = parts(node);
      const [outer, inner] = [read(scope), read(member)];
      return { ...inner, name: `${outer.name}.${inner.name}`, text: `${outer.text}.${inner.text}` };
    }
    case 'generic_type': {
      const [raw, list] = parts(node);
      const [base, given] = [read(raw), parts(list).map(read)];
      const text = `${base.text}<${given.map((argument) => argument.text).join(', ')}>`;
      return { ...base, text, lastArgument: given.at(-1) };
    }
    case 'wildcard': {
      const [first, second] = parts(node);
      if (!first) return read(undefined);
      if (first.type === 'super') return { ...read(undefined), text: `? super ${read(second).text}` };
      const bound = read(first);
      return { ...bound, text: `? extends ${bound.text}` };
    }
    default: {
      const { text, type } = node;
      return { name: text, text, isReference: type === 'type_identifier', dimensions: 0 };
    }
  }
}

/** The pairs of brackets that a node has as its `dimensions`, as in `int a[][]`. */
export function dimensionsOf(node: Node): number {
  return node.childForFieldName('dimensions')?.children.filter(({ type }) => type === '[').length ?? 0;
}

export function withDimensions(type: WrittenType, more: number): WrittenType {
  if (more === 0) return type;
  return { ...type, text: type.text + '[]'.repeat(more), dimensions: type.dimensions + more };
}

/** Looks through arrays and well-known containers for what a field of this type can refer to. */
export function candidatesOf(type: WrittenType): Pick<Field, 'candidates' | 'manyFrom'> {
  const candidates: string[] = [];
  let manyFrom = Infinity;
  for (let next: WrittenType | undefined = type; next?.isReference;) {
    if (next.dimensions > 0) manyFrom = Math.min(manyFrom, candidates.length);
    candidates.push(next.name);
    const capacity = capacityOf(next.name);
    if (capacity === 'many') manyFrom = Math.min(manyFrom, candidates.length);
    next = capacity && next.lastArgument;
  }
  return { candidates, manyFrom: Math.min(manyFrom, candidates.length) };
}

interface TypeParameters {
  /** Such as `<K, V extends Item>`, or empty. */
  readonly text: string;
  /** Each name with its first bound. */
  readonly bounds: ReadonlyMap<string, string | undefined>;
}

export function readTypeParameters(declaration: Node): TypeParameters {
  const bounds = new Map<string, string | undefined>();
  const texts = parts(declaration.childForFieldName('type_parameters')).map((parameter) => {
    const [variable, bound] = parts(parameter);
    const { name } = readType(variable);
    const limits = parts(bound).map((limit) => readType(limit));
    bounds.set(name, limits[0]?.name);
    return limits.length > 0 ? `${name} extends ${limits.map(({ text }) => text).join(' & ')}` : name;
  });
  return { text: texts.length > 0 ? `<${texts.join(', ')}>` : '', bounds };
}

/** What tells overloads apart. A method's own type variable stands for its bound, if it has one. */
export function erasure({ name, dimensions }: WrittenType, { bounds }: TypeParameters): string {
  let erased = name;
  for (let steps = bounds.size; steps > 0; steps--) erased = bounds.get(erased) ?? erased;
  return erased + '[]'.repeat(dimensions);
}
