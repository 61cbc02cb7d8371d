import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { checkHistory } from '../../core/analysis/check/check';
import type { History } from '../../core/analysis/history';
import type { Version } from '../../core/versions/graph';
import { histories, seeded } from '../engine/histories';
import { branchingHistories, historyOf, metamodel, sketched } from './boxes';
import { check, keyOf } from './plain';

function stories(history: History) {
  const { graph } = history.transformation.space;
  const names = (versions: readonly Version[]) => versions.map((version) => graph.name(version)).join(' ');
  return checkHistory(history).map(
    (it) => `${it.message}: ${names(it.introduced)} to ${names(it.fixed) || 'now'}`,
  );
}

describe('the check of all versions', () => {
  it('finds in each version what a check of that version alone finds', () => {
    const kinds = new Set<string>();
    fc.assert(
      fc.property(fc.oneof(histories(metamodel), branchingHistories(false)), (versions) => {
        const history = historyOf(versions);
        const { transformation } = history;
        const { graph, sets } = transformation.space;
        const findings = checkHistory(history, { side: 'source' });
        for (const { name, parents, model } of versions) {
          const version = graph.get(name);
          const own = findings.filter((it) => sets.has(it.versions, version));
          expect(own.map(keyOf).sort()).toEqual(check(model));
          for (const finding of own) {
            kinds.add(finding.constraint ?? finding.kind);
            const inherited = parents!.some((parent) => sets.has(finding.versions, graph.get(parent)));
            expect(finding.introduced.includes(version)).toBe(!inherited);
          }
          const alone = checkHistory(history, { side: 'source', within: sets.only(version) });
          expect(alone.map(keyOf).sort()).toEqual(check(model));
        }
      }),
      seeded(100),
    );
    expect([...kinds].sort()).toEqual(['Open', 'Twins', 'containers', 'containment-cycle', 'multiplicity']);
  });

  it('names each version that introduced and that fixed a finding, on either side', () => {
    const [good, bad] = ['a: Box; b: Box', 'a: Box; b: Box name=a'];
    const history = sketched({ v1: good, 'v2 < v1': bad, 'v3 < v2': good, 'v4 < v3': bad, 'side < v2': bad });
    expect(stories(history)).toEqual(['Two tags say a: v2 v4 to v3']);
    expect(checkHistory(history)[0]).toMatchObject({ side: 'target', constraint: 'SameTag' });
    expect(checkHistory(history, { side: 'source' })).toEqual([]);
  });

  it('credits a fix to the branch that made it, and to a merge only if no branch did', () => {
    const [good, bad] = ['a: Box', 'a: Box; a -holds-> a'];
    const fixedOnBranch = { v1: bad, 'main < v1': bad, 'fix < v1': good, 'merge < main fix': good };
    expect(stories(sketched(fixedOnBranch))).toEqual(['a contains itself: v1 to fix']);
    const droppedInMerge = { v1: good, 'main < v1': good, 'flaw < v1': bad, 'merge < main flaw': good };
    expect(stories(sketched(droppedInMerge))).toEqual(['a contains itself: flaw to merge']);
  });

  it('words what the metamodel demands', () => {
    const v1 = `a: Box; b: Box; c: Box; l: Lid
      a -holds-> b; b -holds-> a; a -holds-> c; b -holds-> c; c -next-> a; c -next-> b`;
    expect(checkHistory(sketched({ v1 })).map(({ message }) => message)).toEqual([
      expect.stringMatching(/^Box .*c has 2 values for 'next', and can have at most 1$/),
      expect.stringMatching(/^Box c is contained in .* \(holds\) and .* \(holds\)$/),
      "Lid l lacks its required 'fits'",
      'a contains b, which contains a',
    ]);
  });

  it('follows a chain of 10,000 containers round', () => {
    const ids = Array.from({ length: 10_000 }, (_, i) => `n${i}`);
    const nodes = ids.map((id) => ({ id, type: 'Box', attrs: { name: id } }));
    const edges = ids.map((target, i) => ({ type: 'holds', source: ids.at(i - 1)!, target }));
    const history = historyOf([
      { name: 'chain', model: { metamodel: 'Boxes', nodes, edges: edges.slice(1) } },
      { name: 'ring', parents: ['chain'], model: { metamodel: 'Boxes', nodes, edges } },
    ]);
    const [finding, ...rest] = checkHistory(history);
    expect([finding.kind, finding.elements.length, rest]).toEqual(['containment-cycle', 10_000, []]);
  });
});
