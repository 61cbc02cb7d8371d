import { capacityOf } from './containers';
import type { Field, Method } from './outline';

/** What a statement declares: a member, or the text of an import or of the package. */
export type Reading = Field | Method | string;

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
const MOST_STATEMENTS = 30_000;
/** Further names of a statement stay in its shape. */
const MOST_NAMES = 64;

interface Sample {
  readonly names: readonly string[];
  readonly readings: readonly Reading[];
}

/**
 * What the parser has made of statements. Those that differ only in their names have one shape. The parser cannot
 * tell them apart, so one of them is read, and the others are its readings with the names exchanged.
 */
export class Readings {
  private readonly statements = new Map<string, Statement>();
  private readonly shapes = new Map<string, Map<string, Sample>>();

  of(text: string): Statement {
    let statement = this.statements.get(text);
    if (statement) return statement;
    const { shape, names } = shapeOf(text);
    let samples = this.shapes.get(shape);
    if (!samples) this.shapes.set(shape, (samples = new Map<string, Sample>()));
    this.statements.set(text, (statement = new Statement(names, samples)));
    return statement;
  }

  /** Forgets all if there is much. */
  trim(): void {
    if (this.statements.size < MOST_STATEMENTS) return;
    this.statements.clear();
    this.shapes.clear();
  }
}

/** A statement's readings depend on its context: the kind of node that it stands in. */
export class Statement {
  private context = '';
  private readings: readonly Reading[] = [];

  /** @param samples For each context, a statement of the same shape that the parser has read there. */
  constructor(
    private readonly names: readonly string[],
    private readonly samples: Map<string, Sample>,
  ) {}

  get isKnown(): boolean {
    return this.samples.size > 0;
  }

  recall(context: string): readonly Reading[] | undefined {
    if (context === this.context) return this.readings;
    const sample = this.samples.get(context);
    if (!sample) return undefined;
    const renamed = (words: string): string =>
      words.replace(WORD, (word) => this.names[sample.names.indexOf(word)] ?? word);
    this.context = context;
    return (this.readings = sample.readings.map((reading) => withNames(reading, renamed)));
  }

  learn(context: string, readings: readonly Reading[]): void {
    this.samples.set(context, { names: this.names, readings });
    [this.context, this.readings] = [context, readings];
  }
}

function shapeOf(text: string): { shape: string; names: string[] } {
  const names: string[] = [];
  const shape = text.replace(WORD, (word) => {
    if (KEYWORDS.has(word) || (word >= '0' && word < ':')) return word;
    let number = names.indexOf(word);
    if (number < 0 && names.length < MOST_NAMES) number = names.push(word) - 1;
    // A skeleton has no line breaks of its own.
    return number < 0 ? word : `\n${number}${capacityOf(word) ?? ''}`;
  });
  return { shape, names };
}

function withNames(reading: Reading, renamed: (words: string) => string): Reading {
  if (typeof reading === 'string') return renamed(reading);
  const name = renamed(reading.name);
  if (reading.is === 'field') {
    const [text, candidates] = [renamed(reading.text), reading.candidates.map(renamed)];
    return { ...reading, name, key: `#${name}`, text, candidates };
  }
  const [parameters, returns, signature] = [reading.parameters, reading.returns, reading.signature].map(
    renamed,
  );
  return { ...reading, name, key: `#${signature}`, parameters, returns, signature };
}
