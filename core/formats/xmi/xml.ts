import { SaxesParser } from 'saxes';
import { InputError } from '../../errors';
import { conflictIn } from '../text/conflict';
import { MAX_XML_DEPTH, MAX_XML_ELEMENTS } from '../text/limits';
import type { Lines, Range } from '../text/lines';

/** A start tag. */
export interface Tag extends Range {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly scope: NamespaceScope;
}

export interface XmlHandler {
  open(tag: Tag): void;
  text(text: string): void;
  /** @param endTag Empty, at the end of the start tag, if the element closes itself. */
  close(endTag: Range): void;
  /** A comment or a processing instruction. */
  readonly comment?: (range: Range) => void;
}

/** A name with a prefix, taken apart. */
interface QualifiedName {
  readonly prefix: string;
  readonly local: string;
  readonly uri: string | undefined;
}

/** The namespaces in force at the element being read. A look-up costs the same at any depth. */
export class NamespaceScope {
  readonly uris = new Map<string, string>();
  private readonly hidden: { depth: number; prefix: string; uri: string | undefined }[] = [];

  resolve(name: string): QualifiedName {
    const colon = name.indexOf(':');
    const prefix = colon < 0 ? '' : name.slice(0, colon);
    return { prefix, local: name.slice(colon + 1), uri: this.uris.get(prefix) };
  }

  enter(attributes: Tag['attributes'], depth: number): void {
    for (const name in attributes) {
      if (!isDeclaration(name)) continue;
      const prefix = name.slice('xmlns:'.length);
      this.hidden.push({ depth, prefix, uri: this.uris.get(prefix) });
      this.uris.set(prefix, attributes[name]);
    }
  }

  leave(depth: number): void {
    while (this.hidden.at(-1)?.depth === depth) {
      const { prefix, uri } = this.hidden.pop()!;
      if (uri === undefined) this.uris.delete(prefix);
      else this.uris.set(prefix, uri);
    }
  }
}

export function isDeclaration(name: string): boolean {
  return name.startsWith('xmlns') && (name.length === 5 || name[5] === ':');
}

/** Reads XML up to its first error, for which it throws an `InputError`. It loads and expands nothing. */
export function parseXml(lines: Lines, handler: XmlHandler): void {
  // Blank lines before the declaration are a common mistake, and mean nothing.
  const skipped = Math.max(0, lines.text.search(/\S/));
  const { text } = lines;
  const parser = new SaxesParser({ position: false, xmlns: false });
  const scope = new NamespaceScope();
  const open: Tag[] = [];
  let closed: Tag | undefined;
  const here = (): number => Math.min(text.length, skipped + parser.position);
  const fail = (message: string, offset: number, hint?: string): never => {
    throw conflictIn(lines) ?? new InputError(message, { place: lines.place(offset), hint });
  };

  const excess = tagBeyond(text, MAX_XML_ELEMENTS);
  if (excess !== undefined)
    fail(
      `The file has more than ${MAX_XML_ELEMENTS} elements.`,
      excess,
      'Split the model into several files.',
    );

  parser.on('opentag', ({ name, attributes }) => {
    const end = here();
    const tag = { name, attributes, scope, start: text.lastIndexOf('<', end - 1), end };
    if (open.push(tag) > MAX_XML_DEPTH)
      fail(`Elements are nested more than ${MAX_XML_DEPTH} deep.`, tag.start);
    scope.enter(attributes, open.length);
    handler.open(tag);
  });
  parser.on('closetag', ({ isSelfClosing }) => {
    const end = here();
    handler.close({ start: isSelfClosing ? end : text.lastIndexOf('<', end - 1), end });
    scope.leave(open.length);
    closed = open.pop();
  });
  parser.on('text', (piece) => handler.text(piece));
  parser.on('cdata', (piece) => handler.text(piece));
  const { comment } = handler;
  if (comment) {
    parser.on('comment', () => {
      // The parser stands just before the last character.
      const end = text.indexOf('>', here() - 1) + 1;
      comment({ start: text.lastIndexOf('<!--', end - '<!---->'.length), end });
    });
    parser.on('processinginstruction', ({ target }) => {
      comment({ start: text.lastIndexOf(`<?${target}`, here() - 1), end: here() });
    });
  }
  parser.on('doctype', (doctype) => {
    if (!doctype.includes('<!ENTITY')) return;
    fail(
      'The file declares entities, which are never expanded.',
      text.indexOf('<!ENTITY'),
      'Write their text in place.',
    );
  });
  parser.on('error', ({ message }) => {
    const unclosed = /^unclosed tag/.test(message)
      ? open.at(-1)
      : /^unexpected close tag/.test(message) && closed;
    const hint = unclosed
      ? `<${unclosed.name}> from line ${lines.place(unclosed.start).line} is not closed.`
      : /entity/.test(message)
        ? "Write '&' as '&amp;'."
        : undefined;
    fail(`The file is not well-formed XML: ${message.replace(/\.?$/, '.')}`, Math.max(0, here() - 1), hint);
  });
  parser.write(skipped > 0 ? text.slice(skipped) : text).close();
}

/** Where the first start tag after so many is, if there is one. It counts far faster than the parser would. */
function tagBeyond(text: string, max: number): number | undefined {
  if (text.length < 3 * max) return undefined;
  for (let at = text.indexOf('<'), count = 0; at >= 0; at = text.indexOf('<', at + 1)) {
    if (text[at + 1] !== '/' && ++count > max) return at;
  }
  return undefined;
}

/** The items of a list in an attribute. Only ASCII white space parts them. */
export function wordsOf(text: string): string[] {
  return text.match(/[^ \t\r\n\f]+/g) ?? [];
}

/** Is equal for child elements with the same value or address and the same type, and for nulls. */
export function contentKey(text: string | null, type = ''): string {
  return text === null ? '' : `${type} ${text}`;
}

/** An XML attribute, with its value not yet escaped. */
export type XmlAttribute = readonly [name: string, value: string];

export function startTag(name: string, attributes: readonly XmlAttribute[], closed: boolean): string {
  let tag = `<${name}`;
  for (const [key, value] of attributes) tag += ` ${key}="${escapeXml(value, '"')}"`;
  return tag + (closed ? '/>' : '>');
}

/** Whether XML can hold all characters of a text. */
export function fitsXml(text: string): boolean {
  return !/[\0\ufffe\uffff\p{Cs}]/u.test(text);
}

export function declarationFor(body: string): string {
  return `<?xml version="${needsXml11(body) ? '1.1' : '1.0'}" encoding="UTF-8"?>`;
}

/** Only XML 1.1 can refer to control characters. */
export function needsXml11(xml: string): boolean {
  return /&#x(?:[1-8BCEF]|1[\dA-F]);/.test(xml);
}

const ESCAPES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&apos;',
};

/** Escapes text for the inside of an element or, given its quote, of an attribute. */
export function escapeXml(text: string, quote?: '"' | "'"): string {
  return text.replace(/[&<>"'\p{Cc}\u2028]/gu, (character, offset: number) => {
    if (character === '>' && text[offset - 1] !== ']') return character;
    if ((character === '"' || character === "'") && character !== quote) return character;
    if ((character === '\n' || character === '\t') && quote === undefined) return character;
    return ESCAPES[character] ?? `&#x${character.charCodeAt(0).toString(16).toUpperCase()};`;
  });
}
