import { InputError } from '../../errors';
import type { Metamodel, NodeType, Reference } from '../../model/metamodel';
import type { Model } from '../../model/model';
import type { Scalar } from '../../versions/values';
import { FOREIGN_TYPE, NIL, SCHEMA_LOCATION } from '../models/technical';
import { Layout, type Element } from './layout';
import { isReference, Schema, XMI_URI, XSI_URI, type Namespace, type XmiAttribute } from './schema';
import { formatValue } from './values';
import { escapeXml } from './xml';

/** An XML attribute, with its value not yet escaped. */
export type XmlAttribute = readonly [name: string, value: string];

/** How one element is written. */
export interface Markup {
  readonly name: string;
  readonly attributes: XmlAttribute[];
  /** In order: contained elements, and finished child elements for the values and references of a feature. */
  readonly content: (Element | { readonly feature: string; readonly text: string })[];
}

export interface XmiStyle {
  /** One level of indentation; two spaces unless given. */
  readonly indent?: string;
  /** The namespaces that the file already declares, by prefix. */
  readonly namespaces?: ReadonlyMap<string, string>;
}

/** Deeper elements are indented no further, or the file would grow with the square of its depth. */
const DEEPEST_INDENT = 40;
const NEEDS_XML_1_1 = /&#x(?:[1-8BCEF]|1[\dA-F]);/;
const NEVER_IN_XML = /[\0\ufffe\uffff\p{Cs}]/u;

/** Writes a model of any metamodel as EMF would. */
export function writeXmi(model: Model, metamodel: Metamodel): string {
  const layout = new Layout(model, new Schema(metamodel));
  layout.shortenPaths();
  return new XmiWriter(layout).document();
}

/** Writes a whole file, or the pieces that a change to an existing file needs. */
export class XmiWriter {
  /** The prefix of each namespace that was given or has been used so far, by URI. */
  readonly prefixes = new Map<string, string>();
  private readonly schema: Schema;
  private readonly indent: string;

  constructor(
    readonly layout: Layout,
    style: XmiStyle = {},
  ) {
    this.schema = layout.schema;
    this.indent = style.indent ?? '  ';
    for (const [prefix, uri] of style.namespaces ?? []) this.prefixes.set(uri, prefix);
  }

  document(): string {
    const { roots } = this.layout;
    const version: XmlAttribute = [this.xmi('version'), '2.0'];
    const top: Markup =
      roots.length === 1 ? this.markup(roots[0]) : { name: this.xmi('XMI'), attributes: [], content: roots };
    const content = this.lines(top.content, 1);
    const location = roots
      .map(({ node }) => node.attrs[SCHEMA_LOCATION])
      .find((value) => value !== undefined);
    const located: XmlAttribute[] =
      location === undefined ? [] : [[this.xsi('schemaLocation'), String(location)]];
    const order = (uri: string): number => [XSI_URI, XMI_URI].indexOf(uri);
    const declarations = [...this.prefixes]
      .sort(([a], [b]) => order(b) - order(a))
      .map(([uri, prefix]): XmlAttribute => [`xmlns:${prefix}`, uri]);
    const tag = startTag(
      top.name,
      [version, ...declarations, ...located, ...top.attributes],
      content.length === 0,
    );
    const body = content.length === 0 ? tag : `${tag}\n${content.join('\n')}\n</${top.name}>`;
    return `${declarationFor(body)}\n${body}\n`;
  }

  /** Elements with all that they contain, indented from a depth on. A value's own line ends stay in its line. */
  lines(content: Markup['content'], depth = 0): string[] {
    const lines: string[] = [];
    const indents = Array.from({ length: DEEPEST_INDENT + 1 }, (_, level) => this.indent.repeat(level));
    const open = [{ content, next: 0, name: '' }];
    while (open.length > 0) {
      const top = open[open.length - 1];
      const item = top.content.at(top.next++);
      if (!item) open.pop();
      const indent = indents[Math.min(depth + open.length - 1, DEEPEST_INDENT)];
      if (!item) {
        if (open.length > 0) lines.push(`${indent}</${top.name}>`);
      } else if ('text' in item) lines.push(indent + item.text);
      else {
        const { name, attributes, content } = this.markup(item);
        lines.push(indent + startTag(name, attributes, content.length === 0));
        if (content.length > 0) open.push({ content, next: 0, name });
      }
    }
    return lines;
  }

  markup(element: Element): Markup {
    const { type, containment, node } = element;
    const markup: Markup = { name: containment?.name ?? this.typeName(type), attributes: [], content: [] };
    if (containment && containment.target !== type)
      markup.attributes.push([this.xsi('type'), this.typeName(type)]);
    const id = this.layout.xmiId(element);
    if (id !== undefined) markup.attributes.push([this.xmi('id'), id]);
    const nil = node.attrs[NIL] as readonly string[] | undefined;
    for (const feature of this.schema.features(type)) {
      const { name } = feature;
      const isSet = isReference(feature)
        ? this.addTargets(element, feature, markup)
        : addValues(element, feature, markup);
      if (isSet || !nil?.includes(name)) continue;
      markup.content.push({ feature: name, text: startTag(name, [[this.xsi('nil'), 'true']], true) });
    }
    return markup;
  }

