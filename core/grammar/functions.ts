import { sameValue, type Value } from '../versions/values';

/** The result of a failed computation, such as `toInt("x")`. It propagates until `??` or `defined` catches it. */
export const FAILED = Symbol('failed');

export type Operand = Value | undefined;
export type Result = Operand | typeof FAILED;

type Implementation = (...operands: Operand[]) => Result;

/** The longest text that `replace` makes, which could otherwise multiply a length at each step. */
const MAX_CHARACTERS = 2 ** 20;

const text = (operand: Operand): string => (operand === undefined ? '' : String(operand));

function arithmetic(operate: (a: number, b: number) => number): Implementation {
  return (a, b) => {
    if (a === undefined || b === undefined) return undefined;
    // Adding zero turns -0 into 0.
    const result = typeof a === 'number' && typeof b === 'number' ? operate(a, b) + 0 : NaN;
    return Number.isFinite(result) ? result : FAILED;
  };
}

/**
 * Removes the floating-point error from a result that is a short decimal, so that 19.99 * 100 is 1999.
 * @param scale The magnitude that the error is relative to.
 */
function decimal(result: number, scale = Math.abs(result)): number {
  const places = 12 - Math.ceil(Math.log10(scale));
  if (Number.isInteger(result) || !(places >= 0 && places <= 100)) return result;
  const short = Number(result.toFixed(places));
  return Math.abs(short - result) <= 2 * Number.EPSILON * scale ? short : result;
}

const sum = (a: number, b: number): number => decimal(a + b, Math.abs(a) + Math.abs(b));

function ordering(holds: (a: Value, b: Value) => boolean): Implementation {
  return (a, b) => a !== undefined && b !== undefined && holds(a, b);
}

function withInitial(change: (letter: string) => string): Implementation {
  return conversion((a) => text(a).replace(/^./u, change));
}

function replace(whole: Operand, old: Operand, replacement: Operand): Result {
  if (whole === undefined || text(old) === '') return whole;
  const pieces = text(whole).split(text(old));
  const length = text(whole).length + pieces.length * text(replacement).length;
  return length > MAX_CHARACTERS ? FAILED : pieces.join(text(replacement));
}

function conversion(convert: (operand: Value) => Result): Implementation {
  return (operand) => (operand === undefined ? undefined : convert(operand));
}

/**
 * Splits a text at the known pieces, and gives the gap with that index. The first and last piece are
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
  // An empty separator is found at the end of the text, however far past it the search starts.
  for (let at = whole.indexOf(separator); at > (places.at(-1) ?? -1); at = whole.indexOf(separator, at + 1)) {
    places.push(at);
  }
  return places;
}

/** What the operators and functions do. Those that catch `FAILED`, and `matches`, are in the evaluator. */
export const FUNCTIONS = {
  '==': (a, b) => sameValue(a, b),
  '!=': (a, b) => !sameValue(a, b),
  '<': ordering((a, b) => a < b),
  '<=': ordering((a, b) => a <= b),
  '>': ordering((a, b) => a > b),
  '>=': ordering((a, b) => a >= b),
  '!': (a) => a !== true,
  '+': arithmetic(sum),
  '-': arithmetic((a, b) => sum(a, -b)),
  '*': arithmetic((a, b) => decimal(a * b)),
  '/': arithmetic((a, b) => decimal(a / b)),
  '%': arithmetic((a, b) => a % b),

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
  capitalize: withInitial((letter) => letter.toUpperCase()),
  uncapitalize: withInitial((letter) => letter.toLowerCase()),
  trim: conversion((a) => text(a).trim()),
  replace,
  substring: (a, from, to) => (a === undefined ? a : [...text(a)].slice(Number(from), Number(to)).join('')),
  split: (a, b) => (a === undefined ? a : text(b) === '' ? FAILED : text(a).split(text(b))),
  join: (a, b) => (typeof a === 'object' ? a.join(text(b)) : a),
  first: (a) => (typeof a === 'object' ? a.at(0) : a),
  last: (a) => (typeof a === 'object' ? a.at(-1) : a),
  length: (a) => (typeof a === 'object' ? a : [...text(a)]).length,
  round: (a) => arithmetic((a) => Math.sign(a) * Math.round(Math.abs(a)))(a, 0),
  abs: (a) => arithmetic(Math.abs)(a, 0),
  min: arithmetic(Math.min),
  max: arithmetic(Math.max),
  startsWith: (a, b) => text(a).startsWith(text(b)),
  endsWith: (a, b) => text(a).endsWith(text(b)),
  contains: (a, b) =>
    typeof a === 'object' ? a.some((item) => item === b) : a !== undefined && text(a).includes(text(b)),

  map: (key, ...pairs) => {
    for (let i = 0; i < pairs.length; i += 2) if (sameValue(pairs[i], key)) return pairs[i + 1];
    return FAILED;
  },
  // The solver and the engine generate the following; grammars cannot call them.
  gap,
  /** Equal up to rounding errors. */
  near: (a, b) =>
    typeof a === 'number' && typeof b === 'number'
      ? Math.abs(a - b) <= 1e-9 * Math.max(1, Math.abs(a))
      : sameValue(a, b),
  prefixes: (a, b) => occurrences(text(a), text(b)).map((at) => text(a).slice(0, at)),
  suffixes: (a, b) => occurrences(text(a), text(b)).map((at) => text(a).slice(at + text(b).length)),
} satisfies Record<string, Implementation>;

export type FunctionName = keyof typeof FUNCTIONS | '&&' | '||' | '?' | '??' | 'defined' | 'matches';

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
  'replace',
  'split',
];
