import type { Model } from '../../model/model';
import type { DocumentNode, FeatureSource, ModelDocument } from '../models/document';
import { XMI_ID } from '../models/technical';
import type { Range } from '../text/lines';
import { Layout, type Element } from '../xmi/layout';
import { XMI_URI, type Schema } from '../xmi/schema';
import { startTag, XmiWriter, type Markup } from '../xmi/write';
import { escapeXml, isDeclaration, parseXml } from '../xmi/xml';
import { Original, replacement } from './splices';
import { patchContent, type WantedItem, type WrittenItem } from './xmi-content';
import { FeatureChanges, localName } from './xmi-features';
import { TagPatch } from './xmi-tag';

/** An element in the file. */
interface Written {
  readonly tag: Range;
  readonly whole: Range;
  /** Missing if it closes itself. */
  readonly content?: Range;
}

/** The child elements that an element has and should have, and the indentation of them and of itself. */
interface Filling {
  readonly written: readonly WrittenItem[];
  readonly wanted: readonly WantedItem[];
  readonly inner: string;
  readonly outer: string;
}

/** Changes the text of an XMI document, which holds the model `before`, so that it holds `after`. */
export function patchXmi(document: ModelDocument, schema: Schema, before: Model, after: Model): string {
  return new XmiPatch(document, new Layout(before, schema), new Layout(after, schema)).text();
}

/** Works from the leaves up, so the text of an element is ready when its container places it. */
class XmiPatch {
  private readonly original: Original;
  private readonly writer: XmiWriter;
  private readonly changes: FeatureChanges;
  /** One level of indentation, or nothing if elements have no lines of their own. */
  private readonly unit: string | undefined;
  /** By rank: the indentation that an element's text is made for, and that text unless it is as written. */
  private readonly indents: string[] = [];
  private readonly texts: (string | undefined)[];

  constructor(
    private readonly document: ModelDocument,
    private readonly before: Layout,
    private readonly after: Layout,
  ) {
    this.original = new Original(document.lines.text);
    this.writer = new XmiWriter(after, { namespaces: document.namespaces });
    this.changes = new FeatureChanges(document, before, after);
    this.unit = this.findUnit();
    this.texts = after.elements.map(() => undefined);
  }

  text(): string {
    const { original, after } = this;
    for (const element of after.elements) {
      const written = this.written(element);
      const own = written && original.indentAt(written.start);
      this.indents.push(own ?? (element.parent ? this.innerIndent(element.parent) : ''));
    }
    for (const element of after.elements.toReversed()) {
      const written = this.written(element);
      this.texts[element.rank] = written ? this.patched(element, written) : this.created(element);
    }
    const top = outermost(this.document);
    const text = this.withDeclarations(this.topText(top));
    return original.spliced({ start: 0, end: original.text.length }, [replacement(top.whole, text)]);
  }

  private written({ node }: Element): DocumentNode | undefined {
    return this.document.byId.get(node.id);
  }

  private findUnit(): string | undefined {
    const { original } = this;
    const nested = this.document.nodes.filter(({ parent }) => parent);
    for (const { start, parent } of nested) {
      const indent = original.indentAt(start);
      if (indent !== undefined) return indent.slice(original.indentAt(parent!.start)?.length ?? 0);
    }
    return nested.length > 0 ? undefined : '  ';
  }

  private innerIndent(element: Element): string {
    const first = this.written(element)?.children?.[0];
    return (first && this.original.indentAt(first.start)) ?? this.indents[element.rank] + (this.unit ?? '');
  }

  private lead(indent: string): string {
    return this.unit === undefined ? '' : this.original.lineEnd + indent;
  }

  private created(element: Element): string {
    const { name, attributes, content } = this.writer.markup(element);
    if (content.length === 0) return startTag(name, attributes, true);
    const inner = this.innerIndent(element);
    const block = this.block(this.wanted(content, inner), inner, this.indents[element.rank]);
    return `${startTag(name, attributes, false)}${block}</${name}>`;
  }

  private block(items: readonly WantedItem[], inner: string, outer: string): string {
    return items.reduce((text, item) => text + this.lead(inner) + item.render(), '') + this.lead(outer);
  }

