import { describe, expect, test } from 'vitest';
import { outOfStep } from './reference';
import { transformModel } from '../../core/engine/transform-model';
import { synchronize, synchronizeEdits, type SyncResult, type SyncState } from '../../core/sync';
import type { Grammar } from '../../core/grammar/grammar';
import type { Edit } from '../../core/model/edits';
import type { Model } from '../../core/model/model';
import { boundedGrammar } from '../engine/random';
import { sketch } from '../engine/sketch';
import { families, Pair } from './families';

const ROOT = 'rule Root { source { ++ f: Folder } target { ++ b: Box } ++ f <-> b }';
const ITEM = `${ROOT}
  abstract rule Item { source { f: Folder  ++ f -items-> i: File } target { b: Box  d: Dot } f <-> b  ++ i <-> d
    where d.name == i.name }
  abstract rule Made extends Item { target { ++ b -items-> d: Dot } }`;

const folder = (grammar: Grammar, ...ids: string[]) =>
  sketch(grammar, `r: Folder; ${ids.map((id) => `${id}: File; r -items-> ${id}`).join('; ')}`);
const rename = (id: string, value: string): Edit => ({ kind: 'setAttribute', id, name: 'name', value });
const add = (id: string, type: string, source: string, list = 'items'): Edit[] => [
  { kind: 'createNode', id, type, attrs: { name: id } },
  { kind: 'createEdge', type: list, source, target: id },
];

/** The state of a result that the reference accepts, and that a second synchronization leaves alone. */
function settled(grammar: Grammar, result: SyncResult): SyncState {
  expect(result.conflicts).toEqual([]);
  const state = result.state!;
  expect(outOfStep(grammar, state, result.state ? result.untranslated : [])).toEqual([]);
  expect(synchronize(grammar, { ...state, state })).toMatchObject({ changes: [] });
  return state;
}

/** The edges of a type, by the names of their ends. */
function named({ nodes, edges }: Model, type: string): string {
  const name = (id: string) => nodes.find((it) => it.id === id)!.attrs.name ?? '';
  return edges
    .filter((it) => it.type === type)
    .map(({ source, target }) => `${name(source)}>${name(target)}`)
    .join(' ');
}

describe.each(['forward', ''])('a chain, with "%s forbid"', (direction) => {
  const grammar = boundedGrammar(`${ITEM}
    rule First extends Made { ${direction} forbid { b -items-> other: Dot } }
    rule Next extends Made { target { b -items-> last: Dot  ++ last -next-> d } ${direction} forbid { last -next-> after: Dot } }`);
  const { source, target } = synchronize(grammar, { source: folder(grammar, 'a', 'b', 'c') }).state!;
  const without = (state: SyncState, id: string) =>
    named(
      settled(grammar, synchronizeEdits(grammar, state, { source: [{ kind: 'deleteNode', id }] })).target,
      'next',
    );

  test('is recognized without a state, and closes over a deletion', () => {
    const result = synchronize(grammar, { source, target });
    expect(result).toMatchObject({ changes: [], untranslated: [] });
    expect([...'abc'].map((id) => without(settled(grammar, result), id))).toEqual(['b>c', 'a>c', 'a>b']);
  });

  test('also if it runs against the order of the source', () => {
    const result = synchronize(grammar, { source: folder(grammar, 'c', 'a', 'b'), target });
    expect(result).toMatchObject({ changes: [], untranslated: [] });
    expect(without(settled(grammar, result), 'b')).toBe('a>c');
  });
});

describe.each(['forward', ''])('shared output, with "%s forbid"', (direction) => {
  const grammar = boundedGrammar(`${ITEM}
    rule New extends Made { ${direction} forbid { b -items-> o: Dot  where o.name == i.name } }
    rule Same extends Item { target { b -items-> d } }`);
  const start = synchronize(grammar, { source: folder(grammar, 'red', 'blue') }).state!;

  test.each([
    ['blue', 'red'],
    ['red', 'blue'],
  ])('is merged when %s becomes %s, into the node that nobody has touched', (id, name) => {
    const { target } = settled(grammar, synchronizeEdits(grammar, start, { source: [rename(id, name)] }));
    expect(target.nodes.slice(1)).toEqual([{ id: `${name}~New.d`, type: 'Dot', attrs: { name } }]);
  });

  test('stays apart when two swap their names', () => {
    const edits = { source: [rename('red', 'blue'), rename('blue', 'red')] };
    expect(named(settled(grammar, synchronizeEdits(grammar, start, edits)).target, 'items')).toBe(
      '>blue >red',
    );
  });
});

test('output goes when what its rule requires of the written side has gone, and comes back with it', () => {
  const grammar = boundedGrammar(`${ITEM}
    rule Key extends Made { where i.name == "key" }
    rule Locked extends Made { where i.name != "key"  forward require { b -items-> o: Dot  where o.name == "key" } }`);
  const start = settled(grammar, synchronize(grammar, { source: folder(grammar, 'a', 'key') }));
  const lost = synchronizeEdits(grammar, start, { source: [{ kind: 'deleteNode', id: 'key' }] });
  expect(lost).toMatchObject({ untranslated: [{ element: 'a' }] });
  const state = settled(grammar, lost);
  expect(named(state.target, 'items')).toBe('');
  const back = synchronizeEdits(grammar, state, { source: add('key', 'File', 'r') });
  expect(named(settled(grammar, back).target, 'items')).toBe('>a >key');
});

