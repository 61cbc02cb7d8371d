import { DIRECTIONS, SIDES, type Name } from './syntax';

/** No word is reserved, since metamodels are full of features called `source` or `default`. */
export interface Token extends Name {
  /** `unclosed` is a text or comment without its end, and `end` follows the last token. */
  readonly kind: (typeof KINDS)[number] | 'end';
}

const KINDS = ['comment', 'text', 'unclosed', 'number', 'name', 'arrow', 'symbol'] as const;

/** Letters of any script, but not the typographic quotes, dashes and arrows that come with pasted text. */
const LETTER =
  'A-Za-z_$\\u00aa\\u00b5\\u00ba\\u00c0-\\u00d6\\u00d8-\\u00f6\\u00f8-\\u1fff\\u2c00-\\u2fff\\u3040-\\ufdff';
export const WORD = `[${LETTER}][${LETTER}\\d]*`;

/** One capture group for each of `KINDS`. Any other character is a symbol, which the parser reports. */
const GROUPS = [
  '(//[^\\r\\n]*|/\\*[^]*?\\*/)',
  '("(?:[^"\\\\\\r\\n]|\\\\[^\\r\\n])*")',
  '("[^\\r\\n]*|/\\*[^]*)',
  '(\\d+(?:\\.\\d+)?(?:[eE][-+]?\\d+)?)',
  `(${WORD})`,
  `(-${WORD}->)`,
  '(<->|\\+\\+|[=!<>]=|&&|\\|\\||\\?\\?|[^\\s\\u200b])',
];
const TOKEN = `[\\s\\u200b]*(${GROUPS.join('|')})`;

export const MODIFIERS = ['abstract', ...DIRECTIONS];
export const DECLARATION_WORDS = ['rule', 'constraint', 'option', 'ignore', 'prefer'];
/** After these on the same line, a word such as `rule` is a name and starts no declaration. */
const BEFORE_NAME = [...MODIFIERS, ...DECLARATION_WORDS, 'grammar', 'extends', 'over', ...SIDES, '.', ','];

const ESCAPES = new Map(Object.entries({ n: '\n', r: '\r', t: '\t', '"': '"', '\\': '\\' }));

/** Never fails, so that an editor can use it on half-typed text. */
export function tokenize(text: string, file: string): Token[] {
  const tokens: Token[] = [];
  let line = 1;
  let lineStart = text.startsWith('\ufeff') ? 1 : 0;
  const pattern = new RegExp(TOKEN, 'y');
  const lineBreak = /\r\n?|\n/g;
  let nextBreak = lineBreak.test(text) ? lineBreak.lastIndex : Infinity;
  const advance = (offset: number): number => {
    for (; nextBreak <= offset; line++) {
      lineStart = nextBreak;
      nextBreak = lineBreak.test(text) ? lineBreak.lastIndex : Infinity;
    }
    return offset - lineStart + 1;
  };
  for (let match; (match = pattern.exec(text));) {
    const group = match.indexOf(match[1], 2);
    const column = advance(pattern.lastIndex - match[1].length);
    const place = { file, line, column, endColumn: advance(pattern.lastIndex), endLine: line };
    tokens.push({ kind: KINDS[group - 2], text: match[1], place });
  }
  return tokens;
}

/** The text between the quotes. Other escapes keep their backslash, so `"\d+"` is a regular expression. */
export function unquoted({ text }: Token): string {
  return text.slice(1, -1).replace(/\\(.)/g, (escape, letter: string) => ESCAPES.get(letter) ?? escape);
}

/** The name inside `-name->`. */
export function referenceIn({ text, place }: Token): Name {
  return {
    text: text.slice(1, -2),
    place: { ...place, column: place.column + 1, endColumn: place.endColumn - 2 },
  };
}

/** Splits the tokens into the head and the declarations, even where a brace is missing, and drops comments. */
export function splitDeclarations(all: readonly Token[]): Token[][] {
  const tokens = all.filter(({ kind }) => kind !== 'comment');
  const pieces: Token[][] = [[]];
  let depth = 0;
  tokens.forEach((token, i) => {
    let at = i;
    while (at < i + 2 && MODIFIERS.includes(tokens[at]?.text)) at++;
    if (DECLARATION_WORDS.includes(tokens[at]?.text)) {
      const before = tokens[i - 1] as Token | undefined;
      const startsLine = before?.place.endLine !== token.place.line;
      const isNamed = tokens[at + 1]?.kind === 'name';
      const opens = depth > 0 ? startsLine && isNamed : startsLine || !BEFORE_NAME.includes(before.text);
      if (opens && !MODIFIERS.includes(before?.text ?? '')) {
        pieces.push([]);
        depth = 0;
      }
    }
    if (token.text === '{') depth++;
    if (token.text === '}' && depth > 0) depth--;
    pieces[pieces.length - 1].push(token);
  });
  return pieces;
}
