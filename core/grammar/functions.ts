import { sameValue, type Value } from '../versions/values';

/** The result of a computation that has none, such as `toInt("x")`. It spreads through every function. */
export const FAILED = Symbol('failed');

export type Operand = Value | undefined;
export type Result = Operand | typeof FAILED;

type Implementation = (...operands: Operand[]) => Result;

const text = (operand: Operand): string => (operand === undefined ? '' : String(operand));

function arithmetic(operate: (a: number, b: number) => number): Implementation {
  return (a, b) => {
    if (a === undefined || b === undefined) return undefined;
    // Adding zero turns -0 into 0.
    const result = typeof a === 'number' && typeof b === 'number' ? operate(a, b) + 0 : NaN;
    return Number.isFinite(result) ? result : FAILED;
  };
}

function ordering(holds: (a: Value, b: Value) => boolean): Implementation {
  return (a, b) => a !== undefined && b !== undefined && holds(a, b);
}

function conversion(convert: (operand: Value) => Result): Implementation {
  return (operand) => (operand === undefined ? undefined : convert(operand));
}

/**
 * Takes a text apart at known pieces, and gives the gap with that index. The first and last piece are
 * at the ends; each of the others is taken where it first occurs.
 */
function gap(whole: Operand, index: Operand, ...pieces: Operand[]): Result {
  const [first, last] = [text(pieces[0]), text(pieces.at(-1))];
  if (typeof whole !== 'string' || !whole.startsWith(first)) return FAILED;
  let rest = whole.slice(first.length);
  if (!rest.endsWith(last)) return FAILED;
  rest = rest.slice(0, rest.length - last.length);
  for (let i = 1; i < pieces.length - 1; i++) {
    const at = rest.indexOf(text(pieces[i]));
    if (at < 0) return FAILED;
    if (i - 1 === index) return rest.slice(0, at);
    rest = rest.slice(at + text(pieces[i]).length);
  }
  return rest;
}

/** Each place where a separator occurs in a text. */
function occurrences(whole: string, separator: string): number[] {
  const places: number[] = [];
  for (let at = whole.indexOf(separator); at >= 0; at = whole.indexOf(separator, at + 1)) places.push(at);
  return places;
}

/** What the operators and functions do. `&&`, `||`, `?:` and `matches` are left to the evaluator. */
export const FUNCTIONS = {
  '==': (a, b) => sameValue(a, b),
  '!=': (a, b) => !sameValue(a, b),
  '<': ordering((a, b) => a < b),
  '<=': ordering((a, b) => a <= b),
  '>': ordering((a, b) => a > b),
  '>=': ordering((a, b) => a >= b),
  '!': (a) => a !== true,
  '+': arithmetic((a, b) => a + b),
  '-': arithmetic((a, b) => a - b),
  '*': arithmetic((a, b) => a * b),
  '/': arithmetic((a, b) => a / b),
  '%': arithmetic((a, b) => a % b),
  '??': (a, b) => a ?? b,
  concat: (...operands) => operands.reduce<string>((whole, operand) => whole + text(operand), ''),
  toString: conversion(text),
  toInt: conversion((a) => {
    if (typeof a === 'number') return Number.isFinite(a) ? Math.trunc(a) + 0 : FAILED;
    if (!/^[-+]?\d+$/.test(text(a))) return FAILED;
    return Number.isSafeInteger(Number(a)) ? Number(a) + 0 : String(BigInt(text(a)));
  }),
  toFloat: conversion((a) => (/^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(text(a)) ? Number(a) : FAILED)),
  toBoolean: conversion((a) => (text(a) === 'true' ? true : text(a) === 'false' ? false : FAILED)),
  upper: conversion((a) => text(a).toUpperCase()),
  lower: conversion((a) => text(a).toLowerCase()),
  length: (a) => (typeof a === 'object' ? a : text(a)).length,
  startsWith: (a, b) => text(a).startsWith(text(b)),
  endsWith: (a, b) => text(a).endsWith(text(b)),
  contains: (a, b) =>
    typeof a === 'object' ? a.some((item) => item === b) : a !== undefined && text(a).includes(text(b)),
  defined: (a) => a !== undefined,
  map: (key, ...pairs) => {
    for (let i = 0; i < pairs.length; i += 2) if (sameValue(pairs[i], key)) return pairs[i + 1];
    return FAILED;
  },
  // The solver writes the following; grammars cannot call them.
  gap,
  prefixes: (a, b) => occurrences(text(a), text(b)).map((at) => text(a).slice(0, at)),
  suffixes: (a, b) => occurrences(text(a), text(b)).map((at) => text(a).slice(at + text(b).length)),
} satisfies Record<string, Implementation>;

export type FunctionName = keyof typeof FUNCTIONS | '&&' | '||' | '?' | 'matches';

/** The functions that can fail. */
export const PARTIAL: readonly FunctionName[] = [
  '+',
  '-',
  '*',
  '/',
  '%',
  'toInt',
  'toFloat',
  'toBoolean',
  'map',
  'gap',
];

/** A regular expression that has to match a whole text. */
export function wholeMatch(pattern: string): RegExp {
  // Compiled alone first, so that an unbalanced pattern cannot close the group around it.
  return new RegExp(`^(?:${new RegExp(pattern, 's').source})$`, 's');
}
