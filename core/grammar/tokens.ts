import { createToken, Lexer, type TokenType } from 'chevrotain';

const WORD = /[A-Za-z_$\u00a1-\ufefe][\w$\u00a1-\ufefe]*/;

/** Any word. Keywords are names too, since metamodels are full of features called `source` or `default`. */
const Name = createToken({ name: 'Name', pattern: Lexer.NA, label: 'a name' });
const Identifier = createToken({ name: 'Identifier', pattern: WORD, categories: Name, label: 'a name' });

function keyword(word: string): TokenType {
  return createToken({
    name: word.toUpperCase(),
    pattern: word,
    longer_alt: Identifier,
    categories: Name,
    label: `'${word}'`,
  });
}

function symbol(text: string, categories: TokenType[] = []): TokenType {
  return createToken({ name: text, pattern: text, categories, label: `'${text}'` });
}

function category(name: string): TokenType {
  return createToken({ name, pattern: Lexer.NA, label: 'an operator' });
}

export const KEYWORDS = [
  ...['grammar', 'source', 'target', 'option', 'ignore', 'prefer', 'over', 'first', 'constraint', 'on'],
  ...['abstract', 'rule', 'extends', 'forward', 'backward', 'where', 'when', 'default', 'allow'],
  ...['forbid', 'require', 'true', 'false'],
] as const;

const [Comparison, Additive, Multiplicative] = ['Comparison', 'Additive', 'Multiplicative'].map(category);

export const keywords = Object.fromEntries(KEYWORDS.map((word) => [word, keyword(word)])) as Readonly<
  Record<(typeof KEYWORDS)[number], TokenType>
>;

/** In the order that the lexer tries them. */
export const tokens = {
  Space: createToken({ name: 'Space', pattern: /[ \t\r\n\f\u00a0\ufeff]+/, group: Lexer.SKIPPED }),
  Comment: createToken({
    name: 'Comment',
    pattern: /\/\/[^\n\r]*|\/\*[^]*?\*\//,
    group: 'comments',
    line_breaks: true,
  }),
  Text: createToken({ name: 'Text', pattern: /"(?:[^"\\\n\r]|\\.)*"/, label: 'a text in quotes' }),
  Numeral: createToken({ name: 'Numeral', pattern: /\d+(?:\.\d+)?/, label: 'a number' }),
  Arrow: createToken({ name: 'Arrow', pattern: new RegExp(`-${WORD.source}->`), label: 'an edge (-name->)' }),
  Link: symbol('<->'),
  Create: symbol('++'),
  Equal: symbol('==', [Comparison]),
  NotEqual: symbol('!=', [Comparison]),
  AtMost: symbol('<=', [Comparison]),
  AtLeast: symbol('>=', [Comparison]),
  Less: symbol('<', [Comparison]),
  Greater: symbol('>', [Comparison]),
  And: symbol('&&'),
  Or: symbol('||'),
  Otherwise: symbol('??'),
  Plus: symbol('+', [Additive]),
  Minus: symbol('-', [Additive]),
  Times: symbol('*', [Multiplicative]),
  Divide: symbol('/', [Multiplicative]),
  Remainder: symbol('%', [Multiplicative]),
  Not: symbol('!'),
  Question: symbol('?'),
  Assign: symbol('='),
  Colon: symbol(':'),
  Comma: symbol(','),
  Semicolon: symbol(';'),
  Dot: symbol('.'),
  OpenBrace: symbol('{'),
  CloseBrace: symbol('}'),
  OpenParen: symbol('('),
  CloseParen: symbol(')'),
  Name,
  Comparison,
  Additive,
  Multiplicative,
} as const;

export const vocabulary: TokenType[] = [...Object.values(tokens), ...Object.values(keywords), Identifier];
