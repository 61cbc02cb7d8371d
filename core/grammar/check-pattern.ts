import type { Scalar } from '../versions/values';
import { ExpressionChecker, type ExpressionContext } from './check-expression';
import { resolveReference, resolveType, type CheckContext } from './check-names';
import { readsOf } from './expression';
import { didYouMean, type ProblemList } from './problem-list';
import {
  otherSide,
  type Clause,
  type Condition,
  type Default,
  type Pattern,
  type PatternEdge,
  type PatternNode,
} from './grammar';
import type { ConditionSyntax, Name, NodeSyntax, PathSyntax, Side, Span, Statement } from './syntax';
import { SIDES } from './syntax';

/** Far above any real rule, and low enough that comparing all pairs of elements takes no time. */
const MAX_PARTS = 500;

type Mutable<Type> = { -readonly [Key in keyof Type]: Type[Key] };

/** A statement taken out of its `source` or `target` block. `layer` is the index of the body it is from. */
interface FlatStatement {
  readonly statement: Statement;
  side?: Side;
  readonly layer: number;
}

/** Checks the body of a rule, a constraint or a condition, and builds its pattern. */
export class PatternChecker implements ExpressionContext {
  readonly problems: ProblemList;
  readonly options: ReadonlyMap<string, Scalar>;
  readonly expressions = new ExpressionChecker(this);
  /** Indexed by layer. */
  private readonly layeredDefaults: Default[][] = [];
  private readonly nodes = new Map<string, Mutable<PatternNode> & { layer: number }>();
  /** Nodes whose declaration was wrong. Their uses are not reported again. */
  private readonly broken = new Set<string>();
  private readonly edges: Mutable<PatternEdge>[] = [];
  private readonly where: Clause[] = [];
  private readonly when: Clause[] = [];
  private readonly allowed: [PatternNode, PatternNode][] = [];
  private readonly conditions: Condition[] = [];

  constructor(
    private readonly context: CheckContext,
    private readonly kind: 'rule' | 'constraint' | 'condition',
    private readonly outer?: PatternChecker,
  ) {
    this.problems = context.problems;
    this.options = context.options;
  }

  /**
   * @param layers The bodies of the rules that a rule extends, and then its own.
   * @param side The side of the paths that are in no `source` or `target` block.
   */
  check(layers: readonly (readonly Statement[])[], place: Span, side?: Side): Pattern {
    const lines = layers.flatMap((body, layer) => this.flatten(body, layer, side));
    if (sizeOf(layers.flat()) > MAX_PARTS) {
      lines.length = 0;
      this.problems.error(
        'size',
        place,
        `This has more than ${MAX_PARTS} nodes and conditions.`,
        'Split it into several rules.',
      );
    }
    lines.forEach((line, i) => {
      if (line.statement.kind !== 'path') return;
      if (this.kind === 'condition') line.side ??= this.sideOf(line.statement);
      this.declareAll(line.statement, line);
      if (lines[i - 1]?.layer === line.layer) this.checkMark(line.statement, lines[i - 1]);
    });
    for (const line of lines) this.add(line);
    for (const edge of this.edges) this.checkEnds(edge);
    const { edges, where, when, allowed, conditions } = this;
    return { nodes: [...this.nodes.values()], edges, where, when, allowed, conditions, place };
  }

  /** The rule's own before the inherited ones, and otherwise as written. */
  get defaults(): Default[] {
    return this.layeredDefaults.toReversed().flat().filter(Boolean);
  }

  hasNode(name: string): boolean {
    return this.find(name) !== undefined;
  }

  node({ text, place }: Name): PatternNode | undefined {
    const node = this.find(text);
    if (node || this.broken.has(text) || this.outer?.broken.has(text)) return node;
    const visible = [...this.nodes.keys(), ...(this.outer?.nodes.keys() ?? [])];
    const hint = didYouMean(text, visible) ?? `Declare it with its type, as in ${text}: Type.`;
    return this.problems.error('unknown-node', place, `There is no node '${text}'.`, hint);
  }

  private find(name: string): PatternNode | undefined {
    return this.nodes.get(name) ?? this.outer?.find(name);
  }

  private flatten(body: readonly Statement[], layer: number, side?: Side): FlatStatement[] {
    return body.flatMap((statement) => {
      if (statement.kind !== 'side') return [{ statement, side, layer }];
      if (side === undefined) return this.flatten(statement.body, layer, statement.side);
      return (
        this.misplaced(statement.place, `'${statement.side}'`, `This block is already about the ${side}.`) ??
        []
      );
    });
  }

