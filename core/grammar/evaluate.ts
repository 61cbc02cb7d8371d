import { fits } from '../model/metamodel';
import type { Expression, Read } from './expression';
import { FAILED, FUNCTIONS, type Operand, type Result } from './functions';
import { wholeMatch } from './regular-expression';

export type Evaluator<Match> = (match: Match) => Result;

/**
 * Turns an expression whose options have been substituted into a function.
 * @param reader Gives the function that fetches an attribute's value, or nothing where it is not set.
 */
export function evaluator<Node, Match>(
  expression: Expression<Node>,
  reader: (read: Read<Node>) => (match: Match) => Operand,
): Evaluator<Match> {
  if (expression.kind === 'literal') return () => expression.value;
  if (expression.kind === 'option') throw new Error(`The option ${expression.name} has no value.`);
  if (expression.kind === 'read') {
    const [fetch, fallback] = [reader(expression), expression.attribute.default];
    return fallback === undefined ? fetch : (match) => fetch(match) ?? fallback;
  }
  const args = expression.args.map((arg) => evaluator(arg, reader));
  const [a, b, c] = args;
  if (expression.kind === 'fits') {
    return (match) => {
      const value = a(match);
      if (typeof value === 'object' && value.length > expression.attribute.upper) return false;
      return value === undefined || (value !== FAILED && fits(expression.attribute, value));
    };
  }
  switch (expression.name) {
    case '&&':
      return (match) => a(match) === true && b(match) === true;
    case '||':
      return (match) => a(match) === true || b(match) === true;
    case '?':
      return (match) => (a(match) === true ? b(match) : c(match));
    case '??':
      return (match) => {
        const value = a(match);
        return isValue(value) ? value : b(match);
      };
    case 'defined':
      return (match) => isValue(a(match));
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
function strict<Match>(
  apply: (...operands: Operand[]) => Result,
  args: Evaluator<Match>[],
): Evaluator<Match> {
  if (args.length === 2) {
    const [a, b] = args;
    return (match) => {
      const first = a(match);
      const second = b(match);
      return first === FAILED || second === FAILED ? FAILED : apply(first, second);
    };
  }
  return (match) => {
    const operands = args.map((arg) => arg(match));
    return operands.includes(FAILED) ? FAILED : apply(...(operands as Operand[]));
  };
}
