import type { DirectedRule, NodeVariable, Query, Variable } from '../../grammar/directed';
import type { Expression } from '../../grammar/expression';

/** A text that changes when the rules do, unless only the choice among them changes. States keep it. */
export function fingerprintOf(rules: readonly DirectedRule[]): string {
  return digest(rules.map(describe).join('\n'));
}

function describe(rule: DirectedRule): string {
  const name = (node: NodeVariable): string => node.name;
  const variable = (it: Variable): string =>
    it.kind === 'node'
      ? `${it.name}:${it.type.name}`
      : `${it.source.name}-${it.reference?.name ?? ''}-${it.target.name}`;
  const query = ({ variables, checks }: Query): string[] => [
    ...variables.map((it) => `${it.role} ${variable(it)}`),
    ...checks.map(({ expression }) => canonical(expression, name)),
  ];
  return JSON.stringify([
    rule.name,
    query(rule),
    rule.created.map(variable),
    rule.conditions.filter(({ growing }) => !growing).map((it) => [it.kind, query(it)]),
    rule.assignments
      .filter((it) => !it.isDefault)
      .map((it) => [it.node.name, it.attribute.name, canonical(it.value, name)]),
  ]);
}

/** Two 32-bit hashes, mixed differently. */
function digest(text: string): string {
  let [first, second] = [0x811c9dc5, 0];
  for (let i = 0; i < text.length; i++) {
    first = Math.imul(first ^ text.charCodeAt(i), 0x01000193);
    second = (Math.imul(second, 65599) + text.charCodeAt(i)) | 0;
  }
  return `${(first >>> 0).toString(36)}-${(second >>> 0).toString(36)}`;
}

/** A text that is the same for the same expression. */
function canonical(expression: Expression<NodeVariable>, name: (node: NodeVariable) => string): string {
  if (expression.kind === 'read') return `${name(expression.node)}.${expression.attribute.name}`;
  if (expression.kind === 'literal') return JSON.stringify(expression.value ?? null);
  const args = 'args' in expression ? expression.args.map((arg) => canonical(arg, name)) : [];
  return `${'name' in expression ? expression.name : 'fits'}(${args.join()})`;
}
