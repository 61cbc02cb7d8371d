import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { createExample } from '../../core';
import { NOTES, things } from '../workspace/histories';
import { temporaryFolder, TestRepository } from '../node/repository';
import { mvtgg } from './run';

async function shop() {
  const repository = new TestRepository();
  await createExample('java', repository.root);
  return repository;
}

describe('transform', () => {
  test('prints a summary of an example that the command has made', () => {
    const cwd = temporaryFolder();
    expect(mvtgg(['example', 'java', 'my shop'], { cwd }).status).toBe(0);
    const { status, stdout, stderr } = mvtgg(['transform', '-C', 'my shop', '--strict'], { cwd });
    expect([status, stderr]).toEqual([0, '']);
    expect(stdout).toContain('java2uml: Java to ClassDiagram in 15 versions');
    expect(stdout).toMatch(/WORKTREE +3 Package, 11 Class,.*\nNothing is left untranslated\.\n$/);
  });

  test('reports what is untranslated, ambiguous and unreadable, with the versions', () => {
    const rival = NOTES['notes.tgg']!.toString().replace(/^[^]*rule NoteToCard/, 'rule Rival');
    const repository = TestRepository.create(
      { ...NOTES, 'notes.tgg': `${NOTES['notes.tgg']}${rival}`, 'cards.xmi': '<broken' },
      { 'cards.xmi': things('Card', 'a!', 'unmarked') },
      { 'cards.xmi': things('Card', 'a!') },
    );
    const [first, second, third] = repository.git('rev-list', '--reverse', 'HEAD').split('\n');
    const args = ['transform', '--grammar', 'notes.tgg', '--source', 'cards.xmi', '--backward'];
    const { status, stdout, stderr } = mvtgg([...args, '--strict'], { cwd: repository.root });
    expect(status).toBe(1);
    expect(stdout).toMatch(
      new RegExp(`cards.xmi:3:\\d+: Card .*\\(in ${second.slice(0, 7)}\\)\n +The rule NoteToCard`),
    );
    expect(stdout).toContain('NoteToCard wins over Rival (in WORKTREE and 2 other versions)');
    expect(stderr).toMatch(new RegExp(`warning: cards.xmi:1:.*\\(in ${first.slice(0, 7)}\\)`));

    const json = mvtgg([...args, '--json'], { cwd: repository.root });
    expect(json.status).toBe(0);
    expect(JSON.parse(json.stdout)).toMatchObject({
      versions: 4,
      ruleApplications: 1,
      untranslated: 1,
      untranslatedByVersion: { [second]: 1 },
      untranslatedElements: [
        { rule: 'NoteToCard', introduced: [second], fixed: [third], place: { line: 3 } },
      ],
      ambiguities: [{ winner: 'NoteToCard', loser: 'Rival', versions: 3 }],
      warnings: [{ version: first }],
      ms: { read: expect.any(Number), transform: expect.any(Number) },
    });
  });
});

describe('show', () => {
  test('shows the working tree if nothing is committed', () => {
    const repository = TestRepository.create();
    repository.write({ 'Order.java': 'class Order {}' });
    expect(mvtgg(['show', '--format', 'mermaid'], { cwd: repository.root }).stdout).toContain('["Order"]');
  });

  test('gives the same bytes for a version alone, among all, and from an export', async () => {
    const { root: cwd } = await shop();
    const alone = mvtgg(['show', 'v1.0^^2'], { cwd }).stdout;
    expect(JSON.parse(alone).nodes).toContainEqual(
      expect.objectContaining({ attrs: expect.objectContaining({ name: 'Invoice' }) }),
    );
    expect(mvtgg(['-C', cwd, 'show', 'payments', '--revs', '--all', '--json']).stdout).toBe(alone);
    const file = `${temporaryFolder()}/all.xmi`;
    mvtgg(['export', '--out', file], { cwd });
    expect(mvtgg(['show', 'v1.0~1^2', '-C', file]).stdout).toBe(alone);
    expect(mvtgg(['show', 'paymnets', '-C', file]).stderr).toContain("Did you mean 'payments'?");
  });

  test('takes the format from the name of the file that it writes', async () => {
    const repository = await shop();
    expect(mvtgg(['show', '--out', 'docs/shop.puml'], { cwd: repository.root })).toMatchObject({
      status: 0,
      stdout: '',
    });
    expect(repository.read('docs/shop.puml')).toMatch(/^@startuml/);
  });
});

test('verify checks a sample and replays', async () => {
  const { status, stdout } = mvtgg(['verify', '--sample', '4', '--replay'], { cwd: (await shop()).root });
  expect(status).toBe(0);
  expect(stdout).toMatch(/^Checked 4 of 15 versions.*\nReplaying 15 versions/);
});

test.each<[string, string[], string, NodeJS.ProcessEnv?]>([
  ['no repository', ['transform', '-C', '../empty'], 'is not a Git repository'],
  ['no folder', ['transform', '-C', 'nowhere'], "Cannot enter 'nowhere'"],
  ['no Git', ['transform'], 'Install Git', { PATH: '' }],
  ['an unknown revision', ['show', 'mian'], "Did you mean 'main'?"],
  ['a revision before the first', ['show', 'main~99'], "'main' has no such ancestor"],
  ['no matching files', ['transform', '--source', 'src/**/*.java'], "No file matches 'src/**/*.java'"],
  ['a broken grammar', ['transform', '--grammar', 'broken.tgg'], 'broken.tgg:4:'],
  ['a format that does not fit', ['show', '--format', 'sql', '--out', 'x'], 'Choose from json'],
  ['a folder in use', ['example', 'java', '.'], 'not an empty folder'],
  ['a wrong flag', ['verify', '--sample', '0'], 'whole number'],
])('%s gets one message and exit code 2', (_, args, message, env) => {
  const broken = 'grammar g\nsource java\ntarget classDiagram\nrule R { source { ++ c: ClasDecl } }';
  const outer = new TestRepository().write({ 'empty/readme': '', 'in/A.java': '', 'in/broken.tgg': broken });
  const repository = new TestRepository(outer.path('in'));
  repository.git('init', '--initial-branch=main');
  repository.commit();
  const { status, stdout, stderr } = mvtgg(args, { cwd: repository.root, env });
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(/^error: .*\n {2}hint: .*\n$/);
  expect(stderr).toContain(message);
  expect(existsSync(repository.path('x'))).toBe(false);
});

test('--help has examples, and no command is a mistake', () => {
  expect(mvtgg(['show', '--help'])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('Examples:'),
  });
  expect(mvtgg([])).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('Usage: mvtgg') });
});
