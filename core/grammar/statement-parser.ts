import { ExpressionParser } from './expression-parser';
import type { NameUsage, Occurrence } from './occurrences';
import type { Direction, ExpressionSyntax, Name, NodeSyntax, Side, Statement } from './syntax';
import { DIRECTIONS, SIDES } from './syntax';
import { listed, type TokenCursor } from './token-cursor';
import { referenceIn } from './tokens';

const CLAUSES = ['where', 'when', 'default', 'forbid', 'require'] as const;
const STATEMENT_WORDS = [...CLAUSES, 'allow'];
const KEYWORDS = [...SIDES, ...DIRECTIONS, ...STATEMENT_WORDS];

const NODE = 'A node is declared as name: Type.';
const AFTER_DIRECTION = `can only stand before ${listed(CLAUSES)} here.`;
const MAX_NESTING = 10;

/** Reads a rule's or constraint's body. Any statement parses in any block; the checker reports misplaced ones. */
export class StatementParser {
  private depth = 0;
  /** That of the innermost block that names one. */
  private side?: Side;
  /** How many more `}` than `{` the declaration has. It is counted once a `{` is missed. */
  private unmatchedBraces?: number;

  constructor(private readonly cursor: TokenCursor) {}

  block(side = this.side): Statement[] {
    const { cursor, side: outerSide } = this;
    const open = cursor.peek();
    if (!cursor.expect(['{'], "The body stands between '{' and '}'.") && !this.opensAnyway()) return [];
    if (++this.depth > MAX_NESTING) cursor.abort('This is nested too deeply.', "Close a block with '}'.");
    this.side = side;
    const statements: Statement[] = [];
    for (let previous = cursor.index; !cursor.take('}');) {
      if (cursor.peek().kind === 'end') {
        const hint = "Add a '}'. Rules, options, 'ignore' and 'prefer' stand outside all braces.";
        cursor.fail("This '{' is not closed.", hint, open.place);
        break;
      }
      const start = cursor.index;
      const statement = this.startsStatement(0) ? this.statement() : this.recover(previous);
      if (statement) statements.push(statement);
      previous = start;
      cursor.take(',', ';');
    }
    this.side = outerSide;
    this.depth--;
    return statements;
  }

  /** `when` and a test, if that is what follows. */
  guard(): ExpressionSyntax | undefined {
    return this.cursor.take('when') && this.expression();
  }

  private startsStatement(ahead: number): boolean {
    const { cursor } = this;
    return (
      this.startsPath(ahead) ||
      (KEYWORDS.includes(cursor.peek(ahead).text) && cursor.peek(ahead + 1).text !== '.')
    );
  }

  private startsPath(ahead: number): boolean {
    const { kind, text } = this.cursor.peek(ahead);
    const second = this.cursor.peek(ahead + 1);
    return (
      text === '++' || (kind === 'name' && (second.kind === 'arrow' || [':', '<->'].includes(second.text)))
    );
  }

  private statement(): Statement | undefined {
    const { cursor } = this;
    const start = cursor.peek();
    if (this.startsPath(0)) return this.pathOrLink();
    const side = cursor.take(...SIDES);
    if (side) return { kind: 'side', side, body: this.block(side), place: cursor.since(start) };
    if (cursor.take('allow')) return { kind: 'allow', pairs: this.pairs(), place: cursor.since(start) };
    return this.clause(cursor.take(...DIRECTIONS), start);
  }

  private clause(direction: Direction | undefined, start: Name): Statement | undefined {
    const { cursor } = this;
    const kind = cursor.expect(CLAUSES, `'${direction}' ${AFTER_DIRECTION}`);
    if (!kind) return undefined;
    if (kind === 'where' || kind === 'when') {
      return { kind, direction, expression: this.expression(), place: cursor.since(start) };
    }
    if (kind === 'default') {
      const target = new ExpressionParser(cursor).read();
      if (!cursor.expect(['='], 'Write default node.attribute = value.')) return undefined;
      return { kind, direction, target, value: this.expression(), place: cursor.since(start) };
    }
    const early = cursor.take(...SIDES);
    const when = this.guard();
    const side = early ?? cursor.take(...SIDES);
    if (cursor.peek().text !== '{') {
      const hint = `Write ${kind} { a -reference-> b: Type }. Attributes alone are tested with 'where'.`;
      cursor.expected("'{'", cursor.misspelled([...SIDES, 'when']) ?? hint);
    }
    const outer = cursor.scope;
    cursor.scope = { nodes: [], outer };
    const body = this.block(side);
    cursor.scope = outer;
    return { kind, direction, when, side, body, place: cursor.since(start) };
  }

