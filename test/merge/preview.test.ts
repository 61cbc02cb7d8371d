import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Choices, Party } from '../../core/analysis/findings';
import { mergeOrder } from '../../core/merge/three-way/order';
import { previewMerge } from '../../core/merge/preview';
import { discrepancies } from '../../core/engine/compare-with-reference';
import { edgeId, type Model } from '../../core/model/model';
import { seeded } from '../engine/histories';
import { branchingHistories, historyOf, sketched } from '../analysis/boxes';
import { ecore, ecoreHistory } from '../analysis/ecore';
import { check, checkMerge, keyOf, latestCommonAncestors, merge, typed } from '../analysis/plain';

const facts = ({ nodes, edges }: Model) =>
  [...nodes.map(({ id, attrs }) => `${id} ${attrs.name} ${attrs.size}`), ...edges.map(edgeId)].sort();

/** The merge of `left` and `right`, as its ids and then its edges in order. */
function merged(versions: Record<string, string>, prefer?: Party, choices: Choices = {}) {
  const history = sketched(versions);
  const { transformation } = history;
  const { version, conflicts } = previewMerge(history, 'left', 'right', choices, prefer);
  const { nodes, edges } = transformation.project(transformation.space.graph.get(version), 'source');
  const names = nodes.map(({ id, attrs }) => `${id}${attrs.size ?? ''}`).sort();
  return { text: [names.join(' '), ...edges.map(edgeId)].join('; '), conflicts };
}

const forked = (base: string, ours: string, theirs: string) => ({
  base,
  'left < base': ours,
  'right < base': theirs,
});

describe('a merge preview', () => {
  it('is the plain merge where nothing clashes, is sound whatever is picked, and obeys the law', () => {
    let [clean, conflicted] = [0, 0];
    fc.assert(
      fc.property(branchingHistories(true), fc.infiniteStream(fc.boolean()), (versions, coins) => {
        const history = historyOf(versions);
        const { transformation } = history;
        const { graph } = transformation.space;
        const [ours, theirs] = versions.slice(-2);
        const source = (name: string) => transformation.project(graph.get(name), 'source');
        const before = versions.map(({ name }) => source(name));
        const first = previewMerge(history, ours.name, theirs.name);
        const bases = latestCommonAncestors(versions, ours.name, theirs.name);
        if (bases.length === 1) {
          const models = [bases[0].model, ours.model, theirs.model] as const;
          const isClash = (key: string) => /^(two-[vc]|use-|change-)/.test(key);
          expect(first.conflicts.map(keyOf).filter(isClash).sort()).toEqual(
            checkMerge(...models).filter(isClash),
          );
          if (first.conflicts.length === 0) {
            clean++;
            expect(facts(typed(source(first.version)))).toEqual(
              facts(merge(...(models.map(typed) as [Model, Model, Model]))),
            );
          }
        }
        const choices = Object.fromEntries(
          first.conflicts.map(({ id }) => [id, coins.next().value ? 'ours' : 'theirs'] as const),
        );
        conflicted += first.conflicts.length;
        for (const picks of [{}, choices]) {
          const { version, violations } = previewMerge(history, ours.name, theirs.name, picks);
          const result = source(version);
          expect(check(result).filter((key) => /^contain| (next|lid)$/.test(key))).toEqual([]);
          expect(discrepancies(transformation, graph.get(version), result)).toEqual([]);
          const known = [ours, theirs].flatMap(({ model }) => check(model));
          const reported = violations.filter(({ side }) => side === 'source').map(keyOf);
          expect(reported).toEqual(
            expect.arrayContaining(check(result).filter((key) => !known.includes(key))),
          );
          expect(check(result)).toEqual(expect.arrayContaining(reported));
        }
        transformation.discard(first.version);
        expect(graph.list().map((version) => source(graph.name(version)))).toEqual(before);
      }),
      seeded(120),
    );
    expect(Math.min(clean, conflicted)).toBeGreaterThan(20);
  });

  it('keeps a deleted element with its contents and its users until the deletion is picked', () => {
    const base = 'a: Box; b: Box; c: Box; z: Box; b -holds-> c; a -next-> z; z -uses-> c';
    const theirs =
      'a: Box; b: Box; c: Box; d: Box; z: Box; b -holds-> c; c -holds-> d; a -next-> b; z -uses-> c';
    const versions = forked(base, 'a: Box size=1; z: Box; a -next-> z', theirs);
    expect(merged(versions)).toMatchObject({
      text: 'a1 b c d z; a -next-> b; b -holds-> c; c -holds-> d; z -uses-> c',
      conflicts: [{ id: 'deletion b', ours: 'Delete b', theirs: 'Keep b', shown: 'theirs', chosen: false }],
    });
    expect(merged(versions, undefined, { 'deletion b': 'ours' }).text).toBe('a1 z; a -next-> z');
  });

  it('takes an element back out of a container whose deletion is picked', () => {
    const versions = forked(
      'a: Box; b: Box; x: Box; a -holds-> x',
      'a: Box; x: Box; a -holds-> x',
      'a: Box; b: Box; x: Box; b -holds-> x',
    );
    expect(merged(versions, 'ours').text).toBe('a x; a -holds-> x');
    expect(merged(versions, 'theirs').text).toBe('a b x; b -holds-> x');
  });

  it('settles a value, a single containment and a cycle for either side', () => {
    const all = 'a: Box; b: Box;';
    const cases = [
      [forked('a: Box', 'a: Box size=1', 'a: Box size=2'), 'a1', 'a2'],
      [
        forked('a: Box', 'a: Box; l: Lid; a -lid-> l', 'a: Box; m: Lid; a -lid-> m'),
        'a l; a -lid-> l',
        'a m; a -lid-> m',
      ],
      [forked(all, `${all} a -holds-> b`, `${all} b -holds-> a`), 'a b; a -holds-> b', 'a b; b -holds-> a'],
    ] as const;
    for (const [versions, ours, theirs] of cases) {
      expect(merged(versions).conflicts).toHaveLength(1);
      expect([merged(versions, 'ours').text, merged(versions, 'theirs').text]).toEqual([ours, theirs]);
    }
  });

  it('merges several common ancestors first, and raises again what they disagreed on', () => {
    const crossed = (left: string, right: string) => ({
      base: 'a: Box',
      'one < base': 'a: Box size=1; x: Box',
      'two < base': 'a: Box size=2; y: Box',
      'left < one two': left,
      'right < two one': right,
    });
    expect(merged(crossed('a: Box size=1; y: Box', 'a: Box size=1; x: Box'))).toEqual({
      text: 'a1',
      conflicts: [],
    });
    expect(merged(crossed('a: Box size=1', 'a: Box size=2')).conflicts).toMatchObject([
      { kind: 'two-values' },
    ]);
  });
});

