import type { Reference } from '../../model/metamodel';
import type { Scalar } from '../../versions/values';
import type { DocumentNode, ModelDocument } from '../model-files/document';
import { NIL } from '../model-files/format-attributes';
import { quoted } from '../text/lines';
import { isReference, specOf, type Feature, type XmiAttribute } from './schema';
import { describeValues, parseValue } from './values';
import { wordsOf, type Tag } from './xml';
import { attributeRanges } from './source';

/** Gives nodes the values and nulls that a file has for them, and reports those that do not fit. */
export class WrittenValues {
  /** How many nulls each list has so far. */
  private readonly nulls = new Map<string, number>();

  constructor(private readonly document: ModelDocument) {}

  /** Takes the XML attribute with the name `written`, which may be a list. */
  addAll(node: DocumentNode, attribute: XmiAttribute, tag: Tag, written: string): void {
    const text = tag.attributes[written];
    if (attribute.upper <= 1) return this.add(node, attribute, text, tag, written);
    const items = wordsOf(text);
    for (const item of items) this.add(node, attribute, item, tag, written);
    if (items.length === 0 && attribute.unsettable) node.attrs[attribute.name] = [];
  }

  add(node: DocumentNode, attribute: XmiAttribute, text: string, tag: Tag, written?: string): void {
    const value = parseValue(attribute, text);
    const { name } = attribute;
    if (value === undefined) {
      this.document.report.error('bad-value', offsetOf(this.document, tag, written), () => ({
        message: `${quoted(text)} is not a value for '${name}' of ${node.type.name}.`,
        hint: `It takes ${describeValues(attribute)}.`,
      }));
    } else if (attribute.upper > 1) addItem(node, name, value);
    else if (!Object.hasOwn(node.attrs, name)) node.attrs[name] = value;
    else {
      this.document.report.error('too-many-values', tag.start, () => ({
        message: `This ${node.type.name} has more than one '${name}'.`,
      }));
    }
  }

  addNull(node: DocumentNode, feature: Feature, tag: Tag): void {
    const { name } = feature;
    const canKeep = node.type.attributes.has(NIL);
    if (feature.upper <= 1) {
      if (canKeep) addItem(node, NIL, name);
    } else if (canKeep && !isReference(feature)) {
      const list = `${node.index} ${name}`;
      const earlier = this.nulls.get(list) ?? 0;
      this.nulls.set(list, earlier + 1);
      const values = Object.hasOwn(node.attrs, name) ? (node.attrs[name] as Scalar[]).length : 0;
      addItem(node, NIL, `${name} ${values + earlier}`);
    } else {
      this.document.report.error('bad-value', tag.start, () => ({
        message: `The list '${name}' cannot hold a null.`,
      }));
    }
  }

  /** Notes an empty list of references, where that differs from one that is not set. */
  setEmpty(node: DocumentNode, reference: Reference): void {
    if (specOf(reference)?.unsettable && node.type.attributes.has(NIL)) addItem(node, NIL, reference.name);
  }
}

/** Where a problem with an XML attribute is shown. */
export function offsetOf(document: ModelDocument, tag: Tag, attribute: string | undefined): number {
  if (document.report.full) return tag.start;
  return attributeRanges(document.lines.text, tag).find(({ name }) => name === attribute)?.start ?? tag.start;
}

function addItem({ attrs }: DocumentNode, name: string, value: Scalar): void {
  if (Object.hasOwn(attrs, name)) (attrs[name] as Scalar[]).push(value);
  else attrs[name] = [value];
}
