import type { Model } from '../../../model/model';
import type { Patcher } from '../../format';
import type { DocumentNode, ElementSource, ModelDocument } from '../../model-files/document';
import { XMI_ID } from '../../model-files/format-attributes';
import { expectStructure } from '../compare';
import { XmiLayout, type XmiElement } from '../layout';
import { MarkupWriter, type Markup } from '../markup';
import type { NamespaceBindings } from '../prefixes';
import { isReference, type Schema } from '../schema';
import { startTag } from '../xml';
import { AdjacentComments } from './comments';
import { OriginalText, replacement } from '../../text/splices';
import { AttributePatch } from './attributes';
import { patchContent, type WantedItem, type WrittenItem } from './content';
import { FeatureChanges, localName } from './features';
import { Indentation } from './indentation';
import { withFileAttributes, withXmlVersion } from './outermost';
import { Remarks } from './remarks';
import { TagPatch, withBindings } from './tag';

/** The child elements that an element has and should have, and the indentation of them and of itself. */
interface ContentChange {
  readonly written: readonly WrittenItem[];
  readonly wanted: readonly WantedItem[];
  readonly inner: string;
  readonly outer: string;
}

export function xmiPatcher(document: ModelDocument, model: Model, schema: Schema): Patcher {
  const before = new XmiLayout(model, schema);
  return {
    patch(wanted) {
      const after = new XmiLayout(wanted, schema);
      after.requireSize(document.lines.file);
      return { text: new XmiPatch(document, before, after).text(), expected: expectStructure(after) };
    },
    remarks: () => new Remarks(document, before),
  };
}

/** Works from the leaves up, so the text of an element is ready when its container places it. */
class XmiPatch {
  private readonly original: OriginalText;
  private readonly writer: MarkupWriter;
  private readonly changes: FeatureChanges;
  private readonly indentation: Indentation;
  private readonly comments: AdjacentComments;
  /** By rank: the namespaces in force at an element, and its text unless that is as written. */
  private readonly scopes: NamespaceBindings[] = [];
  private readonly texts: (string | undefined)[];

  constructor(
    private readonly document: ModelDocument,
    private readonly before: XmiLayout,
    private readonly after: XmiLayout,
  ) {
    this.original = new OriginalText(document.lines.text);
    this.writer = new MarkupWriter(after, document.dialect, ({ rank }) => this.scopes[rank]);
    this.changes = new FeatureChanges(document, before, after);
    this.indentation = new Indentation(this.original, document, after);
    this.comments = new AdjacentComments(this.original, document.remarks);
    for (const element of after.elements)
      this.scopes.push(this.written(element)?.source!.scope ?? this.scopeAround(element));
    this.texts = after.elements.map(() => undefined);
  }

  text(): string {
    const { original, after, document } = this;
    for (const element of after.elements.toReversed()) {
      const written = this.written(element);
      this.texts[element.rank] = written ? this.patched(element, written) : this.created(element);
    }
    const whole = replacement(document.outermost!.whole, this.outermostText());
    return withXmlVersion(original.spliced({ start: 0, end: original.text.length }, [whole]), document);
  }

  private written({ node }: XmiElement): DocumentNode | undefined {
    return this.document.byId.get(node.id);
  }

  private scopeAround({ parent }: XmiElement): NamespaceBindings {
    return parent ? this.scopes[parent.rank] : this.document.namespaces;
  }

  private created(element: XmiElement): string {
    const name = this.writer.name(element);
    const { attributes, content } = this.writer.markup(element);
    if (content.length === 0) return startTag(name, attributes, true);
    const inner = this.indentation.inside(element);
    const block = this.block(this.wanted(content, inner), inner, this.indentation.of(element));
    return `${startTag(name, attributes, false)}${block}</${name}>`;
  }

  private block(items: readonly WantedItem[], inner: string, outer: string): string {
    const [lead, last] = [inner, outer].map((indent) => this.indentation.lead(indent));
    return items.reduce((text, item) => text + lead + item.render(), '') + last;
  }

  private wanted(content: Markup['content'], indent: string): WantedItem[] {
    return content.map((item) => {
      if ('text' in item) return { feature: item.feature, key: `=${item.key}`, render: () => item.text };
      const [feature, changed] = [item.containment?.name ?? '', this.texts[item.rank]];
      return { feature, key: `#${item.node.id}`, changed, render: () => this.placed(item, indent) };
    });
  }

  private writtenItem({ id, containment, source }: DocumentNode): WrittenItem {
    const { element } = source!;
    const leaving = this.after.element(id) && (() => this.comments.around(element));
    return { ...element, feature: containment?.name ?? '', key: `#${id}`, leaving };
  }

