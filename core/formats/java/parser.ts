import type { Node, Parser } from 'web-tree-sitter';
import { AbridgedSkeleton } from './abridged-skeleton';
import { Declarations } from './declarations';
import { fingerprintsOf, type Fingerprints } from './fingerprints';
import { allTypes, type Member, type Outline, type Span, type Supertype } from './outline';
import { StatementCache } from './statement-cache';
import { skeletonOf, type Skeleton } from './skeleton';
import { conflictMarkerIn, firstSyntaxError, braceFixesOf, type ParseError } from './syntax-errors';
import { isPlainlyWritten, JavaSource } from './source';
import { MAX_DEPTH } from './types';

const REMEMBERED_SKELETONS = 512;
const MAX_BRACE_FIXES = 8;

/** What is kept of a file: its declarations, and the hashes of its members' code. */
export interface ParsedFile {
  readonly outline: Outline;
  readonly fingerprints: Fingerprints;
}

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
 * changes nothing on the plain route either, which reads a broken file from its skeleton if that is valid.
 */
export class OutlineParser {
  private readonly recent = new Map<string, Outline | undefined>();
  private readonly statements = new StatementCache();

  /** @internal The library's types may not name tree-sitter, which it bundles. */
  constructor(private readonly parser: Parser) {}

  quick(bytes: Uint8Array): ParsedFile {
    let skeleton = isPlainlyWritten(bytes) ? skeletonOf(bytes) : undefined;
    let text = skeleton && textOf(skeleton);
    if (!skeleton || text === undefined || /[^ -~]/.test(text)) {
      skeleton = skeletonOfText(new JavaSource(bytes).text);
      text = textOf(skeleton);
    }
    const outline =
      (skeleton.complete && !skeleton.doubtful && this.cachedOutline(text)) || this.plain(bytes);
    return { outline, fingerprints: fingerprintsOf(skeleton, outline) };
  }

  /** Parses the whole text. */
  plain(bytes: Uint8Array): Outline {
    const source = new JavaSource(bytes);
    return this.parse(source.text, (root) => {
      const { outline, tooDeep } = new Declarations(root);
      if (root.hasError) return this.recover(source, outline, firstSyntaxError(root, source.text));
      if (!tooDeep) return outline;
      const message = `Types that are nested more than ${MAX_DEPTH} deep are left out.`;
      return {
        ...outline,
        syntaxError: { message, span: source.span(tooDeep.startIndex, tooDeep.endIndex), severe: false },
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

  /** As `readValid`, but from the caches as far as they go. */
  private cachedOutline(skeleton: string): Outline | undefined {
    if (this.recent.size >= REMEMBERED_SKELETONS) this.recent.clear();
    this.statements.trim();
    const outline =
      this.recent.get(skeleton) ?? this.readValid(skeleton, true) ?? this.readValid(skeleton, false);
    this.recent.set(skeleton, outline);
    return outline;
  }

  /** The outline of a skeleton, unless it has a syntax error. */
  private readValid(skeleton: string, abridged: boolean): Outline | undefined {
    const abridgedSkeleton = new AbridgedSkeleton(skeleton, this.statements, abridged);
    return this.parse(abridgedSkeleton.text, (root) => {
      if (root.hasError) return undefined;
      const { outline, tooDeep } = new Declarations(root, abridgedSkeleton);
      return tooDeep || !abridgedSkeleton.isResolved ? undefined : outline;
    });
  }

  /**
   * Tries several ways to parse a broken file, and takes the one with the most declarations. If the skeleton is valid,
   * the error is within a body and nothing is lost.
   */
  private recover(source: JavaSource, whole: Outline, error: ParseError): Outline {
    const withError = (outline: Outline, { message, start, end }: ParseError, severe: boolean): Outline => ({
      ...outline,
      syntaxError: { message, span: source.span(start, end), severe },
    });
    const skeleton = this.readSkeleton(source.text);
    if (skeleton.isValid) return withError(skeleton.outline, error, false);
    const best = declarationCount(whole) > declarationCount(skeleton.outline) ? whole : skeleton.outline;
    if (conflictMarkerIn(source.text)) return withError(best, error, true);
    let tries = MAX_BRACE_FIXES;
    for (const fix of braceFixesOf(source.text)) {
      const { outline, isValid } = this.readSkeleton(fix.text);
      if (isValid && declarationCount(outline) >= declarationCount(best))
        return withError(outline, fix.error, true);
      if (--tries === 0) break;
    }
    return withError(best, error, true);
  }

  private readSkeleton(text: string): { outline: Outline; isValid: boolean } {
    const skeleton = skeletonOfText(text);
    return this.parse(textOf(skeleton), (root) => ({
      outline: new Declarations(root).outline,
      isValid: skeleton.complete && !root.hasError,
    }));
  }

  /** The syntax tree is in WebAssembly memory, and is freed when `read` returns. */
  private parse<Result>(text: string, read: (root: Node) => Result): Result {
    const tree = this.parser.parse(text)!;
    try {
      return read(tree.rootNode);
    } finally {
      tree.delete();
    }
  }
}

function skeletonOfText(text: string): Skeleton {
  return skeletonOf(new TextEncoder().encode(text));
}

function textOf({ bytes }: Skeleton): string {
  return new TextDecoder().decode(bytes);
}

function declarationCount({ types }: Outline): number {
  return [...allTypes(types)].reduce((count, { members }) => count + 1 + members.length, 0);
}
