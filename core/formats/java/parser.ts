import type { Node, Parser } from 'web-tree-sitter';
import { Declarations } from './declarations';
import { allTypes, type Flaw, type Member, type Outline, type Span, type Supertype } from './outline';
import { skeletonOf, type Skeleton } from './skeleton';
import { isPlainlyWritten, JavaSource } from './source';
import { DEEPEST } from './types';

const REMEMBERED_SKELETONS = 256;
const LONGEST_QUOTE = 24;

/** An outline with the places of its declarations. */
export interface PlacedOutline {
  readonly outline: Outline;
  readonly spans: ReadonlyMap<Member | Supertype, Span>;
  readonly packageSpan: Span | undefined;
}

/**
 * Reads outlines, by a plain route and a quick one that find the same declarations.
 *
 * The quick one parses only the skeleton, and so can miss an error inside a method body. Such an error
 * changes nothing on the plain route either, which reads a broken file from its skeleton if that is sound.
 */
export class OutlineParser {
  private readonly recent = new Map<string, Outline>();

  constructor(private readonly parser: Parser) {}

  quick(bytes: Uint8Array): Outline {
    let skeleton = isPlainlyWritten(bytes) ? skeletonOf(bytes) : undefined;
    let text = skeleton && textOf(skeleton);
    if (!skeleton || text === undefined || /[^ -~]/.test(text)) {
      skeleton = skeletonOfSource(new JavaSource(bytes));
      text = textOf(skeleton);
    }
    if (!skeleton.complete || skeleton.doubtful) return this.plain(bytes);
    let outline = this.recent.get(text);
    if (outline) return outline;
    outline = this.parse(text, soundOutline);
    if (!outline) return this.plain(bytes);
    if (this.recent.size === REMEMBERED_SKELETONS) this.recent.clear();
    this.recent.set(text, outline);
    return outline;
  }

  /** Parses the whole text. */
  plain(bytes: Uint8Array): Outline {
    const source = new JavaSource(bytes);
    return this.parse(source.text, (root) => {
      const { outline, tooDeep } = new Declarations(root);
      if (root.hasError) return this.salvage(source, outline, firstError(root));
      if (!tooDeep) return outline;
      const message = `Types that are nested more than ${DEEPEST} deep are left out.`;
      return {
        ...outline,
        flaw: { message, span: source.span(tooDeep.startIndex, tooDeep.endIndex), severe: false },
      };
    });
  }

  placed(bytes: Uint8Array): PlacedOutline {
    const source = new JavaSource(bytes);
    const spanOf = (node: Node): Span => source.span(node.startIndex, node.endIndex);
    return this.parse(source.text, (root) => {
      const { outline, names, packageName } = new Declarations(root);
      const spans = new Map([...names].map(([item, node]) => [item, spanOf(node)]));
      return { outline, spans, packageSpan: packageName && spanOf(packageName) };
    });
  }

  dispose(): void {
    this.parser.delete();
  }

  private salvage(source: JavaSource, whole: Outline, error: Node): Outline {
    const skeleton = skeletonOfSource(source);
    return this.parse(textOf(skeleton), (root) => {
      const severe = root.hasError || !skeleton.complete;
      const { outline } = new Declarations(root);
      const best = severe && declarationCount(whole) > declarationCount(outline) ? whole : outline;
      return { ...best, flaw: { ...describe(error, source), severe } };
    });
  }

  /** The tree lives outside the collected heap, and only while `read` runs. */
  private parse<Result>(text: string, read: (root: Node) => Result): Result {
    const tree = this.parser.parse(text)!;
    try {
      return read(tree.rootNode);
    } finally {
      tree.delete();
    }
  }
}

function skeletonOfSource({ text }: JavaSource): Skeleton {
  return skeletonOf(new TextEncoder().encode(text));
}

function textOf({ bytes }: Skeleton): string {
  return new TextDecoder().decode(bytes);
}

function soundOutline(root: Node): Outline | undefined {
  if (root.hasError) return undefined;
  const { outline, tooDeep } = new Declarations(root);
  return tooDeep ? undefined : outline;
}

function declarationCount({ types }: Outline): number {
  return [...allTypes(types)].reduce((count, { members }) => count + 1 + members.length, 0);
}

function firstError(root: Node): Node {
  let node = root;
  for (let inner; (inner = node.children.find((child) => child.hasError || child.isError));) node = inner;
  return node;
}

function describe(error: Node, source: JavaSource): Omit<Flaw, 'severe'> {
  const start = error.startIndex;
  if (error.isMissing) {
    const wanted = error.isNamed
      ? `a${/^[aeiou]/.test(error.type) ? 'n' : ''} ${error.type}`
      : `'${error.type}'`;
    return { message: `Syntax error: ${wanted} is missing.`, span: source.span(start, start) };
  }
  const [quote] = error.text.slice(0, LONGEST_QUOTE).split(/\p{Cc}/u);
  const message = quote === '' ? 'Syntax error.' : `Syntax error at '${quote.trimEnd()}'.`;
  return { message, span: source.span(start, start + quote.length) };
}
