import type { Expression } from '../grammar/expression';
import { LEVELS } from '../grammar/expression-parser';

type Term = Expression<{ readonly name: string }>;

const SUM = LEVELS.findIndex((operators) => operators.includes('+'));

/**
 * Writes an expression as a grammar would.
 * @param minLevel The level of the operators that need no parentheses here.
 */
export function expressionText(term: Term, minLevel = -1): string {
  if (term.kind === 'literal') return JSON.stringify(term.value) ?? 'nothing';
  if (term.kind === 'option') return term.name;
  if (term.kind === 'read') return `${term.node.name}.${term.attribute.name}`;
  if (term.kind === 'fits') return expressionText(term.args[0], minLevel);
  const { name, args } = term;
  const at = (level: number, text: string): string => (level < minLevel ? `(${text})` : text);
  const level = LEVELS.findIndex((operators) => operators.includes(name));
  if (level >= 0)
    return at(level, `${expressionText(args[0], level)} ${name} ${expressionText(args[1], level + 1)}`);
  if (name === '!') return `!${expressionText(args[0], LEVELS.length)}`;
  if (name === 'concat') return at(SUM, args.map((arg) => expressionText(arg, SUM + 1)).join(' + ') || '""');
  if (name === 'gap') return at(-1, gapText(args));
  const [first, ...rest] = args.map((arg) => expressionText(arg, name === '?' ? 0 : -1));
  if (name === '?') return at(-1, `${first} ? ${rest.join(' : ')}`);
  return `${name}(${first}${rest.map((text, i) => `${name === 'map' && i % 2 === 1 ? ':' : ','} ${text}`).join('')})`;
}

/** Shows a call of `gap` as the concatenation that it inverts, with a box for the part sought. */
function gapText([whole, index, ...pieces]: readonly Term[]): string {
  const parts = pieces.flatMap((piece, i) => {
    const gap = index.kind === 'literal' && index.value === i ? '□' : '…';
    return [expressionText(piece, SUM), i < pieces.length - 1 ? gap : '""'];
  });
  return `□ in ${expressionText(whole, SUM)} == ${parts.filter((part) => part !== '""').join(' + ')}`;
}
