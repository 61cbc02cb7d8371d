import { rmSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Workspace } from '../../core/workspace/workspace';
import { unreadNames } from '../../core/view/unread';
import { ecore } from '../analysis/ecore-text';
import { TestRepository, type Files } from '../node/repository';
import { mvtgg } from './run';

const ALL_CLEAR = /no differences|no findings|is clean/i;
const POINTER = (digit: string): string =>
  `version https://git-lfs.github.com/spec/v1\noid sha256:${digit.repeat(64)}\nsize 120\n`;
const run = ({ root }: TestRepository, ...args: string[]) => mvtgg(args, { cwd: root });

/** In each format, the result names what it has not looked at, and neither its words nor its exit code pass. */
function expectGap(repository: TestRepository, args: string[], kind: string, words: string): void {
  for (const format of ['text', 'markdown']) {
    const { status, stdout } = run(repository, ...args, '--format', format);
    expect([status, stdout]).toEqual([2, expect.stringContaining(words)]);
    expect(stdout).not.toMatch(ALL_CLEAR);
  }
  const { complete, gaps } = JSON.parse(run(repository, ...args, '--json').stdout);
  expect([complete, gaps[0].kind]).toEqual([false, kind]);
}

function fork(base: Files, ours: Files, theirs: Files): TestRepository {
  const repository = TestRepository.create(base);
  repository.git('switch', '--quiet', '--create', 'topic');
  repository.commit(theirs);
  repository.git('switch', '--quiet', 'main');
  repository.commit(ours);
  return repository;
}

const shop = (...classes: string[]): Files => ({ 'shop.ecore': ecore(...classes) });

describe('diff', () => {
  it.each([
    [
      'an unknown feature',
      'shop.ecore',
      ecore('A', '<colour>red</colour>'),
      ecore('A', '<colour>blue</colour>'),
    ],
    ['an LFS pointer', 'shop.ecore', POINTER('1'), POINTER('2')],
    ['an LFS pointer', 'A.java', POINTER('1'), POINTER('2')],
    ['a comment that is not closed', 'A.java', 'class A { /* int x; }', 'class A { /* int y; }'],
  ])('names a changed file with %s, %s', (_, file, before, after) => {
    const repository = TestRepository.create({ [file]: before }, { [file]: after });
    expectGap(repository, ['diff', 'HEAD~', 'HEAD'], 'unreadable', file);
  });

  it('passes if the unreadable file has not changed, or the error is within a body', () => {
    const repository = TestRepository.create(
      { 'A.java': 'class A { /* int x; }', 'B.java': 'class B { void f() { } }' },
      { 'B.java': 'class B { void f() { int = ; } }' },
    );
    const { status, stdout } = run(repository, 'diff', 'HEAD~', 'HEAD', '--exit-code');
    expect([status, stdout]).toEqual([0, expect.stringMatching(/no differences\.\n1 file differs only in/)]);
  });

  it('says so if only the other side has changed', () => {
    const annotated = shop('<eAnnotations source="note"/>', 'A');
    const repository = TestRepository.create(shop('A'), annotated);
    const { stdout } = run(repository, 'diff', 'HEAD~', 'HEAD');
    expect(stdout).toContain('the target is the same, but the source differs (1 added)');
    const { otherSide } = JSON.parse(run(repository, 'diff', 'HEAD~', 'HEAD', '--json').stdout);
    expect(otherSide).toMatchObject({ side: 'source', added: 1 });
  });
});

describe('contents that a clone lacks', () => {
  it('are named by diff, check, check --merges, merge and log', () => {
    const repository = fork(
      { 'A.java': 'class A {}', 'B.java': 'class B {}' },
      {},
      { 'C.java': 'class C {}' },
    );
    const blob = repository.git('rev-parse', 'topic:C.java');
    rmSync(repository.path(`.git/objects/${blob.slice(0, 2)}/${blob.slice(2)}`), { force: true });
    for (const args of [['diff', 'main', 'topic'], ['check'], ['check', '--merges'], ['merge', 'topic']])
      expectGap(repository, args, 'absent', 'C.java');
    expect(run(repository, 'log', 'A').stdout).toMatch(/Not read:\n {2}C\.java in topic/);
  });

  it('do not fail a check of the tips if only older commits have them', () => {
    const origin = TestRepository.create({ 'A.java': 'class A {}' }, { 'A.java': 'class A { int x; }' });
    origin.git('config', 'uploadpack.allowFilter', 'true');
    const clone = origin.clone('--filter=blob:none');
    expectGap(clone, ['check'], 'absent', 'A.java');
    expect(run(clone, 'check', '--open').status).toBe(0);
  });
});

