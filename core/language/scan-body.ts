import { CLAUSES } from '../grammar/statement-parser';
import { DIRECTIONS, SIDES, type Side } from '../grammar/syntax';
import { referenceIn, type Token } from '../grammar/tokens';
import type { Mention, Role, Scanned, Scope } from './scan';

interface Block {
  readonly scope: Scope;
  readonly side?: Side;
}

const NOTHING = { kind: 'end', text: '' } as Token;
const STATEMENTS = [...CLAUSES, 'allow', ...DIRECTIONS];

/** Scans the tokens of a rule or constraint from `start` on, and gives the index after its last brace. */
export function scanBody(tokens: readonly Token[], start: number, scanned: Scanned, side?: Side): number {
  const body = new Body(tokens, scanned, side);
  for (let at = start; at < tokens.length; at++) if (!body.read(at)) return at + 1;
  return tokens.length;
}

class Body {
  private readonly blocks: Block[] = [];
  /** What the next brace opens. */
  private opening?: Partial<Block>;
  private inExpression = false;
  private expressionStart = 0;
  private parentheses = 0;
  /** The last node of the path so far, and the edge that leaves it. */
  private node?: string;
  private edge?: Mention;
  private at = 0;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly scanned: Scanned,
    private readonly side?: Side,
  ) {}

  /** Whether the body goes on after this token. */
  read(at: number): boolean {
    this.at = at;
    const token = this.near(0);
    const { kind, text } = token;
    if (this.inExpression && this.endsExpression()) this.inExpression = false;
    if (text === '}') return this.blocks.pop() !== undefined && this.blocks.length > 0;
    if (text === '{') {
      this.blocks.push({
        scope: this.opening?.scope ?? this.block.scope,
        side: this.opening?.side ?? this.block.side,
      });
      this.opening = undefined;
    } else if (this.inExpression) this.expression(token);
    else if (kind === 'arrow')
      this.edge = this.mention({ kind: 'reference', node: this.node }, referenceIn(token));
    else if (kind === 'name') this.word(token);
    return true;
  }

  private get block(): Block {
    return this.blocks.at(-1) ?? { scope: this.scanned.scope, side: this.side };
  }

  private near(offset: number): Token {
    return this.tokens[this.at + offset] ?? NOTHING;
  }

  private mention(role: Role, name: Pick<Token, 'text' | 'place'> = this.near(0)): Mention {
    return this.scanned.mention(name, role, this.block.scope);
  }

  private endsExpression(): boolean {
    const [before, { kind, text, place }, after] = [this.near(-1), this.near(0), this.near(1)];
    if (['{', '}', '++', ';'].includes(text) || (text === ',' && this.parentheses <= 0)) return true;
    if (kind !== 'name') return false;
    const startsStatement =
      after.kind === 'arrow' || after.text === '<->' || (text === 'where' && after.kind === 'name');
    if (startsStatement && before.place.line < place.line) return true;
    return (
      this.at > this.expressionStart &&
      (['name', 'text', 'unclosed', 'number'].includes(before.kind) || before.text === ')')
    );
  }

  private expression({ kind, text }: Token): void {
    this.parentheses += Number(text === '(') - Number(text === ')');
    if (kind === 'name') {
      if (this.near(-1).text === '.') this.mention({ kind: 'attribute', node: this.near(-2).text });
      else this.mention({ kind: this.near(1).text === '.' ? 'node' : 'value' });
    } else if (text.startsWith('"') && /^[=!]?=$/.test(this.near(-1).text) && this.near(-3).text === '.') {
      this.mention({ kind: 'literal', node: this.near(-4).text, attribute: this.near(-2).text });
    }
  }

  private word(token: Token): void {
    const [before, after] = [this.near(-1), this.near(1)];
    const { side, scope } = this.block;
    const via = before.kind === 'arrow' || before.text === ':' ? this.edge : undefined;
    if (before.text === ':') {
      const type = this.mention({ kind: 'type', side, via });
      if (this.near(-2).kind === 'name') scope.nodes.push({ name: this.near(-2), type });
      return;
    }
    this.edge = via;
    if (before.text === '-') return void this.mention({ kind: 'reference', node: this.node, isOpen: true });
    if (before.text === '.') return void this.mention({ kind: 'attribute', node: this.near(-2).text });
    const isNode =
      [before.kind, after.kind].includes('arrow') ||
      ['++', '<->', '==', 'allow'].includes(before.text) ||
      [':', '<->', '-', '.', '=='].includes(after.text);
    if (!isNode) return this.statement(token);
    this.mention({ kind: 'node', side, via, opposite: before.text === '<->' ? this.node : undefined });
    this.node = token.text;
  }

  private statement({ text }: Token): void {
    const { side, scope } = this.block;
    const before = this.near(-1).text;
    const sides = side ? [] : SIDES;
    if (before === 'forbid' || before === 'require')
      this.mention({ kind: 'keyword', expected: [...SIDES, 'when'] });
    else if (before === 'forward' || before === 'backward')
      this.mention({ kind: 'keyword', expected: CLAUSES });
    else this.mention({ kind: 'statement', side, expected: [...sides, ...STATEMENTS] });
    if (text === 'source' || text === 'target') this.opening = { ...this.opening, side: text };
    if (text === 'forbid' || text === 'require') {
      this.opening = { scope: { nodes: [], declaration: this.scanned, outer: scope } };
    }
    this.inExpression = ['where', 'when', 'default'].includes(text);
    this.expressionStart = this.at + 1;
    this.parentheses = 0;
  }
}
