import type { DocumentNode } from '../../model-files/document';
import type { XmiElement, XmiLayout } from '../layout';
import type { Markup, MarkupWriter } from '../markup';
import type { NamespaceBindings } from '../prefixes';
import { escapeXml, isDeclaration } from '../xml';
import { replacement } from '../../text/splices';
import { localName, type FeatureChanges } from './features';
import type { TagPatch } from './tag';

const NOWHERE = { form: undefined, value: { start: 0, end: 0 }, end: 0, text: undefined };

/** Changes the type, the id and the features of an element in the places where the file has them. */
export class AttributePatch {
  constructor(
    private readonly element: XmiElement,
    private readonly written: DocumentNode,
    private readonly tag: TagPatch,
    private readonly after: XmiLayout,
    private readonly writer: MarkupWriter,
    private readonly changes: FeatureChanges,
  ) {}

  setType(): void {
    const { element, writer } = this;
    this.setControl('type', writer.typeOf(element), () => writer.typeAttribute(element));
  }

  setId(scope: NamespaceBindings): void {
    this.setControl('id', this.after.xmiId(this.element), () => this.writer.xmi('id', scope));
  }

  /** Changes a feature as far as it is written in place. Returns whether its child elements can stay. */
  setFeature(name: string, markup: Markup): boolean {
    const { element, tag } = this;
    const sources = this.written.source!.features.filter((source) => localName(source) === name);
    const attribute = sources.find(({ form }) => form === 'attribute');
    const reference = element.type.references.get(name);
    let value = markup.attributes.find(([key]) => key === name)?.[1];
    const [{ form, value: range, end, text } = NOWHERE] = sources;
    const isOneValue = sources.length === 1 && form === 'element' && range.end < end && text !== undefined;
    if (isOneValue && value !== undefined && element.type.attributes.get(name)?.upper === 1) {
      const comments =
        tag.original.slice(range).match(/<!\[CDATA\[[^]*?\]\]>|<!--[^]*?-->|<\?[^]*?\?>/g) ?? [];
      const kept = comments.filter((it) => !it.startsWith('<![')).join('');
      tag.splices.push(replacement(range, kept + escapeXml(value)));
      return true;
    }
    if (reference && attribute && value !== undefined) {
      const spellings = this.changes.spellings(attribute);
      value = this.after
        .mentions(element, reference)
        .map(
          (target) => spellings.get(target.node.id) ?? this.writer.referenceText(element, reference, target),
        )
        .join(' ');
    }
    const order = this.after.schema.features(element.type).map((feature) => feature.name);
    tag.set(name, attribute, value, (other) => order.indexOf(other.name) < order.indexOf(name));
    return false;
  }

  /** @param name Is asked only for a new attribute, as it may add a namespace. */
  private setControl(local: 'type' | 'id', value: string | undefined, name: () => string): void {
    const sources = this.written.source!.controls.filter(
      (it) => localName(it) === local && !isDeclaration(it.name),
    );
    for (const source of sources) this.tag.set(source.name, source, value, () => false);
    if (sources.length === 0 && value !== undefined)
      this.tag.set(name(), undefined, value, (other) => local === 'id' && other.name.includes(':'));
  }
}
