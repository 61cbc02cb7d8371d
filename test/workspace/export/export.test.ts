import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { History } from '../../../core/analysis/history';
import { Transformation } from '../../../core/engine/transformation';
import { InputError } from '../../../core/errors';
import { readMetamodel } from '../../../core/formats/ecore/to-metamodel';
import { ExportedHistory } from '../../../core/workspace/export/read';
import { writeExport } from '../../../core/workspace/export/write';
import { compileGrammar } from '../../../core/grammar/compile';
import { inputSide, type Direction, type Grammar } from '../../../core/grammar/grammar';
import { comb, type ModelVersion } from '../../../core/model/comb';
import { proj } from '../../../core/model/proj';
import { CASES } from '../../engine/cases';
import { histories, seeded } from '../../engine/histories';
import { damaged } from '../../formats/model-files/damage';
import { bytes, FULL_SHOP, loader, read, shop, shopMetamodel } from '../../formats/model-files/fixtures';

function exported(
  grammar: Grammar,
  versions: readonly ModelVersion[],
  direction: Direction = 'forward',
  options = {},
) {
  const transformation = Transformation.run(grammar, comb(grammar[inputSide(direction)], versions), {
    direction,
    options,
  });
  const { graph, sets } = transformation.space;
  const history: History = {
    name: 'test',
    transformation,
    head: graph.list().at(-1),
    staleFiles: [],
    info: (version) => ({
      name: graph.name(version),
      kind: 'commit',
      subject: '<a\x01>',
      date: 1,
      refs: [{ name: 'main', kind: 'branch', current: true }],
    }),
    problems: () => [
      {
        severity: 'error',
        message: 'Bad.',
        place: { file: 'a.xmi', line: 2 },
        versions: sets.only(graph.list()[0]),
      },
    ],
    locate: async () => [],
  };
  return {
    transformation,
    ...writeExport(history, { grammar: 'g.tgg', files: new Map([['g.tgg', 'a\r\nb']]) }, 'my history.ecore'),
  };
}

const open = (xmi: string | Uint8Array) => new ExportedHistory({ path: 'history.xmi', bytes: bytes(xmi) });

/** Reads an export as any model of its own metamodel, and works out the paper's p and u from the edges alone. */
function asPaper({ ecore, xmi }: { ecore: string; xmi: Uint8Array }) {
  const { model, problems, targets, node } = read(
    xmi,
    readMetamodel('h.ecore', loader({ 'h.ecore': ecore })),
  );
  expect(problems).toEqual([]);
  const versionsOf = (id: string, created = 'cv', deleted = 'dv') => {
    const reached = new Set(targets(id, created));
    for (const version of reached)
      for (const next of targets(version, 'suc')) if (!targets(id, deleted).includes(next)) reached.add(next);
    return [...reached].map((version) => node(version).attrs.name).sort();
  };
  const elements = (list: string) => targets(model.nodes[0].id, list).map(node);
  const origin = (id: string, end: string) => node(targets(id, end)[0]).attrs.origin;
  return { versionsOf, elements, origin };
}

