import type { IParserErrorMessageProvider, ParserMethod, TokenType } from 'chevrotain';
import { ExpressionParser, unquoted } from './expression-parser';
import type * as syntax from './syntax';
import type { Declaration, Direction, Name, Side, Statement } from './syntax';
import { keywords as k, tokens as t, vocabulary } from './tokens';

/** What a statement or declaration is before its place is known. */
type Unplaced<Node> = Node extends unknown ? Omit<Node, 'place'> : never;

/** The productions of the language above expressions. Any statement parses in any block; the checker sorts them. */
export class GrammarParser extends ExpressionParser {
  private readonly side = this.oneOf<Side>('side', [k.source, k.target]);
  private readonly direction = this.oneOf<Direction>('direction', [k.forward, k.backward]);
  private readonly polarity = this.oneOf<'forbid' | 'require'>('polarity', [k.forbid, k.require]);
  private readonly test = this.oneOf<'where' | 'when'>('test', [k.where, k.when]);

  private readonly dottedName = this.RULE('dottedName', (): Name => {
    const first = this.SUBRULE(this.name);
    let { text } = first;
    this.MANY(() => (text += this.CONSUME(t.Dot).image + this.CONSUME(t.Name).image));
    return { text, place: this.since(first) };
  });

  private readonly names = this.RULE('names', (): Name[] => {
    const names: Name[] = [];
    this.AT_LEAST_ONE_SEP({
      SEP: t.Comma,
      DEF: () => names.push(this.SUBRULE(this.dottedName)),
      ERR_MSG: 'a name',
    });
    return names;
  });

  private readonly node = this.RULE('node', (): syntax.NodeSyntax => {
    const name = this.SUBRULE(this.name);
    return { name, type: this.OPTION(() => this.CONSUME(t.Colon) && this.SUBRULE(this.dottedName)) };
  });

  private readonly pathOrLink = this.RULE('pathOrLink', (): Unplaced<Statement> => {
    const created = this.OPTION(() => this.CONSUME(t.Create)) !== undefined;
    const link = this.OPTION2((): Unplaced<Statement> => {
      const first = this.SUBRULE(this.name);
      this.CONSUME(t.Link);
      return { kind: 'link', created, ends: [first, this.SUBRULE2(this.name)] };
    });
    if (link && !this.RECORDING_PHASE) return link;
    const nodes = [this.SUBRULE(this.node)];
    const edges: Name[] = [];
    this.MANY(() => {
      const { text, place } = this.named(this.CONSUME(t.Arrow));
      edges.push({
        text: text.slice(1, -2),
        place: { ...place, column: place.column + 1, endColumn: place.endColumn - 2 },
      });
      nodes.push(this.SUBRULE2(this.node));
    });
    return { kind: 'path', created, nodes, edges };
  });

  private readonly allowance = this.RULE('allowance', (): Unplaced<Statement> => {
    const pairs: [Name, Name][] = [];
    this.CONSUME(k.allow);
    this.AT_LEAST_ONE_SEP({
      SEP: t.Comma,
      ERR_MSG: 'a name',
      DEF: () => pairs.push([this.SUBRULE(this.name), this.CONSUME(t.Equal) && this.SUBRULE2(this.name)]),
    });
    return { kind: 'allow', pairs };
  });

  private readonly condition = this.RULE('condition', (): Unplaced<Statement> => ({
    kind: this.SUBRULE(this.polarity),
    when: this.OPTION(() => this.CONSUME(k.when) && this.SUBRULE(this.expression)),
    side: this.OPTION2(() => this.SUBRULE(this.side)),
    body: this.SUBRULE(this.block),
  }));

  private readonly clause = this.RULE('clause', (): Unplaced<Statement> =>
    this.OR<Unplaced<Statement>>({
      ERR_MSG: "'where', 'when', 'default', 'forbid' or 'require'",
      DEF: [
        { ALT: () => ({ kind: this.SUBRULE(this.test), expression: this.SUBRULE(this.expression) }) },
        { ALT: () => this.SUBRULE(this.condition) },
        {
          ALT: () => ({
            kind: 'default',
            target: this.CONSUME(k.default) && this.SUBRULE(this.read),
            value: this.CONSUME(t.Assign) && this.SUBRULE2(this.expression),
          }),
        },
      ],
    }),
  );

  private readonly statement = this.RULE('statement', (): Statement => {
    const start = this.here();
    const statement = this.OR<Unplaced<Statement>>({
      IGNORE_AMBIGUITIES: true,
      DEF: [
        { ALT: () => ({ kind: 'side', side: this.SUBRULE(this.side), body: this.SUBRULE(this.block) }) },
        { ALT: () => this.SUBRULE(this.allowance) },
        { ALT: () => ({ direction: this.SUBRULE(this.direction), ...this.SUBRULE(this.clause) }) },
        { ALT: () => this.SUBRULE2(this.clause) },
        { ALT: () => this.SUBRULE(this.pathOrLink) },
      ],
    });
    return { ...statement, place: this.since(start) };
  });

