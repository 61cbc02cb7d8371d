import type { NodeType, Reference } from '../model/metamodel';
import { suggest } from '../suggest';
import type { Scalar } from '../versions/values';
import { ExpressionChecker, pieces } from './check-expression';
import { resolveReference, resolveType, type CheckContext } from './check-names';
import { PatternChecker } from './check-pattern';
import { constant } from './evaluate';
import { call, literal, type Expression } from './expression';
import type { ProblemList } from './problem-list';
import type { Constraint, Grammar, Ignored, PatternNode, Rule } from './grammar';
import type { ConstraintSyntax, Declaration, GrammarSyntax, Name, RuleSyntax, Side } from './syntax';

const MAX_RULES = 1000;
const MAX_ANCESTORS = 50;

/** A grammar that may have errors. The rules and constraints that have some are listed in `broken`. */
export interface PartialGrammar {
  readonly grammar: Grammar;
  readonly abstractRules: readonly Rule[];
  readonly broken: ReadonlySet<Rule | Constraint>;
}

/** Resolves the names and checks the types in all declarations of a grammar. */
export function checkDeclarations(
  syntax: GrammarSyntax,
  known: Omit<CheckContext, 'options'>,
): PartialGrammar {
  const { problems, source, target } = known;
  const options = checkOptions(syntax, problems);
  const context = { ...known, options };
  const written = byName(declared(syntax, 'rule'), problems);
  const broken = new Set<Rule | Constraint>();
  const checkEach = <Syntax, Checked extends Rule | Constraint>(
    all: Iterable<Syntax>,
    check: (one: Syntax) => Checked | undefined,
  ): Checked[] =>
    [...all].flatMap((one) => {
      const errors = problems.errors;
      const checked = check(one);
      if (checked && problems.errors > errors) broken.add(checked);
      return checked ?? [];
    });
  const surplus = [...written.values()].at(MAX_RULES);
  if (surplus)
    problems.error(
      'size',
      surplus.name.place,
      `There are more than ${MAX_RULES} rules.`,
      'Split the grammar.',
    );
  const all = checkEach(surplus ? [] : written.values(), (rule) => checkRule(rule, written, context));
  const isAbstract = (rule: Rule): boolean => written.get(rule.name)!.abstract;
  const rules = all.filter((rule) => !isAbstract(rule));
  const constraints = byName(declared(syntax, 'constraint'), problems).values();
  const grammar: Grammar = {
    name: syntax.name.text,
    place: syntax.name.place,
    direction: syntax.direction,
    source,
    target,
    options,
    rules,
    ignored: {
      source: checkIgnored(syntax, 'source', context),
      target: checkIgnored(syntax, 'target', context),
    },
    preferences: checkPreferences(syntax, rules, written, problems),
    constraints: checkEach(constraints, (constraint) => checkConstraint(constraint, context)),
    warnings: [],
  };
  return { grammar, abstractRules: all.filter(isAbstract), broken };
}

function declared<Kind extends Declaration['kind']>(
  { declarations }: GrammarSyntax,
  kind: Kind,
): (Declaration & { kind: Kind })[] {
  return declarations.filter(
    (declaration): declaration is Declaration & { kind: Kind } => declaration.kind === kind,
  );
}

function byName<Named extends { kind: string; name: Name }>(
  all: Named[],
  problems: ProblemList,
): Map<string, Named> {
  const named = new Map<string, Named>();
  for (const item of all) {
    const { text, place } = item.name;
    if (!named.has(text)) named.set(text, item);
    else
      problems.error(
        'duplicate',
        place,
        `The ${item.kind} '${text}' is declared twice.`,
        'Choose another name.',
      );
  }
  return named;
}

function checkOptions(syntax: GrammarSyntax, problems: ProblemList): Map<string, Scalar> {
  const options = new Map<string, Scalar>();
  const checker = new ExpressionChecker({
    problems,
    options: new Map(),
    hasNode: () => false,
    node: ({ place }) =>
      problems.error('type', place, 'An option cannot read a node.', 'Give it a fixed value.'),
  });
  for (const [name, { value }] of byName(declared(syntax, 'option'), problems)) {
    const typed = checker.check(value);
    const result = typed && constant(typed.expression);
    if (typeof result === 'symbol')
      problems.error('type', value.place, 'This has no value.', 'Give a fixed value.');
    options.set(name, result === undefined || typeof result === 'symbol' ? false : (result as Scalar));
  }
  return options;
}

function unknownRule(
  { text, place }: Name,
  written: Map<string, RuleSyntax>,
  problems: ProblemList,
): undefined {
  return problems.error(
    'unknown-rule',
    place,
    `There is no rule '${text}'.`,
    suggest(text, written.keys()) ?? 'Write it first.',
  );
}