  /** The text of an element for a new place, with its comments and the namespaces that it needs. */
  private placed(element: XmiElement, indent: string, finish = (text: string): string => text): string {
    const { original, document } = this;
    const written = this.written(element);
    if (!written) return this.indentation.shifted(finish(this.texts[element.rank]!), element, indent);
    const own = written.source!.element;
    const scope = written.parent?.source!.scope ?? document.namespaces;
    const text = withBindings(
      this.texts[element.rank] ?? original.slice(own),
      scope,
      this.scopeAround(element),
    );
    // The comments around the outermost element are about the whole file.
    const all = own.start === document.outermost!.tag.start ? own : this.comments.around(own);
    return this.indentation.shifted(original.spliced(all, [replacement(own, finish(text))]), element, indent);
  }

  /** The new text of an element that the file has, unless it stays as it is. */
  private patched(element: XmiElement, written: DocumentNode): string | undefined {
    const { writer, after } = this;
    const old = this.before.element(written.id)!;
    const changed = this.changes.of(element, written);
    const retagged = old.type !== element.type || old.containment !== element.containment;
    const renumbered = old.node.attrs[XMI_ID] !== element.node.attrs[XMI_ID];
    if (changed.size === 0 && !retagged && !renumbered && this.hasSameChildren(element, written))
      return undefined;

    const markup: Markup = { attributes: [], content: [] };
    for (const feature of after.schema.features(element.type)) {
      if (changed.has(feature.name)) writer.addFeature(element, feature, markup);
      else if (isReference(feature) && feature.containment) {
        for (const child of after.targets(element, feature))
          if (child.parent === element) markup.content.push(child);
      }
    }
    const { element: whole, content, features } = written.source!;
    const tag = new TagPatch(this.original, written);
    const attributes = new AttributePatch(element, written, tag, after, writer, this.changes);
    if (retagged) attributes.setType();
    if (renumbered) attributes.setId(this.scopes[element.rank]);
    const inContent = [...changed].filter((name) => !attributes.setFeature(name, markup));
    const items = [
      ...(written.children ?? []).map((child) => this.writtenItem(child)),
      ...features
        .filter((source) => source.form === 'element' && inContent.includes(localName(source)))
        .map((source) => ({ ...source, feature: localName(source), key: `=${source.key}` })),
    ].sort((a, b) => a.start - b.start);
    const [inner, outer] = [this.indentation.inside(element), this.indentation.of(element)];
    const isRenamed = retagged && (old.containment !== element.containment || !old.containment);
    return this.refilled(
      { tag: written, whole, content },
      tag,
      isRenamed ? writer.name(element) : undefined,
      {
        written: items,
        wanted: this.wanted(markup.content, inner),
        inner,
        outer,
      },
    );
  }

  private hasSameChildren(element: XmiElement, { children = [] }: DocumentNode): boolean {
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

  /** An element with its tag patched, with other content, and if one is given with another name. */
  private refilled(
    { tag: range, whole, content }: ElementSource,
    tag: TagPatch,
    name: string | undefined,
    { written, wanted, inner, outer }: ContentChange,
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
      const lead = this.indentation.lead(inner);
      splices = splices.concat(patchContent(original, { written, wanted, start: content.start, lead }));
    }
    return splices.length === 0 ? undefined : original.spliced(whole, splices);
  }

  /** The outermost element, which is the only root or else an `xmi:XMI` around the roots. */
  private outermostText(): string {
    const { original, document, before, after, writer } = this;
    const { roots } = after;
    const top = document.outermost!;
    const finish = (text: string, scope = document.namespaces): string =>
      withFileAttributes(text, scope, document, [before, after], writer);
    const inner = this.indentation.unit ?? '';
    if (document.roots[0]?.start !== top.tag.start) {
      const indent = (document.roots[0] && original.indentAt(document.roots[0].start)) ?? inner;
      const written = document.roots.map((root) => this.writtenItem(root));
      const filling = { written, wanted: this.wanted(roots, indent), inner: indent, outer: '' };
      const tag = new TagPatch(original, top.tag);
      return finish(this.refilled(top, tag, undefined, filling) ?? original.slice(top.whole));
    }
    if (roots.length === 1) {
      const indent = original.indentAt(top.tag.start) ?? '';
      return this.placed(roots[0], indent, (text) => finish(text, this.scopes[0]));
    }
    const name = writer.xmi('XMI', document.namespaces);
    return finish(`<${name}>${this.block(this.wanted(roots, inner), inner, '')}</${name}>`);
  }
}
