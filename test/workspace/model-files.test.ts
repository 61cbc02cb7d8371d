import { renameSync } from 'node:fs';
import { expect, test } from 'vitest';
import type { LiveHistory } from '../../core';
import { derived, ecore, expectAsNew, expectLawful, NOTES, open, things, versionNames } from './histories';
import { TestRepository } from '../node/repository';

const all = (history: LiveHistory, type: string) =>
  versionNames(history).map((name) => derived(history, name, type).join(' '));

function moved() {
  return TestRepository.create(
    { 'first.ecore': ecore('m', 'A'), 'other.ecore': ecore('other', 'X') },
    { 'first.ecore': null, 'old/second.ecore': ecore('m', 'A', 'B') },
    { 'old/second.ecore': null, 'model/third.ecore': ecore('m', 'A', 'B') },
  );
}

test('a model file keeps its history through moves and renames, and its elements their identity', async () => {
  const history = await open(moved(), { source: 'model/third.ecore' });
  expect(all(history, 'Table')).toEqual(['A', 'A B', 'A B', 'A B']);
  const { input, space } = history.transformation;
  const [first] = space.graph.list();
  const { id } = history.transformation.project(first, 'source').nodes.at(-1)!;
  expect(input.nodes.presence[input.find(id, first)!]).toBe(space.sets.all);
  expect((await history.locate(first, [id]))[0]).toMatchObject({ file: 'first.ecore', line: 5 });
  await expectLawful(history);
});

test('an old version is found under its old name when it is loaded alone', async () => {
  expect(all(await open(moved(), { source: 'model/third.ecore', only: ['HEAD~2'] }), 'Table')).toEqual(['A']);
});

test('a move that is not committed keeps the history too', async () => {
  const repository = moved();
  renameSync(repository.path('model/third.ecore'), repository.path('fourth.ecore'));
  expect(all(await open(repository, { source: 'fourth.ecore' }), 'Table')).toEqual([
    'A',
    'A B',
    'A B',
    'A B',
  ]);
});

test('an open history follows a move', async () => {
  const repository = moved();
  const overrides = { source: 'model/third.ecore' };
  const history = await open(repository, overrides);
  repository.git('mv', 'model/third.ecore', 'fourth.ecore');
  await history.filesChanged(['model/third.ecore']);
  expect(derived(history, 'WORKTREE', 'Table')).toEqual(['A', 'B']);
  repository.commit({ 'fourth.ecore': ecore('m', 'A', 'B', 'C') });
  await history.refresh();
  expect(all(history, 'Table').slice(-2)).toEqual(['A B C', 'A B C']);
  await expectAsNew(history, repository, overrides);
});

test('a model that Git stores through a filter, as LFS does, is read from the disk', async () => {
  const repository = TestRepository.create({ '.gitattributes': '*.ecore filter=pointer' });
  repository.git('config', 'filter.pointer.clean', 'git hash-object --stdin');
  repository.commit({ 'm.ecore': ecore('m', 'A') });
  expect(all(await open(repository), 'Table')).toEqual(['', '', 'A']);
});

test('a glob makes one model of several files, in which a moved file changes nothing', async () => {
  const repository = TestRepository.create(
    { ...NOTES, 'notes/a.xmi': things('Note', 'a'), 'notes/draft/d.xmi': things('Note', 'draft') },
    { 'notes/deep/b.xmi': things('Note', 'b'), 'elsewhere.xmi': things('Note', 'no') },
    { 'notes/a.xmi': null, 'notes/deep/c.xmi': things('Note', 'a') },
  );
  const entry = { grammar: 'notes.tgg', source: 'notes/**/*.xmi', exclude: ['notes/draft'] };
  const history = await open(
    repository.write({ 'mvtgg.json': JSON.stringify({ transformations: [entry] }) }),
  );
  expect(all(history, 'Card')).toEqual(['a!', 'a! b!', 'a! b!', 'a! b!']);
  expect(history.transformation.ruleApplications).toBe(2);
  await expectLawful(history);
});

test('the backward direction runs over a history, and follows edits', async () => {
  const entry = { grammar: 'notes.tgg', source: 'notes.xmi', target: 'cards.xmi', direction: 'backward' };
  const repository = TestRepository.create(
    {
      ...NOTES,
      'mvtgg.json': JSON.stringify({ transformations: [entry] }),
      'cards.xmi': things('Card', 'a!'),
    },
    { 'cards.xmi': things('Card', 'a!', 'b!', 'unmarked') },
  );
  const history = await open(repository);
  await history.setUnsaved('cards.xmi', things('Card', 'c!'));
  expect(all(history, 'Note')).toEqual(['a', 'a b', 'c']);
  expect(history.transformation.untranslated()).toMatchObject([{ type: 'Card' }]);
  await expectLawful(history);
});

test('a version that does not fit the metamodel is a problem of that version alone', async () => {
  const repository = TestRepository.create(
    { ...NOTES, 'notes.xmi': things('Note', 'a').replace('name=', 'colour="red" name=') },
    { 'notes.xmi': things('Note', 'a') },
  );
  const history = await open(repository, { grammar: 'notes.tgg', source: 'notes.xmi' });
  const { graph, sets } = history.transformation.space;
  expect(all(history, 'Card')).toEqual(['a!', 'a!', 'a!']);
  expect(history.problems().map(({ versions }) => sets.members(versions))).toEqual([[graph.list()[0]]]);
});