test('what one direction writes is held against the conditions of the other', () => {
  const grammar = boundedGrammar(`${ITEM}
    forward rule Alone extends Made { where i.name == "a"  forbid source { f -items-> other: File } }
    rule Other extends Made { where i.name != "a" }`);
  const start = settled(grammar, synchronize(grammar, { source: folder(grammar, 'a') }));
  const result = synchronizeEdits(grammar, start, { target: add('b', 'Dot', 'r~Root.b') });
  expect(named(settled(grammar, result).target, 'items')).toBe('>b');
  expect(result).toMatchObject({ changes: [{ kind: 'created' }, { message: "Deleted Dot 'a'" }] });
});

test.each([
  ['cover', '>a'],
  ['pair', '>a >b'],
])('the upper bound of %s holds, also with what the written side has of its own', (list, filled) => {
  const grammar = boundedGrammar(`${ITEM}
    rule Fill extends Item { target { ++ b -${list}-> d: Dot } }
    rule Rest extends Made {}`);
  const start = settled(grammar, synchronize(grammar, { source: folder(grammar, 'a', 'b', 'c') }));
  expect(named(start.target, list)).toBe(filled);
  const later = settled(grammar, synchronizeEdits(grammar, start, { source: add('d', 'File', 'r') }));
  expect(named(later.target, list)).toBe(filled);
});

test('an edge that would exceed a bound of a reused node is translated again, or reported', () => {
  const grammar = boundedGrammar(`${ITEM}
    rule Big extends Made { target { ++ b -next-> d } where i.name == "big" }
    rule Small extends Made {}
    rule Use { source { p: File  q: File  ++ p -uses-> q } target { x: Dot  y: Dot  ++ x -next-> y } p <-> x  q <-> y }`);
  const source = sketch(grammar, 'r: Folder; a: File; c: File; r -items-> a; r -items-> c; a -uses-> c');
  const start = settled(grammar, synchronize(grammar, { source }));
  const result = synchronizeEdits(grammar, start, { source: [rename('c', 'big')] });
  expect(named(settled(grammar, result).target, 'next')).toBe('>big');
  expect(result).toMatchObject({ untranslated: [{ element: 'a' }] });
});

test('a node that comes back from a deletion leaves behind a link that would exceed a bound', () => {
  const grammar = boundedGrammar(`${ITEM} rule Any extends Made {}`);
  const link = (target: string): Edit => ({ kind: 'createEdge', type: 'next', source: 'a', target });
  const first = synchronize(grammar, { source: folder(grammar, 'a', 'b', 'c') }).state!;
  const start = settled(grammar, synchronizeEdits(grammar, first, { source: [link('b')] }));
  const edits = {
    source: [{ kind: 'deleteNode', id: 'b' } as const, link('c')],
    target: [rename('b~Any.d', 'x')],
  };
  const { source } = settled(grammar, synchronizeEdits(grammar, start, edits, { prefer: 'target' }));
  expect([named(source, 'items'), named(source, 'next')]).toEqual(['r>a r>c r>x', 'a>c']);
});

test('even a cycle of containers is listed as a transformation lists it', () => {
  const grammar = boundedGrammar(`${ITEM} rule Any extends Made {}
    rule Loop { source { f: Folder  ++ f -uses-> f } target { b: Box  ++ b -items-> b } f <-> b }`);
  const source = sketch(grammar, 'r: Folder; a: File; r -items-> a; r -uses-> r');
  const { transformation, version } = transformModel(grammar, source);
  expect(synchronize(grammar, { source }).state!.target).toEqual(transformation.project(version, 'target'));
});

test('the families that a synchronization creates are those of a transformation', () => {
  const target = new Pair('edits').editor('target').persons('F A, z', 'M A, y', 'F A, x', 'M A, w').model;
  const reversed = { ...target, edges: target.edges.toReversed() };
  for (const model of [target, reversed]) {
    const { transformation, version } = transformModel(families, model, { direction: 'backward' });
    const { source } = settled(families, synchronize(families, { target: model }));
    expect(source).toEqual(transformation.project(version, 'source'));
    expect(named(source, 'mother')).toBe(model === target ? 'A>z' : 'A>x');
  }
});

describe('the reference does not take for in step', () => {
  const grammar = boundedGrammar(
    `${ITEM} rule New extends Made { forbid { b -items-> o: Dot  where o.name == i.name } }`,
  );
  const state = synchronize(grammar, { source: folder(grammar, 'a', 'b') }).state!;
  const renamed = (model: Model): Model => ({
    ...model,
    nodes: model.nodes.map((it) => (it.attrs.name === 'b' ? { ...it, attrs: { name: 'a' } } : it)),
  });
  const { source, target, applications } = state;

  test.each<[string, Partial<SyncState>, string]>([
    ['a broken equation', { source: renamed(source) }, 'd.name == i.name does not hold'],
    ['a broken condition', { source: renamed(source), target: renamed(target) }, "its 'forbid' in line"],
    [
      'an element without an application',
      { applications: applications.slice(0, 2) },
      'neither translated nor reported',
    ],
    ['an element with two', { applications: [...applications, applications[1]] }, 'a is translated twice'],
    ['context that comes too late', { applications: applications.toReversed() }, 'it lacks an edge at r'],
    ['a missing edge', { target: { ...target, edges: [] } }, 'it lacks an edge'],
  ])('%s', (_, damage, finding) => {
    expect(outOfStep(grammar, { ...state, ...damage }, []).join('\n')).toContain(finding);
  });
});
