import { describe, expect, test } from 'vitest';
import { discrepancies } from '../../core/engine/compare-with-reference';
import { findMatches } from '../../core/engine/matching/constraints';
import { transformModel } from '../../core/engine/transform-model';
import { deriveConstraint } from '../../core/grammar/derive';
import type { Grammar } from '../../core/grammar/grammar';
import { comb } from '../../core/model/comb';
import { compileGrammar } from '../../core/grammar/compile';
import { Metamodel } from '../../core/model/metamodel';
import { boundedGrammar } from './random';
import { sketch, transformed } from './sketch';

const ROOT = 'rule Root { source { ++ f: Folder } target { ++ b: Box } ++ f <-> b }';
const ITEM = `${ROOT}
  abstract rule Item { source { f: Folder  ++ f -items-> i: File } target { b: Box  ++ d: Dot } f <-> b  ++ i <-> d
    where d.name == i.name }`;
const folder = (ids: string[]) => `r: Folder; ${ids.map((id) => `${id}: File; r -items-> ${id}`).join('; ')}`;
const numbered = (count: number) => Array.from({ length: count }, (_, i) => `i${i}`);

/** The target's edges of a type in each version, once the reference has agreed. */
function edgesIn(grammar: Grammar, versions: Record<string, string>, type: string): string[] {
  const { joint, version } = transformed(grammar, versions);
  return Object.entries(versions).map(([head, text]) => {
    const at = version(head.split(' ')[0]);
    expect(discrepancies(joint, at, sketch(grammar, text))).toEqual([]);
    const edges = joint.project(at, 'target').edges.filter((it) => it.type === type);
    return edges.map(({ source, target }) => `${source}>${target}`.replace(/~\w+\.\w+/g, '')).join(' ');
  });
}

describe('the earlier place in the file wins', () => {
  const chain = boundedGrammar(`${ITEM}
    rule First extends Item { target { ++ b -items-> d } forward forbid { b -items-> other: Dot } }
    rule Next extends Item { target { b -items-> last: Dot  ++ b -items-> d  ++ last -next-> d } }`);

  test('also from the tenth item on', () => {
    const ids = numbered(12);
    expect(edgesIn(chain, { v: folder(ids) }, 'next')).toEqual([
      ids
        .slice(1)
        .map((id, i) => `${ids[i]}>${id}`)
        .join(' '),
    ]);
  });

  test('in each version by its own order', () => {
    const versions = {
      v1: folder(['c', 'a', 'b']),
      'v2 < v1': folder(['b', 'c', 'a']),
      'v3 < v1': folder(['a', 'b']),
    };
    expect(edgesIn(chain, versions, 'next')).toEqual(['c>a a>b', 'b>c c>a', 'a>b']);
  });

  test.each([
    ['of the input', 'source { home: Folder } home <-> box'],
    ['of the output', ''],
  ])('among the context %s, wherever its container has moved', (_, context) => {
    const grammar = boundedGrammar(
      `${ROOT}
      rule Adopt { source { ++ i: File } target { box: Box  ++ box -items-> d: Dot } ${context} where box.size == 0 }
      rule Later { source { a: Item  b: Item  ++ a -uses-> b } }`.replace(
        '<-> b }',
        '<-> b where b.size == f.size }',
      ),
    );
    const nodes =
      'r: Folder size=1; p: Folder size=1; q: Folder size=1; y: Folder; z: Folder; x: File; p -items-> z; q -items-> y';
    const versions = {
      v1: `${nodes}; r -items-> p; r -items-> q`,
      'v2 < v1': `${nodes}; r -items-> q; r -items-> p`,
    };
    expect(edgesIn(grammar, versions, 'items')).toEqual(['z>x', 'y>x']);
  });

  test('and roots go by their ids, with numbers by value', () => {
    const grammar = boundedGrammar(
      `${ROOT} rule Adopt { source { ++ i: File } target { b: Box  ++ b -cover-> d: Dot } }`,
    );
    expect(edgesIn(grammar, { v: 'r: Folder; x[10]: File; x[2]: File' }, 'cover')).toEqual(['r>x[2]']);
  });
});

