import { expect, test } from 'vitest';
import { verify } from '../../core';
import { open, versionNames } from './histories';
import { TestRepository } from '../node/repository';

const commits = (count: number) =>
  Array.from({ length: count }, (_, i) => ({ 'A.java': `class A { int f${i}; }` }));

test('a sample has HEAD and the first commit, and is spread over the others', async () => {
  const history = await open(TestRepository.create(...commits(8)), { revs: 'HEAD' });
  const names = versionNames(history);
  const sample = async (size: number) =>
    (await verify(history, { sample: size })).checked.map((name) => names.indexOf(name));
  expect([await sample(1), await sample(4), await sample(99)]).toEqual([
    [7],
    [0, 2, 5, 7],
    [...names.keys()],
  ]);
});

test('a version that is not what its files say is found', async () => {
  const history = await open(TestRepository.create(...commits(2)), { revs: 'HEAD' });
  const [, version] = versionNames(history);
  history.transformation.apply([{ kind: 'setAttribute', version, id: 'A#f1', name: 'name', value: 'other' }]);
  const { findings } = await verify(history, { replay: true });
  expect(new Set(findings.map((it) => `${it.kind} ${it.version}`))).toEqual(
    new Set([`law ${version}`, `replay ${version}`]),
  );

  history.pipeline.files.set(history.head!, [['A.java', undefined]]);
  expect((await verify(history)).findings[0]).toMatchObject({ kind: 'files', version });
});
