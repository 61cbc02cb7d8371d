import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { renameSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { NOTES, things } from '../workspace/histories';
import { TestRepository } from '../node/repository';
import { COMMAND } from './run';

/** Starts to watch, and returns a function that waits for output after that of its last call. */
function watch({ root }: TestRepository, ...args: string[]) {
  const child = spawn(process.execPath, [COMMAND, 'transform', '--watch', '--no-cache', ...args], {
    cwd: root,
  });
  const ended = once(child, 'close');
  onTestFinished(async () => void (child.kill(), await ended));
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  return async (text: string) => {
    await vi.waitFor(() => expect(output).toContain(text), { timeout: 30_000, interval: 20 });
    output = output.slice(output.indexOf(text) + text.length);
  };
}

/** Replaces a file in one step, so that a slow machine does not see it empty. */
function save(repository: TestRepository, file: string, text: string) {
  renameSync(repository.write({ [`${file}~`]: text }).path(`${file}~`), repository.path(file));
}

test('follows files, new folders and Git', async () => {
  const repository = TestRepository.create({ 'A.java': 'class A {}' });
  const sees = watch(repository);
  await sees('Watching');
  save(repository, 'A.java', 'class A { int x; }');
  await sees('WORKTREE: 2 added, 0 changed, 0 removed');
  save(repository, 'A.java', 'class A { int x; List<');
  await sees('last good reading');
  save(repository, 'A.java', 'class A { long x; }');
  await sees('WORKTREE: 0 added, 1 changed, 0 removed');
  for (let round = 0; round < 2; round++) {
    save(repository, 'new/deep/B.java', 'class B {}');
    await sees('WORKTREE: 2 added');
    save(repository, 'new/deep/B.java', 'class B { int y, z; }');
    await sees('WORKTREE: 4 added');
    repository.write({ new: null });
    await sees('6 removed');
  }
  repository.git('switch', '-c', 'feature/x');
  const commit = repository.commit().slice(0, 7);
  await sees(`added ${commit}`);
  repository.git('reset', '--hard', 'HEAD~');
  await sees(`dropped ${commit}`);
});

test('transforms again after a change to the grammar, and outlives a broken one', async () => {
  const repository = new TestRepository().write({ ...NOTES, 'notes.xmi': things('Note', 'a') });
  const sees = watch(repository, '--grammar', 'notes.tgg', '--source', 'notes.xmi');
  await sees('Watching');
  const grammar = repository.read('notes.tgg');
  save(repository, 'notes.tgg', grammar.replace('note.name', 'note.nmae'));
  await sees("Did you mean 'name'?");
  save(repository, 'notes.tgg', grammar.replace('where', 'where note.name != "a"\n where'));
  await sees('Untranslated: 1 element');
});
