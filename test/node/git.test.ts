import { chmodSync, readdirSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Workspace } from '../../core';
import { derived, expectLawful, open, parentsOf, refusal, versionNames } from '../workspace/histories';
import { temporaryFolder, TestRepository } from './repository';

const java = (...names: string[]) =>
  Object.fromEntries(names.map((name) => [`${name}.java`, `class ${name} {}`]));
const onPosix = test.skipIf(process.platform === 'win32');

describe('kinds of repository', () => {
  test('a bare one has no WORKTREE', async () => {
    const bare = TestRepository.create(java('A'), java('B')).clone('--bare');
    const history = await open(bare);
    expect(versionNames(history).map((name) => derived(history, name))).toEqual([['A'], ['A', 'B']]);
    expect((await refusal(history.resolve('WORKTREE'))).message).toContain('bare');
  });

  test('a linked work tree has its own HEAD and files', async () => {
    const main = TestRepository.create(java('A'), java('B'));
    const linked = new TestRepository();
    main.git('worktree', 'add', '--detach', linked.root, 'HEAD~');
    const history = await open(linked.write(java('C')));
    expect(parentsOf(history, 'WORKTREE')).toEqual([main.git('rev-parse', 'HEAD~')]);
    expect(derived(history, 'WORKTREE')).toEqual(['A', 'C']);
    expect(versionNames(history)).toHaveLength(3);
  });

  test('a shallow clone starts where it is cut, and grows when it is deepened', async () => {
    const shallow = TestRepository.create(java('A'), java('B'), java('C')).clone('--depth=1');
    const history = await open(shallow);
    expect(derived(history, versionNames(history)[0])).toEqual(['A', 'B', 'C']);
    shallow.git('fetch', '--unshallow');
    await history.refresh();
    expect(versionNames(history).map((name) => derived(history, name).join(''))).toEqual([
      'A',
      'AB',
      'ABC',
      'ABC',
    ]);
  });

  test.each([
    ['one without commits', () => TestRepository.create()],
    ['a folder without Git', () => new TestRepository()],
  ])('%s has the one version WORKTREE', async (_, create) => {
    const history = await open(create().write(java('A')));
    expect(versionNames(history)).toEqual(['WORKTREE']);
    expect(derived(history, 'WORKTREE')).toEqual(['A']);
    expect((await refusal(history.resolve('HEAD'))).hint).toContain('only version is WORKTREE');
  });

  test('a bare one without commits is refused', async () => {
    const empty = new TestRepository();
    empty.git('init', '--bare');
    expect((await refusal(open(empty))).message).toContain('no commits');
  });

  test('one with SHA-256 ids', async () => {
    const repository = new TestRepository();
    repository.git('init', '--object-format=sha256');
    repository.commit(java('A'));
    const history = await open(repository.write(java('B')));
    expect(versionNames(history).map((name) => derived(history, name))).toEqual([['A'], ['A', 'B']]);
  });

  test('a folder in a repository has only its own files', async () => {
    const repository = TestRepository.create({ 'app/A.java': 'class A {}', 'lib/B.java': 'class B {}' });
    expect(derived(await open({ root: repository.path('app') }), 'WORKTREE')).toEqual(['A']);
  });
});

