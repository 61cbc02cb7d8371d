import type { Json } from './syntax';
import { insertion, type OriginalText, type Splice } from '../text/splices';

const UP_TO_COMMA = /(?:\s|\/\/.*[\r\n]|\/\*(?:(?!\*\/)[^])*\*\/)*,/y;
const REST_OF_LINE = /(?:[ \t]|\/\*(?:(?!\*\/).)*\*\/)*(?:\/\/.*)?/y;

/** An item that stays where it is, or the text of a new one. */
export type ListEntry = Json | string;

/** The items of an array or the members of an object, with the commas and the layout between them. */
export class JsonList {
  readonly items: readonly Json[];
  /** Whether each item has a line of its own. */
  readonly isTall: boolean;
  /** What goes before an item. */
  readonly lead: string;
  readonly unit: string;
  private readonly indent: string;

  constructor(
    readonly original: OriginalText,
    private readonly list: Json,
  ) {
    this.items = list.children!;
    const last = this.items.at(-1);
    const outer = original.indentAt(startOf(list));
    this.unit = /[\r\n]([ \t]+)\S/.exec(original.text.slice(0, 1000))?.[1] ?? '  ';
    const isEmptyArray = !last && list.kind === 'array' && outer !== undefined;
    const indent = isEmptyArray ? outer + this.unit : last && original.indentAt(startOf(last));
    this.isTall = indent !== undefined;
    this.indent = indent ?? '';
    this.lead = this.isTall ? original.lineEnd + this.indent : ' ';
  }

  /** Spreads a value of one line over several if the last item is written so. */
  styled(line: string): string {
    const last = this.items.at(-1);
    if (!last || !this.isTall || !/^.[ \t]*[\r\n]/.test(this.original.slice(last))) return line;
    return JSON.stringify(JSON.parse(line), undefined, this.unit).replaceAll('\n', this.lead);
  }

  /** The splices that leave these entries. Those that stay must be in their old order. */
  rewrite(entries: readonly ListEntry[]): Splice[] {
    const { original, items, list } = this;
    const splices: Splice[] = [];
    const trailing = items.length > 0 && this.commaAfter(items.at(-1)!) !== undefined;
    const kept = new Set(entries);
    for (const item of items) {
      if (kept.has(item)) continue;
      const comma = this.commaAfter(item);
      splices.push(
        original.removal({ start: startOf(item), end: comma === item.end ? comma + 1 : item.end }),
      );
      if (comma !== undefined) splices.push({ start: comma, end: comma + 1, text: '' });
    }
    let end = list.start + 1;
    entries.forEach((entry, i) => {
      const needsComma = trailing || i < entries.length - 1;
      if (typeof entry === 'string') {
        const at = this.isTall ? original.endOfLine(end, REST_OF_LINE) : end;
        return void splices.push(insertion(at, this.lead + entry + (needsComma ? ',' : '')));
      }
      const comma = this.commaAfter(entry);
      end = comma === undefined ? entry.end : comma + 1;
      if (needsComma && comma === undefined) splices.push(insertion(end, ','));
      if (!needsComma && comma !== undefined) splices.push({ start: comma, end, text: '' });
    });
    if (entries.length > 0 && list.end - list.start === '[]'.length) {
      const closing = this.isTall ? original.lineEnd + original.indentAt(startOf(list))! : ' ';
      splices.push(insertion(end, closing));
    }
    return splices;
  }

  private commaAfter({ end }: Json): number | undefined {
    const pattern = new RegExp(UP_TO_COMMA);
    pattern.lastIndex = end;
    return pattern.test(this.original.text) ? pattern.lastIndex - 1 : undefined;
  }
}

function startOf({ keyStart, start }: Json): number {
  return keyStart ?? start;
}
