import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test, vi } from 'vitest';
import { InputError } from '../../core/errors';
import { Engine } from '../../extension/engine';
import { Cancelled, problemsOf } from '../../extension/worker/failure';
import { TestRepository } from '../node/repository';

const WORKER = fileURLToPath(new URL('../../dist/engine-worker.js', import.meta.url));
const NOTHING = { files: [], unsaved: new Map(), git: false };

function start(script = WORKER) {
  const onDeath = vi.fn();
  const engine = new Engine(script, { onDeath });
  onTestFinished(() => engine.dispose());
  return { engine, onDeath };
}

async function loaded(repository: TestRepository) {
  const { engine } = start();
  await engine.request('load', { directory: repository.root, overrides: { cache: false } });
  const diagram = async (version: string) =>
    Buffer.from(await engine.request('render', { version, side: 'target', format: 'plantuml' })).toString();
  return { engine, diagram };
}

test('a worker follows editors, files and Git, and knows what it cannot follow', async () => {
  const repository = TestRepository.create({ 'A.java': 'class A { int first; }' });
  const { engine, diagram } = await loaded(repository);
  await engine.request('follow', { ...NOTHING, unsaved: new Map([['A.java', 'class A { int typed; }']]) });
  expect(await diagram('WORKTREE')).toContain('typed');

  repository.write({ 'A.java': 'class A { int saved; }' });
  await engine.request('follow', {
    ...NOTHING,
    files: ['A.java'],
    unsaved: new Map([['A.java', undefined]]),
  });
  expect(await diagram('WORKTREE')).toContain('saved');

  const head = repository.commit();
  expect(await engine.request('follow', { ...NOTHING, git: true })).toMatchObject({
    summary: { versions: 3, head },
  });
  expect(await engine.request('follow', { ...NOTHING, files: ['notes.txt'] })).toEqual({
    kind: 'unaffected',
  });
  expect(await engine.request('follow', { ...NOTHING, files: ['mvtgg.json'] })).toEqual({ kind: 'outdated' });
});

test('the problems are those of the working tree, at their lines', async () => {
  const twice = (name: string) => `class A {\n  int ${name};\n  long ${name};\n}`;
  const repository = TestRepository.create({ 'A.java': twice('old') }).write({ 'A.java': twice('young') });
  const { engine } = await loaded(repository);
  expect(await engine.request('problems', {})).toMatchObject([
    {
      message: 'A declares the field young twice',
      place: { file: 'A.java', line: 1 },
      related: [{ line: 2 }, { line: 3 }],
    },
  ]);
  const type = (text: string) =>
    engine.request('follow', { ...NOTHING, unsaved: new Map([['A.java', text]]) });
  await type(`\n\n${twice('young')}`);
  expect(await engine.request('problems', {})).toMatchObject([{ place: { line: 3 } }]);
  await type('class A { int young; }');
  expect(await engine.request('problems', {})).toEqual([]);
});

test('versions are found by words, in groups, with an exact ref first', async () => {
  const repository = TestRepository.create();
  const first = repository.commit({ 'A.java': 'class A {}' }, 'Start');
  repository.git('tag', 'v1');
  repository.commit({}, 'Go past v1');
  repository.git('branch', 'v1-fixes');
  const { engine } = await loaded(repository);
  const search = (more: object) => engine.request('searchVersions', { query: '', limit: 9, ...more });
  const find = async (more: object) =>
    (await search(more)).items.map(({ group, ref, info }) => `${group}: ${ref?.name ?? info.subject}`);
  expect(await find({ query: 'v1' })).toEqual(['first: v1', 'branch: v1-fixes', 'commit: Go past v1']);
  expect(await find({ query: 'PAST go' })).toEqual(['commit: Go past v1']);
  expect(await find({ query: first.slice(0, 8) })).toEqual(['commit: Start']);
  expect(await find({ commitsOnly: true, first })).toEqual([
    'first: Start',
    'branch: main',
    'branch: v1-fixes',
    'tag: v1',
    'commit: Go past v1',
  ]);
  expect(await search({ query: 'main~' })).toMatchObject({ items: [], isRevision: true });
  expect(await search({ query: '--all' })).toMatchObject({ items: [], isRevision: false });
  expect(await engine.request('versions', { limit: 1 })).toMatchObject({ hidden: 2 });
});

test('an Ecore file that the configuration leaves out gets the built-in grammar', async () => {
  const { root } = TestRepository.create({
    'mvtgg.json': '{ "transformations": [{ "name": "code", "grammar": "java2uml", "source": "src" }] }',
  });
  const { engine } = start();
  const readers = (file: string) => engine.request('transformationsOf', { directory: root, file });
  expect(await readers('src/A.java')).toEqual([{ name: 'code', grammar: 'java2uml', source: 'src' }]);
  expect(await readers('m/a.ecore')).toMatchObject([
    { name: 'm/a.ecore', overrides: { grammar: 'ecore2sql' } },
  ]);
  expect(await readers('a.xmi')).toEqual([]);
});

test('bad input arrives with its place', async () => {
  const { root } = TestRepository.create({ 'mvtgg.json': '{\n  "transformations": 7 }' });
  const error = await start()
    .engine.request('list', { directory: root })
    .catch((error) => error);
  expect(error).toBeInstanceOf(InputError);
  expect(problemsOf(error)).toMatchObject([{ place: { file: 'mvtgg.json', line: 2 } }]);
});

test('a cancelled request ends at once, and the worker goes on', async () => {
  const { root } = TestRepository.create({ 'A.java': 'class A {}' });
  const { engine } = start();
  const controller = new AbortController();
  const task = { signal: controller.signal, onProgress: () => controller.abort() };
  const loading = engine.request('load', { directory: root, overrides: { cache: false } }, task);
  await expect(loading).rejects.toBeInstanceOf(Cancelled);
  expect(await engine.request('branches', { directory: root })).toMatchObject([{ name: 'main' }]);
});

test('the death of a worker is told once, and ends its requests', async () => {
  const repository = new TestRepository().write({ 'worker.js': 'throw new Error("Out of luck");' });
  const { engine, onDeath } = start(repository.path('worker.js'));
  await expect(engine.request('examples', {})).rejects.toBeInstanceOf(Cancelled);
  await expect(engine.request('examples', {})).rejects.toBeInstanceOf(Cancelled);
  expect(onDeath.mock.calls).toEqual([[expect.objectContaining({ message: 'Out of luck' })]]);
});
