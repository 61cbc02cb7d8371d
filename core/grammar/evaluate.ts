import { fits } from '../model/metamodel';
import type { Expression, Read } from './expression';
import { FAILED, FUNCTIONS, type Operand, type Result } from './functions';
import { wholeMatch } from './regular-expression';

export type Evaluator<Scope> = (scope: Scope) => Result;

/**
 * Turns an expression whose options have been substituted into a function.
 * @param reader Gives the function that fetches an attribute's value, or nothing where it is not set.
 */
export function evaluator<Node, Scope>(
  expression: Expression<Node>,
  reader: (read: Read<Node>) => (scope: Scope) => Operand,
): Evaluator<Scope> {
  if (expression.kind === 'literal') return () => expression.value;
  if (expression.kind === 'option') throw new Error(`The option ${expression.name} has no value.`);
  if (expression.kind === 'read') {
    const [fetch, fallback] = [reader(expression), expression.attribute.default];
    return fallback === undefined ? fetch : (scope) => fetch(scope) ?? fallback;
  }
  const args = expression.args.map((arg) => evaluator(arg, reader));
  const [a, b, c] = args;
  if (expression.kind === 'fits') {
    return (scope) => {
      const value = a(scope);
      if (typeof value === 'object' && value.length > expression.attribute.upper) return false;
      return value === undefined || (value !== FAILED && fits(expression.attribute, value));
    };
  }
  switch (expression.name) {
    case '&&':
      return (scope) => a(scope) === true && b(scope) === true;
    case '||':
      return (scope) => a(scope) === true || b(scope) === true;
    case '?':
      return (scope) => (a(scope) === true ? b(scope) : c(scope));
    case '??':
      return (scope) => {
        const value = a(scope);
        return isValue(value) ? value : b(scope);
      };
    case 'defined':
      return (scope) => isValue(a(scope));
    case 'matches': {
      const matches = wholeMatch(constant(expression.args[1]) as string);
      return strict((value) => typeof value === 'string' && matches(value), [a]);
    }
    default:
      return strict(FUNCTIONS[expression.name], args);
  }
}

/** The value of an expression that reads nothing. */
export function constant<Node>(expression: Expression<Node>): Result {
  return evaluator(expression, () => () => undefined)(undefined);
}

const isValue = (result: Result): boolean => result !== undefined && result !== FAILED;

/** Applies a function unless one of its operands failed. */
function strict<Scope>(
  apply: (...operands: Operand[]) => Result,
  args: Evaluator<Scope>[],
): Evaluator<Scope> {
  if (args.length === 2) {
    const [a, b] = args;
    return (scope) => {
      const first = a(scope);
      const second = b(scope);
      return first === FAILED || second === FAILED ? FAILED : apply(first, second);
    };
  }
  return (scope) => {
    const operands = args.map((arg) => arg(scope));
    return operands.includes(FAILED) ? FAILED : apply(...(operands as Operand[]));
  };
}
