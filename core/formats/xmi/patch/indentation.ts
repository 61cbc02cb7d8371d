import type { ModelDocument } from '../../model-files/document';
import type { XmiElement, XmiLayout } from '../layout';
import type { OriginalText } from '../../text/splices';

/** A comment, a CDATA section, a processing instruction, a tag, or the text between them. */
const TOKEN = /<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>|<\?[^]*?\?>|<(?:"[^"]*"|'[^']*'|[^>"'])*>|[^<]+/g;

/** How a file indents its elements, and so how each element of a changed model is indented. */
export class Indentation {
  /** One level of indentation, or nothing if elements have no lines of their own. */
  readonly unit: string | undefined;
  /** By rank: the indentation that an element's text is made for. */
  private readonly indents: string[] = [];
  private readonly attributeNames: Set<string>;

  constructor(
    private readonly original: OriginalText,
    private readonly document: ModelDocument,
    after: XmiLayout,
  ) {
    this.attributeNames = new Set(after.schema.metamodel.attributes.map(({ name }) => name));
    this.unit = this.findUnit();
    for (const element of after.elements) {
      const written = document.byId.get(element.node.id);
      const own = written && original.indentAt(written.start);
      this.indents.push(own ?? (element.parent ? this.inside(element.parent) : ''));
    }
  }

  of(element: XmiElement): string {
    return this.indents[element.rank];
  }

  inside(element: XmiElement): string {
    const first = this.document.byId.get(element.node.id)?.children?.[0];
    return (first && this.original.indentAt(first.start)) ?? this.of(element) + (this.unit ?? '');
  }

  /** What goes before an element: a line end and the indentation, or nothing in a file of one line. */
  lead(indent: string): string {
    return this.unit === undefined ? '' : this.original.lineEnd + indent;
  }

  /** The text of an element for a place with another indentation. The line ends in a value are part of it. */
  shifted(text: string, element: XmiElement, indent: string): string {
    const own = this.of(element);
    if (own === indent) return text;
    const lineStart = new RegExp(`"[^"]*"|'[^']*'|(\\r\\n?|\\n)${own}`, 'g');
    let isInValue = false;
    return text.replace(TOKEN, (token) => {
      if (/^<[!?]/.test(token)) return token;
      if (token.startsWith('<')) {
        const name = /^<(?:[^\s/>:]+:)?([^\s/>]+)/.exec(token)?.[1] ?? '';
        isInValue = this.attributeNames.has(name) && !token.endsWith('/>');
      } else if (isInValue || /\S/.test(token)) return token;
      return token.replace(lineStart, (whole, lineEnd?: string) => (lineEnd ? lineEnd + indent : whole));
    });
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
}