  typeName(type: NodeType): string {
    return this.qualified(this.schema.namespaceOf(type), this.schema.localName(type));
  }

  /** A target as a word, or with its type as two, in an attribute that lists references. */
  referenceText(reference: Reference, target: Element): string {
    const { href } = target;
    if (href === undefined) return (this.schema.isEcore ? '#' : '') + this.layout.fragment(target);
    if (href.startsWith('#')) return this.schema.isEcore ? href : href.slice(1);
    const type = this.targetType(reference, target);
    return type === undefined ? href : `${type} ${href}`;
  }

  private addTargets(element: Element, reference: Reference, { attributes, content }: Markup): boolean {
    const { name } = reference;
    let targets = this.layout.mentions(element, reference);
    // A proxy has no element, so its end of the edge cannot be left to say it.
    if (targets.length > 0 && this.schema.isImplied(reference))
      targets = targets.filter(({ href }) => href !== undefined);
    if (targets.length === 0) return false;
    const listable = ({ href }: Element): boolean =>
      href === undefined || (/^\S*#\S+$/.test(href) && (this.schema.isEcore || href.startsWith('#')));
    if (!reference.containment && targets.every(listable)) {
      attributes.push([name, targets.map((target) => this.referenceText(reference, target)).join(' ')]);
      return true;
    }
    for (const target of targets) {
      if (reference.containment && target.href === undefined) {
        content.push(target);
        continue;
      }
      const type = this.targetType(reference, target);
      const typed: XmlAttribute[] = type === undefined ? [] : [[this.xsi('type'), type]];
      content.push({ feature: name, text: startTag(name, [...typed, ['href', this.href(target)]], true) });
    }
    return true;
  }

  private href(target: Element): string {
    return target.href ?? `#${this.layout.fragment(target)}`;
  }

  private targetType(reference: Reference, { type, node }: Element): string | undefined {
    const [prefix, name, uri] = (node.attrs[FOREIGN_TYPE] ?? []) as readonly (string | undefined)[];
    if (name && uri) return this.qualified({ prefix: prefix ?? '', uri }, name);
    return type === reference.target ? undefined : this.typeName(type);
  }

  private xmi(name: string): string {
    return this.qualified({ uri: XMI_URI, prefix: 'xmi' }, name);
  }

  private xsi(name: string): string {
    return this.qualified({ uri: XSI_URI, prefix: 'xsi' }, name);
  }

  private qualified({ uri, prefix: wanted }: Namespace, name: string): string {
    let prefix = this.prefixes.get(uri);
    if (prefix === undefined) {
      const taken = new Set(this.prefixes.values());
      if (uri !== XSI_URI) taken.add('xsi');
      const stem = /^(?!xml)[\p{L}_][\p{L}\d_.-]*$/iu.test(wanted) ? wanted : '_';
      prefix = stem;
      for (let count = 1; taken.has(prefix); count++) prefix = `${stem}_${count}`;
      this.prefixes.set(uri, prefix);
    }
    return prefix === '' ? name : `${prefix}:${name}`;
  }
}

/** The XML declaration of a document. Only XML 1.1 can refer to control characters. */
export function declarationFor(body: string): string {
  return `<?xml version="${NEEDS_XML_1_1.test(body) ? '1.1' : '1.0'}" encoding="UTF-8"?>`;
}

/** Whether XML can hold all characters of a text. */
export function fitsXml(text: string): boolean {
  return !NEVER_IN_XML.test(text);
}

export function startTag(name: string, attributes: readonly XmlAttribute[], closed: boolean): string {
  let tag = `<${name}`;
  for (const [key, value] of attributes) tag += ` ${key}="${escapeXml(value, '"')}"`;
  return tag + (closed ? '/>' : '>');
}

function addValues({ node }: Element, attribute: XmiAttribute, { attributes, content }: Markup): boolean {
  const { name } = attribute;
  if (!Object.hasOwn(node.attrs, name)) return false;
  const textOf = (value: Scalar): string => {
    const text = formatValue(attribute, value);
    if (fitsXml(text)) return text;
    throw new InputError(`The '${name}' of '${node.id}' has a character that XML cannot hold.`, {
      hint: 'JSON can hold this model.',
    });
  };
  const value = node.attrs[name];
  if (typeof value !== 'object') attributes.push([name, textOf(value)]);
  else
    for (const item of value)
      content.push({ feature: name, text: `<${name}>${escapeXml(textOf(item))}</${name}>` });
  return true;
}
