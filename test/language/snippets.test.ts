import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { parseGrammar } from '../../core/grammar/parse';

const snippets: Record<string, { prefix: string; body: string[] }> = JSON.parse(
  readFileSync('media/tgg/snippets.json', 'utf8'),
);

/** The text that a snippet leaves if each placeholder is accepted. */
function expanded(body: string[]) {
  const values = { 0: '' };
  return body
    .join('\n')
    .replace('where $0', 'where true')
    .replace(/\$\{(\d+)[:|]([^},|]*)[^}]*\}/g, (_, index, value) => (values[index] = value))
    .replace(/\$\{?(\d+)\}?/g, (_, index) => values[index]);
}

it.each(Object.entries(snippets))('the snippet "%s" parses', (_, { prefix, body }) => {
  const head = prefix === 'grammar' ? '' : 'grammar g source a target b\n';
  const text = /^(where|forbid)/.test(prefix) ? `rule R { ${expanded(body)} }` : expanded(body);
  expect(text).not.toContain('undefined');
  expect(parseGrammar(head + text, 'g.tgg').problems).toEqual([]);
});