describe.each([CASES[0], CASES.findLast(({ direction }) => direction === 'backward')!])(
  '$title',
  ({ grammar, direction }) => {
    const side = inputSide(direction);

    it('has each version of both sides and the links in cv, dv, ucv and udv', () => {
      fc.assert(
        fc.property(histories(grammar[side], false, 6), (versions) => {
          const result = exported(grammar, versions, direction);
          const { versionsOf, elements, origin } = asPaper(result);
          const { transformation } = result;
          for (const { name } of versions) {
            const version = transformation.space.graph.get(name);
            const present = (list: string) =>
              elements(list).filter(({ id }) => versionsOf(id).includes(name));
            const ends = (id: string) => `${origin(id, 'source')} ${origin(id, 'target')}`;
            const pairs = (all: readonly { source: string; target: string }[]) =>
              all.map((it) => `${it.source} ${it.target}`);
            for (const list of ['source', 'target'] as const) {
              const { nodes, edges } = transformation.project(version, list);
              expect(
                present(list)
                  .map(({ id, attrs }) => attrs.origin ?? ends(id))
                  .sort(),
              ).toEqual([...nodes.map(({ id }) => id), ...pairs(edges)].sort());
            }
            expect(
              present('correspondences')
                .map(({ id }) => ends(id))
                .sort(),
            ).toEqual(pairs(transformation.correspondences(version)).sort());
            const left = elements(side).filter(
              ({ id, attrs }) => attrs.origin && versionsOf(id, 'ucv', 'udv').includes(name),
            );
            const untranslated = transformation
              .untranslated(transformation.space.sets.only(version))
              .filter(({ kind }) => kind === 'node');
            expect(left.map(({ attrs }) => attrs.origin).sort()).toEqual(untranslated.map(({ id }) => id));
          }
        }),
        seeded(12),
      );
    });

    it('is read back as the same history', () => {
      fc.assert(
        fc.property(histories(grammar[side]), (versions) => {
          const { xmi, transformation } = exported(grammar, versions, direction);
          const again = open(xmi);
          expect(again.direction).toBe(direction);
          const { model } = again.read(grammar[side]);
          for (const [i, { name, parents }] of versions.entries()) {
            const own = again.versions[i].parents;
            expect([own[0], own.toSorted()]).toEqual([parents![0], parents!.toSorted()]);
            expect(proj(model, model.space.graph.get(name))).toEqual(
              transformation.project(transformation.space.graph.get(name), side),
            );
          }
        }),
        seeded(20),
      );
    });
  },
);

describe('with a metamodel from Ecore', () => {
  const metamodel = shopMetamodel();
  const grammar = compileGrammar(
    'grammar copy source s target s option n = 2 rule Shop { source { ++ a: Shop } target { ++ b: Shop } ++ a <-> b }',
    'g.tgg',
    () => metamodel,
  );
  const versions = [
    FULL_SHOP,
    shop('<items name="tea"/><items name="café" grade="0" weights="1 1"/>'),
    FULL_SHOP,
  ].map((text, i) => ({
    name: `c${i}`,
    parents: i === 0 ? [] : [`c${i - 1}`],
    model: read(text, metamodel).model,
  }));
  const result = exported(grammar, versions, 'forward', { n: 3 });

  it('keeps values, proxies, problems, the grammar and what is known of versions', () => {
    const { versionsOf, elements } = asPaper(result);
    expect(versionsOf(elements('source').find(({ attrs }) => attrs.origin === 't1')!.id)).toEqual([
      'c0',
      'c2',
    ]);
    const again = open(result.xmi);
    const { model, problems } = again.read(metamodel);
    expect(again).toMatchObject({ name: 'test', grammar: 'g.tgg', options: { n: 3 }, head: 'c2' });
    expect(new TextDecoder().decode(again.load('g.tgg'))).toBe('a\r\nb');
    expect(again.versions[1]).toEqual({
      name: 'c1',
      kind: 'commit',
      subject: '<a\x01>',
      date: 1,
      refs: [{ name: 'main', kind: 'branch', current: true }],
      parents: ['c0'],
    });
    expect(problems).toEqual([
      {
        severity: 'error',
        message: 'Bad.',
        place: { file: 'a.xmi', line: 2 },
        versions: model.space.sets.only(model.space.graph.get('c0')),
      },
    ]);
    for (const version of model.space.graph.list())
      expect(proj(model, version)).toEqual(result.transformation.project(version, 'source'));
  });

  it('refuses another kind of file, and another metamodel', () => {
    expect(() => open(FULL_SHOP)).toThrow('not an exported history');
    expect(() => open('{}')).toThrow('not an exported history');
    expect(() => open(result.xmi).read(CASES[0].grammar.source)).toThrow('is not from the metamodel');
  });

  it('reads a damaged file, or refuses it with a place', () => {
    fc.assert(
      fc.property(damaged(new TextDecoder().decode(result.xmi)), (file) => {
        try {
          const { model } = open(file).read(metamodel);
          const transformation = Transformation.run(grammar, model);
          for (const version of model.space.graph.list()) transformation.project(version, 'source');
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          expect(error.place?.file).toBe('history.xmi');
        }
      }),
      seeded(150),
    );
  });
});
