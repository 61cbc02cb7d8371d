import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { forEachCommonAncestor } from '../../core/merge/three-way/ancestors';
import { checkMerges } from '../../core/merge/check/check-merges';
import { previewMerge } from '../../core/merge/preview';
import { VersionGraph } from '../../core/versions/graph';
import { seeded } from '../engine/histories';
import { branchingHistories, historyOf, sketched } from '../analysis/boxes';
import { ecore, ecoreHistory } from '../analysis/ecore';
import { checkMerge, keyOf, latestCommonAncestors } from '../analysis/plain';

const messages = (base: string, ours: string, theirs: string) =>
  checkMerges(sketched({ base, 'left < base': ours, 'right < base': theirs })).map(
    ({ kind, message }) => `${kind}: ${message}`,
  );

describe('the check of all merges', () => {
  it('finds what merging each pair and then checking finds', () => {
    const seen = new Set<string>();
    fc.assert(
      fc.property(branchingHistories(true), (versions) => {
        const history = historyOf(versions);
        const { graph } = history.transformation.space;
        const findings = checkMerges(history, { side: 'source', tips: graph.list() });
        const joint = findings.flatMap((finding) =>
          finding.bases.map((base) =>
            [...[finding.ours, finding.theirs, base].map((it) => graph.name(it)), keyOf(finding)].join(' '),
          ),
        );
        const plain = versions.flatMap((ours, i) =>
          versions.slice(i + 1).flatMap((theirs) => {
            const bases = latestCommonAncestors(versions, ours.name, theirs.name);
            if (bases.length > 1) seen.add('several bases');
            return bases.flatMap((base) =>
              checkMerge(base.model, ours.model, theirs.model).map(
                (key) => `${ours.name} ${theirs.name} ${base.name} ${key}`,
              ),
            );
          }),
        );
        expect([...new Set(joint)].sort()).toEqual(plain.sort());
        for (const { kind, constraint } of findings) seen.add(constraint ?? kind);
      }),
      seeded(120),
    );
    expect([...seen].sort()).toEqual([
      'Open',
      'Twins',
      'change-against-delete',
      'containment-cycle',
      'multiplicity',
      'several bases',
      'two-containers',
      'two-values',
      'use-against-delete',
    ]);
  });

  it('finds the latest common ancestors of all pairs as the graph does for one', () => {
    const parents = fc.array(fc.array(fc.nat(99), { maxLength: 3 }), {
      minLength: 1,
      maxLength: 80,
      size: 'max',
    });
    fc.assert(
      fc.property(parents, fc.integer({ min: 1, max: 4 }), (lists, step) => {
        const graph = new VersionGraph();
        lists.forEach((picks, i) =>
          graph.add(`v${i}`, i === 0 ? [] : picks.map((pick) => graph.get(`v${pick % i}`))),
        );
        const tips = graph.list().filter((version) => version % step === 0);
        const found: string[] = [];
        forEachCommonAncestor(graph, tips, (a, b, base) => found.push(`${tips[a]} ${tips[b]} ${base}`));
        const pairs = tips.flatMap((a, i) => tips.slice(i + 1).map((b) => [a, b]));
        const expected = pairs.flatMap(([a, b]) =>
          graph.latestCommonAncestors(a, b).map((base) => `${a} ${b} ${base}`),
        );
        expect(found.sort()).toEqual(expected.sort());
      }),
      seeded(30),
    );
  });

  it('reports all that one side does to a deleted element and its contents at once', () => {
    const base = 'a: Box; b: Box; c: Box; b -holds-> c';
    expect(
      messages(
        base,
        'a: Box',
        `a: Box; b: Box; c: Box size=2; d: Box; b -holds-> c; b -holds-> d; a -next-> c`,
      ),
    ).toEqual([
      "use-against-delete: left deletes Box b, while right adds d to it, uses b.c in a and sets 'size' of b.c to 2",
    ]);
    expect(messages('a: Box size=1', 'a: Box size=2', '')).toEqual([
      "change-against-delete: right deletes Box a, while left sets its 'size' to 2",
    ]);
  });

  it('reports two values, two containers and a cycle', () => {
    const all = 'a: Box; b: Box; c: Box;';
    expect(messages('a: Box', 'a: Box size=1', 'a: Box size=2')).toEqual([
      "two-values: 'size' of a is 1 in left and 2 in right",
    ]);
    expect(messages(all, `${all} a -next-> b`, `${all} a -next-> c`)).toEqual([
      "two-values: 'next' of a is b in left and c in right",
    ]);
    expect(messages(all, `${all} b -holds-> a`, `${all} c -holds-> a`)).toEqual([
      "two-containers: left puts Box a in 'holds' of b, and right in 'holds' of c",
    ]);
    expect(messages(all, `${all} a -holds-> b`, `${all} b -holds-> a`)).toEqual([
      'containment-cycle: a contains b, which contains a',
    ]);
  });

  it('reports a violation in the target, but none that a side has already', () => {
    expect(messages('', 'a: Box name=x', 'b: Box name=x')).toEqual(['constraint: Two tags say x']);
    expect(messages('', 'a: Box name=x; b: Box name=x', 'c: Box')).toEqual([]);
  });

  it('has nothing against both sides doing the same', () => {
    expect(
      messages('a: Box; b: Box', 'a: Box size=1; c: Box; a -next-> c', 'a: Box size=1; c: Box; a -next-> c'),
    ).toEqual([]);
  });

  it('picks the one bad pair out of 200 branches, or leaves it out on request', () => {
    const versions: Record<string, string> = { t0: 'a: Box; z: Box' };
    for (let i = 1; i <= 200; i++) {
      versions[`t${i} < t${i - 1}`] = `a: Box size=${i}; z: Box`;
      const rest = i === 20 ? '' : i === 150 ? 'z: Box; a -next-> z' : 'z: Box';
      versions[`b${i} < t${i}`] = `a: Box size=${i}; n${i}: Box; ${rest}`;
    }
    const history = sketched(versions);
    const { graph } = history.transformation.space;
    expect(checkMerges(history).map(({ message, bases }) => [message, graph.name(bases[0])])).toEqual([
      ['b20 deletes Box z, while b150 uses it in a', 't20'],
    ]);
    expect(checkMerges(history, { into: graph.get('b20') })).toHaveLength(1);
    expect(checkMerges(history, { into: graph.get('b21') })).toEqual([]);
  });
});

