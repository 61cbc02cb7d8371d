import {
  APOSTROPHE,
  BACKSLASH,
  BLANK,
  CLOSE_BRACE,
  CLOSE_PAREN,
  DOT,
  IN_WORD,
  isOwnCall,
  NEWLINE,
  OPEN_BRACE,
  OPEN_BRACKET,
  OPEN_PAREN,
  QUOTE,
  RETURN,
  SEMICOLON,
  SLASH,
  SPACE,
  STAR,
  table,
  wordBefore,
} from './bytes';
import { EMPTY_HASH, extended, shortened } from './hash';

/** A file without comments, the text of literals, and whatever is in braces but the body of a type. */
export interface Skeleton {
  readonly bytes: Uint8Array;
  /**
   * Two numbers for each literal and block that was left out: the index of the `""` or `{}` in its place, and its
   * hash. That ignores comments, white space, and the name of a method where the method calls itself.
   */
  readonly omissions: readonly number[];
  /** False if the file ends inside braces. The skeleton has them closed. */
  readonly complete: boolean;
  /** Whether something that was left out looks like a syntax error, which only a full parse can tell. */
  readonly doubtful: boolean;
}

/** Stands on the stack of open brackets for a brace that may hold values instead of statements. */
const OPEN_VALUES = 0;

const MATTERS_IN_BLOCK = table('{}()[];"\'/');
const NEEDS_OPERAND = table('=,.+-*/%&|^!~?<');
const STEPS = table('+-');
const BEFORE_VALUES = table(']=,({');
const ENDS_STATEMENT = table(';{}:');
const NO_NAME = new Uint8Array();
const TYPE_KEYWORDS = ['class', 'interface', 'enum', 'record'];

/**
 * Cuts a file down to what declares something. It takes any encoding that extends ASCII, and no Unicode
 * escapes. Where it mistakes a block for the body of a type, it only keeps more than it has to.
 */
export function skeletonOf(bytes: Uint8Array): Skeleton {
  return new Scanner(bytes).scan();
}

/** Each `skip` method takes the index of the first byte of something, and returns the index after it. */
class Scanner {
  private complete = true;
  private doubtful = false;
  /** Of the literal or block that was last skipped. */
  private hash = EMPTY_HASH;

  constructor(private readonly bytes: Uint8Array) {}

  scan(): Skeleton {
    const { bytes } = this;
    // A byte gives at most two, as when a lone quote or brace is closed.
    const kept = new Uint8Array(2 * bytes.length);
    const omissions: number[] = [];
    let length = 0;
    let depth = 0;
    let parens = 0;
    // Where the last parenthesis outside any other was kept. Before a body, that is after the method's name.
    let parameters = 0;
    let inHeader = false;
    for (let at = 0; at < bytes.length;) {
      const byte = bytes[at];
      if (IN_WORD[byte]) {
        const start = at;
        const afterDot = length > 0 && kept[length - 1] === DOT;
        while (at < bytes.length && IN_WORD[bytes[at]]) kept[length++] = bytes[at++];
        inHeader ||= parens === 0 && !afterDot && this.isTypeKeyword(start, at);
      } else if (BLANK[byte] || this.startsComment(at)) {
        at = BLANK[byte] ? at + 1 : this.skipComment(at);
        if (length > 0 && kept[length - 1] !== SPACE) kept[length++] = SPACE;
      } else if (byte === QUOTE || byte === APOSTROPHE) {
        at = this.skipLiteral(at, EMPTY_HASH);
        omissions.push(length, this.hash);
        kept[length++] = QUOTE;
        kept[length++] = QUOTE;
      } else if (byte === OPEN_BRACE && (parens > 0 || !inHeader)) {
        at = this.skipBlock(at, parens === 0 ? wordBefore(kept, parameters) : NO_NAME);
        omissions.push(length, this.hash);
        parameters = 0;
        kept[length++] = OPEN_BRACE;
        kept[length++] = CLOSE_BRACE;
      } else {
        kept[length++] = bytes[at++];
        if (byte === OPEN_PAREN && parens++ === 0) parameters = length - 1;
        else if (byte === CLOSE_PAREN && parens > 0) parens--;
        else if (byte === OPEN_BRACE) depth++;
        else if (byte === CLOSE_BRACE && depth > 0) depth--;
        if (byte === OPEN_BRACE || byte === CLOSE_BRACE || byte === SEMICOLON) {
          inHeader = false;
          parens = parameters = 0;
        }
      }
    }
    kept.fill(CLOSE_BRACE, length, length + depth);
    return {
      bytes: kept.subarray(0, length + depth),
      omissions,
      complete: this.complete && depth === 0,
      doubtful: this.doubtful,
    };
  }

