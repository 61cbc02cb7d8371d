import { InputError } from '../errors';
import { nearest } from '../suggest';
import { spanning, type Name, type Span } from './syntax';
import type { Token } from './tokens';

const EDGE = 'An edge is written a -reference-> b, with no spaces inside the arrow.';
const QUOTES = 'Texts are written in straight double quotes, as in "text".';
const COMMENT = "A comment starts with '//'.";
const AND = "Write '&&' for and, '||' for or, and '!' for not.";

/** What someone who wrote a token in the wrong place probably wanted. */
const HINTS = new Map(
  Object.entries({
    '=': "Equations are written with '=='.",
    '-': EDGE,
    '>': EDGE,
    '→': EDGE,
    '<': 'An edge points away from the node that has the reference, and a correspondence is a <-> b.',
    '↔': 'A correspondence is written a <-> b.',
    '<->': 'A correspondence joins two nodes by their names, on a line of its own: a <-> b.',
    '+': "Created elements are marked with '++'.",
    '++': "'++' stands at the start of a path, and marks its edges and the nodes that it declares.",
    "'": QUOTES,
    '“': QUOTES,
    '„': QUOTES,
    '`': QUOTES,
    '#': COMMENT,
    '&': AND,
    '|': AND,
    and: AND,
    or: AND,
    not: AND,
  }),
);

/** A position in the tokens of one declaration. The first mistake ends the reading with an `InputError`. */
export class Cursor {
  private at = 0;
  private readonly end: Token;

  constructor(
    private readonly tokens: readonly Token[],
    file: string,
  ) {
    const place = tokens.at(-1)?.place ?? { file, line: 1, column: 1, endLine: 1, endColumn: 1 };
    this.end = { kind: 'end', text: '', place };
  }

  peek(ahead = 0): Token {
    return this.tokens[this.at + ahead] ?? this.end;
  }

  next(): Token {
    return this.tokens[this.at++] ?? this.end;
  }

  /** Reads the next token if it is one of these words or symbols. */
  take<Text extends string>(...texts: readonly Text[]): Text | undefined {
    return texts.includes(this.peek().text as Text) ? (this.next().text as Text) : undefined;
  }

  expect<Text extends string>(texts: readonly Text[], hint: string): Text {
    return this.take(...texts) ?? this.expected(listed(texts), this.misspelled(texts) ?? this.advice(hint));
  }

  name(what: string, hint: string): Name {
    return this.peek().kind === 'name' ? this.next() : this.expected(what, this.advice(hint));
  }

  /** From the start of something to the last token read. */
  since(start: { readonly place: Span }): Span {
    return spanning(start.place, this.peek(-1).place);
  }

  /** The hint for the next token, if it is a common slip, and otherwise the one given. */
  advice(hint: string): string {
    return HINTS.get(this.peek().text) ?? hint;
  }

  /** The hint for a next token that is close to one of these keywords. */
  misspelled(keywords: readonly string[]): string | undefined {
    const { kind, text } = this.peek();
    const meant = kind === 'name' && text.length < 20 ? nearest(text, keywords) : undefined;
    return meant && /^\w/.test(meant) && meant !== text ? `Did you mean '${meant}'?` : undefined;
  }

  expected(what: string, hint: string): never {
    const { kind, text } = this.peek();
    if (kind === 'unclosed') {
      if (text.startsWith('"')) this.fail('This text has no end.', 'Close it with a quote on the same line.');
      this.fail('This comment has no end.', "Close it with '*/'.");
    }
    const shown = JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text).slice(1, -1);
    const found = kind === 'end' ? 'nothing more' : kind === 'text' ? 'a text' : `'${shown}'`;
    this.fail(`Expected ${what}, but found ${found}.`, hint);
  }

  fail(message: string, hint: string, place = this.peek().place): never {
    throw new InputError(message, { place, hint });
  }
}

export function listed(texts: readonly string[]): string {
  return texts
    .map((text) => `'${text}'`)
    .join(', ')
    .replace(/, (?='[^']*'$)/, ' or ');
}
