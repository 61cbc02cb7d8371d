import type { Place, Problem } from '../errors';
import { ExpressionParser } from './expression-parser';
import type { NameUsage, NodeScope, Occurrence } from './occurrences';
import { StatementParser } from './statement-parser';
import type {
  Declaration,
  GrammarSyntax,
  HeadSyntax,
  MetamodelRef,
  Name,
  RuleSyntax,
  Side,
  Span,
} from './syntax';
import { DIRECTIONS, SIDES } from './syntax';
import { listed, TokenCursor } from './token-cursor';
import { DECLARATION_WORDS, MODIFIERS, splitDeclarations, tokenize, unquoted, type Token } from './tokens';

interface ParsedGrammar {
  /** Missing if the head has a syntax error. Otherwise it holds the declarations that have none. */
  readonly syntax?: GrammarSyntax;
  readonly problems: Problem[];
}

/** The head or a declaration, finished or not. */
export interface ParsedDeclaration<Syntax = HeadSyntax | Declaration> {
  /** After an error it is incomplete, and a missing name has an empty text. */
  readonly syntax: Syntax;
  readonly error?: Problem;
  /** Such as `abstract`, in the order written. */
  readonly modifiers: readonly string[];
  /** All its tokens, with any stray ones up to the next declaration. */
  readonly place: Span;
  readonly scope: NodeScope;
  /** Where a name was read twice to recover from an error, the first occurrence counts. */
  readonly occurrences: readonly Occurrence[];
  readonly keywordsAtCaret: readonly string[];
}

export const MAX_CHARACTERS = 1_000_000;
const MAX_PROBLEMS = 100;

const DECLARATION_STARTS = [...DECLARATION_WORDS, ...MODIFIERS];
const RULE: NameUsage = { kind: 'rule' };

const HEAD = 'A grammar starts with: grammar NAME source "A.ecore" target "B.ecore".';
const NAME = 'A name starts with a letter, and goes on with letters, digits and underscores.';

/** Reads the text of a grammar. Each declaration is parsed alone, so an error in one hides none in another. */
export function parseGrammar(text: string, file: string): ParsedGrammar {
  const refuse = (
    message: string,
    hint: string,
    place: Place = { file, line: 1, column: 1 },
  ): ParsedGrammar => ({
    problems: [{ severity: 'error', code: 'syntax', message, place, hint }],
  });
  if (text.length > MAX_CHARACTERS) {
    return refuse(`The file has more than ${MAX_CHARACTERS} characters.`, 'Is it really a grammar?');
  }
  const marker = /^(<{7}|={7}|>{7})( |$)/m.exec(text);
  const tokens = tokenize(text, file);
  const line = marker && text.slice(0, marker.index).split(/\r\n?|\n/).length;
  const conflict = line && tokens.find(({ place }) => place.line === line && place.column === 1);
  if (conflict)
    return refuse('The file has Git conflict markers.', 'Resolve the merge first.', conflict.place);

  const [first, ...pieces] = splitDeclarations(tokens);
  const start = parseHead(first, file);
  const problems = start.error ? [start.error] : [];
  const declarations: Declaration[] = [];
  for (const piece of pieces) {
    const { syntax, error } = parseDeclaration(piece, file);
    if (!error) declarations.push(syntax);
    else if (problems.push(error) === MAX_PROBLEMS) break;
  }
  return { syntax: start.error ? undefined : { ...start.syntax, declarations }, problems };
}

/** Takes the first piece that `splitDeclarations` gives. */
export function parseHead(tokens: readonly Token[], file: string): ParsedDeclaration<HeadSyntax> {
  return parse(new TokenCursor(tokens, file), head);
}

/** Takes any later piece. */
export function parseDeclaration(tokens: readonly Token[], file: string): ParsedDeclaration<Declaration> {
  return parse(new TokenCursor(tokens, file), declaration);
}

function parse<Syntax>(
  cursor: TokenCursor,
  production: (cursor: TokenCursor) => Syntax,
): ParsedDeclaration<Syntax> {
  const start = cursor.peek();
  const modifiers: string[] = [];
  while (MODIFIERS.includes(cursor.peek(modifiers.length).text))
    modifiers.push(cursor.peek(modifiers.length).text);
  const syntax = production(cursor);
  cursor.take(';');
  if (cursor.peek().kind !== 'end') skipStrayTokens(cursor);
  const { error, scope, occurrences, keywordsAtCaret } = cursor;
  return { syntax, error, modifiers, place: cursor.since(start), scope, occurrences, keywordsAtCaret };
}

function skipStrayTokens(cursor: TokenCursor): void {
  const hint =
    cursor.peek().text === '}'
      ? "This '}' has no '{'."
      : (cursor.misspelled(DECLARATION_STARTS) ??
        cursor.advice('Nodes, edges and conditions stand inside a rule.'));
  cursor.expected(listed(DECLARATION_WORDS), hint);
  for (; cursor.peek().kind !== 'end'; cursor.skip()) cursor.offer(DECLARATION_STARTS);
}

