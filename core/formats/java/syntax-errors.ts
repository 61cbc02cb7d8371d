import type { Node } from 'web-tree-sitter';

/** A syntax error, at a range of the text. */
export interface ParseError {
  readonly message: string;
  readonly start: number;
  readonly end: number;
}

/** A guess that a brace is missing or extra, and the text with that corrected. */
interface BraceFix {
  readonly error: ParseError;
  readonly text: string;
}

const MAX_QUOTE_LENGTH = 24;
/** A comment or a literal. If it is closed, one of the groups holds its end. */
const COMMENT_OR_LITERAL =
  /\/\/[^\n]*()|\/\*[^]*?(?:(\*\/)|$)|"""(?:\\[^]|[^\\])*?(?:(""")|\\?$)|"(?:[^"\\\n]+|\\.)*(")?|'(?:[^'\\\n]+|\\.)*(')?/g;
/** What may stand at the indentation of the statement whose block it is in. */
const OUTDENTED = /^(?:[{}]|case\b|default\s*(?::|->)|\w+\s*:)/;

/** The parser's first syntax error, or its likely cause: a conflict marker, or a comment or literal left open. */
export function firstSyntaxError(root: Node, text: string): ParseError {
  const cause = conflictMarkerIn(text) ?? unclosedToken(text);
  if (cause) return cause;
  let error = root;
  for (let inner; (inner = error.children.find((child) => child.hasError || child.isError));) error = inner;
  const { children, type } = error;
  // An error node can start with valid declarations.
  const start = (
    children[children.findLastIndex((child) => child.type.endsWith('_declaration')) + 1] ?? error
  ).startIndex;
  if (error.isMissing) {
    const wanted = error.isNamed ? 'a name or a value' : `'${type}'`;
    return { message: `Syntax error: ${wanted} is missing.`, start, end: start };
  }
  const quote = /^\P{Cc}*/u.exec(text.slice(start, start + MAX_QUOTE_LENGTH))![0].trimEnd();
  return {
    message: quote === '' ? 'Syntax error.' : `Syntax error at '${quote}'.`,
    start,
    end: start + quote.length,
  };
}

export function conflictMarkerIn(text: string): ParseError | undefined {
  const marker = /^<{7}(?= |$)/m.exec(text);
  if (!marker) return undefined;
  return { message: 'The file has Git conflict markers.', start: marker.index, end: marker.index + 7 };
}

function unclosedToken(text: string): ParseError | undefined {
  for (const match of text.matchAll(COMMENT_OR_LITERAL)) {
    if (match.slice(1).some((end) => end !== undefined)) continue;
    const what = match[0].startsWith('/') ? 'comment' : 'literal';
    return { message: `Syntax error: this ${what} is not closed.`, start: match.index, end: match.index + 1 };
  }
  return undefined;
}

/** Where the braces and the indentation disagree, in the order of the text. The parser goes by braces alone. */
export function* braceFixesOf(text: string): Generator<BraceFix> {
  const code = text.replace(COMMENT_OR_LITERAL, (opaque) =>
    opaque.startsWith('/') ? opaque.replace(/\S/g, ' ') : '0'.repeat(opaque.length),
  );
  const open: { offset: number; indentation: number }[] = [];
  /** The indentation of the line where the current statement began. */
  let statement: number | undefined;
  for (const { 1: margin, 2: line, index } of code.matchAll(/^([ \t]*)(\S.*)/gm)) {
    const indentation = margin.replaceAll('\t', '    ').length;
    const start = index + margin.length;
    const block = open.at(-1);
    const closes = line.startsWith('}');
    if (
      block &&
      (closes ? indentation < block.indentation : indentation <= block.indentation && !OUTDENTED.test(line))
    ) {
      const error = {
        message: "Syntax error: this '{' is not closed.",
        start: block.offset,
        end: block.offset + 1,
      };
      yield { error, text: `${text.slice(0, start)}}${text.slice(start)}` };
    } else if (block && closes && indentation > block.indentation) {
      const error = { message: "Syntax error: this '}' is one too many.", start, end: start + 1 };
      yield { error, text: text.slice(0, start) + text.slice(start + 1) };
    }
    for (const { 0: token, index: column } of line.matchAll(/[{};]|[^{};\s]+/g)) {
      if (token === '{') open.push({ offset: start + column, indentation: statement ?? indentation });
      else if (token === '}') open.pop();
      statement = '{};'.includes(token) ? undefined : (statement ?? indentation);
    }
  }
}
