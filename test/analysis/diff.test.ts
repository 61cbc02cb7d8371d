import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { NodeDelta } from '../../core/analysis/diff/delta';
import { diffVersions } from '../../core/analysis/diff/diff';
import { diffSide } from '../../core/analysis/diff/sides';
import { Statistics } from '../../core/analysis/diff/statistics';
import { contrasted, remarksOn } from '../../core/analysis/wording';
import { editsBetween } from '../../core/model/edits';
import { edgeId, type Model } from '../../core/model/model';
import { fullName } from '../../core/notation/naming';
import { emptyModel, histories, seeded } from '../engine/histories';
import { historyOf, isContainment, metamodel } from './boxes';
import { ecore, ecoreHistory } from './ecore';
import { typed } from './plain';

/** The ids that two plain models differ in. */
function plainDelta(...models: [Model, Model]) {
  const [before, after] = models.map(typed).map(({ nodes, edges }) => {
    const own = (id: string) =>
      edges.filter((edge) => (isContainment(edge) ? edge.target : edge.source) === id);
    return new Map(
      nodes.map(({ id, attrs }) => [
        id,
        JSON.stringify([attrs.name, attrs.size, own(id).map(edgeId).sort()]),
      ]),
    );
  });
  const ids = (list: string[]) => list.map((id) => id.split('!')[0]).sort();
  return {
    added: ids([...after.keys()].filter((id) => !before.has(id))),
    removed: ids([...before.keys()].filter((id) => !after.has(id))),
    changed: ids([...after.keys()].filter((id) => before.has(id) && before.get(id) !== after.get(id))),
  };
}

const counts = ({ added, removed, changed }: ReturnType<typeof plainDelta>) => ({
  added: added.length,
  removed: removed.length,
  changed: changed.length,
});

function diff(before: string, after: string, side: 'source' | 'corr' | 'target' = 'source') {
  const { transformation } = ecoreHistory({ before, 'after < before': after });
  const [a, b] = transformation.space.graph.list();
  return diffSide(transformation, side, a, b).map((it) => {
    const remarks = remarksOn(it).join('; ');
    return `${it.kind} ${it.type} ${fullName(it)}${remarks && ` (${remarks})`}`;
  });
}