describe('a preview of Ecore models', () => {
  it('follows a rename, as the merge driver does', () => {
    const history = ecoreHistory(
      forked(
        ecore('Customer: name', 'Order'),
        ecore('Client: name', 'Order'),
        ecore('Customer: name, mail', 'Order: buyer -> Customer'),
      ),
    );
    const { version, conflicts, violations } = previewMerge(history, 'left', 'right');
    const { edges } = history.transformation.project(
      history.transformation.space.graph.get(version),
      'source',
    );
    expect([...conflicts, ...violations]).toEqual([]);
    expect(edges.map(edgeId)).toEqual(
      expect.arrayContaining([
        'shop/Order/buyer -eType-> shop/Client',
        'shop/Client -eStructuralFeatures-> shop/Customer/mail',
      ]),
    );
  });
});

describe('the order of a merged list', () => {
  const order = (base: string, ours: string, theirs: string, party?: Party) =>
    mergeOrder(
      { base: [...base], ours: [...ours], theirs: [...theirs] },
      () => party ?? expect.unreachable(),
    ).join('');

  it('has the additions and the moves of both sides', () => {
    expect(order('ab', 'axby', 'Zab12')).toBe('Zaxby12');
    expect(order('abcdefg', 'bcadefg', 'abcdgef')).toBe('bcadgef');
    expect(order('abc', 'cab', 'cabx')).toBe('cabx');
  });

  it('asks where both sides move one item to different places', () => {
    expect(order('abcde', 'bcadex', 'bcdea', 'ours')).toBe('bcadex');
    expect(order('abcde', 'bcadex', 'bcdea', 'theirs')).toBe('bcdexa');
  });
});
