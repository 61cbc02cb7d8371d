import type { Check, NodeVariable } from '../../grammar/directed';
import { call, readsOf, type Expression } from '../../grammar/expression';

type Formula = Expression<NodeVariable>;

/**
 * A way to look a node up instead of trying each: an equation can hold only if `key`, which reads just that
 * node, and `probe`, which reads others, have a value in common.
 */
export interface Join {
  readonly node: NodeVariable;
  readonly key: Formula;
  readonly probe: Formula;
  /** The same for all joins that can share an index. */
  readonly signature: string;
}

export function joinsOf(checks: readonly Check[]): Join[] {
  return checks.flatMap(({ expression }) => {
    if (expression.kind !== 'call' || expression.name !== '==') return [];
    const [a, b] = expression.args;
    const pairs = [[a, b], ...endsOf(a, b), ...endsOf(b, a)];
    return pairs.flatMap(([x, y]) => [...joined(x, y), ...joined(y, x)]);
  });
}

/** Whether a key or probe gives a list of values, any of which may be the common one. */
export function isSpread(formula: Formula): boolean {
  return formula.kind === 'call' && (formula.name === 'prefixes' || formula.name === 'suffixes');
}

export function nodesOf(formula: Formula): NodeVariable[] {
  return [...new Set(readsOf(formula).map(({ node }) => node))];
}

function joined(key: Formula, probe: Formula): Join[] {
  const [[node, ...more], others] = [nodesOf(key), nodesOf(probe)];
  if (!node || more.length > 0 || others.length === 0 || others.includes(node)) return [];
  return [{ node, key, probe, signature: `${node.domain} ${node.type.index} ${signatureOf(key)}` }];
}

function signatureOf(formula: Formula): string {
  if (formula.kind === 'literal') return JSON.stringify([typeof formula.value, String(formula.value)]);
  const head = 'attribute' in formula ? formula.attribute.index : formula.name;
  return 'args' in formula ? `${head}(${formula.args.map(signatureOf).join()})` : `.${head}`;
}

/** In `x + ", " + y == whole`, x is among the parts of `whole` before a separator, and y among those after. */
function endsOf(pieces: Formula, whole: Formula): [Formula, Formula][] {
  if (pieces.kind !== 'call' || pieces.name !== 'concat') return [];
  return pieces.args.flatMap((separator, i): [Formula, Formula][] => {
    if (separator.kind !== 'literal' || typeof separator.value !== 'string' || separator.value === '')
      return [];
    return [
      [call('concat', ...pieces.args.slice(0, i)), call('prefixes', whole, separator)],
      [call('concat', ...pieces.args.slice(i + 1)), call('suffixes', whole, separator)],
    ];
  });
}