/** The rules that a rule extends, directly or not, with ancestors first and the rule itself last. */
function lineageOf(
  rule: RuleSyntax,
  written: Map<string, RuleSyntax>,
  problems: ProblemList,
): RuleSyntax[] | undefined {
  const lineage = new Set<RuleSyntax>();
  const visit = (next: RuleSyntax, path: RuleSyntax[]): boolean => {
    if (path.length + lineage.size > MAX_ANCESTORS) {
      const message = `The rule '${rule.name.text}' extends more than ${MAX_ANCESTORS} rules.`;
      return problems.error('size', rule.name.place, message, 'Join some of them.') ?? false;
    }
    for (const name of next.parents) {
      const parent = written.get(name.text) ?? unknownRule(name, written, problems);
      if (parent && path.includes(parent)) {
        problems.error(
          'cycle',
          name.place,
          `The rule '${name.text}' extends itself.`,
          "Remove one 'extends'.",
        );
      }
      if (!parent || path.includes(parent)) return false;
      if (!lineage.has(parent) && !visit(parent, [...path, parent])) return false;
    }
    lineage.add(next);
    return true;
  };
  return visit(rule, [rule]) ? [...lineage] : undefined;
}

function checkRule(
  syntax: RuleSyntax,
  written: Map<string, RuleSyntax>,
  context: CheckContext,
): Rule | undefined {
  const { problems } = context;
  const lineage = lineageOf(syntax, written, problems);
  if (!lineage) return undefined;
  const { text: name, place } = syntax.name;
  const errors = problems.errors;
  const checker = new PatternChecker(context, 'rule');
  const bodies = lineage.map(({ body }) => body);
  const pattern = checker.check(bodies, place);

  const creates = [...pattern.nodes, ...pattern.edges.filter((edge) => edge.reference)].some(
    (item) => item.created,
  );
  if (!creates && !syntax.abstract && problems.errors === errors) {
    const hint = "Mark a node or an edge with '++', or make the rule abstract.";
    problems.error('empty-rule', place, `The rule '${name}' creates nothing, so it would never run.`, hint);
  }
  const direction = lineage.findLast((rule) => rule.direction)?.direction;
  return {
    ...pattern,
    name,
    direction,
    defaults: checker.defaults,
    lineage: lineage.map((rule) => rule.name.text),
  };
}

function checkIgnored(syntax: GrammarSyntax, side: Side, context: CheckContext): Ignored {
  const types: NodeType[] = [];
  const references: Reference[] = [];
  const names = declared(syntax, 'ignore').flatMap((ignore) => (ignore.side === side ? ignore.names : []));
  for (const { text, place } of names) {
    const dot = context[side].type(text) ? -1 : text.lastIndexOf('.');
    const type = resolveType(context, side, { text: dot < 0 ? text : text.slice(0, dot), place });
    if (type && dot < 0) types.push(type);
    if (!type || dot < 0) continue;
    const reference = resolveReference(context, side, type, { text: text.slice(dot + 1), place });
    if (reference) references.push(reference.mirrored ? reference.opposite! : reference);
  }
  return { types, references };
}

function checkPreferences(
  syntax: GrammarSyntax,
  rules: readonly Rule[],
  written: Map<string, RuleSyntax>,
  problems: ProblemList,
): Map<string, Set<string>> {
  const preferences = new Map(rules.map(({ name }) => [name, new Set<string>()]));
  const order = new Map(rules.map((rule, index) => [rule, index]));
  const named = (name: Name): Rule[] => {
    if (!written.has(name.text)) return unknownRule(name, written, problems) ?? [];
    // An abstract rule stands for all that extend it.
    const abstract = written.get(name.text)!.abstract;
    return rules.filter((rule) => (abstract ? rule.lineage.includes(name.text) : rule.name === name.text));
  };
  for (const { ranks, place } of declared(syntax, 'prefer')) {
    const ranked = ranks.map((rank) => rank.flatMap(named));
    const pairs = ranked.flatMap((rank, i) =>
      rank.flatMap((winner) =>
        ranked
          .slice(ranks.length === 1 ? i : i + 1)
          .flat()
          .map((loser) => [winner, loser]),
      ),
    );
    for (const [winner, loser] of pairs) {
      if (order.get(winner)! <= order.get(loser)!) preferences.get(winner.name)!.add(loser.name);
      else if (ranks.length > 1) {
        const message = `'${winner.name}' cannot win over '${loser.name}', which is written before it.`;
        problems.error(
          'preference',
          place,
          message,
          `Rules run in the order written: move '${winner.name}' up.`,
        );
      }
    }
  }
  return preferences;
}

function checkConstraint({ name, side, message, body }: ConstraintSyntax, context: CheckContext): Constraint {
  const checker = new PatternChecker(context, 'constraint');
  const errors = context.problems.errors;
  const pattern = checker.check([body], name.place, side);
  if (pattern.nodes.length === 0 && context.problems.errors === errors) {
    const hint = 'Declare the nodes that break it, as in c: Type.';
    context.problems.error('empty-rule', name.place, `The constraint '${name.text}' has no nodes.`, hint);
  }
  const { place } = message;
  // Splitting leaves a text, a node's name, an attribute's name, a text, and so on.
  const parts = message.text.split(/\{([^\s{}.]+)\.([^\s{}.]+)\}/);
  const operands: Expression<PatternNode>[] = [literal(parts[0])];
  for (let i = 1; i < parts.length; i += 3) {
    const [node, attribute] = [parts[i], parts[i + 1]].map((text) => ({ text, place }));
    const typed = checker.expressions.check({ kind: 'read', node, attribute, place });
    operands.push(...(typed ? pieces(typed) : []), literal(parts[i + 2]));
  }
  return { ...pattern, name: name.text, side, message: call('concat', ...operands) };
}
