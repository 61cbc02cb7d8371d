import type { Metamodel } from '../../model/metamodel';
import type { Model } from '../../model/model';
import { checkWritten } from '../model-files/read-back';
import { expectStructure } from './compare';
import { XmiLayout } from './layout';
import { MarkupWriter, type Markup } from './markup';
import { readXmi } from './read';
import { Schema, XMI_URI, XSI_URI } from './schema';
import { declarationFor, startTag, type XmlAttribute } from './xml';

/** Deeper elements are indented no further, or the file would grow with the square of its depth. */
const MAX_INDENT = 40;

/**
 * Writes a model of any metamodel as EMF would, and checks that the text holds it.
 * @param path Names the file in a `WriteMismatch`.
 */
export function writeXmi(model: Model, metamodel: Metamodel, path = 'The XMI output'): string {
  const layout = new XmiLayout(model, new Schema(metamodel));
  layout.requireSize(path);
  layout.shortenPaths();
  const body = outermostElement(layout);
  const text = `${declarationFor(body)}\n${body}\n`;
  checkWritten(
    { path, bytes: new TextEncoder().encode(text) },
    layout.schema,
    readXmi,
    expectStructure(layout),
  );
  return text;
}

function outermostElement(layout: XmiLayout): string {
  const { roots, schemaLocation } = layout;
  const writer = new MarkupWriter(layout);
  const version: XmlAttribute = [writer.xmi('version'), '2.0'];
  const name = roots.length === 1 ? writer.name(roots[0]) : writer.xmi('XMI');
  const top: Markup = roots.length === 1 ? writer.markup(roots[0]) : { attributes: [], content: roots };
  const content = linesOf(top.content, writer);
  const located: XmlAttribute[] =
    schemaLocation === undefined ? [] : [[writer.xsi('schemaLocation'), schemaLocation]];
  const order = (uri: string): number => [XSI_URI, XMI_URI].indexOf(uri);
  const declarations = [...writer.prefixes.added]
    .sort(([, a], [, b]) => order(b) - order(a))
    .map(([prefix, uri]): XmlAttribute => [`xmlns:${prefix}`, uri]);
  const tag = startTag(name, [version, ...declarations, ...located, ...top.attributes], content.length === 0);
  return content.length === 0 ? tag : `${tag}\n${content.join('\n')}\n</${name}>`;
}

/** The content of the outermost element. A value's own line ends stay in its line. */
function linesOf(content: Markup['content'], writer: MarkupWriter): string[] {
  const lines: string[] = [];
  const indents = Array.from({ length: MAX_INDENT + 1 }, (_, level) => '  '.repeat(level));
  const open = [{ content, next: 0, name: '' }];
  while (open.length > 0) {
    const top = open[open.length - 1];
    const item = top.content.at(top.next++);
    if (!item) open.pop();
    const indent = indents[Math.min(open.length, MAX_INDENT)];
    if (!item) {
      if (open.length > 0) lines.push(`${indent}</${top.name}>`);
    } else if ('text' in item) lines.push(indent + item.text);
    else {
      const name = writer.name(item);
      const { attributes, content } = writer.markup(item);
      lines.push(indent + startTag(name, attributes, content.length === 0));
      if (content.length > 0) open.push({ content, next: 0, name });
    }
  }
  return lines;
}
