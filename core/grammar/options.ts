import { InputError } from '../errors';
import { suggest } from '../suggest';
import type { Scalar } from '../versions/values';
import { FUNCTIONS } from './functions';
import type { Grammar } from './grammar';

/** The value of each of a grammar's options. A choice may be given as text, as on a command line. */
export function chooseOptions(
  grammar: Grammar,
  chosen: Readonly<Record<string, Scalar>>,
): Map<string, Scalar> {
  const options = new Map(grammar.options);
  for (const [name, given] of Object.entries(chosen)) {
    const fallback = grammar.options.get(name);
    if (fallback === undefined) {
      const hint = suggest(name, grammar.options.keys()) ?? 'It has no options at all.';
      throw new InputError(`The grammar ${grammar.name} has no option '${name}'.`, { hint });
    }
    const kind = typeof fallback;
    const value =
      FUNCTIONS[kind === 'string' ? 'toString' : kind === 'number' ? 'toFloat' : 'toBoolean'](given);
    if (typeof value !== kind) {
      const hint = `It takes ${kind === 'number' ? 'a number' : 'true or false'}, and is ${fallback} by default.`;
      throw new InputError(`The option '${name}' cannot be ${JSON.stringify(given)}.`, { hint });
    }
    options.set(name, value as Scalar);
  }
  return options;
}
