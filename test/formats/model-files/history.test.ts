import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Transformation } from '../../../core/engine/transformation';
import { FileHistory } from '../../../core/formats/file-history';
import { openModelReader } from '../../../core/formats/model-files/reader';
import type { Contents, ModelReader } from '../../../core/formats/reader';
import { compileGrammar } from '../../../core/grammar/compile';
import { proj } from '../../../core/model/proj';
import type { Version } from '../../../core/versions/graph';
import { VersionSpace } from '../../../core/versions/space';
import { seeded } from '../../engine/histories';
import { bytes, facts, read, shop, shopMetamodel } from './fixtures';

const metamodel = shopMetamodel();
const grammar = compileGrammar(
  'grammar copy source s target s rule Shop { source { ++ a: Shop } target { ++ b: Shop } ++ a <-> b }',
  'copy.tgg',
  () => metamodel,
);

/** A content is its own name. */
const contents: Contents = {
  async *read(blobs) {
    for (const blob of blobs) yield [{ blob, bytes: bytes(blob) }];
  },
};

const PATHS = ['a.xmi', 'b.xmi', 'sub/a.xmi', 'c.json'];
const name = fc.constantFrom('x', 'y', 'z');
const href = fc.constantFrom(
  ...['', 'a.xmi', 'b.xmi', 'sub/a.xmi', '../b.xmi', 'outside.xmi'].flatMap((uri) =>
    ['#//@items.0', '#//@items.1', '#t'].map((it) => uri + it),
  ),
);
const links = (reference: string) =>
  fc
    .array(
      href.map((it) => `<${reference} href="${it}"/>`),
      { maxLength: 2 },
    )
    .map((all) => all.join(''));
const item = fc
  .tuple(
    name,
    fc.constantFrom('', 'count="1"', 'count="2"', 'count="bad"', 'xsi:type="gifts:Voucher"'),
    fc.oneof(links('next'), links('tags')),
  )
  .map(([own, more, inner]) => `<items name="${own}" ${more}>${inner}</items>`);
const xmi = fc
  .tuple(
    fc.constantFrom('s', 'u', 'w'),
    fc.array(item, { maxLength: 3 }),
    fc.option(links('items'), { freq: 2 }),
    fc.nat(9),
  )
  .map(([own, items, tag, luck]) => {
    const text = shop(
      items.join('\n') + (tag === null ? '' : `<tags code="t">${tag}</tags>`),
      `name="${own}"`,
    );
    return luck === 9 ? text.slice(0, -20) : text;
  });
const json = fc.constantFrom('s/x', 'u/y', 'j', 'Item outside.xmi#t').map((target) =>
  JSON.stringify({
    nodes: [
      { id: 'j', type: 'Item' },
      { id: 'Item outside.xmi#t', type: 'Item', attrs: { 'xmi:href': 'outside.xmi#t' } },
    ],
    edges: [{ type: 'next', source: 'j', target }],
  }),
);
const change = fc
  .constantFrom(...PATHS)
  .chain((path) =>
    fc.tuple(fc.constant(path), fc.option(path.endsWith('.json') ? json : xmi, { nil: undefined })),
  );

/** Versions with their parents' indexes, their changes against the first parent, and all their files. */
const histories = fc
  .array(fc.tuple(fc.array(fc.nat(9), { maxLength: 2 }), fc.array(change, { maxLength: 3 })), {
    minLength: 1,
    maxLength: 7,
  })
  .map((raw) => {
    const states: Map<string, string>[] = [];
    return raw.map(([picks, changes], i) => {
      const parents = i === 0 ? [] : [...new Set(picks.map((pick) => Math.max(0, i - 1 - (pick % 3))))];
      const files = new Map(states[parents[0]]);
      for (const [path, text] of changes)
        void (text === undefined ? files.delete(path) : files.set(path, text));
      states.push(files);
      return { parents, changes, files: Object.fromEntries(files) };
    });
  });

function expectVersion(reader: ModelReader, version: Version, files: Record<string, string>) {
  const alone = read(files, metamodel);
  const { sets } = reader.model.space;
  const problems = reader.problems().filter(({ versions }) => sets.has(versions, version));
  const keys = (all: { message: string; place?: object }[]) =>
    new Set(all.map((it) => JSON.stringify([it.message, it.place])));
  expect(facts(proj(reader.model, version))).toEqual(facts(alone.model));
  expect(keys(problems)).toEqual(keys(alone.problems));
  return alone.model;
}

const RUNS = seeded(100);

it('loads each version as its files give it alone', async () => {
  await fc.assert(
    fc.asyncProperty(histories, async (history) => {
      const files = new FileHistory(new VersionSpace());
      const { graph, sets } = files.space;
      const versions = history.map(({ parents }, i) =>
        graph.add(
          `${i}`,
          parents.map((parent) => graph.get(`${parent}`)),
        ),
      );
      history.forEach((it, i) =>
        Object.entries(it.files).forEach(([path, text]) => files.add(path, text, sets.only(versions[i]))),
      );
      const reader = openModelReader(metamodel, files, contents);
      await reader.load();
      for (const [i, version] of versions.entries())
        expect(await reader.readAlone(version)).toEqual(expectVersion(reader, version, history[i].files));
    }),
    RUNS,
  );
});

it('comes to the same by updates', async () => {
  await fc.assert(
    fc.asyncProperty(histories, async (history) => {
      const files = new FileHistory(new VersionSpace());
      const { graph } = files.space;
      const reader = openModelReader(metamodel, files, contents);
      await reader.load();
      const transformation = Transformation.run(grammar, reader.model);
      for (const [i, { parents, changes }] of history.entries()) {
        transformation.apply([{ kind: 'createVersion', name: `${i}`, parents: parents.map(String) }]);
        const version = graph.get(`${i}`);
        const made = changes.flatMap(([path, text]) => files.set(version, path, text) ?? []);
        transformation.apply(
          (await reader.update(version, made)).map((edit) => ({ ...edit, version: `${i}` })),
        );
      }
      history.forEach((it, i) => expectVersion(reader, graph.get(`${i}`), it.files));
    }),
    RUNS,
  );
});

it('locates elements, and tells a broken content from one that does not fit', async () => {
  const files = new FileHistory(new VersionSpace());
  const version = files.space.graph.add('v');
  files.add('a.xmi', shop('\n  <items name="a"/>'), files.space.sets.all);
  const reader = openModelReader(metamodel, files, contents);
  await reader.load();
  expect(await reader.locate(version, ['s/a', 'gone'])).toEqual([
    { file: 'a.xmi', line: 3, column: 3, endLine: 3, endColumn: 20 },
    undefined,
  ]);
  expect(await reader.breakage('a.xmi', shop('<items'))).toMatchObject({ place: { file: 'a.xmi' } });
  expect(await reader.breakage('a.xmi', shop('<wrong/>'))).toBeUndefined();
});
