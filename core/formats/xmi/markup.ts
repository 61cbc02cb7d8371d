import { InputError } from '../../errors';
import type { NodeType, Reference } from '../../model/metamodel';
import type { Scalar } from '../../versions/values';
import { FOREIGN_TYPE, isNil, withNulls } from '../model-files/format-attributes';
import type { XmiElement, XmiLayout } from './layout';
import { Dialect, Prefixes, type NamespaceBindings } from './prefixes';
import { isReference, XMI_URI, XSI_URI, type Feature, type Schema, type XmiAttribute } from './schema';
import { formatValue, spellsExactly } from './values';
import { contentKey, escapeXml, fitsXml, startTag, type XmlAttribute } from './xml';

/** A finished child element that holds one value, null or reference. */
interface FeatureElement {
  readonly feature: string;
  readonly text: string;
  /** What it says, however it is spelled. */
  readonly key: string;
}

/** How one element, or some of its features, are written. */
export interface Markup {
  readonly attributes: XmlAttribute[];
  /** In order. */
  readonly content: (XmiElement | FeatureElement)[];
}

const NO_BINDINGS: NamespaceBindings = new Map();

/** Writes the elements of a model in XMI. Ask only for what goes into the file: a call may declare a prefix. */
export class MarkupWriter {
  readonly prefixes: Prefixes;
  private readonly schema: Schema;

  /** @param scopeOf The namespaces in force where an element is written. */
  constructor(
    private readonly layout: XmiLayout,
    private readonly dialect = new Dialect(),
    private readonly scopeOf: (element: XmiElement) => NamespaceBindings = () => NO_BINDINGS,
  ) {
    this.schema = layout.schema;
    this.prefixes = new Prefixes(layout.schema, dialect);
  }

  name(element: XmiElement): string {
    return element.containment?.name ?? this.typeName(element.type, element);
  }

  markup(element: XmiElement): Markup {
    const markup: Markup = { attributes: [], content: [] };
    const [type, id] = [this.typeOf(element), this.layout.xmiId(element)];
    if (type !== undefined) markup.attributes.push([this.typeAttribute(element), type]);
    if (id !== undefined) markup.attributes.push([this.xmi('id', this.scopeOf(element)), id]);
    for (const feature of this.schema.features(element.type)) this.addFeature(element, feature, markup);
    return markup;
  }

  /** The value of an element's type attribute, if it needs one. */
  typeOf(element: XmiElement): string | undefined {
    const { type, containment } = element;
    const isNeeded = containment && (containment.target !== type || this.dialect.usesXmiType);
    return isNeeded ? this.typeName(type, element) : undefined;
  }

  typeAttribute(element: XmiElement): string {
    return this[this.dialect.usesXmiType ? 'xmi' : 'xsi']('type', this.scopeOf(element));
  }

  addFeature(element: XmiElement, feature: Feature, markup: Markup): void {
    const { name } = feature;
    const isSet = isReference(feature)
      ? this.addTargets(element, feature, markup)
      : this.addValues(element, feature, markup);
    if (isSet || !isNil(element.node.attrs, name)) return;
    if (feature.upper > 1) markup.attributes.push([name, '']);
    else markup.content.push(this.nil(element, name));
  }

  /** A target as a word, or with its type as two, in an attribute that lists references. */
  referenceText(element: XmiElement, reference: Reference, target: XmiElement): string {
    const { href } = target;
    if (href === undefined) return (this.schema.isEcore ? '#' : '') + this.layout.fragment(target);
    if (href.startsWith('#')) return this.schema.isEcore ? href : href.slice(1);
    const type = this.targetType(element, reference, target, false);
    return type === undefined ? href : `${type} ${href}`;
  }

  xmi(name: string, scope = NO_BINDINGS): string {
    return this.prefixes.qualified({ uri: XMI_URI, prefix: 'xmi' }, name, scope);
  }

  xsi(name: string, scope = NO_BINDINGS): string {
    return this.prefixes.qualified({ uri: XSI_URI, prefix: 'xsi' }, name, scope);
  }

  private typeName(type: NodeType, at: XmiElement, mayBeDefault = true): string {
    const { schema } = this;
    return this.prefixes.qualified(
      schema.namespaceOf(type),
      schema.localName(type),
      this.scopeOf(at),
      mayBeDefault,
    );
  }

  private nil(element: XmiElement, feature: string): FeatureElement {
    const text = startTag(feature, [[this.xsi('nil', this.scopeOf(element)), 'true']], true);
    return { feature, text, key: contentKey(null) };
  }

  private addValues(element: XmiElement, attribute: XmiAttribute, { attributes, content }: Markup): boolean {
    const { id, attrs } = element.node;
    const { name } = attribute;
    const textOf = (value: Scalar): string => {
      const text = formatValue(attribute, value);
      if (fitsXml(text) && spellsExactly(attribute, value, text)) return text;
      const cause = fitsXml(text) ? 'a value that XMI cannot spell' : 'a character that XML cannot hold';
      throw new InputError(`The '${name}' of '${id}' has ${cause}.`, { hint: 'JSON can hold this model.' });
    };
    const isSet = Object.hasOwn(attrs, name);
    if (attribute.upper <= 1) {
      if (isSet) attributes.push([name, textOf(attrs[name] as Scalar)]);
      return isSet;
    }
    const items = withNulls(attrs, name);
    if (isSet && items.length === 0 && attribute.unsettable) attributes.push([name, '']);
    for (const item of items) {
      const text = item === null ? null : textOf(item);
      if (text === null) content.push(this.nil(element, name));
      else
        content.push({ feature: name, text: `<${name}>${escapeXml(text)}</${name}>`, key: contentKey(text) });
    }
    return true;
  }

  private addTargets(element: XmiElement, reference: Reference, { attributes, content }: Markup): boolean {
    const { name } = reference;
    let targets = this.layout.mentions(element, reference);
    // A proxy has no element, so the edge has to be written at this end.
    if (targets.length > 0 && this.schema.isImplied(reference))
      targets = targets.filter(({ href }) => href !== undefined);
    if (targets.length === 0) return false;
    const listable = ({ href }: XmiElement): boolean =>
      href === undefined ||
      (/^[^ \t\r\n]*#[^ \t\r\n]+$/.test(href) && (this.schema.isEcore || href.startsWith('#')));
    if (!reference.containment && targets.every(listable)) {
      attributes.push([
        name,
        targets.map((target) => this.referenceText(element, reference, target)).join(' '),
      ]);
      return true;
    }
    for (const target of targets) {
      if (reference.containment && target.href === undefined) {
        content.push(target);
        continue;
      }
      const type = this.targetType(element, reference, target, true);
      const typed: XmlAttribute[] = type === undefined ? [] : [[this.typeAttribute(element), type]];
      const href = target.href ?? `#${this.layout.fragment(target)}`;
      const text = startTag(name, [...typed, ['href', href]], true);
      content.push({ feature: name, text, key: contentKey(href, type) });
    }
    return true;
  }

  private targetType(
    at: XmiElement,
    reference: Reference,
    { type, node }: XmiElement,
    mayBeDefault: boolean,
  ): string | undefined {
    const [prefix = '', name, uri] = (node.attrs[FOREIGN_TYPE] ?? []) as readonly (string | undefined)[];
    if (name && uri) return this.prefixes.qualified({ prefix, uri }, name, this.scopeOf(at), mayBeDefault);
    return type === reference.target ? undefined : this.typeName(type, at, mayBeDefault);
  }
}