describe('shapes of history', () => {
  test('several roots, and an octopus merge that changes things itself', async () => {
    const repository = TestRepository.create({ ...java('A', 'Gone'), 'User.java': 'class User { C c; }' });
    const tips = ['B', 'C'].map((name) => {
      repository.git('switch', '--orphan', name);
      return repository.commit(java(name));
    });
    repository.git('switch', 'main');
    repository.write({ ...java('B', 'C', 'Evil'), 'Gone.java': null }).git('add', '--all');
    const parents = ['HEAD', ...tips].flatMap((parent) => ['-p', parent]);
    const merge = repository.git('commit-tree', '-m', 'Join', ...parents, repository.git('write-tree'));
    repository.git('reset', '--hard', merge);

    const history = await open(repository);
    expect(parentsOf(history, merge)).toHaveLength(3);
    expect(tips.map((tip) => derived(history, tip))).toEqual([['B'], ['C']]);
    expect(derived(history, merge)).toEqual(['A', 'B', 'C', 'Evil', 'User']);
    expect(derived(history, parentsOf(history, merge)![0], 'Attribute')).toEqual(['c']);
    expect(derived(history, merge, 'Association')).toEqual(['c']);
    await expectLawful(history);
  });

  test('remote-tracking branches count, and tags and stashes do not', async () => {
    const origin = TestRepository.create(java('A'));
    origin.git('switch', '-c', 'topic');
    const topic = origin.commit(java('B'));
    origin.git('switch', '--detach', 'main');
    const tagged = origin.commit(java('C'));
    origin.git('tag', '-a', '-m', 'Release', 'v1');
    origin.git('switch', 'main');
    const clone = origin.clone().write({ 'A.java': 'class Stashed {}' });
    clone.git('stash');
    const history = await open(clone);
    expect(versionNames(history)).toEqual([origin.git('rev-parse', 'main'), topic, 'WORKTREE']);
    const version = await history.resolve('v1');
    expect(history.info(version)).toMatchObject({ name: tagged, refs: [{ name: 'v1', kind: 'tag' }] });
    expect(derived(history, tagged)).toEqual(['A', 'C']);
  });

  test('a range holds whole files, also those from before it', async () => {
    const repository = TestRepository.create(java('A'), java('B'), java('C')).write(java('D'));
    const classes = async (revs: string) => {
      const history = await open(repository, { revs });
      return versionNames(history).map((name) => derived(history, name).join(''));
    };
    expect(await classes('HEAD~2..HEAD')).toEqual(['AB', 'ABC']);
    expect(await classes('HEAD~..WORKTREE')).toEqual(['ABC', 'ABCD']);
    expect(await classes('--max-count=1')).toEqual(['ABC']);
    expect((await refusal(classes('mian..HEAD'))).hint).toBe("Did you mean 'main'?");
    expect((await refusal(classes('HEAD..HEAD'))).message).toContain('no commits');
    expect((await refusal(classes('--output=x'))).message).toContain('not a revision');
  });
});

describe('files', () => {
  test('a commit from before the first of them is an empty model', async () => {
    const history = await open(TestRepository.create({ README: '' }, java('A')), { only: ['HEAD~'] });
    expect(versionNames(history).map((name) => derived(history, name))).toEqual([[]]);
  });

  onPosix('odd paths', async () => {
    const folders = [
      'with space',
      'Größe/日本語',
      'line\nbreak',
      '-dash',
      ':colon',
      '[x] (y)',
      'quo"te',
      '.hidden',
    ];
    const files = Object.fromEntries(folders.map((folder, i) => [`${folder}/C${i}.java`, `class C${i} {}`]));
    const repository = TestRepository.create(files).write({ 'Größe/Ärger.java': 'class Ärger {}' });
    const history = await open(repository);
    expect(derived(history, 'WORKTREE')).toEqual([...folders.map((_, i) => `C${i}`), 'Ärger']);
    const places = await history.locate(history.head!, ['C1', 'C2']);
    expect(places.map((place) => place?.file)).toEqual(Object.keys(files).slice(1, 3));
    expect(derived(await open(repository, { source: '[x] (y)/*.java' }), 'WORKTREE')).toEqual(['C5']);
    await expectLawful(history);
  });

  test.skipIf(process.platform !== 'linux')('a name that is not UTF-8', async () => {
    const repository = TestRepository.create(java('A'));
    writeFileSync(
      Buffer.concat([Buffer.from(repository.path('caf')), Buffer.from('é.java', 'latin1')]),
      'class B {}',
    );
    expect(derived(await open(repository), 'WORKTREE')).toEqual(['A', 'B']);
    const commit = repository.commit();
    expect(derived(await open(repository), commit)).toEqual(['A', 'B']);
  });

  onPosix('symbolic links and submodules are skipped, and a change of mode is none', async () => {
    const repository = TestRepository.create({ ...java('A', 'Link'), 'other.txt': 'class Other {}' });
    rmSync(repository.path('Link.java'));
    symlinkSync('other.txt', repository.path('Link.java'));
    chmodSync(repository.path('A.java'), 0o755);
    const inner = TestRepository.create(java('Inner'));
    repository.git('-c', 'protocol.file.allow=always', 'submodule', 'add', inner.root, 'Module.java');
    const commit = repository.commit();
    symlinkSync('other.txt', repository.path('Untracked.java'));
    const history = await open(repository);
    expect([commit, 'WORKTREE'].map((name) => derived(history, name))).toEqual([['A'], ['A']]);
    await expectLawful(history);
  });

  test('a missing blob is a warning for the versions that have it', async () => {
    const repository = TestRepository.create(java('A', 'Lost'), { 'Lost.java': 'class Found {}' });
    const blob = repository.git('rev-parse', 'HEAD~:Lost.java');
    rmSync(repository.path(`.git/objects/${blob.slice(0, 2)}/${blob.slice(2)}`), { force: true });
    const history = await open(repository);
    const [first, second] = versionNames(history);
    expect([first, second].map((name) => derived(history, name))).toEqual([['A'], ['A', 'Found']]);
    const [problem, ...others] = history.problems();
    expect(others).toEqual([]);
    expect(problem).toMatchObject({
      severity: 'warning',
      code: 'missing-blob',
      place: { file: 'Lost.java' },
    });
    const { graph, sets } = history.transformation.space;
    expect(sets.members(problem.versions)).toEqual([graph.get(first)]);
  });

  test('a partial clone is never completed', async () => {
    const origin = TestRepository.create(java('Old'), { 'Old.java': 'class New {}' });
    origin.git('config', 'uploadpack.allowFilter', 'true');
    const partial = origin.clone('--filter=blob:none');
    const objects = partial.git('count-objects', '-v');
    const history = await open(partial);
    expect(versionNames(history).map((name) => derived(history, name))).toEqual([[], ['New'], ['New']]);
    expect(history.problems().map(({ code }) => code)).toEqual(['missing-blob']);
    expect(partial.git('count-objects', '-v')).toBe(objects);
  });

  test('a sparse checkout keeps the files that are not on disk', async () => {
    const repository = TestRepository.create({ 'a/A.java': 'class A {}', 'b/B.java': 'class B {}' });
    repository.git('sparse-checkout', 'set', 'a');
    expect(derived(await open(repository), 'WORKTREE')).toEqual(['A', 'B']);
  });
});

