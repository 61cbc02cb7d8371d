import type { Scalar } from '../../versions/values';
import { detached } from '../text/lines';
import type { XmiAttribute } from './schema';

const FLOAT = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)[fd]?$/i;
const NOT_FINITE = /^[+-]?(?:NaN|Infinity|INF)$/;

type Typing = Pick<XmiAttribute, 'kind' | 'literals' | 'spellings' | 'dataType'>;

/** One value of an attribute, from its text in a file. Returns nothing if the text is not such a value. */
export function parseValue(attribute: Typing, text: string): Scalar | undefined {
  switch (attribute.kind) {
    case 'boolean':
      return /^\s*(true|1)\s*$/i.test(text) ? true : /^\s*(false|0)\s*$/i.test(text) ? false : undefined;
    case 'int':
      return parseInteger(text.trim());
    case 'float':
      return parseFloatingPoint(text.trim());
    case 'string':
      if (attribute.literals) return parseLiteral(attribute.literals, attribute.spellings, text);
      return isCharacter(attribute) ? parseCharacter(text) : detached(text);
  }
}

/** The text of a value as EMF writes it, before XML's escapes. */
export function formatValue(attribute: Typing, value: Scalar): string {
  if (typeof value === 'number')
    return attribute.kind === 'float' ? formatFloatingPoint(value) : String(BigInt(value));
  if (typeof value === 'boolean') return String(value);
  if (attribute.spellings) return attribute.spellings[attribute.literals!.indexOf(value)] ?? value;
  return isCharacter(attribute) && value.length === 1 ? String(value.charCodeAt(0)) : value;
}

/** Whether a value's text means that value. Two literals can share a spelling, and a character cannot be a word. */
export function spellsExactly(attribute: Typing, value: Scalar, text: string): boolean {
  return !(attribute.spellings ?? isCharacter(attribute)) || parseValue(attribute, text) === value;
}

/** What values of an attribute look like, for a hint. */
export function describeValues(attribute: Typing): string {
  if (attribute.literals) return `one of ${(attribute.spellings ?? attribute.literals).join(', ')}`;
  if (isCharacter(attribute)) return 'one character, or its code';
  return { boolean: 'true or false', int: 'a whole number', float: 'a number such as 1.5', string: 'text' }[
    attribute.kind
  ];
}

/** An integer that a number cannot hold exactly stays a string of digits. */
export function parseInteger(text: string): Scalar | undefined {
  if (!/^[+-]?\d+$/.test(text)) return undefined;
  const number = Number(text);
  return Number.isSafeInteger(number) ? number || 0 : detached(text.replace(/^\+?(-?)0*/, '$1'));
}

function parseFloatingPoint(text: string): number | undefined {
  if (NOT_FINITE.test(text)) return Number(text.replace('INF', 'Infinity'));
  const digits = FLOAT.exec(text)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** The shortest text that gives the number back, in Java's notation. */
function formatFloatingPoint(value: number): string {
  if (!Number.isFinite(value)) return String(value);
  if (Object.is(value, -0)) return '-0.0';
  const size = Math.abs(value);
  const plain = size === 0 || (size >= 1e-3 && size < 1e7);
  const [digits, exponent] = plain ? [String(value)] : value.toExponential().split('e');
  return `${digits}${digits.includes('.') ? '' : '.0'}${plain ? '' : `E${Number(exponent)}`}`;
}

function parseLiteral(literals: readonly string[], spellings = literals, text: string): string | undefined {
  return (
    literals[spellings.indexOf(text)] ??
    literals[spellings.indexOf(text.trim())] ??
    literals[literals.indexOf(text)]
  );
}

function isCharacter({ dataType }: Typing): boolean {
  return dataType === 'EChar' || dataType === 'ECharacterObject';
}

function parseCharacter(text: string): string | undefined {
  if (/^\d{1,5}$/.test(text) && Number(text) <= 0xffff) return String.fromCharCode(Number(text));
  return text.length === 1 ? text : undefined;
}