  private pathOrLink(): Statement {
    const { cursor } = this;
    const start = cursor.peek();
    const created = cursor.take('++') !== undefined;
    const first = this.node();
    if (!first.type && cursor.take('<->')) {
      const hint = 'A correspondence joins two nodes by their names: a <-> b.';
      const ends = [first.name, this.nodeName(hint, { opposite: first.name.text })] as const;
      if (cursor.peek().text === ':') cursor.expected('the end of the correspondence', hint);
      return { kind: 'link', created, ends, place: cursor.since(start) };
    }
    const nodes = [first];
    const edges: Name[] = [];
    while (cursor.peek().kind === 'arrow') {
      const usage: NameUsage = { kind: 'reference', node: nodes[edges.length].name.text };
      const edge = cursor.record(referenceIn(cursor.next()), usage);
      edges.push(edge);
      nodes.push(this.node(edge));
    }
    if (edges.length === 0 && !first.type) this.unfinished(first.name);
    return { kind: 'path', created, nodes, edges, place: cursor.since(start) };
  }

  private node(via?: Occurrence): NodeSyntax {
    const { cursor, side } = this;
    const name = this.nodeName(NODE, { via });
    const type = cursor.take(':') && cursor.name({ kind: 'type', side, via }, 'a type', NODE);
    if (type && cursor.peek().text === ':') cursor.expected('a type', NODE);
    if (name.text && type?.text) cursor.scope.nodes.push({ name, type });
    return { name, type };
  }

  private nodeName(hint: string, { via, opposite }: { via?: Occurrence; opposite?: string } = {}): Name {
    return this.cursor.name({ kind: 'node', side: this.side, via, opposite }, 'a node', hint);
  }

  private pairs(): [Name, Name][] {
    const { cursor } = this;
    const hint = 'Write allow a == b for two nodes that may be the same.';
    const pairs: [Name, Name][] = [];
    do {
      const first = this.nodeName(hint);
      if (cursor.expect(['=='], hint)) pairs.push([first, this.nodeName(hint)]);
    } while (cursor.peek(2).text === '==' && cursor.take(','));
    return pairs;
  }

  private expression(): ExpressionSyntax {
    return new ExpressionParser(this.cursor).expression();
  }

  /** Whether a block begins although its `{` is not next: the `{` comes a little later, or only its `}` is there. */
  private opensAnyway(): boolean {
    const { cursor } = this;
    const count = (brace: string): number => cursor.tokens.filter(({ text }) => text === brace).length;
    this.unmatchedBraces ??= count('}') - count('{');
    cursor.skipCaret();
    if (this.unmatchedBraces-- > 0) return true;
    return cursor.skipTo(['{']) ? !!cursor.take('{') : this.depth === 0;
  }

  /**
   * Reports that no statement starts here, and reads what is there as the part of one that it looks like.
   * @param previous The index at which the statement before it starts.
   */
  private recover(previous: number): undefined {
    const { cursor } = this;
    const [{ kind, text }, second] = [cursor.peek(), cursor.peek(1)];
    if (!cursor.error) this.explainBadStart();
    // The empty name at the caret is no keyword, so completion of a statement's first word ends up here.
    cursor.offer([...(this.side ? [] : SIDES), ...STATEMENT_WORDS, ...DIRECTIONS]);
    // An unfinished statement takes the first word of the next for the name that it lacks.
    const isTaken = cursor.startsLine(-1) ? this.startsStatement(-1) : this.startsPath(-1) || text === '.';
    if (isTaken && cursor.peek(-1).kind === 'name' && cursor.index - 1 > previous) cursor.back();
    else if (text === '{') this.block();
    else if (kind === 'name' && ['.', '('].includes(second.text)) this.expression();
    else if (kind === 'name') this.nodeName(NODE);
    else if (kind === 'arrow' || text === ':' || text === '<->') this.pathOrLink();
    else if (text === '-' && second.kind === 'name' && !this.startsPath(1)) {
      const node = cursor.peek(cursor.peek(-2).text === ':' ? -3 : -1).text;
      cursor.next();
      cursor.record(cursor.next(), { kind: 'reference', node, isOpen: true });
    } else if (/^[=!&|?(]/.test(cursor.next().text) && !cursor.startsLine()) this.expression();
    return undefined;
  }

  /** Says what was probably meant. */
  private explainBadStart(): void {
    const { cursor } = this;
    const [{ kind, text }, second] = [cursor.peek(), cursor.peek(1)];
    const what = 'a node, an edge or a condition';
    if (text === '{') {
      cursor.expected(what, 'Attributes are given apart from the node: where node.name == "x".');
    } else if (kind !== 'name') cursor.expected(what, cursor.advice(NODE));
    else if (['.', '('].includes(second.text) && cursor.advice('') === '') {
      cursor.expected(what, "A condition on attributes starts with 'where'.");
    } else if (second.kind === 'name' || ['{', '!', '('].includes(second.text)) {
      cursor.expected(what, cursor.advice(cursor.misspelled(KEYWORDS) ?? NODE));
    } else {
      this.unfinished(cursor.next());
      cursor.index--;
    }
  }

  /** Reports the name that was read last, which has neither a type nor an edge. */
  private unfinished({ text, place }: Name): void {
    const { cursor } = this;
    if (cursor.startsLine() || cursor.peek().text === '}') {
      cursor.fail(
        `The name '${text}' stands alone.`,
        `Give its type, as in ${text}: Type, or an edge.`,
        place,
      );
    } else cursor.expected(`':', an edge or '<->' after '${text}'`, cursor.advice(NODE));
  }
}
