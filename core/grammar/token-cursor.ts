import type { Problem } from '../errors';
import { nearest } from '../suggest';
import type { NameUsage, NodeScope, Occurrence } from './occurrences';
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

const KEYWORD: NameUsage = { kind: 'keyword' };
/** The most tokens that are skipped in search of an expected one. */
const MAX_SKIPPED = 8;

/**
 * A position in the tokens of one declaration. A syntax error does not end the parse: the first is kept, and
 * the parser goes on as if the missing part were there, so that every name is recorded as an occurrence.
 *
 * For completion, a name with an empty text stands at the caret. The keywords tried there are collected.
 */
export class TokenCursor {
  readonly occurrences: Occurrence[] = [];
  readonly keywordsAtCaret: string[] = [];
  /** The scope that occurrences are recorded in. */
  scope: NodeScope = { nodes: [] };
  error?: Problem;
  index = 0;
  private readonly end: Token;

  constructor(
    readonly tokens: readonly Token[],
    file: string,
  ) {
    const place = tokens.at(-1)?.place ?? { file, line: 1, column: 1, endLine: 1, endColumn: 1 };
    this.end = { kind: 'end', text: '', place };
  }

  peek(ahead = 0): Token {
    return this.tokens[this.index + ahead] ?? this.end;
  }

  next(): Token {
    return this.tokens[this.index++] ?? this.end;
  }

  startsLine(ahead = 0): boolean {
    return this.peek(ahead).place.line !== this.peek(ahead - 1).place.line;
  }

  /** Reads the next token if it is one of these keywords or symbols. */
  take<Text extends string>(...texts: readonly Text[]): Text | undefined {
    if (texts.includes(this.peek().text as Text)) return this.skip().text as Text;
    return this.offer(texts);
  }

  /** Like `take`, but reports anything else, and skips a misspelled keyword or stray words before one. */
  expect<Text extends string>(texts: readonly Text[], hint: string): Text | undefined {
    const taken = this.take(...texts);
    if (taken) return taken;
    const misspelled = this.misspelled(texts);
    this.expected(listed(texts), misspelled ?? this.advice(hint));
    if (!isWord(texts[0])) return undefined;
    this.skipCaret();
    if (this.skipTo(texts)) return this.take(...texts);
    if (misspelled) this.skip();
    return undefined;
  }

  /** Reads and records a name. A missing one is an error, and has an empty text. */
  name(usage: NameUsage, what: string, hint: string): Occurrence {
    if (this.peek().kind === 'name') return this.record(this.next(), usage);
    this.expected(what, this.advice(hint));
    return { text: '', place: this.peek().place, usage, scope: this.scope };
  }

  record({ text, place }: Name, usage: NameUsage): Occurrence {
    const occurrence = { text, place, usage, scope: this.scope };
    this.occurrences.push(occurrence);
    return occurrence;
  }

  /** Tells completion that these keywords can stand next. `take` and `expect` do so by themselves. */
  offer(texts: readonly string[]): undefined {
    if (this.isAtCaret()) this.keywordsAtCaret.push(...texts.filter(isWord));
    return undefined;
  }

  /** Reads any token. A word is recorded as a keyword. */
  skip(): Token {
    if (this.peek().kind === 'name') this.record(this.peek(), KEYWORD);
    return this.next();
  }

  /** Takes the caret for a keyword if one was offered there, so that nothing else is. */
  skipCaret(): void {
    if (this.isAtCaret() && this.keywordsAtCaret.length > 0) this.skip();
  }

  /** Steps back to read the last name again. If it starts a line, only the second reading is recorded. */
  back(): void {
    this.index--;
    if (this.startsLine()) this.occurrences.pop();
  }

  /** Moves to one of these texts if only a few tokens of one line are in the way, and says whether it did. */
  skipTo(texts: readonly string[]): boolean {
    for (let ahead = 0; ahead <= MAX_SKIPPED; ahead++) {
      if (texts.includes(this.peek(ahead).text)) {
        while (ahead-- > 0) this.skip();
        return true;
      }
      if (this.index > 0 && this.startsLine(ahead)) break;
    }
    return false;
  }

  /** From the start of something to the last token read. */
  since(start: { readonly place: Span }): Span {
    return spanning(start.place, this.peek(-1).place);
  }

  /** The hint for the next token if it is a common mistake, and otherwise the one given. */
  advice(hint: string): string {
    return HINTS.get(this.peek().text) ?? hint;
  }

  /** The hint for a next token that is close to one of these keywords. */
  misspelled(keywords: readonly string[]): string | undefined {
    const { kind, text } = this.peek();
    const meant = kind === 'name' && text.length < 20 ? nearest(text, keywords) : undefined;
    return meant && isWord(meant) && meant !== text ? `Did you mean '${meant}'?` : undefined;
  }

  expected(what: string, hint: string): void {
    if (this.error) return;
    const { kind, text } = this.peek();
    if (kind === 'unclosed') {
      return text.startsWith('"')
        ? this.fail('This text has no end.', 'Close it with a quote on the same line.')
        : this.fail('This comment has no end.', "Close it with '*/'.");
    }
    const shown = JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text).slice(1, -1);
    const found = kind === 'end' ? 'nothing more' : kind === 'text' ? 'a text' : `'${shown}'`;
    this.fail(`Expected ${what}, but found ${found}.`, hint);
  }

  /** Only the first error counts, since later ones are mostly its consequences. */
  fail(message: string, hint: string, place = this.peek().place): void {
    this.error ??= { severity: 'error', code: 'syntax', message, place, hint };
  }

  /** Fails, and leaves the rest of the declaration unread. */
  abort(message: string, hint: string): void {
    this.fail(message, hint);
    this.index = this.tokens.length;
  }

  private isAtCaret(): boolean {
    const { kind, text } = this.peek();
    return text === '' && kind === 'name';
  }
}

function isWord(text: string): boolean {
  return /^\w/.test(text);
}

export function listed(texts: readonly string[]): string {
  return texts
    .map((text) => `'${text}'`)
    .join(', ')
    .replace(/, (?='[^']*'$)/, ' or ');
}
