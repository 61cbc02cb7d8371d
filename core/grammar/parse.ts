import { EOF, Lexer, type IParserErrorMessageProvider, type IToken } from 'chevrotain';
import type { Problem } from '../errors';
import { nearest } from '../suggest';
import { spanOf } from './expression-parser';
import { GrammarParser } from './parser';
import type { Declaration, GrammarSyntax } from './syntax';
import { keywords as k, KEYWORDS, tokens as t, vocabulary } from './tokens';

export interface ParsedGrammar {
  /** Missing if the head is broken. Otherwise it holds the declarations that could be read. */
  readonly syntax?: GrammarSyntax;
  readonly problems: Problem[];
}

/** Bounds the depth of the syntax tree, so that no walk over it overflows the stack. */
const MOST_NESTING = 50;
const MOST_OPERATORS = 500;
const MOST_PROBLEMS = 100;

const found = (token: IToken): string => (token.tokenType === EOF ? 'nothing more' : `'${token.image}'`);

const MESSAGES: IParserErrorMessageProvider = {
  buildMismatchTokenMessage: ({ expected, actual }) =>
    `Expected ${expected.LABEL}, but found ${found(actual)}.`,
  buildNotAllInputParsedMessage: ({ firstRedundant }) =>
    `Expected 'rule', 'constraint', 'option', 'ignore' or 'prefer', but found ${found(firstRedundant)}.`,
  buildNoViableAltMessage: ({ customUserDescription, actual }) =>
    `Expected ${customUserDescription ?? 'a node, an edge or a condition'}, but found ${found(actual[0])}.`,
  buildEarlyExitMessage: ({ customUserDescription, actual }) =>
    `Expected ${customUserDescription}, but found ${found(actual[0])}.`,
};

const HINTS = new Map([
  ['=', "Equations are written with '=='."],
  ['-', 'An edge is written a -reference-> b, with no spaces inside the arrow.'],
  ['>', 'An edge is written a -reference-> b, with no spaces inside the arrow.'],
  ['<', 'A correspondence is written a <-> b.'],
  ['<->', 'A correspondence joins two nodes by their names, on a line of its own: a <-> b.'],
  ['+', "Created elements are marked with '++'."],
  ['.', "A condition on attributes starts with 'where'."],
  ['"', 'A text ends with a quote on the same line.'],
  ["'", 'Texts are written in double quotes.'],
  ['', "A closing '}' may be missing."],
]);
const HEAD_HINT = 'A grammar starts with: grammar NAME source "A.ecore" target "B.ecore".';
const OTHER_HINT = 'See the reference of the grammar language.';

/** Reads the text of a grammar. Each declaration is parsed alone, so one mistake hides no other. */
export function parseGrammar(text: string, file: string, validateParser = false): ParsedGrammar {
  const marker = /^<{7}( |$)/m.exec(text);
  if (marker) {
    const place = { file, line: text.slice(0, marker.index).split('\n').length, column: 1 };
    const message = 'The file has Git conflict markers.';
    return {
      problems: [{ severity: 'error', code: 'syntax', message, place, hint: 'Resolve the merge first.' }],
    };
  }
  const lexed = new Lexer(vocabulary, { skipValidations: !validateParser }).tokenize(
    text.replace(/^\ufeff/, ''),
  );
  const problems = lexed.errors.slice(0, MOST_PROBLEMS).map(({ line, column, offset }): Problem => {
    const character = String.fromCodePoint(text.codePointAt(offset + Number(text.startsWith('\ufeff')))!);
    const message = `Unexpected character ${JSON.stringify(character)}.`;
    return {
      severity: 'error',
      code: 'syntax',
      message,
      place: { file, line, column },
      hint: HINTS.get(character) ?? OTHER_HINT,
    };
  });

  const parser = new GrammarParser(MESSAGES, validateParser);
  parser.file = file;
  const parse = <Result>(tokens: IToken[], production: () => Result, hint?: string): Result | undefined => {
    const excess = excessIn(tokens);
    parser.input = tokens;
    const result = excess ? undefined : production();
    const [error] = excess
      ? [{ token: excess, message: 'This is nested too deeply, or too long.' }]
      : parser.errors;
    if (!error) return result;
    const token = error.token.tokenType === EOF ? tokens.at(-1) : error.token;
    const place = token ? spanOf(token, file) : { file, line: 1, column: 1 };
    const keyword = nearest(error.token.image, KEYWORDS);
    const meant = keyword && keyword !== error.token.image ? `Did you mean '${keyword}'?` : undefined;
    // A stray character has been reported, and what follows from it would only mislead.
    if (!lexed.errors.some(({ line }) => line === place.line) && problems.length < MOST_PROBLEMS) {
      const advice = meant ?? hint ?? HINTS.get(error.token.image) ?? OTHER_HINT;
      problems.push({ severity: 'error', code: 'syntax', message: error.message, place, hint: advice });
    }
    return undefined;
  };

  const [headTokens, ...pieces] = split(lexed.tokens);
  const head = parse(headTokens, () => parser.head(), HEAD_HINT);
  const declarations = pieces.flatMap(
    (tokens): Declaration | [] => parse(tokens, () => parser.declaration()) ?? [],
  );
  return { syntax: head && { ...head, declarations }, problems };
}

/** Cuts the tokens before each declaration. Inside braces, only one that starts a line counts. */
function split(tokens: readonly IToken[]): IToken[][] {
  const modifiers = [k.abstract, k.forward, k.backward];
  const openers = [k.rule, k.constraint, k.option, k.ignore, k.prefer];
  const pieces: IToken[][] = [[]];
  let depth = 0;
  tokens.forEach((token, i) => {
    let at = i;
    while (at < i + 2 && modifiers.includes(tokens[at]?.tokenType)) at++;
    const before = tokens[i - 1]?.tokenType;
    const opens =
      openers.includes(tokens[at]?.tokenType) && /^[^\d\W]|^[^\0-~]/.test(tokens[at + 1]?.image ?? '');
    const continues =
      [...modifiers, t.Dot, t.Comma, k.grammar].includes(before) && tokens[i - 1].endLine === token.startLine;
    if (opens && !continues && (depth === 0 || token.startColumn === 1)) {
      pieces.push([]);
      depth = 0;
    }
    if (token.tokenType === t.OpenBrace) depth++;
    if (token.tokenType === t.CloseBrace && depth > 0) depth--;
    pieces[pieces.length - 1].push(token);
  });
  return pieces;
}

function excessIn(tokens: readonly IToken[]): IToken | undefined {
  let depth = 0;
  let operators = 0;
  return tokens.find(({ image }) => {
    if (image === '{' || image === '(') depth++;
    else if (image === '}' || image === ')') depth--;
    else if (image === 'where') operators = 0;
    else if (/^[-+*/%!?&|<>=]+$/.test(image) && image !== '++' && image !== '<->')
      operators += image === '?' ? 5 : 1;
    return depth > MOST_NESTING || operators > MOST_OPERATORS;
  });
}
