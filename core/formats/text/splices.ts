import { append } from '../../lists';
import type { Range } from './lines';

/** Puts a text in the place of a range, which may be empty. */
export interface Splice extends Range {
  readonly text: string;
}

export function insertion(offset: number, text: string): Splice {
  return { start: offset, end: offset, text };
}

export function replacement({ start, end }: Range, text: string): Splice {
  return { start, end, text };
}

/** A text to be changed, with its line ends and indentation. */
export class OriginalText {
  readonly lineEnd: string;

  constructor(readonly text: string) {
    this.lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
  }

  slice({ start, end }: Range): string {
    return this.text.slice(start, end);
  }

  /** A range with splices made in it. Insertions at one offset keep their order. Removals may overlap. */
  spliced({ start, end }: Range, splices: readonly Splice[]): string {
    let [result, done] = ['', start];
    for (const splice of splices.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
      result += this.text.slice(done, splice.start) + splice.text;
      done = Math.max(done, splice.end);
    }
    return result + this.text.slice(done, end);
  }

  /** The blanks before an offset, if nothing else is before it in its line. */
  indentAt(offset: number): string | undefined {
    const start = this.skipBack(offset, ' \t');
    return start === 0 || isLineEnd(this.text[start - 1]) ? this.text.slice(start, offset) : undefined;
  }

  /** The white space, line ends included, just before an offset. */
  spaceBefore(offset: number): Range {
    return { start: this.skipBack(offset, ' \t\r\n'), end: offset };
  }

  /** Where the line of an offset ends, if the rest of it matches a sticky pattern; else the offset itself. */
  endOfLine(offset: number, rest: RegExp): number {
    rest.lastIndex = offset;
    return rest.test(this.text) && isLineEnd(this.text[rest.lastIndex]) ? rest.lastIndex : offset;
  }

  /** Removes a range, and its lines if nothing else is in them. */
  removal({ start, end }: Range): Splice {
    const indent = this.indentAt(start);
    if (indent === undefined) return { start: this.skipBack(start, ' \t'), end, text: '' };
    let after = end;
    while (this.text[after] === ' ' || this.text[after] === '\t') after++;
    if (!isLineEnd(this.text[after])) return { start, end: after, text: '' };
    const line = start - indent.length;
    return { start: Math.max(0, line - (this.text.endsWith('\r\n', line) ? 2 : 1)), end: after, text: '' };
  }

  private skipBack(offset: number, characters: string): number {
    let start = offset;
    while (start > 0 && characters.includes(this.text[start - 1])) start--;
    return start;
  }
}

function isLineEnd(character: string | undefined): boolean {
  return character === '\n' || character === '\r';
}

/** For each new key the index of an equal old one, each used once, or -1. */
export function oldIndexesOf<Key>(before: readonly Key[], after: readonly Key[]): number[] {
  const indexes = new Map<Key, number[]>();
  for (let i = before.length - 1; i >= 0; i--) append(indexes, before[i], i);
  return after.map((key) => indexes.get(key)?.pop() ?? -1);
}