function head(cursor: TokenCursor): HeadSyntax {
  cursor.offer(['grammar']);
  const direction = cursor.take(...DIRECTIONS);
  const name = cursor.expect(['grammar'], HEAD)
    ? declaredName(cursor, 'grammar')
    : { ...cursor.peek(), text: '' };
  const [source, target] = SIDES.map((side) => metamodel(cursor, side));
  return { kind: 'grammar', direction, name, source, target };
}

function metamodel(cursor: TokenCursor, side: Side): MetamodelRef {
  cursor.take(';');
  const hasKeyword = cursor.expect([side], HEAD);
  const { kind, text, place } = cursor.peek();
  const hint = `Write a file in quotes, as in ${side} "Model.ecore", or a built-in name, as in ${side} java.`;
  const isPath = kind === 'name' && ['.', '/', '-'].includes(cursor.peek(1).text);
  if (isPath || (kind !== 'text' && kind !== 'name')) cursor.expected('a metamodel', hint);
  const builtIn = kind === 'name' && hasKeyword !== undefined;
  if (builtIn || text.startsWith('"')) cursor.record(cursor.next(), { kind: 'metamodel', side });
  // A path has no escapes: a backslash separates folders, as a slash does.
  const name = builtIn ? text : kind === 'text' ? text.slice(1, -1).replace(/\\+/g, '/') : '';
  return { builtIn, name, place };
}

function declaredName(cursor: TokenCursor, kind: string): Name {
  const name = cursor.name({ kind: 'declared' }, `the name of the ${kind}`, NAME);
  if (['-', '.'].includes(cursor.peek().text)) cursor.expected('the end of the name', NAME);
  return name;
}

function declaration(cursor: TokenCursor): Declaration {
  const start = cursor.peek();
  cursor.offer(DECLARATION_STARTS);
  const early = cursor.take(...DIRECTIONS);
  const abstract = cursor.take('abstract') !== undefined;
  const direction = early ?? cursor.take(...DIRECTIONS);
  const keyword = (abstract || direction) && cursor.expect(['rule'], `Only a rule can be '${start.text}'.`);
  switch (keyword ?? cursor.take(...DECLARATION_WORDS)) {
    case 'constraint':
      return constraint(cursor, start);
    case 'option': {
      const name = declaredName(cursor, 'option');
      const hint = `An option has a default, as in option ${name.text} = true.`;
      const expressions = new ExpressionParser(cursor);
      const value = cursor.expect(['='], hint) ? expressions.operand() : expressions.missing();
      return { kind: 'option', name, value, place: cursor.since(start) };
    }
    case 'ignore': {
      const hint = 'Write ignore source Type, Type.reference.';
      const side = cursor.expect(SIDES, hint);
      const ignored = names(cursor, { kind: 'type', side }, hint);
      return { kind: 'ignore', side: side ?? 'source', names: ignored, place: cursor.since(start) };
    }
    case 'prefer':
      return { kind: 'prefer', ranks: ranks(cursor), place: cursor.since(start) };
    default:
      return { kind: 'rule', abstract, direction, ...rule(cursor), place: cursor.since(start) };
  }
}

function rule(cursor: TokenCursor): Pick<RuleSyntax, 'name' | 'parents' | 'body'> {
  const name = declaredName(cursor, 'rule');
  const parents = cursor.take('extends') ? names(cursor, RULE, 'Name the rules that it adds to.') : [];
  const statements = new StatementParser(cursor);
  const expression = statements.guard();
  const meant = cursor.misspelled(['extends', 'when']);
  if (meant) cursor.expected("'{'", meant);
  const body = statements.block();
  if (expression) body.unshift({ kind: 'when', expression, place: expression.place });
  return { name, parents, body };
}

function constraint(cursor: TokenCursor, start: Name): Declaration {
  const name = declaredName(cursor, 'constraint');
  const hint = `Write constraint ${name.text} on source "What is wrong" { … }.`;
  cursor.expect(['on'], hint);
  const side = cursor.expect(SIDES, hint);
  const token = cursor.peek();
  if (token.kind === 'text') cursor.next();
  else cursor.expected('a message', hint);
  const message = { text: unquoted(token), place: token.place };
  const body = new StatementParser(cursor).block(side);
  return { kind: 'constraint', name, side: side ?? 'source', message, body, place: cursor.since(start) };
}

function ranks(cursor: TokenCursor): Name[][] {
  const hint = "Write 'prefer A over B', or 'prefer first A'.";
  const first = !['over', ','].includes(cursor.peek(1).text) && cursor.take('first');
  const all = [names(cursor, RULE, hint)];
  if (first) return all;
  cursor.expect(['over'], hint);
  do all.push(names(cursor, RULE, hint));
  while (cursor.take('over'));
  return all;
}

/** Names of rules or types between commas, each of which can have dots in it. */
function names(cursor: TokenCursor, usage: NameUsage, hint: string): Name[] {
  const all: Name[] = [];
  do {
    const first = cursor.name(usage, `a ${usage.kind}`, hint);
    let { text } = first;
    while (cursor.take('.'))
      text += `.${cursor.name({ kind: 'reference', type: first }, 'a reference', hint).text}`;
    all.push({ text, place: cursor.since(first) });
  } while (cursor.take(','));
  return all;
}