describe('a diff', () => {
  it('accounts for exactly what two projections differ in', () => {
    fc.assert(
      fc.property(histories(metamodel, true), fc.nat(), fc.nat(), (versions, i, j) => {
        const { source, space } = historyOf(versions).transformation;
        const [before, after] = [i, j].map((pick) => versions[pick % versions.length]);
        const [a, b] = [before, after].map(({ name }) => space.graph.get(name));
        const expected = plainDelta(before.model, after.model);
        const delta = new NodeDelta(source, a, b);
        for (const kind of ['added', 'removed', 'changed'] as const) {
          expect(delta[kind].map((node) => source.nodes.id(node)).sort()).toEqual(expected[kind]);
        }
        // An element that is paired and not listed has only followed its container or its name.
        for (const { kind, id, before: was } of diffVersions(source, a, b)) {
          if (kind === 'added' || kind === 'removed') expect(expected[kind]).toContain(id);
          else if (!expected.changed.includes(id))
            expect([expected.removed, expected.added]).toEqual(
              [was!.id, id].map((it) => expect.arrayContaining([it])),
            );
        }
      }),
      seeded(100),
    );
  });

  it('lists an added or removed element once, with the number of its members', () => {
    expect(
      diff(ecore('Order: total', 'Coupon: code, percent'), ecore('Order: total, due', 'Parcel: weight')),
    ).toEqual([
      'removed EClass shop.Coupon (with 2 members)',
      'added EClass shop.Parcel (with 1 member)',
      'added EAttribute shop.Order.due',
    ]);
  });

  it('gives changed values and references', () => {
    expect(
      diff(ecore('A', 'B', 'C: x, to -> A'), ecore('A', 'B', 'C < A: x upperBound="-1", to -> B')),
    ).toEqual([
      'changed EClass shop.C (eSuperTypes: + shop.A)',
      'changed EReference shop.C.to (eType: shop.A → shop.B)',
      'changed EAttribute shop.C.x (upperBound: 1 → -1)',
    ]);
  });

  it('tells a rename, without what follows from it, in the source and in the target', () => {
    const [before, after] = ['Customer', 'Client'].map((name) =>
      ecore(`${name}: name, mail`, `Order: buyer -> ${name}`),
    );
    expect(diff(before, after)).toEqual(['renamed EClass shop.Client (was Customer)']);
    expect(diff(before, after, 'target')).toEqual(['renamed Table shop.Client (was Customer)']);
    expect(diff(ecore('A: x, y'), ecore('A: x, z'))).toEqual(['renamed EAttribute shop.A.z (was y)']);
  });

  it('tells a move, also into a new supertype', () => {
    expect(diff(ecore('A: x, y', 'B'), ecore('A: x', 'B: y'))).toEqual([
      'moved EAttribute shop.B.y (was shop.A.y)',
    ]);
    expect(diff(ecore('Book: title, isbn'), ecore('Book < Item: isbn', 'Item: title, year'))).toEqual([
      'changed EClass shop.Book (eSuperTypes: + shop.Item)',
      'added EClass shop.Item (with 1 member)',
      'moved EAttribute shop.Item.title (was shop.Book.title)',
    ]);
  });

  it('pairs nothing where the evidence is a tie', () => {
    expect(diff(ecore('A: x', 'B: k', 'C: l'), ecore('A', 'B: k, x', 'C: l, x'))).toEqual([
      'removed EAttribute shop.A.x',
      'added EAttribute shop.B.x',
      'added EAttribute shop.C.x',
    ]);
  });

  it('follows elements without a name through an insertion before them', () => {
    const annotated = (...types: string[]) =>
      ecore(
        'A',
        'B',
        'C',
        '<eClassifiers xsi:type="ecore:EClass" name="D">',
        ...types.map((it) => `<eGenericSuperTypes eClassifier="#//${it}"/>`),
        '</eClassifiers>',
      );
    expect(diff(annotated('A', 'B'), annotated('C', 'A', 'B'))).toEqual([
      expect.stringMatching(/^added EGenericType/),
    ]);
  });

  it('does not take a deletion and a later addition in its place for a rename', () => {
    const { transformation } = ecoreHistory({
      a: ecore('A: x, y'),
      'b < a': ecore('A: x'),
      'c < b': ecore('A: x, z'),
    });
    const [a, , c] = transformation.space.graph.list();
    expect(diffSide(transformation, 'source', a, c).map(({ kind }) => kind)).toEqual(['removed', 'added']);
  });

  it('lists correspondences by their rules', () => {
    expect(diff(ecore('A'), ecore('A: x'), 'corr')).toEqual([
      expect.stringMatching(/^added \w+ shop\.A\.x <-> shop\.A\.x$/),
    ]);
  });

  it('shows where two long texts differ', () => {
    const [a, b] = contrasted(
      ...(['one', 'two'].map((word) => `${'.'.repeat(300)}${word}${'.'.repeat(300)}`) as [string, string]),
    );
    expect([a, b]).toEqual([expect.stringMatching(/^…\.+one\.+…$/), expect.stringMatching(/^…\.+two\.+…$/)]);
  });
});

describe('the statistics', () => {
  it('count for each version what a diff with its first parent counts, also after edits', () => {
    fc.assert(
      fc.property(histories(metamodel, true), (versions) => {
        const { transformation } = historyOf(versions);
        const { graph } = transformation.space;
        const statistics = new Statistics(transformation.source);
        const modelOf = (name?: string) =>
          versions.find((it) => it.name === name)?.model ?? emptyModel(metamodel);
        for (const { name, parents, model } of versions) {
          expect(statistics.of(graph.get(name))).toEqual(counts(plainDelta(modelOf(parents![0]), model)));
        }
        const last = versions.at(-1)!;
        for (const { model } of versions.slice(0, 3)) {
          const edits = editsBetween(transformation.project(graph.get(last.name), 'source'), model);
          for (const { source } of transformation.apply(
            edits.map((edit) => ({ ...edit, version: last.name })),
          )) {
            statistics.changed(last.name, source);
          }
          expect(statistics.of(graph.get(last.name))).toEqual(
            counts(plainDelta(modelOf(last.parents![0]), model)),
          );
        }
      }),
      seeded(60),
    );
  });
});
