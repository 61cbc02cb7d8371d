import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Version } from '../../core/versions/graph';
import { VersionSpace } from '../../core/versions/space';
import type { Cell } from '../../core/versions/timelines';
import { seeded } from '../engine/histories';

const graphs = fc.array(fc.array(fc.nat(99), { maxLength: 3 }), { minLength: 1, maxLength: 24, size: 'max' });
const marks = (most: number) => fc.array(fc.nat(most), { minLength: 24, maxLength: 24 });

function spaceOf(shape: number[][]) {
  const space = new VersionSpace();
  const all: Version[] = [];
  for (const parents of shape) {
    all.push(
      space.graph.add(`v${all.length}`, all.length === 0 ? [] : parents.map((it) => all[it % all.length])),
    );
  }
  return { space, all, ...space };
}

test('set operations agree with those on plain lists, and equal sets have one number', () => {
  const property = fc.property(graphs, marks(3), (shape, bits) => {
    const { sets, all } = spaceOf(shape);
    const where = (wanted: (mark: number) => boolean) => all.filter((_, i) => wanted(bits[i]));
    const [a, b] = [sets.of(where((it) => it % 2 === 1)), sets.of(where((it) => it >= 2))];
    for (const [set, members] of [
      [sets.intersect(a, b), where((it) => it === 3)],
      [sets.union(a, b), where((it) => it > 0)],
      [sets.subtract(a, b), where((it) => it === 1)],
    ] as const) {
      expect(sets.members(set)).toEqual(members);
      expect(all.filter((version) => sets.has(set, version))).toEqual(members);
      expect(set).toBe(sets.unionOf(members.map((version) => sets.only(version))));
      expect(sets.sole(set)).toBe(members.length === 1 ? members[0] : undefined);
    }
  });
  fc.assert(property, seeded(200));
});

test('cv and dv give back the set, as the paper defines presence', () => {
  const property = fc.property(graphs, marks(1), (shape, bits) => {
    const { sets, graph, all } = spaceOf(shape);
    const members = all.filter((_, i) => bits[i]);
    const [created, deleted] = [sets.createdIn(sets.of(members)), sets.deletedIn(sets.of(members))];
    const reached: Version[] = [];
    for (const version of all) {
      const inherited = graph.parents(version).some((parent) => reached.includes(parent));
      if (created.includes(version) || (inherited && !deleted.includes(version))) reached.push(version);
    }
    expect(reached).toEqual(members);
  });
  fc.assert(property, seeded(200));
});

test('a timeline holds the value that was last laid over each version, also after a collection', () => {
  const property = fc.property(graphs, marks(3), marks(3), (shape, first, second) => {
    const { space, sets, timelines, values, all } = spaceOf(shape);
    let cell: Cell = values.intern(0);
    for (const layer of [first, second]) {
      const parts = [1, 2, 3].map((it) => ({
        value: values.intern(it),
        versions: sets.of(all.filter((_, i) => layer[i] === it)),
      }));
      cell = timelines.overlay(cell, parts);
    }
    space.hold({ weight: 0, sweep: (sweep) => void (cell = sweep.cell(cell)) });
    space.collect();
    const expected = all.map((_, i) => second[i] || first[i]);
    expect(all.map((version) => values.get(timelines.at(cell, version)))).toEqual(expected);
    for (const { value, versions } of timelines.parts(cell, sets.all)) {
      expect(sets.members(versions)).toEqual(all.filter((_, i) => expected[i] === values.get(value)));
    }
  });
  fc.assert(property, seeded(200));
});

test('latest common ancestors are the common ones that no other descends from', () => {
  const property = fc.property(graphs, fc.nat(), fc.nat(), (shape, i, j) => {
    const { graph, all } = spaceOf(shape);
    const ancestors = (version: Version) => {
      const found = new Set([version]);
      for (const next of found) for (const parent of graph.parents(next)) found.add(parent);
      return found;
    };
    const [a, b] = [all[i % all.length], all[j % all.length]];
    const common = all.filter((it) => ancestors(a).has(it) && ancestors(b).has(it));
    const latest = common.filter((it) => !common.some((other) => other !== it && ancestors(other).has(it)));
    expect(graph.latestCommonAncestors(a, b).reverse()).toEqual(latest);
  });
  fc.assert(property, seeded(100));
});

test('sets stay true through a history long and wide enough to need new labels', () => {
  const { graph, sets, all } = spaceOf([[]]);
  const late = graph.add('late', all);
  const sinceLate = sets.flippedAt([late]);
  let tip = late;
  for (let i = 0; i < 12_000; i++) tip = graph.add(`chain ${i}`, [tip]);
  const twigs = Array.from({ length: 12_000 }, (_, i) => graph.add(`twig ${i}`, all));
  expect(sets.has(sinceLate, tip)).toBe(true);
  expect(twigs.filter((twig) => sets.has(sinceLate, twig))).toEqual([]);
});
