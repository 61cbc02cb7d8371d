import { InputError, type Place, type Problem } from '../errors';
import { Cursor, listed } from './cursor';
import { ExpressionParser } from './expression-parser';
import { StatementParser } from './statement-parser';
import type { Declaration, GrammarSyntax, MetamodelRef, Name, Side } from './syntax';
import { DIRECTIONS, SIDES } from './syntax';
import { DECLARATION_WORDS, splitDeclarations, tokenize, unquoted, type Token } from './tokens';

export interface ParsedGrammar {
  /** Missing if the head is broken. Otherwise it holds the declarations that could be read. */
  readonly syntax?: GrammarSyntax;
  readonly problems: Problem[];
}

export const MOST_CHARACTERS = 1_000_000;
const MOST_PROBLEMS = 100;

const HEAD = 'A grammar starts with: grammar NAME source "A.ecore" target "B.ecore".';
const NAME = 'A name starts with a letter, and goes on with letters, digits and underscores.';

/** Reads the text of a grammar. Each declaration is parsed alone, so one mistake hides no other. */
export function parseGrammar(text: string, file: string): ParsedGrammar {
  const problems: Problem[] = [];
  const refuse = (
    message: string,
    hint?: string,
    place: Place = { file, line: 1, column: 1 },
  ): ParsedGrammar => {
    problems.push({ severity: 'error', code: 'syntax', message, place, hint });
    return { problems };
  };
  if (text.length > MOST_CHARACTERS) {
    return refuse(`The file has more than ${MOST_CHARACTERS} characters.`, 'Is it really a grammar?');
  }
  const marker = /^(<{7}|={7}|>{7})( |$)/m.exec(text);
  const tokens = tokenize(text, file);
  const line = marker && text.slice(0, marker.index).split(/\r\n?|\n/).length;
  const conflict = tokens.find(({ place }) => place.line === line && place.column === 1);
  if (conflict)
    return refuse('The file has Git conflict markers.', 'Resolve the merge first.', conflict.place);

  const parse = <Result>(piece: Token[], production: (cursor: Cursor) => Result): Result | undefined => {
    if (problems.length >= MOST_PROBLEMS) return undefined;
    try {
      const cursor = new Cursor(piece, file);
      const result = production(cursor);
      cursor.take(';');
      if (cursor.peek().kind !== 'end') refuseSurplus(cursor);
      return result;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refuse(error.message, error.hint, error.place);
      return undefined;
    }
  };
  const [first, ...pieces] = splitDeclarations(tokens);
  const start = parse(first, head);
  const declarations = pieces.flatMap((piece) => parse(piece, declaration) ?? []);
  return { syntax: start && { ...start, declarations }, problems };
}

function refuseSurplus(cursor: Cursor): never {
  const hint =
    cursor.peek().text === '}'
      ? "This '}' has no '{'."
      : (cursor.misspelled([...DECLARATION_WORDS, 'abstract', ...DIRECTIONS]) ??
        cursor.advice('Nodes, edges and conditions stand inside a rule.'));
  cursor.expected(listed(DECLARATION_WORDS), hint);
}

function head(cursor: Cursor): Omit<GrammarSyntax, 'declarations'> {
  const direction = cursor.take(...DIRECTIONS);
  cursor.expect(['grammar'], HEAD);
  const name = declaredName(cursor, 'grammar');
  return { direction, name, source: metamodel(cursor, 'source'), target: metamodel(cursor, 'target') };
}

function metamodel(cursor: Cursor, side: Side): MetamodelRef {
  cursor.take(';');
  cursor.expect([side], HEAD);
  const token = cursor.peek();
  const hint = `Write a file in quotes, as in ${side} "Model.ecore", or a built-in name, as in ${side} java.`;
  const isPath = token.kind === 'name' && ['.', '/', '-'].includes(cursor.peek(1).text);
  if (isPath || (token.kind !== 'text' && token.kind !== 'name')) cursor.expected('a metamodel', hint);
  return metamodelRef(cursor.next());
}

