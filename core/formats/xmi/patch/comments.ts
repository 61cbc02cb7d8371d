import type { Remark } from '../../model-files/document';
import type { Range } from '../../text/lines';
import type { OriginalText } from '../../text/splices';

/** Finds the comments that belong to an element: those just above it, and those that end its last line. */
export class AdjacentComments {
  private readonly byStart = new Map<number, Remark>();
  private readonly byEnd = new Map<number, Remark>();

  constructor(
    private readonly original: OriginalText,
    remarks: readonly Remark[],
  ) {
    for (const remark of remarks) {
      if (remark.kind !== 'comment') continue;
      this.byStart.set(remark.start, remark);
      this.byEnd.set(remark.end, remark);
    }
  }

  /** @param withHeadings Whether a comment counts although a blank line sets it off. */
  before({ start }: Range, withHeadings = false): Remark[] {
    const { original } = this;
    const found: Remark[] = [];
    // How many of them are known not to end the line of an earlier tag.
    let count = 0;
    for (let at = start; ;) {
      const space = original.spaceBefore(at);
      const breaks = original.slice(space).match(/\r\n?|\n/g)?.length ?? 0;
      if (breaks > 0) count = found.length;
      const remark = this.byEnd.get(space.start);
      if (!remark || (breaks > 1 && !withHeadings)) {
        const isOneLine = !/[\r\n]/.test(found.map(({ end }) => this.spaceAfter(end)).join(''));
        return (isOneLine ? found : found.slice(0, count)).reverse();
      }
      found.push(remark);
      at = remark.start;
    }
  }

  after({ end }: Range): Remark[] {
    const found: Remark[] = [];
    for (let at = end; ;) {
      const space = this.spaceAfter(at);
      if (/[\r\n]/.test(space)) return found;
      const remark = this.byStart.get(at + space.length);
      if (!remark) return [];
      found.push(remark);
      at = remark.end;
    }
  }

  /** An element together with its comments. */
  around(element: Range): Range {
    if (this.byStart.size === 0) return element;
    return {
      start: (this.before(element)[0] ?? element).start,
      end: (this.after(element).at(-1) ?? element).end,
    };
  }

  private spaceAfter(offset: number): string {
    const space = /[ \t\r\n]*/y;
    space.lastIndex = offset;
    return space.exec(this.original.text)![0];
  }
}
