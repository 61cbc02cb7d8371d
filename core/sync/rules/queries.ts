import { mayCoincide } from '../../engine/independence';
import type {
  Check,
  DirectedCondition,
  DirectedRule,
  NodeVariable,
  Query,
  Variable,
} from '../../grammar/directed';
import { call, literal, readsOf, type Expression } from '../../grammar/expression';
import type { Assignment } from '../../grammar/solve';

/** What a synchronization searches for with a rule, besides the matches at which it applies. */
export interface RuleQueries {
  /** The whole rule as a pattern: its match and what it would create, with the values that it would give. */
  readonly consistency: SyncQuery;
  /** The same with only the names agreeing, if there are other values. */
  readonly sameName?: SyncQuery;
  /** The same with no value agreeing, if the rule just relates two nodes without context. */
  readonly roots?: SyncQuery;
  /** The part of its pattern and conditions that is on the input. */
  readonly inputOnly: SyncQuery;
  /** For a given match: its conditions on the input, and those that look at the output, if it has any. */
  readonly inputConditions?: SyncQuery;
  readonly outputConditions?: SyncQuery;
}

export interface SyncQuery extends Query {
  readonly conditions: readonly DirectedCondition[];
  readonly bounds?: DirectedRule['bounds'];
}

export function queriesOf(rule: DirectedRule): RuleQueries {
  const { variables, created, assignments, conditions, freeAttributes } = rule;
  const fixed = assignments.filter(({ isDefault }) => !isDefault);
  const named = fixed.filter(
    ({ attribute, value }) => attribute.kind === 'string' && readsOf(value).length > 0,
  );
  const key = named.find(({ attribute }) => attribute.name === 'name') ?? named.at(0);
  const bound = fixed.filter(({ isChoice }) => !isChoice).map(equationOf);
  const [growing, stable] = [true, false].map((wanted) => conditions.filter((it) => it.growing === wanted));
  const witnesses = variables.filter(({ witness }) => witness);
  const outputConditions = {
    variables: witnesses,
    distinct: rule.distinct.filter((pair) => pair.some(({ witness }) => witness)),
    checks: rule.checks.filter(({ expression }) => readsOf(expression).some(({ node }) => node.witness)),
    conditions: growing,
  };
  return {
    consistency: withOutput(rule, [...bound, ...freeAttributes.equations]),
    sameName: key && fixed.length > 1 ? withOutput(rule, [equationOf(key)]) : undefined,
    roots: variables.length === 1 && created.length === 2 ? withOutput(rule, []) : undefined,
    inputOnly: {
      variables: variables.filter(({ domain }) => domain === 'input'),
      distinct: rule.distinct.filter(([{ domain }]) => domain === 'input'),
      checks: rule.checks.filter(readsInput),
      conditions: stable.filter(
        (it) => it.checks.every(readsInput) && it.distinct.every(([a]) => a.domain === 'input'),
      ),
    },
    inputConditions:
      stable.length > 0 ? { variables: [], distinct: [], checks: [], conditions: stable } : undefined,
    outputConditions: witnesses.length + growing.length > 0 ? outputConditions : undefined,
  };
}

function readsInput({ expression }: Check): boolean {
  return readsOf(expression).every(({ node }) => node.domain === 'input');
}

/** The correspondences that the rule makes are left out, since they need not be there. */
function withOutput(rule: DirectedRule, equations: readonly Expression<NodeVariable>[]): SyncQuery {
  const created = rule.created.filter(({ domain }) => domain === 'output');
  const nodes = created.filter(({ kind }) => kind === 'node');
  const apart = nodes.flatMap((a, i) =>
    nodes.slice(0, i).flatMap((b): [Variable, Variable][] => (mayCoincide(a, b) ? [[a, b]] : [])),
  );
  return {
    variables: [...rule.variables, ...created],
    distinct: [...rule.distinct, ...apart],
    checks: [...rule.checks, ...equations.map((expression) => ({ expression, text: '' }))],
    conditions: rule.conditions,
  };
}

function equationOf({ node, attribute, value }: Assignment<NodeVariable>): Expression<NodeVariable> {
  const read = attribute.default === undefined ? value : call('??', value, literal(attribute.default));
  return call('==', { kind: 'read', node, attribute }, read);
}
