import type { Attribute } from '../model/metamodel';
import type { Value } from '../versions/values';
import type { FunctionName } from './functions';

export interface Read<Node> {
  readonly kind: 'read';
  readonly node: Node;
  readonly attribute: Attribute;
}

/** A checked expression over the attributes of a pattern's nodes. */
export type Expression<Node> =
  | Read<Node>
  | { readonly kind: 'literal'; readonly value: Value | undefined }
  | { readonly kind: 'option'; readonly name: string }
  | { readonly kind: 'call'; readonly name: FunctionName; readonly args: readonly Expression<Node>[] }
  /** Whether the value can be computed and the attribute can hold it. */
  | { readonly kind: 'fits'; readonly attribute: Attribute; readonly args: readonly [Expression<Node>] };

export function literal(value: Value | undefined): Expression<never> {
  return { kind: 'literal', value };
}

export function call<Node>(name: FunctionName, ...args: Expression<Node>[]): Expression<Node> {
  return { kind: 'call', name, args };
}

export function sameRead<Node>(a: Omit<Read<Node>, 'kind'>, b: Omit<Read<Node>, 'kind'>): boolean {
  return a.node === b.node && a.attribute === b.attribute;
}

/** The attributes that an expression reads, each once. */
export function readsOf<Node>(expression: Expression<Node>, reads: Read<Node>[] = []): Read<Node>[] {
  if ('args' in expression) for (const arg of expression.args) readsOf(arg, reads);
  else if (expression.kind === 'read' && !reads.some((read) => sameRead(read, expression)))
    reads.push(expression);
  return reads;
}

/** Replaces what an expression reads and, if `option` is given, the options that it names. */
export function substitute<From, To>(
  expression: Expression<From>,
  read: (read: Read<From>) => Expression<To>,
  option?: (name: string) => Value,
): Expression<To> {
  switch (expression.kind) {
    case 'read':
      return read(expression);
    case 'option':
      return option ? literal(option(expression.name)) : expression;
    case 'call':
      return { ...expression, args: expression.args.map((arg) => substitute(arg, read, option)) };
    case 'fits':
      return { ...expression, args: [substitute(expression.args[0], read, option)] };
    case 'literal':
      return expression;
  }
}