/** A path is taken as written, and either kind of slash parts it. */
export function metamodelRef({ kind, text, place }: Token): MetamodelRef {
  const builtIn = kind === 'name';
  return { builtIn, name: builtIn ? text : text.slice(1, -1).replace(/\\+/g, '/'), place };
}

function declaredName(cursor: Cursor, kind: string): Name {
  const name = cursor.name(`the name of the ${kind}`, NAME);
  if (['-', '.'].includes(cursor.peek().text)) cursor.expected('the end of the name', NAME);
  return name;
}

function declaration(cursor: Cursor): Declaration {
  const start = cursor.peek();
  switch (cursor.take('constraint', 'option', 'ignore', 'prefer')) {
    case 'constraint':
      return constraint(cursor, start);
    case 'option': {
      const name = declaredName(cursor, 'option');
      cursor.expect(['='], `An option has a default, as in option ${name.text} = true.`);
      const value = new ExpressionParser(cursor).operand();
      return { kind: 'option', name, value, place: cursor.since(start) };
    }
    case 'ignore': {
      const hint = 'Write ignore source Type, Type.reference.';
      const side = cursor.expect(SIDES, hint);
      return { kind: 'ignore', side, names: names(cursor, 'a type', hint), place: cursor.since(start) };
    }
    case 'prefer':
      return { kind: 'prefer', ranks: ranks(cursor), place: cursor.since(start) };
    default:
      return rule(cursor, start);
  }
}

function rule(cursor: Cursor, start: Name): Declaration {
  const early = cursor.take(...DIRECTIONS);
  const abstract = cursor.take('abstract') !== undefined;
  const direction = early ?? cursor.take(...DIRECTIONS);
  cursor.expect(['rule'], `Only a rule can be '${start.text}'.`);
  const name = declaredName(cursor, 'rule');
  const parents = cursor.take('extends') ? names(cursor, 'a rule', 'Name the rules that it adds to.') : [];
  const statements = new StatementParser(cursor);
  const expression = statements.guard();
  const meant = cursor.misspelled(['extends', 'when']);
  if (meant) cursor.expected("'{'", meant);
  const body = statements.block();
  if (expression) body.unshift({ kind: 'when', expression, place: expression.place });
  return { kind: 'rule', name, abstract, direction, parents, body, place: cursor.since(start) };
}

function constraint(cursor: Cursor, start: Name): Declaration {
  const name = declaredName(cursor, 'constraint');
  const hint = `Write constraint ${name.text} on source "What is wrong" { … }.`;
  cursor.expect(['on'], hint);
  const side = cursor.expect(SIDES, hint);
  if (cursor.peek().kind !== 'text') cursor.expected('a message', hint);
  const token = cursor.next();
  const message = { text: unquoted(token), place: token.place };
  const body = new StatementParser(cursor).block();
  return { kind: 'constraint', name, side, message, body, place: cursor.since(start) };
}

function ranks(cursor: Cursor): Name[][] {
  const hint = "Write 'prefer A over B', or 'prefer first A'.";
  const first = !['over', ','].includes(cursor.peek(1).text) && cursor.take('first');
  const all = [names(cursor, 'a rule', hint)];
  if (first) return all;
  cursor.expect(['over'], hint);
  do all.push(names(cursor, 'a rule', hint));
  while (cursor.take('over'));
  return all;
}

/** Names between commas, each of which can have dots in it. */
function names(cursor: Cursor, what: string, hint: string): Name[] {
  const all: Name[] = [];
  do {
    const first = cursor.name(what, hint);
    let { text } = first;
    while (cursor.take('.')) text += `.${cursor.name('a reference', hint).text}`;
    all.push({ text, place: cursor.since(first) });
  } while (cursor.take(','));
  return all;
}