  private isTypeKeyword(start: number, end: number): boolean {
    for (const keyword of TYPE_KEYWORDS) {
      if (keyword.length !== end - start) continue;
      let same = 0;
      while (same < keyword.length && keyword.charCodeAt(same) === this.bytes[start + same]) same++;
      return same === keyword.length;
    }
    return false;
  }

  private startsComment(at: number): boolean {
    const { bytes } = this;
    return bytes[at] === SLASH && (bytes[at + 1] === SLASH || bytes[at + 1] === STAR);
  }

  private skipComment(start: number): number {
    const { bytes } = this;
    let at = start + 2;
    if (bytes[start + 1] === SLASH) {
      while (at < bytes.length && bytes[at] !== NEWLINE && bytes[at] !== RETURN) at++;
      return at;
    }
    while ((at = bytes.indexOf(SLASH, at + 1)) >= 0) if (bytes[at - 1] === STAR) return at + 1;
    this.complete = false;
    return bytes.length;
  }

  /** The white space of a text block is not hashed, since it goes with the file's indentation and line ends. */
  private skipLiteral(start: number, hashBefore: number): number {
    const { bytes } = this;
    const end = Math.min(this.endOfLiteral(start), bytes.length);
    const isBlock = end - start >= 6 && bytes[start + 1] === QUOTE && bytes[start + 2] === QUOTE;
    let hash = hashBefore;
    for (let at = start; at < end; at++) if (!isBlock || bytes[at] > SPACE) hash = extended(hash, bytes[at]);
    this.hash = hash;
    return end;
  }

  /** A literal that is not closed ends with its line, unless it is a text block. */
  private endOfLiteral(start: number): number {
    const { bytes } = this;
    const quote = bytes[start];
    const isTriple = (at: number): boolean =>
      bytes[at] === QUOTE && bytes[at + 1] === QUOTE && bytes[at + 2] === QUOTE;
    const isBlock = isTriple(start);
    let at = start + (isBlock ? 3 : 1);
    for (; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte === BACKSLASH) at++;
      else if (byte === quote && (!isBlock || isTriple(at))) return at + (isBlock ? 3 : 1);
      else if (!isBlock && (byte === NEWLINE || byte === RETURN)) break;
    }
    this.doubtful = true;
    return at;
  }

  /** Also watches for the usual syntax errors: unmatched brackets, and a missing operand or last semicolon. */
  private skipBlock(start: number, name: Uint8Array): number {
    const { bytes } = this;
    const open: number[] = [];
    // The index of the last byte that is neither blank nor in a comment.
    let last = start;
    let hash = EMPTY_HASH;
    while (last > 0 && BLANK[bytes[--last]]);
    for (let at = start; at < bytes.length;) {
      const byte = bytes[at];
      if (!MATTERS_IN_BLOCK[byte]) {
        if (byte > SPACE) {
          last = at;
          hash = extended(hash, byte);
        }
        at++;
      } else if (this.startsComment(at)) {
        at = this.skipComment(at);
      } else if (byte === QUOTE || byte === APOSTROPHE) {
        at = this.skipLiteral(at, hash);
        hash = this.hash;
        last = at - 1;
      } else {
        if (byte === OPEN_PAREN && bytes[last] === name[name.length - 1] && isOwnCall(bytes, last + 1, name))
          hash = name.reduceRight(shortened, hash);
        this.hash = hash = extended(hash, byte);
        if (byte === OPEN_BRACE) open.push(BEFORE_VALUES[bytes[last]] ? OPEN_VALUES : OPEN_BRACE);
        else if (byte === OPEN_PAREN || byte === OPEN_BRACKET) open.push(byte);
        else if (byte !== SLASH && !this.close(open, byte, last)) this.doubtful = true;
        last = at++;
        if (open.length === 0) return at;
      }
    }
    this.complete = false;
    return bytes.length;
  }

  /** Takes a closing bracket or a semicolon, and tells whether it can stand here. Only a brace closes a brace. */
  private close(open: number[], byte: number, last: number): boolean {
    const before = this.bytes[last];
    let fits = true;
    if (byte === CLOSE_BRACE) {
      for (; open.at(-1) === OPEN_PAREN || open.at(-1) === OPEN_BRACKET; open.pop()) fits = false;
      return (open.pop() === OPEN_VALUES || ENDS_STATEMENT[before] === 1) && fits;
    }
    if (byte !== SEMICOLON) {
      if (open.at(-1) !== (byte === CLOSE_PAREN ? OPEN_PAREN : OPEN_BRACKET)) return false;
      open.pop();
    }
    return !NEEDS_OPERAND[before] || (STEPS[before] === 1 && this.bytes[last - 1] === before);
  }
}
