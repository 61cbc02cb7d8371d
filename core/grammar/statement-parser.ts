import { listed, type Cursor } from './cursor';
import { ExpressionParser } from './expression-parser';
import type { Direction, ExpressionSyntax, Name, NodeSyntax, Statement } from './syntax';
import { DIRECTIONS, SIDES } from './syntax';
import { referenceIn } from './tokens';

export const CLAUSES = ['where', 'when', 'default', 'forbid', 'require'] as const;
const KEYWORDS = [...SIDES, ...DIRECTIONS, ...CLAUSES, 'allow'];

const NODE = 'A node is declared as name: Type.';
const MOST_NESTING = 10;

/** Reads a block. Any statement parses in any block; the checker says which do not belong there. */
export class StatementParser {
  private depth = 0;

  constructor(private readonly cursor: Cursor) {}

  block(): Statement[] {
    const { cursor } = this;
    const open = cursor.peek();
    cursor.expect(['{'], "The body stands between '{' and '}'.");
    if (++this.depth > MOST_NESTING) cursor.fail('This is nested too deeply.', "Close a block with '}'.");
    const statements: Statement[] = [];
    while (!cursor.take('}')) {
      if (cursor.peek().kind === 'end')
        cursor.fail(
          "This '{' is not closed.",
          "Add a '}'. Rules, options, 'ignore' and 'prefer' stand outside all braces.",
          open.place,
        );
      statements.push(this.statement());
      cursor.take(',', ';');
    }
    this.depth--;
    return statements;
  }

  /** `when` and a test, if that is what follows. */
  guard(): ExpressionSyntax | undefined {
    return this.cursor.take('when') && this.expression();
  }

  private statement(): Statement {
    const { cursor } = this;
    const [start, second] = [cursor.peek(), cursor.peek(1)];
    const startsPath =
      start.kind === 'name' && (second.kind === 'arrow' || [':', '<->'].includes(second.text));
    if (startsPath || start.text === '++') return this.pathOrLink();
    if (!KEYWORDS.includes(start.text) || second.text === '.') return this.refuse();
    const side = cursor.take(...SIDES);
    if (side) return { kind: 'side', side, body: this.block(), place: cursor.since(start) };
    if (cursor.take('allow')) return { kind: 'allow', pairs: this.pairs(), place: cursor.since(start) };
    return this.clause(cursor.take(...DIRECTIONS), start);
  }

  private clause(direction: Direction | undefined, start: Name): Statement {
    const { cursor } = this;
    const kind = cursor.expect(CLAUSES, `'${direction}' can only stand before ${listed(CLAUSES)} here.`);
    if (kind === 'where' || kind === 'when') {
      return { kind, direction, expression: this.expression(), place: cursor.since(start) };
    }
    if (kind === 'default') {
      const target = new ExpressionParser(cursor).read();
      cursor.expect(['='], 'Write default node.attribute = value.');
      return { kind, direction, target, value: this.expression(), place: cursor.since(start) };
    }
    const early = cursor.take(...SIDES);
    const when = this.guard();
    const side = early ?? cursor.take(...SIDES);
    if (cursor.peek().text !== '{') {
      const hint = `Write ${kind} { a -reference-> b: Type }. Attributes alone are tested with 'where'.`;
      cursor.expected("'{'", cursor.misspelled([...SIDES, 'when']) ?? hint);
    }
    return { kind, direction, when, side, body: this.block(), place: cursor.since(start) };
  }

  private pathOrLink(): Statement {
    const { cursor } = this;
    const start = cursor.peek();
    const created = cursor.take('++') !== undefined;
    const first = this.node();
    if (!first.type && cursor.take('<->')) {
      const hint = 'A correspondence joins two nodes by their names: a <-> b.';
      const ends = [first.name, cursor.name('a node', hint)] as const;
      if (cursor.peek().text === ':') cursor.expected('the end of the correspondence', hint);
      return { kind: 'link', created, ends, place: cursor.since(start) };
    }
    const nodes = [first];
    const edges: Name[] = [];
    while (cursor.peek().kind === 'arrow') {
      edges.push(referenceIn(cursor.next()));
      nodes.push(this.node());
    }
    if (edges.length === 0 && !first.type) this.unfinished(first.name);
    return { kind: 'path', created, nodes, edges, place: cursor.since(start) };
  }

  private node(): NodeSyntax {
    const { cursor } = this;
    const name = cursor.name('a node', NODE);
    const type = cursor.take(':') && cursor.name('a type', NODE);
    if (type && cursor.peek().text === ':') cursor.expected('a type', NODE);
    return { name, type };
  }

  private pairs(): [Name, Name][] {
    const { cursor } = this;
    const hint = 'Write allow a == b for two nodes that may be the same.';
    const pairs: [Name, Name][] = [];
    do {
      const first = cursor.name('a node', hint);
      cursor.expect(['=='], hint);
      pairs.push([first, cursor.name('a node', hint)]);
    } while (cursor.peek(2).text === '==' && cursor.take(','));
    return pairs;
  }

  private expression(): ExpressionSyntax {
    return new ExpressionParser(this.cursor).expression();
  }

  /** Says what a statement that starts with no keyword and no path was probably meant to be. */
  private refuse(): never {
    const { cursor } = this;
    const [{ kind, text }, second] = [cursor.peek(), cursor.peek(1)];
    const what = 'a node, an edge or a condition';
    if (text === '{')
      cursor.expected(what, 'Attributes are given apart from the node: where node.name == "x".');
    if (kind !== 'name') cursor.expected(what, cursor.advice(NODE));
    if (['.', '('].includes(second.text) && cursor.advice('') === '') {
      cursor.expected(what, "A condition on attributes starts with 'where'.");
    }
    const takesArgument = second.kind === 'name' || ['{', '!', '('].includes(second.text);
    const hint = takesArgument ? cursor.advice(cursor.misspelled(KEYWORDS) ?? NODE) : undefined;
    return hint ? cursor.expected(what, hint) : this.unfinished(cursor.next());
  }

  private unfinished(name: Name): never {
    const { cursor } = this;
    const goesOn = cursor.peek().place.line === name.place.line && cursor.peek().text !== '}';
    if (goesOn) cursor.expected(`':', an edge or '<->' after '${name.text}'`, cursor.advice(NODE));
    const hint = `Give its type, as in ${name.text}: Type, or an edge.`;
    return cursor.fail(`The name '${name.text}' stands alone.`, hint, name.place);
  }
}
