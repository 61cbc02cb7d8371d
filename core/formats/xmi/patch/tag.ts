import type { FeatureSource } from '../../model-files/document';
import type { Range } from '../../text/lines';
import type { NamespaceBindings } from '../prefixes';
import { escapeXml, isDeclaration } from '../xml';
import { attributeRanges } from '../source';
import { insertion, OriginalText, replacement, type Splice } from '../../text/splices';

/** Changes the attributes of one start tag, and keeps their quotes and their spacing. */
export class TagPatch {
  readonly name: Range;
  readonly attributes: readonly FeatureSource[];
  readonly splices: Splice[] = [];

  constructor(
    readonly original: OriginalText,
    tag: Range,
  ) {
    this.attributes = attributeRanges(original.text, tag);
    this.name = { start: tag.start + 1, end: tag.start + original.slice(tag).search(/[\s/>]/) };
  }

  /** Declares a namespace, unless the tag has that prefix. */
  declare(prefix: string, uri: string): void {
    const name = prefix === '' ? 'xmlns' : `xmlns:${prefix}`;
    if (this.attributes.some((other) => other.name === name)) return;
    this.set(name, undefined, uri, (other) => isDeclaration(other.name) || other.name.endsWith(':version'));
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

/** The text of an element with its start tag changed. */
export function withTag(text: string, change: (tag: TagPatch) => void): string {
  const [element, whole] = [new OriginalText(text), { start: 0, end: text.length }];
  const tag = new TagPatch(element, whole);
  change(tag);
  return element.spliced(whole, tag.splices);
}

/** The text of an element that goes from one scope into another, with the declarations that it would miss there. */
export function withBindings(text: string, from: NamespaceBindings, to: NamespaceBindings): string {
  if (from === to) return text;
  const missed = [...from].filter(([prefix, uri]) => to.get(prefix) !== uri && uses(text, prefix));
  return withTag(text, (tag) => missed.forEach(([prefix, uri]) => tag.declare(prefix, uri)));
}

/** Any name without a prefix may rely on the default namespace. */
function uses(text: string, prefix: string): boolean {
  return prefix === '' || new RegExp(`[<\\s"']${prefix.replace(/\W/g, '[\\$&]')}:`).test(text);
}