  /** In a condition, the side of a path can be inferred from a known node or from its types. */
  private sideOf({ nodes }: PathSyntax): Side | undefined {
    const known = nodes.map(({ name }) => this.find(name.text)).find(Boolean);
    const sides = SIDES.filter((side) =>
      nodes.every(({ type }) => !type || this.context[side].type(type.text)),
    );
    return known?.side ?? (sides.length === 1 ? sides[0] : undefined);
  }

  /** Warns of `++ a: A, b: B`, which looks as if it created both nodes. */
  private checkMark({ created, nodes, edges, place }: PathSyntax, before?: FlatStatement): void {
    if (created || edges.length > 0 || before?.statement.kind !== 'path' || !before.statement.created) return;
    const { name } = nodes[0];
    if (before.statement.place.endLine !== place.line || this.find(name.text)?.side !== before.side) return;
    const message = `'${name.text}' is context: the '++' on this line only marks the path right after it.`;
    const hint = `Write '++ ${name.text}' to create it, or move it to a line of its own.`;
    this.problems.add({ severity: 'warning', code: 'unmarked', place, message, hint });
  }

  private declareAll(path: PathSyntax, { side, layer }: FlatStatement): void {
    if (path.created && this.kind !== 'rule')
      this.misplaced(path.place, "'++'", 'Only rules create elements.');
    if (side === undefined)
      this.misplaced(path.place, 'A node or edge', "Put it in 'source { … }' or 'target { … }'.");
    for (const node of path.nodes) {
      if (node.type && !(side && this.declare(node, side, path.created, layer)))
        this.broken.add(node.name.text);
    }
  }

  private declare(
    { name, type: typeName }: NodeSyntax,
    side: Side,
    created: boolean,
    layer: number,
  ): true | undefined {
    const type = resolveType(this.context, side, typeName!);
    if (!type) return undefined;
    const { text, place } = name;
    const known = this.nodes.get(text);
    if (known?.layer === layer || this.outer?.hasNode(text)) {
      const hint = 'Give the type only once, or choose another name.';
      return this.problems.error('duplicate', place, `The node '${text}' is declared twice.`, hint);
    }
    if (!known) return this.nodes.set(text, { name: text, side, type, created, place, layer }) && true;
    if (known.side !== side || !(type.isA(known.type) || known.type.isA(type))) {
      const message = `The inherited node '${text}' is a ${known.type.name} of the ${known.side}.`;
      return this.problems.error('type', typeName!.place, message, 'A rule can only narrow it to a subtype.');
    }
    if (type.isA(known.type)) Object.assign(known, { type, place });
    Object.assign(known, { created: known.created || created, layer });
    return true;
  }

  private add({ statement, side, layer }: FlatStatement): void {
    switch (statement.kind) {
      case 'path':
        return side && this.addPath(statement, side);
      case 'link':
        return this.addLink(statement.ends, statement.created, statement.place);
      case 'allow':
        return statement.pairs.forEach(([a, b]) => this.allow(a, b));
      case 'where':
      case 'when':
        return this.addClause(statement);
      case 'default':
        return this.addDefault(statement, layer);
      case 'forbid':
      case 'require':
        return this.addCondition(statement, side);
    }
  }

  private addPath(path: PathSyntax, side: Side): void {
    const nodes = path.nodes.map(({ name }) => {
      const node = this.node(name);
      if (!node || node.side === side) return node;
      const hint = 'Only a correspondence, a <-> b, joins the two sides.';
      return this.problems.error('type', name.place, `'${name.text}' is a node of the ${node.side}.`, hint);
    });
    path.edges.forEach((name, i) => {
      const [source, target] = [nodes[i], nodes[i + 1]];
      const reference = source && resolveReference(this.context, side, source.type, name);
      if (!reference || !target) return;
      if (!(path.created ? target.type.isA(reference.target) : target.type.overlaps(reference.target))) {
        const message = `'${name.text}' leads to ${reference.target.name}, but '${target.name}' is a ${target.type.name}.`;
        const hint = `Give '${target.name}' the type ${reference.target.name}, or one of its subtypes.`;
        return this.problems.error('type', path.nodes[i + 1].name.place, message, hint);
      }
      const ends = reference.mirrored
        ? { reference: reference.opposite, source: target, target: source }
        : { reference, source, target };
      this.addEdge({ ...ends, created: path.created, place: name.place });
    });
  }

