import type { TokenCursor } from './token-cursor';
import type { ExpressionSyntax, Name } from './syntax';
import { unquoted } from './tokens';

/** From the operators that bind least to those that bind most tightly. */
export const LEVELS = [
  ['||'],
  ['&&'],
  ['==', '!=', '<', '<=', '>', '>='],
  ['??'],
  ['+', '-'],
  ['*', '/', '%'],
];

/** These bound the depth of the syntax tree, so that no walk over it overflows the stack. */
const MAX_NESTING = 50;
const MAX_OPERATORS = 500;

/** Reads one expression. After a syntax error, the result is of no use. */
export class ExpressionParser {
  private depth = 0;
  private operators = 0;

  constructor(private readonly cursor: TokenCursor) {}

  expression(): ExpressionSyntax {
    const { cursor } = this;
    const test = this.infix(0);
    if (cursor.peek().text !== '?') return test;
    const name = cursor.next();
    const then = this.nested(() => this.expression());
    if (!cursor.expect([':'], 'A choice is written test ? value : otherValue.')) return then;
    return this.call(name, [test, then, this.nested(() => this.expression())], test);
  }

  /** `node.attribute` */
  read(): ExpressionSyntax {
    const { cursor } = this;
    const hint = 'An attribute is written node.attribute.';
    const node = cursor.name({ kind: 'node' }, 'a node', hint);
    if (!cursor.expect(['.'], hint)) return this.missing();
    const attribute = cursor.name({ kind: 'attribute', node: node.text }, 'an attribute', hint);
    if (cursor.peek().text === '(' || (cursor.peek().text === '.' && cursor.peek(2).text === '(')) {
      cursor.fail('Values have no methods.', 'Call a function, as in upper(node.name).');
    }
    if (cursor.peek().text === '.') {
      const path = `${node.text} -${attribute.text}-> other: Type`;
      cursor.fail(
        'An expression cannot follow references.',
        `Match the edge, as in ${path}, and read from there.`,
      );
    }
    return { kind: 'read', node, attribute, place: cursor.since(node) };
  }

  operand(): ExpressionSyntax {
    const { cursor } = this;
    const token = cursor.peek();
    const { kind, text, place } = token;
    if (kind === 'name' && cursor.peek(1).text === '.') return this.read();
    if (text === 'not' && cursor.peek(1).place.line === place.line && cursor.peek(1).kind === 'name') {
      cursor.expected('a value', cursor.advice(''));
    }
    if (text.startsWith('"') && /^[=!]?=$/.test(cursor.peek(-1).text) && cursor.peek(-3).text === '.') {
      cursor.record(token, { kind: 'literal', node: cursor.peek(-4).text, attribute: cursor.peek(-2).text });
    }
    if (!['name', 'text', 'number'].includes(kind) && !['!', '-', '('].includes(text)) {
      cursor.expected('a value', cursor.advice('Write node.attribute, a "text", a number, true or false.'));
      return this.missing();
    }
    if (
      kind === 'number' &&
      Number(text) > (/^\d+$/.test(text) ? Number.MAX_SAFE_INTEGER : Number.MAX_VALUE)
    ) {
      cursor.fail(
        'This number is too large to be exact.',
        `Write toInt("${text.slice(0, 40)}") to compare with it.`,
      );
    }
    cursor.next();
    if (kind === 'name') cursor.record(token, { kind: 'value' });
    if (kind === 'text') return { kind: 'literal', value: unquoted(token), place };
    if (kind === 'number') return { kind: 'literal', value: Number(text), place };
    if (text === 'true' || text === 'false') return { kind: 'literal', value: text === 'true', place };
    if (text === '!' || text === '-') return this.call(token, [this.nested(() => this.operand())], token);
    if (text !== '(' && !cursor.take('(')) return { kind: 'option', name: token, place };
    const args = [this.nested(() => this.expression())];
    while (kind === 'name' && cursor.take(',', ':')) args.push(this.nested(() => this.expression()));
    cursor.expect([')'], "Each '(' needs its ')'.");
    return kind === 'name' ? this.call(token, args, token) : { ...args[0], place: cursor.since(token) };
  }

  /** Stands in for an expression that is not there. */
  missing(): ExpressionSyntax {
    return { kind: 'literal', value: false, place: this.cursor.peek().place };
  }

  private infix(level: number): ExpressionSyntax {
    if (level === LEVELS.length) return this.operand();
    let left = this.infix(level + 1);
    while (LEVELS[level].includes(this.cursor.peek().text)) {
      left = this.call(this.cursor.next(), [left, this.infix(level + 1)], left);
    }
    return left;
  }

  private call(name: Name, args: ExpressionSyntax[], start: Pick<Name, 'place'>): ExpressionSyntax {
    this.operators += Math.max(1, args.length / 4);
    if (this.operators > MAX_OPERATORS) this.abort('too long');
    return { kind: 'call', name, args, place: this.cursor.since(start) };
  }

  private nested(read: () => ExpressionSyntax): ExpressionSyntax {
    if (++this.depth > MAX_NESTING) this.abort('nested too deeply');
    const inner = read();
    this.depth--;
    return inner;
  }

  private abort(why: string): void {
    this.cursor.abort(`This expression is ${why}.`, 'Split it into several conditions or rules.');
  }
}
