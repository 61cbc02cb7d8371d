import { expect, test } from 'vitest';
import type { FileFormat } from '../../core/formats/format';
import { ModelDocument } from '../../core/formats/model-files/document';
import { FILE_FORMATS } from '../../core/formats/registry';
import type { MetamodelSpec } from '../../core/model/metamodel';
import { TestRepository } from '../node/repository';

const spec: MetamodelSpec = {
  name: 'Words',
  types: [{ name: 'Word', attributes: [{ name: 'name', kind: 'string' }] }],
};

const GRAMMAR = `grammar shout source words target words
rule Word {
  source { ++ a: Word }
  target { ++ b: Word }
  ++ a <-> b
  where b.name == a.name + "!"
}`;

/** A file with a node for each word. */
const wordsFormat: FileFormat = {
  name: 'words',
  extension: '.words',
  metamodels: { words: spec },
  grammars: { shout: GRAMMAR },
  defaultGrammar: 'shout',
  owns: (metamodel) => metamodel.spec === spec,
  syntax: {
    detects: ({ file }) => file.endsWith('.words'),
    declaration: () => ({ metamodel: 'Words', namespaces: [] }),
    declaresIds: true,
    read(lines, { metamodel }) {
      const document = new ModelDocument(lines);
      for (const { 0: id, index: start } of lines.text.matchAll(/\w+/g)) {
        const [type, index] = [metamodel.type('Word')!, document.nodes.length];
        const node = { id, type, attrs: { name: id }, index, start, end: start + id.length };
        document.nodes.push(node);
        document.roots.push(node);
        document.byId.set(id, node);
      }
      return document;
    },
  },
};

// This stands for its line in the registry, so it comes before the modules that read the registry are loaded.
(FILE_FORMATS as FileFormat[]).push(wordsFormat);
const { InputError, Workspace } = await import('../../core');
const { PatchableFile } = await import('../../core/formats/model-files/patchable');
const { builtInMetamodel } = await import('../../core/formats/built-in-languages');

test('the history of a format that is only in the registry is found, read and transformed', async () => {
  const repository = TestRepository.create({ 'docs/a.words': 'one two' }, { 'docs/a.words': 'two three' });
  repository.write({ 'docs/a.words': 'two three four' });
  const workspace = await Workspace.open(repository.root);
  expect(await workspace.transformations()).toEqual([
    { name: 'a.words', grammar: 'shout', source: 'docs/a.words' },
  ]);

  const history = await workspace.history({ cache: false });
  const wordsIn = async (revision: string) =>
    history.transformation
      .project(await history.resolve(revision), 'target')
      .nodes.map(({ attrs }) => attrs.name)
      .sort();
  expect(await wordsIn('HEAD~1')).toEqual(['one!', 'two!']);
  expect(await wordsIn('HEAD')).toEqual(['three!', 'two!']);
  expect(await wordsIn('WORKTREE')).toEqual(['four!', 'three!', 'two!']);
  expect(history.problems()).toEqual([]);
  await history.dispose();
});

test('a file of a format without a patcher is left as it is, or refused', () => {
  const bytes = Buffer.from('one two');
  const file = new PatchableFile({ path: 'a.words', bytes }, builtInMetamodel('words'));
  expect(file.patched(file.model).bytes).toBe(bytes);
  expect(() => file.patched({ ...file.model, nodes: [] })).toThrow(InputError);
});
