import { describe, expect, test } from 'vitest';
import { synchronize } from '../../core/sync';
import { compileGrammar } from '../../core/grammar/compile';
import { Metamodel, type TypeSpec } from '../../core/model/metamodel';
import type { Model } from '../../core/model/model';
import { Pair } from './families';

type Values = Record<string, string | number>;

function metamodel(name: string, texts: string[], numbers: string[]): Metamodel {
  const list = (name: string) => ({ name, target: 'Item', containment: true, upper: Infinity });
  const attributes = [
    ...texts.map((name) => ({ name, kind: 'string' as const })),
    ...numbers.map((name) => ({ name, kind: 'int' as const })),
  ];
  const types: TypeSpec[] = [
    { name: 'Root', references: [list('open'), list('done')] },
    { name: 'Item', attributes },
  ];
  return new Metamodel({ name, types });
}

const METAMODELS = {
  parts: metamodel('parts', ['first', 'last'], ['net', 'tax']),
  wholes: metamodel('wholes', ['name'], ['total']),
};

function grammarWith(equations: string, source = 'parts', target = 'wholes') {
  const [a, b] = source === 'parts' ? ['part', 'whole'] : ['whole', 'part'];
  const item = (list: string) => `rule ${list} {
    source { r: Root ++ r -${list}-> ${a}: Item } target { s: Root ++ s -${list}-> ${b}: Item }
    r <-> s ++ ${a} <-> ${b} ${equations} }`;
  const text = `grammar g source ${source} target ${target}
    rule Root { source { ++ r: Root } target { ++ s: Root } ++ r <-> s } ${item('open')} ${item('done')}`;
  return compileGrammar(text, 'g.tgg', ({ name }) => METAMODELS[name]);
}

function model(metamodel: string, ...items: Values[]): Model {
  return {
    metamodel,
    nodes: [
      { id: 'root', type: 'Root', attrs: {} },
      ...items.map((attrs, i) => ({ id: `i${i}`, type: 'Item', attrs })),
    ],
    edges: items.map((_, i) => ({ type: 'open', source: 'root', target: `i${i}` })),
  };
}

const NAME = 'where whole.name == part.first + " " + part.last';
const SUM = 'where whole.total == part.net + part.tax  default part.tax = 0';
const UPPER = 'where whole.name == upper(part.last)  default part.last = lower(whole.name)';
const MARY = { first: 'Mary Ann', last: 'Evans' };
const start = (equations: string, part: Values) =>
  new Pair('edits', grammarWith(equations), model('parts', part));
const wholeOf = (pair: Pair) => pair.state.target.nodes[1].id;

describe.each<[string, string, Values, Values, Values]>([
  ['the last piece', NAME, MARY, { name: 'Mary Ann Cross' }, { first: 'Mary Ann', last: 'Cross' }],
  ['the first piece', NAME, MARY, { name: 'Marian Evans' }, { first: 'Marian', last: 'Evans' }],
  ['both pieces', NAME, MARY, { name: 'George Eliot' }, { first: 'George', last: 'Eliot' }],
  ['no piece', NAME, MARY, { total: 1 }, MARY],
  ['the summand without a default', SUM, { net: 7, tax: 3 }, { total: 12 }, { net: 9, tax: 3 }],
  ['a default that no longer fits', UPPER, { last: 'McCoy' }, { name: 'KIRK' }, { last: 'kirk' }],
  ['no default that still fits', UPPER, { last: 'McCoy' }, { total: 1 }, { last: 'McCoy' }],
])('an edit of the whole changes %s', (_, equations, before, edit, after) => {
  test.each(['in place', 'with a move'])('%s', (how) => {
    const pair = start(equations, before);
    pair.target((it) => {
      for (const [name, value] of Object.entries(edit)) it.set(wholeOf(pair), name, value);
      if (how === 'with a move') it.move(wholeOf(pair), '/', 'done');
    });
    expect(pair.state.source.nodes[1].attrs).toEqual(after);
    expect(pair.state.target.nodes[1].attrs).toMatchObject(edit);
  });
});

test('each side may change its own piece', () => {
  const pair = start(NAME, MARY);
  pair.sync({
    source: (it) => it.set('i0', 'last', 'Cross'),
    target: (it) => it.set(wholeOf(pair), 'name', 'Mary Anne Evans'),
  });
  expect(pair.state.target.nodes[1].attrs).toEqual({ name: 'Mary Anne Cross' });
});

test.each<[string, Values[], Values[]]>([
  [NAME, [{ name: 'Mary Ann Evans' }], [MARY]],
  [SUM, [{ total: 10 }], [{ net: 7, tax: 3 }]],
  [UPPER, [{ name: 'KIRK' }, { name: 'MCCOY' }], [{ last: 'McCoy' }, { last: 'Kirk' }]],
])('without a state, any solution of "%s" is in step', (equations, wholes, parts) => {
  const grammar = grammarWith(equations, 'wholes', 'parts');
  const [source, target] = [model('wholes', ...wholes), model('parts', ...parts)];
  const result = synchronize(grammar, { source, target });
  expect(result).toMatchObject({ conflicts: [], changes: [] });
  expect(result.state!.applications.at(-1)!.at(-1)).toBe(1);
});

test('an equation for the last piece takes a text apart at its last separator', () => {
  const grammar = grammarWith(`${NAME} backward where part.last == last(split(whole.name, " "))`);
  const { state } = synchronize(grammar, { target: model('wholes', { name: 'Mary Ann Evans' }) });
  expect(state!.source.nodes[1].attrs).toEqual(MARY);
});
