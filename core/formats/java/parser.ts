import type { Node, Parser } from 'web-tree-sitter';
import { Abridgement } from './abridgement';
import { Declarations } from './declarations';
import { fingerprintsOf, type Fingerprints } from './fingerprints';
import { allTypes, type Member, type Outline, type Span, type Supertype } from './outline';
import { Readings } from './readings';
import { skeletonOf, type Skeleton } from './skeleton';
import { conflictIn, firstSlip, repairsOf, type Slip } from './syntax-errors';
import { isPlainlyWritten, JavaSource } from './source';
import { DEEPEST } from './types';

const REMEMBERED_SKELETONS = 512;
const MOST_REPAIRS = 8;

/** All that is kept of a file. */
export interface Digest {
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
 * changes nothing on the plain route either, which reads a broken file from its skeleton if that is sound.
 */
export class OutlineParser {
  private readonly recent = new Map<string, Outline | undefined>();
  private readonly readings = new Readings();

  constructor(private readonly parser: Parser) {}

  quick(bytes: Uint8Array): Digest {
    let skeleton = isPlainlyWritten(bytes) ? skeletonOf(bytes) : undefined;
    let text = skeleton && textOf(skeleton);
    if (!skeleton || text === undefined || /[^ -~]/.test(text)) {
      skeleton = skeletonOfText(new JavaSource(bytes).text);
      text = textOf(skeleton);
    }
    const outline = (skeleton.complete && !skeleton.doubtful && this.recall(text)) || this.plain(bytes);
    return { outline, fingerprints: fingerprintsOf(skeleton, outline) };
  }

  /** Parses the whole text. */
  plain(bytes: Uint8Array): Outline {
    const source = new JavaSource(bytes);
    return this.parse(source.text, (root) => {
      const { outline, tooDeep } = new Declarations(root);
      if (root.hasError) return this.salvage(source, outline, firstSlip(root, source.text));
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

  /** As `readSound`, with as little parsing as possible. */
  private recall(skeleton: string): Outline | undefined {
    if (this.recent.size >= REMEMBERED_SKELETONS) this.recent.clear();
    this.readings.trim();
    const outline =
      this.recent.get(skeleton) ?? this.readSound(skeleton, true) ?? this.readSound(skeleton, false);
    this.recent.set(skeleton, outline);
    return outline;
  }

  /** The outline of a skeleton, if nothing is wrong with it. */
  private readSound(skeleton: string, abridged: boolean): Outline | undefined {
    const abridgement = new Abridgement(skeleton, this.readings, abridged);
    return this.parse(abridgement.text, (root) => {
      if (root.hasError) return undefined;
      const { outline, tooDeep } = new Declarations(root, abridgement);
      return tooDeep || !abridgement.isResolved ? undefined : outline;
    });
  }

  /** Of the readings of a broken file, the one that declares the most. A sound skeleton has it all. */
  private salvage(source: JavaSource, whole: Outline, slip: Slip): Outline {
    const flawed = (outline: Outline, { message, start, end }: Slip, severe: boolean): Outline => ({
      ...outline,
      flaw: { message, span: source.span(start, end), severe },
    });
    const skeleton = this.readSkeleton(source.text);
    if (skeleton.sound) return flawed(skeleton.outline, slip, false);
    const best = declarationCount(whole) > declarationCount(skeleton.outline) ? whole : skeleton.outline;
    if (conflictIn(source.text)) return flawed(best, slip, true);
    let tries = MOST_REPAIRS;
    for (const repair of repairsOf(source.text)) {
      const { outline, sound } = this.readSkeleton(repair.text);
      if (sound && declarationCount(outline) >= declarationCount(best))
        return flawed(outline, repair.slip, true);
      if (--tries === 0) break;
    }
    return flawed(best, slip, true);
  }

  private readSkeleton(text: string): { outline: Outline; sound: boolean } {
    const skeleton = skeletonOfText(text);
    return this.parse(textOf(skeleton), (root) => ({
      outline: new Declarations(root).outline,
      sound: skeleton.complete && !root.hasError,
    }));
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

function skeletonOfText(text: string): Skeleton {
  return skeletonOf(new TextEncoder().encode(text));
}

function textOf({ bytes }: Skeleton): string {
  return new TextDecoder().decode(bytes);
}

function declarationCount({ types }: Outline): number {
  return [...allTypes(types)].reduce((count, { members }) => count + 1 + members.length, 0);
}
