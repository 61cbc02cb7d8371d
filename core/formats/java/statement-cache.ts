import { getOrCreate } from '../../lists';
import { capacityOf } from './collections';
import type { Field, Method } from './outline';

/** What a statement declares: a member, or the text of an import or of the package. */
export type ParsedItem = Field | Method | string;

/** A number takes its dots along, so that no part of it counts as a name. */
const WORD = /\d[\w$.]*|[\w$]+/g;
/** The words that the parser tells from others, those that are reserved only in some places included. */
const KEYWORDS: ReadonlySet<string> = new Set(
  `_ abstract assert boolean break byte case catch char class continue default do double else enum exports extends
  false final finally float for if implements import instanceof int interface long module native new non null open
  opens package permits private protected provides public record requires return sealed short static strictfp super
  switch synchronized this throw throws to transient transitive true try uses var void volatile when while with yield
  `.split(/\s+/),
);
const MAX_STATEMENTS = 30_000;
/** Names beyond this many are not numbered, and stay in the shape as they are. */
const MAX_NAMES = 64;

interface Sample {
  readonly names: readonly string[];
  readonly items: readonly ParsedItem[];
}

/**
 * Caches parsed statements by their shape: their text with the names numbered. Statements of one shape parse alike, so
 * only one of them is parsed, and the others get its items with the names exchanged.
 */
export class StatementCache {
  private readonly statements = new Map<string, Statement>();
  private readonly shapes = new Map<string, Map<string, Sample>>();

  of(text: string): Statement {
    return getOrCreate(this.statements, text, () => {
      const { shape, names } = shapeOf(text);
      const samples = getOrCreate(this.shapes, shape, () => new Map());
      return new Statement(names, samples);
    });
  }

  /** Empties the cache once it is full. */
  trim(): void {
    if (this.statements.size < MAX_STATEMENTS) return;
    this.statements.clear();
    this.shapes.clear();
  }
}

/** A statement with its parsed items. These depend on its context: the kind of syntax node that it stands in. */
export class Statement {
  private context = '';
  private items: readonly ParsedItem[] = [];

  /** @param samples For each context, a statement of the same shape that the parser has read there. */
  constructor(
    private readonly names: readonly string[],
    private readonly samples: Map<string, Sample>,
  ) {}

  get isKnown(): boolean {
    return this.samples.size > 0;
  }

  get(context: string): readonly ParsedItem[] | undefined {
    if (context === this.context) return this.items;
    const sample = this.samples.get(context);
    if (!sample) return undefined;
    const renamed = (words: string): string =>
      words.replace(WORD, (word) => this.names[sample.names.indexOf(word)] ?? word);
    this.context = context;
    return (this.items = sample.items.map((item) => withNames(item, renamed)));
  }

  set(context: string, items: readonly ParsedItem[]): void {
    this.samples.set(context, { names: this.names, items });
    [this.context, this.items] = [context, items];
  }
}

function shapeOf(text: string): { shape: string; names: string[] } {
  const names: string[] = [];
  const shape = text.replace(WORD, (word) => {
    if (KEYWORDS.has(word) || (word >= '0' && word < ':')) return word;
    let number = names.indexOf(word);
    if (number < 0 && names.length < MAX_NAMES) number = names.push(word) - 1;
    // A skeleton has no line breaks, so one can mark a number.
    return number < 0 ? word : `\n${number}${capacityOf(word) ?? ''}`;
  });
  return { shape, names };
}

function withNames(item: ParsedItem, renamed: (words: string) => string): ParsedItem {
  if (typeof item === 'string') return renamed(item);
  const name = renamed(item.name);
  if (item.is === 'field') {
    const [text, candidates] = [renamed(item.text), item.candidates.map(renamed)];
    return { ...item, name, key: `#${name}`, text, candidates };
  }
  const [parameters, returns, signature] = [item.parameters, item.returns, item.signature].map(renamed);
  return { ...item, name, key: `#${signature}`, parameters, returns, signature };
}
