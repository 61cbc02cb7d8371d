import { expect, test } from 'vitest';
import { createExample, summarize } from '../../core';
import { listExamples } from '../../core/workspace/examples';
import { derived, expectLawful, open, refusal } from './histories';
import { TestRepository } from '../node/repository';

async function example(name: string) {
  const repository = new TestRepository();
  await createExample(name, repository.root);
  return repository;
}

test.each(['java', 'ecore', 'families'])('%s is clean, repeatable and wholly translated', async (name) => {
  expect(listExamples().map((it) => it.name)).toContain(name);
  const [repository, again] = [await example(name), await example(name)];
  expect(repository.git('status', '--short', '--branch')).toBe('## main');
  expect(repository.git('show-ref')).toBe(again.git('show-ref'));
  const history = await open(repository);
  expect(await summarize(history)).toMatchObject({ untranslated: 0, ambiguities: [], warnings: [] });
  await expectLawful(history);
});

test('Git merges the branch loyalty cleanly, and it has lost its class then', async () => {
  const repository = await example('java');
  const history = await open(repository);
  expect(derived(history, repository.git('rev-parse', 'loyalty'), 'Association')).toContain('rewards');
  repository.git('merge', 'loyalty');
  await history.refresh();
  expect(derived(history, 'WORKTREE', 'Attribute')).toContain('rewards');
});

test('an example goes over nothing', async () => {
  const folder = new TestRepository().write({ 'README.md': 'mine' });
  await refusal(createExample('java', folder.root));
  expect(folder.read('README.md')).toBe('mine');
  expect((await refusal(createExample('jav', folder.path('new')))).hint).toBe("Did you mean 'java'?");
});
