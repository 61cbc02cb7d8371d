import { groupBy, staying } from '../../../lists';
import type { Range } from '../../text/lines';
import { insertion, oldIndexesOf, type OriginalText, type Splice } from '../../text/splices';

/** Blanks and comments. */
const REST_OF_LINE = /(?:[ \t]|<!--(?:(?!-->)[^])*-->|<\?(?:(?!\?>)[^])*\?>)*/y;

/** A child element: a node, known by its id, or a value or reference, known by its text. */
interface ChildItem {
  readonly feature: string;
  readonly key: string;
}

export interface WrittenItem extends ChildItem, Range {
  /** The range to remove if it is deleted or moved, with the comments that go along. */
  readonly leaving?: () => Range;
}

export interface WantedItem extends ChildItem {
  /** Its text, if that is not the one which is written. */
  readonly changed?: string;
  /** Its text for a new place. */
  render(): string;
}

export interface Content {
  /** In file order. */
  readonly written: readonly WrittenItem[];
  /** In the order of the features. */
  readonly wanted: readonly WantedItem[];
  /** Where the content starts. */
  readonly start: number;
  /** What goes before each item: a line end and the indentation, or nothing in a file of one line. */
  readonly lead: string;
}

/** The splices that turn the written child elements into the wanted ones. Only the order within a feature counts. */
export function patchContent(original: OriginalText, { written, wanted, start, lead }: Content): Splice[] {
  const splices: Splice[] = [];
  const featureOf = ({ feature }: ChildItem): string => feature;
  const [before, after] = [groupBy(written, featureOf), groupBy(wanted, featureOf)];
  const kept = new Set<WrittenItem>();
  let end = start;
  for (const [feature, items] of after) {
    const olds = before.get(feature) ?? [];
    const places = oldIndexesOf(
      olds.map(({ key }) => key),
      items.map(({ key }) => key),
    );
    const stays = staying(places);
    if (olds.length > 0) end = endOfPrevious(written, olds[0]) ?? start;
    items.forEach((item, i) => {
      if (!stays[i])
        return void splices.push(insertion(original.endOfLine(end, REST_OF_LINE), lead + item.render()));
      const old = olds[places[i]];
      kept.add(old);
      end = old.end;
      if (item.changed !== undefined) splices.push({ start: old.start, end, text: item.changed });
    });
  }
  for (const old of written) if (!kept.has(old)) splices.push(original.removal(old.leaving?.() ?? old));
  return splices;
}

function endOfPrevious(written: readonly WrittenItem[], item: WrittenItem): number | undefined {
  return written[written.indexOf(item) - 1]?.end;
}
