import type { FeatureSource } from '../models/document';
import type { Range } from '../text/lines';
import type { Markup } from '../xmi/write';
import { attributeRanges, escapeXml, isDeclaration } from '../xmi/xml';
import { insertion, replacement, type Original, type Splice } from './splices';

/** Changes the attributes of one start tag, and keeps their quotes and their spacing. */
export class TagPatch {
  readonly name: Range;
  readonly attributes: readonly FeatureSource[];
  readonly splices: Splice[] = [];

  constructor(
    private readonly original: Original,
    tag: Range,
  ) {
    this.attributes = attributeRanges(original.text, tag);
    this.name = { start: tag.start + 1, end: tag.start + original.slice(tag).search(/[\s/>]/) };
  }

  /** Takes `xsi:type` or `xmi:id` from a markup, whatever its prefix is here. */
  setControl(local: 'type' | 'id', markup: Markup, controls: readonly FeatureSource[]): void {
    const isIt = (name: string): boolean => name.endsWith(`:${local}`) && !isDeclaration(name);
    const [name = '', value] = markup.attributes.find(([key]) => isIt(key)) ?? [];
    const written = controls.filter((other) => isIt(other.name));
    for (const source of written.length > 0 ? written : [undefined])
      this.set(name, source, value, (other) => local === 'id' && other.name.includes(':'));
  }

  /**
   * Gives an attribute a value, or without one removes it.
   * @param written Where it is written so far.
   * @param follows Whether a new attribute belongs somewhere after a written one.
   */
  set(
    name: string,
    written: FeatureSource | undefined,
    value: string | undefined,
    follows: (other: FeatureSource) => boolean,
  ): void {
    const { original, attributes, splices } = this;
    if (value === undefined) {
      if (written)
        splices.push({ start: original.spaceBefore(written.start).start, end: written.end, text: '' });
      return;
    }
    const previous = attributes.findLast(follows);
    const model = written ?? previous ?? attributes.at(0);
    const quote = model && original.text[model.end - 1] === "'" ? "'" : '"';
    const escaped = escapeXml(value, quote);
    if (written) return void splices.push(replacement(written.value, escaped));
    const space = previous ? original.slice(original.spaceBefore(previous.start)) : ' ';
    splices.push(insertion((previous ?? this.name).end, `${space}${name}=${quote}${escaped}${quote}`));
  }
}
