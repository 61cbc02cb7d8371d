/** The three forms that the rule diagram shows: the rule as written, its forward rule and its backward rule. */
import { deriveRule } from '../grammar/derive';
import type { NodeVariable, Variable } from '../grammar/directed';
import { inputSide, otherDirection, otherSide } from '../grammar/grammar';
import type { Clause, Constraint, Direction, Grammar, Pattern, PatternNode, Rule } from '../grammar/grammar';
import { expressionText } from './expression-text';
import type { Form, Mark, PictureClause, PictureEdge, PictureNode } from './protocol';

/** Collects the parts of a form. Conditions are numbered as they are written, so that the forms agree. */
class FormBuilder<Node> implements Form {
  readonly nodes: PictureNode[] = [];
  readonly edges: PictureEdge[] = [];
  readonly clauses: PictureClause[] = [];
  readonly remarks: string[] = [];
  private readonly indexes = new Map<Node, number>();
  condition?: number;

  constructor(private readonly pattern: Pattern) {}

  enter(index: number): void {
    this.condition = this.pattern.conditions.length > 1 && index >= 0 ? index + 1 : undefined;
  }

  node(key: Node, { name, type, side, place: { line, column } }: PatternNode, mark: Mark): void {
    this.indexes.set(key, this.nodes.length);
    this.nodes.push({ name, type: type.name, side, line, column, mark, condition: this.condition });
  }

  edge(source: Node, target: Node, reference: string | undefined, mark: Mark): void {
    const [from, to] = [this.indexes.get(source)!, this.indexes.get(target)!];
    this.edges.push({ from, to, reference, mark, condition: this.condition });
  }

  clause(keyword: string, text: string, mark: Mark): void {
    this.clauses.push({ keyword, text, mark, condition: this.condition });
  }

  get form(): Form {
    const { nodes, edges, clauses, remarks } = this;
    return { nodes, edges, clauses, remarks };
  }
}

export function writtenForm(pattern: Rule | Constraint): Form {
  const builder = new FormBuilder<PatternNode>(pattern);
  const directed = (keyword: string, { direction }: Pick<Clause, 'direction'>): string =>
    direction ? `${direction} ${keyword}` : keyword;
  const add = (part: Pattern, mark: Mark): void => {
    for (const node of part.nodes) builder.node(node, node, node.created ? 'create' : mark);
    for (const { source, target, reference, created } of part.edges) {
      builder.edge(source, target, reference?.name, created ? 'create' : mark);
    }
    for (const clause of part.when) builder.clause(directed('when', clause), clause.text, mark);
    for (const clause of part.where) builder.clause(directed('where', clause), clause.text, mark);
    for (const [a, b] of part.allowed) builder.clause('allow', `${a.name} == ${b.name}`, mark);
  };
  add(pattern, 'context');
  for (const clause of 'defaults' in pattern ? pattern.defaults : []) {
    builder.clause(directed('default', clause), clause.text.replace(/^.*?default\s*/, ''), 'context');
  }
  pattern.conditions.forEach((condition, index) => {
    builder.enter(index);
    if (condition.direction) builder.clause('only', condition.direction, condition.kind);
    add(condition, condition.kind);
  });
  return builder.form;
}

/** Options have their default values. */
export function directedForm(grammar: Grammar, rule: Rule, direction: Direction): Form {
  const builder = new FormBuilder<NodeVariable>(rule);
  const only =
    grammar.direction === otherDirection(direction)
      ? 'grammar'
      : rule.direction === otherDirection(direction) && 'rule';
  const derived = only ? undefined : deriveRule(grammar, rule, direction);
  if (!derived) {
    const why = only
      ? `The ${only} only runs ${otherDirection(direction)}.`
      : `The rule has no ++ in the ${inputSide(direction)}, so it does not run ${direction}.`;
    return { ...builder.form, remarks: [why] };
  }
  const { directed, problems } = derived;
  const add = (
    variables: readonly Variable[],
    parts: readonly Pattern[],
    mark: (variable: Variable) => Mark,
  ): void => {
    const written = parts.flatMap(({ nodes }) => nodes);
    // In the order written, so that a node keeps its place when the form is switched.
    const nodes = variables
      .filter((variable) => variable.kind === 'node')
      .map((variable) => {
        const side = variable.domain === 'input' ? inputSide(direction) : otherSide(inputSide(direction));
        return {
          variable,
          index: written.findIndex((node) => node.name === variable.name && node.side === side),
        };
      });
    for (const { variable, index } of nodes.sort((a, b) => a.index - b.index)) {
      builder.node(variable, { ...written[index], type: variable.type }, mark(variable));
    }
    for (const edge of variables) {
      if (edge.kind === 'edge') builder.edge(edge.source, edge.target, edge.reference?.name, mark(edge));
    }
  };
  const awaited = rule.conditions.filter(({ kind }) => kind === 'require');
  add([...directed.variables, ...directed.created], [rule, ...awaited], markOf);
  for (const { direction: own = direction, text } of rule.when)
    if (own === direction) builder.clause('when', text, 'context');
  for (const text of new Set(directed.checks.map((check) => check.text)))
    builder.clause('if', text, 'context');
  for (const { node, attribute, value } of directed.assignments) {
    builder.clause('set', `${node.name}.${attribute.name} := ${expressionText(value)}`, 'create');
  }
  for (const { kind, place, variables, checks } of directed.conditions) {
    const index = rule.conditions.findIndex((condition) => condition.place === place);
    builder.enter(index);
    add(variables, [rule.conditions[index]], () => kind);
    for (const text of new Set(checks.map((check) => check.text))) builder.clause('where', text, kind);
  }
  // An abstract rule may be incomplete, since the rules that extend it can add the missing equations.
  if (grammar.rules.includes(rule))
    builder.remarks.push(...problems.map(({ message }) => message.replace(' from this', '')));
  return builder.form;
}

function markOf({ role, domain, witness }: Variable): Mark {
  if (witness) return 'require';
  if (role === 'create' || role === 'translate') return role;
  return role === 'context' && domain === 'input' ? 'translated' : 'context';
}