  private wanted(content: Markup['content'], indent: string): WantedItem[] {
    return content.map((item) => {
      if ('text' in item) return { feature: item.feature, key: item.text, render: () => item.text };
      const [feature, changed] = [item.containment?.name ?? '', this.texts[item.rank]];
      return { feature, key: `#${item.node.id}`, changed, render: () => this.indented(item, indent) };
    });
  }

  /** The text of an element for a place with another indentation. */
  private indented(element: Element, indent: string): string {
    const text = this.texts[element.rank] ?? this.original.slice(this.written(element)!.source!.element);
    const own = this.indents[element.rank];
    if (own === indent) return text;
    // The line ends in a value are part of it.
    const values = /<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>|=\s*(?:"[^"]*"|'[^']*')|>\s*[^<\s][^<]*/.source;
    return text.replace(new RegExp(`${values}|(\\r\\n?|\\n)${own}`, 'g'), (whole, lineEnd?: string) =>
      lineEnd ? lineEnd + indent : whole,
    );
  }

  /** The new text of an element that the file has, unless it stays as it is. */
  private patched(element: Element, written: DocumentNode): string | undefined {
    const old = this.before.element(written.id)!;
    const changed = this.changes.of(element, written);
    const retagged = old.type !== element.type || old.containment !== element.containment;
    const renumbered = old.node.attrs[XMI_ID] !== element.node.attrs[XMI_ID];
    if (changed.size === 0 && !retagged && !renumbered && this.hasSameChildren(element, written))
      return undefined;

    const markup = this.writer.markup(element);
    const { element: whole, content, features, controls = [] } = written.source!;
    const tag = new TagPatch(this.original, written);
    if (retagged) tag.setControl('type', markup, controls);
    if (renumbered) tag.setControl('id', markup, controls);
    const inContent = [...changed].filter((name) => !this.patchFeature(element, name, features, tag, markup));
    const items = [
      ...(written.children ?? []).map(writtenNode),
      ...features
        .filter((source) => source.form === 'element' && inContent.includes(localName(source)))
        .map((source) => ({ ...source, feature: localName(source), key: this.original.slice(source) })),
    ].sort((a, b) => a.start - b.start);
    const [inner, outer] = [this.innerIndent(element), this.indents[element.rank]];
    const wanted = markup.content.filter((item) => !('text' in item) || inContent.includes(item.feature));
    const name = old.containment === element.containment && old.containment ? undefined : markup.name;
    return this.refilled({ tag: written, whole, content }, tag, retagged ? name : undefined, {
      written: items,
      wanted: this.wanted(wanted, inner),
      inner,
      outer,
    });
  }

  private hasSameChildren(element: Element, { children = [] }: DocumentNode): boolean {
    let count = 0;
    for (const [name, list] of element.lists ?? []) {
      if (element.type.references.get(name)!.containment) count += list.length;
    }
    return (
      count === children.length &&
      children.every(({ id }) => {
        const [old, child] = [this.before.element(id)!, this.after.element(id)];
        return child?.parent === element && child.index === old.index && this.texts[child.rank] === undefined;
      })
    );
  }

  /** Changes a feature as far as it is written in place. Returns whether its child elements can stay. */
  private patchFeature(
    element: Element,
    name: string,
    features: readonly FeatureSource[],
    tag: TagPatch,
    markup: Markup,
  ): boolean {
    const sources = features.filter((source) => localName(source) === name);
    const attribute = sources.find(({ form }) => form === 'attribute');
    const reference = element.type.references.get(name);
    let value = markup.attributes.find(([key]) => key === name)?.[1];
    const [{ form, value: range, end } = NOWHERE] = sources;
    if (!reference && value !== undefined && form === 'element' && range.end < end) {
      tag.splices.push(replacement(range, escapeXml(value)));
      return true;
    }
    if (reference && attribute && value !== undefined) {
      const spellings = this.changes.spellings(attribute);
      value = this.after
        .mentions(element, reference)
        .map((target) => spellings.get(target.node.id) ?? this.writer.referenceText(reference, target))
        .join(' ');
    }
    const order = this.after.schema.features(element.type).map((feature) => feature.name);
    tag.set(name, attribute, value, (other) => order.indexOf(other.name) < order.indexOf(name));
    return false;
  }