it('check names an unreadable file also if only the derived side is asked for', () => {
  const repository = TestRepository.create(shop('A', '<colour/>'));
  expectGap(repository, ['check', '--side', 'target'], 'unreadable', 'shop.ecore');
});

it('merge names an unreadable file that a fast-forward brings', () => {
  const repository = TestRepository.create(shop('A'), shop('A', '<colour/>'));
  expectGap(repository, ['merge', 'HEAD~', 'HEAD'], 'unreadable', 'shop.ecore');
});

describe('check --merges', () => {
  const branches = () => fork(shop('A', 'B'), shop('A'), shop('A < B', 'B'));

  it('names the pairs whose base a shallow clone lacks', () => {
    const clone = branches().clone('--depth=1', '--no-single-branch');
    expectGap(
      clone,
      ['check', '--merges'],
      'merge-base',
      'main and origin/topic is not in this shallow clone',
    );
    clone.git('fetch', '--quiet', '--deepen=1');
    expect(JSON.parse(run(clone, 'check', '--merges', '--json').stdout)).toMatchObject({
      complete: true,
      findings: [{ kind: 'use-against-delete' }],
    });
  });

  it('does not pass a shallow clone of one branch', () => {
    expectGap(branches().clone('--depth=1'), ['check', '--merges'], 'merge-base', 'only one branch');
  });

  it('does not trust a base if a shallow clone may hide a later one', () => {
    const origin = TestRepository.create(shop('A'), shop('A', 'B'));
    origin.git('branch', 'topic');
    origin.git('switch', '--quiet', '--create', 'side', 'HEAD~');
    origin.commit({ side: '' });
    origin.git('switch', '--quiet', 'main');
    for (const name of ['one', 'two']) origin.commit({ [name]: '' });
    origin.git('merge', 'side');
    origin.git('branch', '--delete', 'side');
    origin.git('switch', '--quiet', 'topic');
    origin.commit({ topic: '' });
    const clone = origin.clone('--depth=3', '--no-single-branch');
    expectGap(clone, ['check', '--merges'], 'merge-base', 'may be a commit that this shallow clone lacks');
  });

  it('names the pairs whose base is outside the range', () => {
    expectGap(
      branches(),
      ['check', '--merges', '--revs', 'main^! topic^!'],
      'merge-base',
      'not among the versions',
    );
  });

  it('names a side that cannot be read', () => {
    const repository = fork(shop('A'), shop('A', 'B'), shop('A', '<colour/>'));
    expectGap(repository, ['check', '--merges'], 'unreadable', 'shop.ecore');
  });

  it('passes unrelated histories, and names them', () => {
    const repository = TestRepository.create(shop('A'));
    repository.git('switch', '--quiet', '--orphan', 'pages');
    repository.commit({ 'index.html': '' });
    repository.git('switch', '--quiet', 'main');
    const { status, stdout } = run(repository, 'check', '--merges');
    expect([status, stdout]).toEqual([0, expect.stringContaining('unrelated histories: main + pages')]);
  });
});

it('the explorer names a file that is broken at the moment, and shown as it last was', async () => {
  const repository = TestRepository.create(shop('A'));
  const history = await (await Workspace.open(repository.root)).history({ cache: false });
  const unread = async () => unreadNames(history, await history.resolve('WORKTREE'), history.head);
  expect(await unread()).toEqual([]);
  await history.setUnsaved('shop.ecore', ecore('A', '<broken'));
  expect(await unread()).toEqual(['shop.ecore']);
  await history.dispose();
});
