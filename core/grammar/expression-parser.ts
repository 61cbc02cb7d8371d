import { EmbeddedActionsParser, type IToken, type ParserMethod, type TokenType } from 'chevrotain';
import { spanning, type ExpressionSyntax, type Name, type Span } from './syntax';
import { keywords as k, tokens as t } from './tokens';

type Production = ParserMethod<[], ExpressionSyntax>;

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', '"': '"', '\\': '\\' };

/** The text between the quotes. Other escapes keep their backslash, so `"\d+"` is a regular expression. */
export function unquoted(image: string): string {
  return image.slice(1, -1).replace(/\\(.)/g, (escape, letter: string) => ESCAPES[letter] ?? escape);
}

export function spanOf(token: IToken, file: string): Span {
  const { startLine = 1, startColumn = 1, endLine = 1, endColumn = 1 } = token;
  return { file, line: startLine, column: startColumn, endLine, endColumn: endColumn + 1 };
}

/** Names and expressions, from the operator that binds most tightly to the one that binds least. */
export abstract class ExpressionParser extends EmbeddedActionsParser {
  file = '';

  protected readonly name = this.RULE('name', (): Name => this.named(this.CONSUME(t.Name)));

  private readonly literal: Production = this.RULE('literal', (): ExpressionSyntax => {
    const token = this.OR(
      [t.Text, t.Numeral, k.true, k.false].map((type) => ({ ALT: () => this.CONSUME(type) })),
    );
    const { image, tokenType } = token;
    const value =
      tokenType === t.Text ? unquoted(image) : tokenType === t.Numeral ? +image : image === 'true';
    return { kind: 'literal', value, place: spanOf(token, this.file) };
  });

  private readonly call: Production = this.RULE('call', (): ExpressionSyntax => {
    const name = this.SUBRULE(this.name);
    this.CONSUME(t.OpenParen);
    const args = [this.SUBRULE(this.expression)];
    this.MANY(() => {
      this.OR([{ ALT: () => this.CONSUME(t.Comma) }, { ALT: () => this.CONSUME(t.Colon) }]);
      args.push(this.SUBRULE2(this.expression));
    });
    this.CONSUME(t.CloseParen);
    return { kind: 'call', name, args, place: this.since(name) };
  });

  protected readonly read: Production = this.RULE('read', (): ExpressionSyntax => {
    const node = this.SUBRULE(this.name);
    this.CONSUME(t.Dot);
    return { kind: 'read', node, attribute: this.SUBRULE2(this.name), place: this.since(node) };
  });

  private readonly prefixed: Production = this.RULE('prefixed', (): ExpressionSyntax => {
    const name = this.named(this.OR([t.Not, t.Minus].map((type) => ({ ALT: () => this.CONSUME(type) }))));
    return { kind: 'call', name, args: [this.SUBRULE(this.operand)], place: this.since(name) };
  });

  private readonly parenthesized: Production = this.RULE('parenthesized', () => {
    const open = this.named(this.CONSUME(t.OpenParen));
    const inner = this.SUBRULE(this.expression);
    this.CONSUME(t.CloseParen);
    return { ...inner, place: this.since(open) };
  });

  protected readonly operand: Production = this.RULE('operand', () =>
    this.OR<ExpressionSyntax>({
      ERR_MSG: 'a value, such as node.attribute, a text or a number',
      IGNORE_AMBIGUITIES: true,
      DEF: [
        { ALT: () => this.SUBRULE(this.call) },
        { ALT: () => this.SUBRULE(this.read) },
        { ALT: () => this.SUBRULE(this.prefixed) },
        { ALT: () => this.SUBRULE(this.parenthesized) },
        { ALT: () => this.SUBRULE(this.literal) },
        {
          ALT: () => {
            const name = this.SUBRULE(this.name);
            return { kind: 'option', name, place: name.place };
          },
        },
      ],
    }),
  );

  private readonly product = this.infix('product', t.Multiplicative, this.operand);
  private readonly sum = this.infix('sum', t.Additive, this.product);
  private readonly fallback = this.infix('fallback', t.Otherwise, this.sum);
  private readonly comparison = this.infix('comparison', t.Comparison, this.fallback);
  private readonly conjunction = this.infix('conjunction', t.And, this.comparison);
  private readonly disjunction = this.infix('disjunction', t.Or, this.conjunction);

  protected readonly expression: Production = this.RULE('expression', () => {
    const test = this.SUBRULE(this.disjunction);
    const choice = this.OPTION((): ExpressionSyntax => {
      const name = this.named(this.CONSUME(t.Question));
      const then = this.SUBRULE(this.expression);
      this.CONSUME(t.Colon);
      return {
        kind: 'call',
        name,
        args: [test, then, this.SUBRULE2(this.expression)],
        place: this.since(test),
      };
    });
    return choice ?? test;
  });

  protected named(token: IToken): Name {
    return { text: token.image, place: spanOf(token, this.file) };
  }

  /** From the start of something to the last token read. */
  protected since(start: { readonly place: Span }): Span {
    return this.ACTION(() => spanning(start.place, spanOf(this.LA(0), this.file)));
  }

  private infix(ruleName: string, operator: TokenType, operand: Production): Production {
    return this.RULE(ruleName, () => {
      let left = this.SUBRULE(operand);
      this.MANY(() => {
        const name = this.named(this.CONSUME(operator));
        left = { kind: 'call', name, args: [left, this.SUBRULE2(operand)], place: this.since(left) };
      });
      return left;
    });
  }
}
