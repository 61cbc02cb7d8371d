import type { ValueKind } from '../model/metamodel';

/** `single` is any value but a list, and `texts` a list of texts. */
export type Parameter = 'string' | 'number' | 'boolean' | 'texts' | 'single' | 'any';

interface Signature {
  readonly parameters: readonly Parameter[];
  /** Missing where it follows from the arguments. */
  readonly result?: ValueKind | 'texts';
  /** The parameters, as a user reads them. */
  readonly usage: string;
  readonly meaning: string;
}

const TABLE: [name: string, usage: string, Parameter[], Signature['result'], meaning: string][] = [
  ['toString', 'value', ['single'], 'string', 'The value as a text.'],
  ['toInt', 'value', ['single'], 'int', 'The integer that a text spells, or a number without its fraction.'],
  ['toFloat', 'value', ['single'], 'float', 'The number that a text spells.'],
  ['toBoolean', 'value', ['single'], 'boolean', 'The truth value that "true" or "false" spells.'],
  ['map', 'value, key: result, …', ['single'], undefined, 'The result whose key equals the value.'],
  ['split', 'text, separator', ['string', 'string'], 'texts', 'The pieces between the separators.'],
  ['join', 'list, separator', ['texts', 'string'], 'string', 'The texts of a list, with separators.'],
  ['first', 'list', ['texts'], 'string', 'The first text of a list.'],
  ['last', 'list', ['texts'], 'string', 'The last text of a list.'],
  ['upper', 'text', ['string'], 'string', 'The text in upper case.'],
  ['lower', 'text', ['string'], 'string', 'The text in lower case.'],
  ['capitalize', 'text', ['string'], 'string', 'The text with its first letter in upper case.'],
  ['uncapitalize', 'text', ['string'], 'string', 'The text with its first letter in lower case.'],
  ['trim', 'text', ['string'], 'string', 'The text without the space at its ends.'],
  [
    'replace',
    'text, old, new',
    ['string', 'string', 'string'],
    'string',
    'The text with every old piece replaced.',
  ],
  [
    'substring',
    'text, from, to',
    ['string', 'number', 'number'],
    'string',
    'The characters from an index up to another, counted from 0.',
  ],
  ['length', 'text or list', ['any'], 'int', 'The number of characters or values.'],
  ['round', 'number', ['number'], 'int', 'The nearest integer.'],
  ['abs', 'number', ['number'], undefined, 'The number without its sign.'],
  ['min', 'number, number', ['number', 'number'], undefined, 'The smaller number.'],
  ['max', 'number, number', ['number', 'number'], undefined, 'The greater number.'],
  [
    'matches',
    'text, "pattern"',
    ['string', 'string'],
    'boolean',
    'Whether the whole text matches a regular expression.',
  ],
  ['startsWith', 'text, start', ['string', 'string'], 'boolean', 'Whether a text starts with another.'],
  ['endsWith', 'text, end', ['string', 'string'], 'boolean', 'Whether a text ends with another.'],
  [
    'contains',
    'text or list, part',
    ['any', 'single'],
    'boolean',
    'Whether a text has a piece, or a list a value.',
  ],
  ['defined', 'value', ['any'], 'boolean', 'Whether there is a value.'],
];

/** The functions that a grammar can call. */
export const SIGNATURES: ReadonlyMap<string, Signature> = new Map(
  TABLE.map(([name, usage, parameters, result, meaning]) => [name, { usage, parameters, result, meaning }]),
);