test("a user's Git settings change nothing", async () => {
  const repository = TestRepository.create(java('A'), { 'A.java': null, 'é/A.java': 'class A {}' });
  const settings = ['diff.renames=copies', 'diff.relative=true', 'core.quotePath=true', 'color.ui=always'];
  for (const setting of [
    ...settings,
    'log.showSignature=true',
    'i18n.logOutputEncoding=UTF-16',
    'core.abbrev=4',
  ]) {
    repository.git('config', ...setting.split('='));
  }
  const history = await open(repository);
  expect(history.info(history.head!).subject).toBe('Change A.java, é/A.java');
  await expectLawful(history);
});

test('reading changes no file', async () => {
  const repository = TestRepository.create(java('A', 'B', 'C', 'D', 'E', 'F', 'G', 'H', 'I')).write(
    java('A', 'J'),
  );
  const snapshot = () =>
    readdirSync(repository.root, { recursive: true }).map((file) => [
      file,
      statSync(repository.path(`${file}`)).mtimeMs,
    ]);
  const before = snapshot();
  const cache = temporaryFolder();
  await (await open(repository, { cache })).refresh();
  expect(snapshot()).toEqual(before);
  expect(readdirSync(cache)).toHaveLength(1);
});

describe('commands that write', () => {
  test('never lose uncommitted work', async () => {
    const repository = TestRepository.create(java('A'), { 'A.java': 'class A { int x; }' });
    const git = (await Workspace.open(repository.root)).repository!;
    await git.createBranch('old', 'HEAD~');
    repository.write({ 'A.java': 'class Mine {}' });
    expect((await refusal(git.checkOut('old'))).message).toContain('would be overwritten');
    expect(repository.read('A.java')).toBe('class Mine {}');
    expect((await refusal(git.createBranch('-f', 'HEAD'))).message).toContain('cannot be the name');
    expect((await refusal(git.createBranch('old', 'HEAD'))).message).toContain('already exists');
  });

  test('a merge reports its conflicts and stays in progress', async () => {
    const repository = TestRepository.create(java('A'), { 'A.java': 'class Theirs {}' });
    repository.git('switch', '-c', 'ours', 'HEAD~');
    repository.commit({ 'A.java': 'class Ours {}' });
    repository.git('config', 'user.name', 'mvtgg example');
    repository.git('config', 'user.email', 'example@mvtgg.invalid');
    const git = (await Workspace.open(repository.root)).repository!;
    expect(await git.merge('main')).toEqual({ conflicts: ['A.java'] });
    expect((await refusal(git.merge('main'))).message).toContain('already in progress');
  });
});
