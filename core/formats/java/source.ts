import { Lines } from '../text/lines';
import type { Span } from './outline';

const [BACKSLASH, LETTER_U, FIRST_OF_MARKS] = [0x5c, 0x75, 0xef];
/** Matches pairs of backslashes too, because the second of a pair starts no escape. */
const ESCAPE = /\\\\|\\u+([0-9a-fA-F]{4})/g;
/** Any other character can only stand in a literal or a comment, where its escape does as well. */
const WORTH_UNESCAPING = /[ -~\t\n\r\f\p{ID_Continue}\p{Sc}\p{Cs}]/u;
/** Newer than the parser. It is left out, so the types of the module count as outside the project. */
const MODULE_IMPORT = /\bimport\s+module\s+\w[\w.]*\s*;/g;

/** The text of a Java file as a compiler sees it: decoded, and with Unicode escapes replaced. */
export class JavaSource {
  readonly text: string;
  private readonly written: Lines;
  /** For each replaced escape, its offset in `text` and how much longer it was written. */
  private readonly escapes: { offset: number; surplus: number }[] = [];

  constructor(bytes: Uint8Array) {
    this.written = new Lines(decode(bytes), '');
    let removed = 0;
    this.text = this.written.text
      .replace(ESCAPE, (escape, digits: string | undefined, at: number) => {
        const character = digits && String.fromCharCode(parseInt(digits, 16));
        if (!character || !WORTH_UNESCAPING.test(character)) return escape;
        this.escapes.push({ offset: at - removed, surplus: escape.length - 1 });
        removed += escape.length - 1;
        return character;
      })
      .replace(MODULE_IMPORT, (statement) => statement.replace(/\S/g, ' '))
      // The parser knows neither a carriage return alone as the end of a line, nor Ctrl-Z as that of a file.
      // eslint-disable-next-line no-control-regex
      .replace(/\r(?!\n)|\x1a(?=\s*$)/g, '\n');
  }

  /** Where a range of `text` is in the file. */
  span(start: number, end: number): Span {
    const [[line, column], [endLine, endColumn]] = [this.position(start), this.position(end)];
    return { line, column, endLine, endColumn };
  }

  private position(offset: number): [line: number, column: number] {
    let written = offset;
    for (const escape of this.escapes) if (escape.offset < offset) written += escape.surplus;
    return this.written.position(written);
  }
}

/** Whether the ASCII bytes of a file are its ASCII characters: no byte-order mark, UTF-16 or Unicode escape. */
export function isPlainlyWritten(bytes: Uint8Array): boolean {
  if (bytes[0] >= FIRST_OF_MARKS || bytes[0] === 0 || bytes[1] === 0) return false;
  for (let at = bytes.indexOf(BACKSLASH); at >= 0; at = bytes.indexOf(BACKSLASH, at + 1)) {
    if (bytes[at + 1] === LETTER_U) return false;
  }
  return true;
}

function decode(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder('utf-16le').decode(bytes);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder('utf-16be').decode(bytes);
  const text = new TextDecoder().decode(bytes);
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  // A stray byte does not make Latin-1 of a file that is UTF-8 otherwise.
  const isUtf8 = bytes[0] === FIRST_OF_MARKS || count(/\ufffd/g) <= count(/[\u0080-\ufffc]/g);
  return isUtf8 ? text : new TextDecoder('latin1').decode(bytes);
}