  private readonly block: ParserMethod<[], Statement[]> = this.RULE('block', () => {
    const statements: Statement[] = [];
    this.CONSUME(t.OpenBrace);
    this.MANY(() => {
      statements.push(this.SUBRULE(this.statement));
      this.OPTION(() => this.OR([t.Comma, t.Semicolon].map((type) => ({ ALT: () => this.CONSUME(type) }))));
    });
    this.CONSUME(t.CloseBrace);
    return statements;
  });

  private readonly rule = this.RULE('rule', (): Unplaced<Declaration> => {
    const abstract = this.OPTION(() => this.CONSUME(k.abstract)) !== undefined;
    const direction = this.OPTION2(() => this.SUBRULE(this.direction));
    const name = this.CONSUME(k.rule) && this.SUBRULE(this.name);
    const parents = this.OPTION3(() => this.CONSUME(k.extends) && this.SUBRULE(this.names)) ?? [];
    const expression = this.OPTION4(() => this.CONSUME(k.when) && this.SUBRULE(this.expression));
    const body = this.SUBRULE(this.block);
    if (expression) this.ACTION(() => body.unshift({ kind: 'when', expression, place: expression.place }));
    return { kind: 'rule', name, abstract, direction, parents, body };
  });

  private readonly constraint = this.RULE('constraint', (): Unplaced<Declaration> => {
    const name = this.CONSUME(k.constraint) && this.SUBRULE(this.name);
    const side = this.CONSUME(k.on) && this.SUBRULE(this.side);
    const { text, place } = this.named(this.CONSUME(t.Text));
    return {
      kind: 'constraint',
      name,
      side,
      message: { text: unquoted(text), place },
      body: this.SUBRULE(this.block),
    };
  });

  private readonly preference = this.RULE('preference', (): Unplaced<Declaration> => {
    this.CONSUME(k.prefer);
    const first = this.OPTION(() => this.CONSUME(k.first));
    const ranks = [this.SUBRULE(this.names)];
    if (!first || this.RECORDING_PHASE) {
      this.AT_LEAST_ONE({
        ERR_MSG: "'over'",
        DEF: () => ranks.push(this.CONSUME(k.over) && this.SUBRULE2(this.names)),
      });
    }
    return { kind: 'prefer', ranks };
  });

  readonly declaration = this.RULE('declaration', (): Declaration => {
    const start = this.here();
    const declaration = this.OR<Unplaced<Declaration>>({
      ERR_MSG: "'rule', 'constraint', 'option', 'ignore' or 'prefer'",
      MAX_LOOKAHEAD: 1,
      DEF: [
        { ALT: () => this.SUBRULE(this.rule) },
        { ALT: () => this.SUBRULE(this.constraint) },
        { ALT: () => this.SUBRULE(this.preference) },
        {
          ALT: () => ({
            kind: 'ignore',
            side: this.CONSUME(k.ignore) && this.SUBRULE(this.side),
            names: this.SUBRULE(this.names),
          }),
        },
        {
          ALT: () => ({
            kind: 'option',
            name: this.CONSUME(k.option) && this.SUBRULE(this.name),
            value: this.CONSUME(t.Assign) && this.SUBRULE(this.operand),
          }),
        },
      ],
    });
    return { ...declaration, place: this.since(start) };
  });

  private readonly metamodel = this.RULE('metamodel', (): syntax.MetamodelRef => {
    const token = this.OR({
      ERR_MSG: 'a metamodel, such as "Families.ecore" or java',
      DEF: [t.Text, t.Name].map((type) => ({ ALT: () => this.CONSUME(type) })),
    });
    const { text, place } = this.named(token);
    const builtIn = token.tokenType !== t.Text;
    return { builtIn, name: builtIn ? text : unquoted(text), place };
  });

  readonly head = this.RULE('head', (): Omit<syntax.GrammarSyntax, 'declarations'> => ({
    direction: this.OPTION(() => this.SUBRULE(this.direction)),
    name: this.CONSUME(k.grammar) && this.SUBRULE(this.name),
    source: this.CONSUME(k.source) && this.SUBRULE(this.metamodel),
    target: this.CONSUME(k.target) && this.SUBRULE2(this.metamodel),
  }));

  constructor(errorMessageProvider: IParserErrorMessageProvider, validate: boolean) {
    super(vocabulary, { maxLookahead: 2, errorMessageProvider, skipValidations: !validate });
    this.performSelfAnalysis();
  }

  private here(): Name {
    return this.ACTION(() => this.named(this.LA(1)));
  }

  private oneOf<Word extends string>(ruleName: string, types: TokenType[]): ParserMethod<[], Word> {
    const ERR_MSG = types.map((type) => type.LABEL).join(' or ');
    return this.RULE(
      ruleName,
      () => this.OR({ ERR_MSG, DEF: types.map((type) => ({ ALT: () => this.CONSUME(type) })) }).image as Word,
    );
  }
}