describe('a rule does not apply where its result would', () => {
  const filling = (reference: string) =>
    boundedGrammar(`${ITEM}
      rule Fill extends Item { target { ++ b -${reference}-> d } }
      rule Rest extends Item { target { ++ b -items-> d } } prefer first Item`);

  test.each([
    ['cover', ['r>c', 'r>b']],
    ['pair', ['r>c r>a', 'r>b r>c']],
  ])('exceed the upper bound of %s', (reference, expected) => {
    const versions = { v1: folder(['c', 'a', 'b']), 'v2 < v1': folder(['b', 'c', 'a']) };
    expect(edgesIn(filling(reference), versions, reference)).toEqual(expected);
  });

  const USES = `${ROOT} rule Use { source { a: Folder  c: Folder  ++ a -uses-> c } target { x: Box  y: Box  ++ x -EDGE-> y }
    a <-> x  c <-> y }`;
  const USERS = { v: 'a: Folder; b: Folder; c: Folder; a -uses-> c; b -uses-> c' };

  test.each([
    ['exceed that of the opposite', 'next', "y: Box would get more than 1 in its 'previous'"],
    ['give an element a second container', 'items', 'y: Box would get a second container'],
  ])('%s', (_, reference, reason) => {
    const grammar = boundedGrammar(USES.replace('EDGE', reference));
    expect(edgesIn(grammar, USERS, reference)).toEqual(['a>c']);
    const { joint, version } = transformed(grammar, USERS);
    expect(joint.explain(joint.untranslated()[0], version('v')).reason).toContain(reason);
  });

  test('do so by itself', () => {
    const grammar = boundedGrammar(
      'rule Two { source { ++ f: Folder } target { ++ b: Box -cover-> x: Dot  ++ b -cover-> y: Dot } }',
    );
    expect(edgesIn(grammar, { v: 'r: Folder' }, 'cover')).toEqual(['']);
  });

  test('give an attribute too many values', () => {
    const types = (upper: number) => [
      { name: 'N', attributes: [{ name: 'tags', kind: 'string' as const, upper }] },
    ];
    const grammar = compileGrammar(
      'grammar g source a target b rule R { source { ++ a: N } target { ++ b: N } where b.tags == a.tags }',
      'g.tgg',
      ({ name }) => new Metamodel({ name, types: types(name === 'a' ? Infinity : 2) }),
    );
    const nodes = ['xy', 'xyz'].map((id) => ({ id, type: 'N', attrs: { tags: [...id] } }));
    const model = { metamodel: 'a', nodes, edges: [] };
    const { transformation, version } = transformModel(grammar, model);
    expect(transformation.untranslated().map(({ id }) => id)).toEqual(['xyz']);
    expect(discrepancies(transformation, version, model)).toEqual([]);
  });

  test('and a repair keeps that, and reuses the place that is freed under the bound', () => {
    const { joint, lines } = transformed(filling('cover'), { v: folder(['a']) });
    const covers = () => lines('v').filter((line) => line.includes('-cover->'));
    joint.apply([
      { version: 'v', kind: 'createNode', id: 'b', type: 'File' },
      { version: 'v', kind: 'createEdge', type: 'items', source: 'r', target: 'b' },
    ]);
    expect(covers()).toEqual(['r~Root.b -cover-> a~Fill.d']);
    joint.apply([{ version: 'v', kind: 'deleteNode', id: 'a' }]);
    expect(covers()).toEqual(['r~Root.b -cover-> b~Fill.d']);
  });
});

