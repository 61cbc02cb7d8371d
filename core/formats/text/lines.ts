import type { Place } from '../../errors';

/** A stretch of a text, in UTF-16 code units. The end is exclusive. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

/** Turns offsets in a text into lines and columns. A line ends with LF, CRLF or CR. */
export class Lines {
  private starts?: number[];

  constructor(
    readonly text: string,
    readonly file: string,
  ) {}

  place(start: number, end?: number): Place {
    const [line, column] = this.position(start);
    if (end === undefined) return { file: this.file, line, column };
    const [endLine, endColumn] = this.position(end);
    return { file: this.file, line, column, endLine, endColumn };
  }

  position(offset: number): [line: number, column: number] {
    const starts = (this.starts ??= lineStarts(this.text));
    let low = 0;
    for (let high = starts.length; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle;
    }
    return [low + 1, offset - starts[low] + 1];
  }
}

function lineStarts(text: string): number[] {
  const starts = [0];
  for (const ending = /\r\n?|\n/g; ending.test(text);) starts.push(ending.lastIndex);
  return starts;
}

/** A copy of a piece of a text. A mere slice would keep the whole text in memory. */
export function detached(piece: string): string {
  return piece.length < 13 ? piece : ` ${piece}`.slice(1);
}

/** Quotes a piece of the user's text for a message, on one line and cut short. */
export function quoted(piece: string): string {
  const short = piece.length > 120 ? `${piece.slice(0, 120)}…` : piece;
  return `'${short.replace(/\p{Cc}/gu, ' ')}'`;
}
