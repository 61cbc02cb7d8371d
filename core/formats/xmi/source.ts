import type { DocumentNode, FeatureSource, ModelDocument, NodeSource } from '../model-files/document';
import type { Range } from '../text/lines';
import { isControl, isXmiUri, type Controls } from './controls';
import type { NamespaceBindings } from './prefixes';
import { contentKey, isDeclaration, type Tag } from './xml';

/** Notes where and how the parts of an XMI file are written, which only a change to the file needs. */
export class SourceNotes {
  /** The open elements. */
  private readonly open: { tag: Tag; scope: NamespaceBindings; controls: Controls }[] = [];

  constructor(private readonly document: ModelDocument) {}

  enter(tag: Tag, controls: Controls): void {
    const { dialect } = this.document;
    let scope = this.open.at(-1)?.scope ?? new Map<string, string>();
    for (const name in tag.attributes) {
      if (isDeclaration(name)) {
        dialect.prefixes.add(name.slice('xmlns:'.length));
        scope = new Map(tag.scope.uris);
      } else if (name.endsWith(':type') && isControl(name, tag.scope)) {
        const { prefix, uri } = tag.scope.resolve(name);
        dialect.usesXmiType ??= uri === undefined ? prefix === 'xmi' : isXmiUri(uri);
      }
    }
    this.open.push({ tag, scope, controls });
  }

  /** The source of the element that was entered last. */
  start(): NodeSource {
    const { tag, scope } = this.open.at(-1)!;
    const [features, controls]: FeatureSource[][] = [[], []];
    for (const range of attributeRanges(this.document.lines.text, tag)) {
      range.text = tag.attributes[range.name];
      (isControl(range.name, tag.scope) ? controls : features).push(range);
    }
    return { element: { start: tag.start, end: tag.end }, features, controls, scope };
  }

  /** Ends a node's own element. */
  endNode({ start, end, source }: DocumentNode, endTag: Range): void {
    source!.element = { start, end: endTag.end };
    if (endTag.end > end) source!.content = { start: end, end: endTag.start };
  }

  /** Ends a child element that holds a value, a null or an address. */
  endFeature(node: DocumentNode, text: string | null, endTag: Range): void {
    const { tag, controls } = this.open.at(-1)!;
    node.source!.features.push({
      name: tag.name,
      form: 'element',
      start: tag.start,
      end: endTag.end,
      value: { start: tag.end, end: endTag.start },
      text: text ?? undefined,
      key: contentKey(text, controls.type),
    });
  }

  /** Ends an element such as `xmi:Extension`. */
  endToolData(node: DocumentNode | undefined, endTag: Range): void {
    const { start } = this.open.at(-1)!.tag;
    this.document.remarks.push({ kind: 'tool', start, end: endTag.end, node });
  }

  leave(endTag: Range): void {
    const { tag } = this.open.pop()!;
    if (this.open.length > 0) return;
    const content = endTag.end > tag.end ? { start: tag.end, end: endTag.start } : undefined;
    this.document.outermost = {
      tag: { start: tag.start, end: tag.end },
      whole: { start: tag.start, end: endTag.end },
      content,
    };
  }
}

/** Where the attributes of a well-formed start tag are written. */

export function attributeRanges(text: string, tag: Range): FeatureSource[] {
  const ranges: FeatureSource[] = [];
  const attribute = /(\s+)([^\s=]+)\s*=\s*("[^"]*"|'[^']*')/y;
  attribute.lastIndex = tag.start + text.slice(tag.start, tag.end).search(/[\s/>]/);
  for (let match; (match = attribute.exec(text));) {
    const end = attribute.lastIndex;
    const value = { start: end - match[3].length + 1, end: end - 1 };
    ranges.push({ name: match[2], form: 'attribute', start: match.index + match[1].length, end, value });
  }
  return ranges;
}