describe('the check of merges, where ids are paths', () => {
  const base = ['A: a, b, c', 'B: x', 'C: y'];
  const renamed = ['N: a, b, c', 'B: x', 'C: y'];
  const moved = ['A: a, b', 'B: x, c', 'C: y'];

  it.each([
    ['an addition to a renamed class', renamed, ['A: a, b, c, d', 'B: x', 'C: y'], []],
    ['a value within a renamed class', renamed, ['A: a lowerBound="1", b, c', 'B: x', 'C: y'], []],
    [
      'two values within a renamed class',
      ['N: a upperBound="2", b, c', 'B: x', 'C: y'],
      ['A: a upperBound="3", b, c', 'B: x', 'C: y'],
      [
        "change-against-delete: left renames EClass shop.A to shop.N, while right sets 'upperBound' of shop.A.a to 3",
      ],
    ],
    [
      'a value within a renamed class against a deletion',
      ['N: a upperBound="2", b, c', 'B: x', 'C: y'],
      ['A: b, c', 'B: x', 'C: y'],
      ['change-against-delete: right deletes EAttribute shop.A.a, while left changes it'],
    ],
    ['the same rename on both sides', renamed, [...renamed, 'D'], []],
    ['the same addition in the same place', [...base, 'D'], [...base, 'D', 'E'], []],
    [
      'one addition to a class under both its names',
      ['N: d, a, b, c', 'B: x', 'C: y'],
      ['A: a, b, c, d', 'B: x', 'C: y'],
      ['use-against-delete: left renames EClass shop.A to shop.N, while right adds d to it'],
    ],
    [
      'a use of the old name',
      renamed,
      ['A: a, b, c', 'B: x, r -> A', 'C: y'],
      ['use-against-delete: left renames EClass shop.A to shop.N, while right uses it in shop.B.r'],
    ],
    [
      'two new names',
      renamed,
      ['M: a, b, c', 'B: x', 'C: y'],
      ['two-values: left renames EClass shop.A to shop.N, while right renames it to shop.M'],
    ],
    [
      'two new containers',
      moved,
      ['A: a, b', 'B: x', 'C: y, c'],
      ['two-containers: left moves EAttribute shop.A.c to shop.B.c, while right moves it to shop.C.c'],
    ],
    [
      'a move against a deletion',
      moved,
      ['A: a, b', 'B: x', 'C: y'],
      ['change-against-delete: right deletes EAttribute shop.A.c, while left moves it to shop.B.c'],
    ],
    [
      'the same addition in two places',
      ['D', ...base],
      [...base, 'D'],
      ['added-twice: left and right both add shop.D, in different places, so Git would keep both'],
    ],
  ])('judges %s', (_, left, right, expected) => {
    const history = ecoreHistory({
      base: ecore(...base),
      'left < base': ecore(...left),
      'right < base': ecore(...right),
    });
    expect(checkMerges(history).map(({ kind, message }) => `${kind}: ${message}`)).toEqual(expected);
  });

  it('finds each conflict that the merge by element has, unless both sides rename a class', () => {
    const edit = fc.tuple(
      fc.constantFrom('class', 'rename', 'move', 'delete', 'bound'),
      fc.nat(1),
      fc.nat(3),
    );
    const edits = fc.array(edit, { minLength: 1, maxLength: 2 });
    const seen = new Set<string>();
    fc.assert(
      fc.property(edits, edits, (ours, theirs) => {
        const [base, left, right] = [[], ours, theirs.filter(([kind]) => kind !== 'class')].map((list) => {
          const classes = [...'ABCD'].map((name) => ({
            name,
            features: [...'uvwxyz'].map((it) => it + name),
          }));
          for (const [kind, index, other] of list) {
            const { features } = classes[index];
            if (kind === 'class') classes[index].name += other;
            else if (kind === 'rename') features[0] = features[0].replace(/^\w+/, `$&${other}`);
            else if (kind === 'bound')
              features[0] = features[0].replace(/ .*|$/, ` upperBound="${other + 2}"`);
            else classes[other].features.push(...features.splice(0, 1).filter(() => kind === 'move'));
          }
          return ecore(...classes.map(({ name, features }) => `${name}: ${features.join(', ')}`));
        });
        const history = ecoreHistory({ base, 'left < base': left, 'right < base': right });
        const findings = checkMerges(history);
        for (const { kind } of findings) seen.add(kind);
        const { conflicts } = previewMerge(history, 'left', 'right');
        if (conflicts.some(({ kind }) => kind !== 'two-orders')) expect(findings).not.toEqual([]);
      }),
      seeded(30),
    );
    expect([...seen]).toEqual(expect.arrayContaining(['change-against-delete', 'two-values']));
  });
});