  private addLink(ends: readonly [Name, Name], created: boolean, place: Span): void {
    if (this.kind === 'constraint' || this.outer?.kind === 'constraint') {
      return this.misplaced(place, 'A correspondence', 'A constraint is about one side.');
    }
    if (created && this.kind !== 'rule') return this.misplaced(place, "'++'", 'Only rules create elements.');
    const [a, b] = ends.map((name) => this.node(name));
    if (!a || !b) return;
    if (a.side === b.side) {
      const hint = `A correspondence joins a node of the ${a.side} with one of the ${otherSide(a.side)}.`;
      return this.problems.error('type', place, `'${a.name}' and '${b.name}' are on the same side.`, hint);
    }
    this.addEdge(
      a.side === 'source'
        ? { source: a, target: b, created, place }
        : { source: b, target: a, created, place },
    );
  }

  private addEdge(edge: PatternEdge): void {
    const known = this.edges.find(
      ({ reference, source, target }) =>
        reference === edge.reference && source === edge.source && target === edge.target,
    );
    if (known) known.created ||= edge.created;
    else this.edges.push(edge);
  }

  private checkEnds({ source, target, created, place, reference }: PatternEdge): void {
    const end = [source, target].find((node) => node.created);
    if (this.kind !== 'rule' || created || !end) return;
    const message = `This ${reference ? 'edge' : 'correspondence'} is context, but the rule creates '${end.name}'.`;
    this.problems.error(
      'dangling',
      place,
      message,
      "Mark the line with '++', or declare the node on a line without it.",
    );
  }

  private allow(first: Name, second: Name): void {
    const [a, b] = [this.node(first), this.node(second)];
    if (!a || !b) return;
    const created = this.kind === 'rule' && (a.created || b.created);
    if (!created && a.side === b.side && a.type.overlaps(b.type)) return void this.allowed.push([a, b]);
    const hint = created
      ? 'A node marked ++ is always a new one.'
      : 'They differ in their side or their type.';
    this.problems.error('type', first.place, `'${a.name}' and '${b.name}' can never be the same node.`, hint);
  }

  private addClause({
    kind,
    direction,
    expression: syntax,
  }: Extract<Statement, { kind: 'where' | 'when' }>): void {
    const expression = this.expressions.condition(syntax);
    if (!expression) return;
    const { place } = syntax;
    if (kind === 'when' && readsOf(expression).length > 0) {
      return this.problems.error(
        'type',
        place,
        "'when' can only test options.",
        "Test attributes with 'where'.",
      );
    }
    this[kind].push({ expression, direction, place, text: this.problems.quote(place) });
  }

  private addDefault(
    { direction, place, ...syntax }: Extract<Statement, { kind: 'default' }>,
    layer: number,
  ): void {
    if (this.kind !== 'rule') return this.misplaced(place, "'default'", 'Only rules give values.');
    const [target, value] = [this.expressions.check(syntax.target), this.expressions.check(syntax.value)];
    if (target?.expression.kind !== 'read' || !value || !this.expressions.comparable(target, value)) return;
    const text = this.problems.quote(place);
    (this.layeredDefaults[layer] ??= []).push({
      target: target.expression,
      expression: value.expression,
      direction,
      place,
      text,
    });
  }

  private addCondition({ kind, direction, when, side, body, place }: ConditionSyntax, around?: Side): void {
    if (this.kind === 'condition') return this.misplaced(place, `'${kind}'`, 'Conditions cannot be nested.');
    if (this.kind === 'constraint' && side && side !== around) {
      return this.misplaced(place, `'${side}'`, 'A constraint is about one side.');
    }
    const guard: Statement[] = when ? [{ kind: 'when', expression: when, place: when.place }] : [];
    const pattern = new PatternChecker(this.context, 'condition', this).check(
      [guard, body],
      place,
      side ?? around,
    );
    this.conditions.push({ ...pattern, kind, direction });
  }

  private misplaced(place: Span, what: string, hint: string): undefined {
    return this.problems.error('misplaced', place, `${what} cannot stand here.`, hint);
  }
}

function sizeOf(statements: readonly Statement[]): number {
  const sizes = statements.map((part) =>
    'body' in part ? sizeOf(part.body) + 1 : 'nodes' in part ? part.nodes.length : 1,
  );
  return sizes.reduce((total, size) => total + size, 0);
}