  /** An element with its tag patched, with other content, and if one is given with another name. */
  private refilled(
    { tag: range, whole, content }: Written,
    tag: TagPatch,
    name: string | undefined,
    { written, wanted, inner, outer }: Filling,
  ): string | undefined {
    const { original } = this;
    let { splices } = tag;
    if (name !== undefined) splices.push(replacement(tag.name, name));
    const endTag = `</${name ?? original.slice(tag.name)}>`;
    if (content && name !== undefined) splices.push({ start: content.end, end: whole.end, text: endTag });
    if (wanted.length > 0 && !content) {
      const { start } = original.spaceBefore(range.end - '/>'.length);
      splices.push({ start, end: range.end, text: `>${this.block(wanted, inner, outer)}${endTag}` });
    } else if (content && wanted.length > 0 && content.start === content.end) {
      splices.push(replacement(content, this.block(wanted, inner, outer)));
    } else if (content) {
      const lead = this.lead(inner);
      splices = splices.concat(patchContent(original, { written, wanted, start: content.start, lead }));
    }
    return splices.length === 0 ? undefined : original.spliced(whole, splices);
  }

  /** The outermost element, which is the only root or else an `xmi:XMI` around the roots. */
  private topText(top: Written): string {
    const { original, document } = this;
    const { roots } = this.after;
    const inner = this.unit ?? '';
    if (document.roots[0]?.start !== top.tag.start) {
      const indent = (document.roots[0] && original.indentAt(document.roots[0].start)) ?? inner;
      const filling = { written: document.roots.map(writtenNode), wanted: this.wanted(roots, indent) };
      const tag = new TagPatch(original, top.tag);
      const text = this.refilled(top, tag, undefined, { ...filling, inner: indent, outer: '' });
      return text ?? original.slice(top.whole);
    }
    if (roots.length === 1) return this.indented(roots[0], '');
    const { prefixes } = this.writer;
    if (!prefixes.get(XMI_URI)) prefixes.set(XMI_URI, 'xmi');
    const xmi = prefixes.get(XMI_URI)!;
    return `<${xmi}:XMI ${xmi}:version="2.0">${this.block(this.wanted(roots, inner), inner, '')}</${xmi}:XMI>`;
  }

  /** Adds the namespaces that the outermost element has to declare, and does not yet. */
  private withDeclarations(text: string): string {
    const element = new Original(text);
    const tag = new TagPatch(element, { start: 0, end: text.length });
    const isEarly = ({ name }: FeatureSource): boolean => isDeclaration(name) || name.endsWith(':version');
    for (const [uri, prefix] of this.writer.prefixes) {
      const name = prefix === '' ? 'xmlns' : `xmlns:${prefix}`;
      if (!tag.attributes.some((other) => other.name === name)) tag.set(name, undefined, uri, isEarly);
    }
    return element.spliced({ start: 0, end: text.length }, tag.splices);
  }
}

const NOWHERE = { form: undefined, value: { start: 0, end: 0 }, end: 0 };

function writtenNode({ id, containment, source }: DocumentNode): WrittenItem {
  return { ...source!.element, feature: containment?.name ?? '', key: `#${id}` };
}

function outermost({ lines, roots }: ModelDocument): Written {
  const [root] = roots;
  if (root && !/<[^?!]/.test(lines.text.slice(0, root.start).replace(/<!--[^]*?-->/g, ''))) {
    return { tag: root, whole: root.source!.element, content: root.source!.content };
  }
  let [tag, endTag]: Range[] = [];
  parseXml(lines, {
    open: (next) => (tag ??= next),
    text: () => undefined,
    close: (next) => (endTag = next),
  });
  const content = endTag.end > tag.end ? { start: tag.end, end: endTag.start } : undefined;
  return { tag, whole: { start: tag.start, end: endTag.end }, content };
}