describe('where matches explode', () => {
  const siblings = (mark: string) =>
    [...'pqstu'].map((name) => `${mark} f -items-> ${name}: File`).join('  ');
  const five = (rest: string) =>
    boundedGrammar(`${ROOT}
      rule Five { source { f: Folder  ${siblings('++')} } target { b: Box  ++ b -items-> d: Dot } f <-> b ${rest} }
      rule Rest { source { f: Folder  ++ f -items-> i: File } }`);
  const SIXTY = folder(numbered(60));
  const NEVER = 'where u.name == "none"';

  test('the least is found without listing them, also by a repair and for the report of ambiguities', () => {
    const grammar = five('');
    const expected = numbered(60).filter((_, i) => i % 5 === 0);
    expect(edgesIn(grammar, { v: SIXTY }, 'items')).toEqual([expected.map((id) => `r>${id}`).join(' ')]);
    const { joint } = transformed(grammar, { v: SIXTY });
    expect(joint.ambiguities().some(({ winner, loser }) => winner === 'Five' && loser === 'Five')).toBe(true);
    const [{ target }] = joint.apply([{ version: 'v', kind: 'deleteNode', id: 'i7' }]);
    expect(target.removedNodes).toEqual(['i5~Five.d']);
  });

  test('a rule that has none to find is refused by name', () => {
    expect(() => transformed(five(NEVER), { v: SIXTY })).toThrow(
      expect.objectContaining({
        name: 'InputError',
        message: expect.stringContaining("The rule 'Five' has too many ways to match"),
        place: expect.objectContaining({ line: 3 }),
      }),
    );
  });

  test.each([
    ['', '1,000,000 matches'],
    [NEVER, '10,000,000 candidates'],
  ])('and so is a constraint %s', (where, limit) => {
    const grammar = boundedGrammar(
      `${ROOT} constraint Many on source "five" { f: Folder ${siblings('')} ${where} }`,
    );
    const model = comb(grammar.source, [{ name: 'v', model: sketch(grammar, SIXTY) }]);
    const query = deriveConstraint(grammar, grammar.constraints[0])!;
    expect(() => findMatches(model, query, model.space.sets.all, () => {})).toThrow(
      `The constraint 'Many' has too many ways to match: more than ${limit}`,
    );
  });
});

test('after edits, a forbid overrules an application that it would have prevented', () => {
  const grammar = boundedGrammar(`${ITEM}
    rule New extends Item { target { ++ b -items-> d } forward forbid { b -items-> o: Dot  where o.name == i.name } }
    rule Same { source { f: Folder  ++ f -items-> i: File } target { b: Box -items-> d: Dot } f <-> b  ++ i <-> d
      where d.name == i.name }`);
  for (const renamed of ['a', 'b']) {
    const { joint, version } = transformed(grammar, { v: folder(['a', 'b']) });
    joint.apply([
      { version: 'v', kind: 'setAttribute', id: renamed, name: 'name', value: renamed === 'a' ? 'b' : 'a' },
    ]);
    expect(joint.project(version('v'), 'target').nodes.filter(({ type }) => type === 'Dot')).toHaveLength(1);
    expect(joint.correspondences(version('v'))).toHaveLength(3);
  }
});

test('new output of an earlier rule overrules what it forbids', () => {
  const grammar = boundedGrammar(`${ROOT}
    rule Alone { source { ++ i: File } target { ++ d: Dot } forward forbid target { b: Box } }`);
  const { joint, version } = transformed(grammar, { v: 'x: File' });
  joint.apply([{ version: 'v', kind: 'createNode', id: 'r', type: 'Folder', attrs: { name: 'r' } }]);
  expect(discrepancies(joint, version('v'), sketch(grammar, 'x: File; r: Folder'))).toEqual([]);
});

test('two edges that a rule translates are two, even where `allow` lets their ends be one', () => {
  const grammar = boundedGrammar(`${ROOT}
    rule Both { source { a: Folder  c: Folder  ++ a -uses-> c  ++ c -uses-> a } target { x: Box  ++ x -items-> d: Dot }
      a <-> x  allow a == c }`);
  const versions = {
    v1: 'a: Folder; a -uses-> a',
    'v2 < v1': 'a: Folder; c: Folder; a -uses-> c; c -uses-> a',
  };
  expect(edgesIn(grammar, versions, 'items')).toEqual(['', 'a>a -uses-> c']);
});
