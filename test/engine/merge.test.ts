import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { History } from '../../core/analysis/history';
import { previewMerge } from '../../core/merge/preview';
import type { Step } from '../../core/engine/steps';
import { edgeId, type ModelEdge } from '../../core/model/model';
import { branchingHistories, historyOf, sketched } from '../analysis/boxes';
import { seeded } from './histories';

function modelOf({ transformation }: History, name: string) {
  return transformation.project(transformation.space.graph.get(name), 'source');
}

/** The preview in which each deletion wins, and else ours. Unasked, it shows the side that keeps an element. */
function previewed(history: History, ours: string, theirs: string) {
  const choices = Object.fromEntries(
    previewMerge(history, ours, theirs)
      .conflicts.filter(({ id }) => id.startsWith('deletion '))
      .map(({ id, shown }) => [id, shown === 'ours' ? 'theirs' : 'ours'] as const),
  );
  return previewMerge(history, ours, theirs, choices, 'ours');
}

/** The merge of some versions, as its ids with their sizes and then its edges in order. */
function merged(history: History, ...parents: string[]) {
  history.transformation.apply([{ kind: 'merge', name: 'm', parents }]);
  const { nodes, edges } = modelOf(history, 'm');
  const names = nodes.map(({ id, attrs }) => `${id}${attrs.size ?? ''}`).sort();
  return [names.join(' '), ...edges.map(edgeId)].join('; ');
}

const forked = (base: string, ours: string, theirs: string) =>
  sketched({ base, 'ours < base': ours, 'theirs < base': theirs });

describe('the merge step', () => {
  test.each([true, false])('equals the preview under its policy (well-formed: %s)', (wellFormed) => {
    const kinds = new Set<string>();
    const moves = fc.array(fc.tuple(fc.nat(1), fc.nat(99), fc.integer({ min: -4, max: 12 })), {
      maxLength: 6,
    });
    fc.assert(
      fc.property(branchingHistories(wellFormed), moves, (versions, rolls) => {
        const history = historyOf(versions);
        const { transformation } = history;
        const tips = ['ours', 'theirs'];
        versions.slice(-2).forEach(({ name }, i) => {
          transformation.apply([{ kind: 'createVersion', name: tips[i], parents: [name] }]);
        });
        for (const [side, pick, halves] of rolls) {
          const { edges } = modelOf(history, tips[side]);
          if (edges.length === 0) continue;
          const edge = edges[pick % edges.length];
          transformation.apply([{ kind: 'moveEdge', version: tips[side], ...edge, position: halves / 2 }]);
        }
        for (const [ours, theirs] of [tips, tips.toReversed()]) {
          const { version, conflicts } = previewed(history, ours, theirs);
          for (const { kind } of conflicts) kinds.add(kind);
          transformation.apply([{ kind: 'merge', name: `into ${ours}`, parents: [ours, theirs] }]);
          expect(modelOf(history, `into ${ours}`)).toEqual(modelOf(history, version));
        }
      }),
      seeded(100),
    );
    expect([...kinds]).toEqual(expect.arrayContaining(['use-against-delete', 'two-values']));
  });

  test('closes no cycle of containment', () => {
    const nodes = 'r: Box; a: Box; b: Box';
    const history = forked(
      `${nodes}; r -holds-> a; r -holds-> b`,
      `${nodes}; r -holds-> a; a -holds-> b`,
      `${nodes}; r -holds-> b; b -holds-> a`,
    );
    expect(merged(history, 'ours', 'theirs')).toBe('a b r; r -holds-> a; a -holds-> b');
  });

  test.each(['ours theirs', 'theirs ours'])(
    'keeps what was moved into a deleted container: %s',
    (parents) => {
      const history = forked(
        'r: Box; a: Box; b: Box; r -holds-> a; r -holds-> b',
        'r: Box; b: Box; r -holds-> b',
        'r: Box; a: Box; b: Box; r -holds-> a; a -holds-> b',
      );
      expect(merged(history, ...parents.split(' '))).toBe('b r; r -holds-> b');
    },
  );

  test('counts a third parent’s changes from what it shares with any earlier one', () => {
    const history = sketched({
      base: 'a: Box size=1',
      'first < base': 'a: Box size=1; b: Box',
      'shared < base': 'a: Box size=2; c: Box',
      'second < shared': 'a: Box size=2; d: Box',
      'third < shared': 'a: Box size=3; c: Box',
    });
    expect(merged(history, 'first', 'second', 'third')).toBe('a3 b d');
  });

  test('unites versions without a common ancestor', () => {
    const history = sketched({ ours: 'a: Box size=1; b: Box', theirs: 'a: Box size=2; c: Box' });
    expect(merged(history, 'ours', 'theirs')).toBe('a1 b c');
  });

  test('merges several common ancestors first', () => {
    const history = sketched({
      base: 'r: Box',
      'left < base': 'r: Box; a: Box',
      'right < base': 'r: Box; b: Box',
      'ours < left right': 'r: Box; a: Box; b: Box',
      'theirs < right left': 'r: Box',
    });
    expect(merged(history, 'ours', 'theirs')).toBe('r');
  });

  test('keeps an element whose type the common ancestors disagree on', () => {
    const history = sketched({
      base: 'r: Box',
      'left < base': 'r: Box; a: Box size=1',
      'right < base': 'r: Box; a: Lid',
      'ours < left right': 'r: Box; a: Box size=1',
      'theirs < right left': 'r: Box; a: Lid',
    });
    expect(merged(history, 'ours', 'theirs')).toBe('a1 r');
  });

  const holds = (target: string): ModelEdge => ({ type: 'holds', source: 'r', target });
  const added = (version: string, id: string, position: number): Step[] => [
    { kind: 'createNode', version, id, type: 'Box' },
    { kind: 'createEdge', version, ...holds(id), position },
  ];
  const LIST = 'r: Box; a: Box; b: Box; r -holds-> a; r -holds-> b';

  test('keeps the positions that the parents have given', () => {
    const history = forked(LIST, LIST, LIST);
    history.transformation.apply([...added('ours', 'x', 10), ...added('theirs', 'y', 20)]);
    merged(history, 'ours', 'theirs');
    history.transformation.apply(added('m', 'z', 15));
    expect(modelOf(history, 'm').edges).toEqual([...'abxzy'].map(holds));
  });

  test('keeps the order where no number is left between two positions', () => {
    const history = forked(LIST, LIST, LIST);
    const position = 1 - Number.EPSILON / 2;
    history.transformation.apply([...added('ours', 'y', position), ...added('theirs', 'x', position)]);
    history.transformation.apply([...added('ours', 'z', 1 - Number.EPSILON)]);
    merged(history, 'ours', 'theirs');
    expect(modelOf(history, 'm').edges).toEqual([...'azyxb'].map(holds));
  });

  test('is taken back with a refused step', () => {
    const history = forked(LIST, LIST, 'r: Box; c: Box; r -holds-> c');
    const merge: Step = { kind: 'merge', name: 'm', parents: ['ours', 'theirs'] };
    expect(() =>
      history.transformation.apply([merge, { kind: 'deleteNode', version: 'm', id: 'a' }]),
    ).toThrow("has no node 'a'");
    expect(merged(history, 'ours', 'base')).toBe('a b r; r -holds-> a; r -holds-> b');
  });
});
