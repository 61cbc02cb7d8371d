import { rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { branchTips } from '../../core/merge/check/check-merges';
import { InStepCheck } from '../../core/workspace/sync/out-of-step/check';
import { checkMergesInStep } from '../../core/workspace/sync/out-of-step/merges';
import { checkVersionsInStep } from '../../core/workspace/sync/out-of-step/versions';
import { Workspace } from '../../core/workspace/workspace';
import { TestRepository } from '../node/repository';
import { FILES, replace, sync, versioned } from '../workspace/sync/project';
import { mvtgg } from './run';

const run = ({ root }: TestRepository, ...args: string[]) => mvtgg(args, { cwd: root });

function json(folder: TestRepository, ...args: string[]) {
  const { status, stdout, stderr } = run(folder, ...args, '--json');
  if (stdout === '') throw new Error(stderr);
  return { status, ...(JSON.parse(stdout) as object) };
}

async function synchronized(folder: TestRepository): Promise<string> {
  expect((await sync(folder)).conflicts).toEqual([]);
  return folder.commit({}, 'Synchronize');
}

const CLEAN = { status: 0, findings: [], complete: true };
const kind = 'out-of-step';

const java = (files: Record<string, string>) =>
  TestRepository.create({
    'mvtgg.json': JSON.stringify({
      transformations: [{ name: 'uml', grammar: 'java2uml', source: 'src/**/*.java', target: 'uml.json' }],
    }),
    ...files,
  });

describe('commits', () => {
  test('each stretch out of step is a finding, with where it began and ended', async () => {
    const folder = versioned();
    expect(json(folder, 'check')).toMatchObject(CLEAN);
    const broke = replace(folder, 'families.xmi', '"Jo"', '"Josy"').commit({}, 'Rename Jo');
    folder.commit({ 'notes.txt': 'Unrelated' });
    const mended = await synchronized(folder);
    expect(json(folder, 'check', '--open')).toMatchObject(CLEAN);
    expect(json(folder, 'check', '--revs', 'HEAD^!')).toMatchObject(CLEAN);
    const again = replace(folder, 'persons.xmi', 'Meg"', 'Megan"').commit({}, 'Rename Meg');
    const open = { kind, introduced: [again], fixed: [], open: [again, 'WORKTREE'] };
    expect(json(folder, 'check')).toMatchObject({
      status: 1,
      findings: [{ kind, introduced: [broke], fixed: [mended], open: [], versions: 2 }, open],
    });
    expect(json(folder, 'check', '--open')).toMatchObject({ findings: [open] });
    expect(run(folder, 'check', '--revs', 'HEAD^!').stdout).toContain(
      `1 change apart: Set the name of FamilyMember 'Meg' to "Megan" in families.xmi. 'mvtgg sync' mends that.`,
    );
    expect(json(folder.clone('--bare'), 'check')).toMatchObject({ findings: [{ kind }, { kind }] });
  });

  test('the working tree gets the verdict of sync --check', async () => {
    const folder = replace(versioned(), 'families.xmi', '"Jo"', '"Josy"');
    expect(run(folder, 'sync', '--check').status).toBe(1);
    expect(json(folder, 'check')).toMatchObject({ findings: [{ kind, introduced: ['WORKTREE'] }] });
    await sync(folder);
    expect(json(folder, 'check')).toMatchObject(CLEAN);
  });

  test('another source has no stored target', () => {
    const folder = versioned();
    folder.commit({ 'other.xmi': FILES['families.xmi'].replace('"Jo"', '"Josy"') });
    expect(json(folder, 'check', '--source', 'other.xmi')).toMatchObject(CLEAN);
  });

  test('a missing target is no finding, a broken one is a gap, and a blank one is a finding', () => {
    const folder = versioned();
    rmSync(folder.path('persons.xmi'));
    folder.commit({}, 'Remove the persons');
    expect(json(folder, 'check')).toMatchObject(CLEAN);
    const broken = folder.commit({ 'persons.xmi': FILES['persons.xmi'].slice(0, -30) });
    folder.commit({ 'persons.xmi': FILES['persons.xmi'] });
    expect(json(folder, 'check')).toMatchObject({
      status: 2,
      findings: [],
      gaps: [{ kind: 'unreadable', place: { file: 'persons.xmi' }, versions: [broken] }],
    });
    expect(json(folder, 'check', '--open')).toMatchObject(CLEAN);
    const blank = folder.commit({ 'persons.xmi': '\n' });
    expect(json(folder, 'check', '--revs', 'HEAD^!')).toMatchObject({
      findings: [{ kind, introduced: [blank] }],
    });
  });

  test('what a deleted class leaves in a one-way target is found, also in a range', async () => {
    const folder = java({ 'src/A.java': 'class A {}\n', 'src/B.java': 'class B {}\n' });
    await synchronized(folder);
    expect(json(folder, 'check')).toMatchObject(CLEAN);
    rmSync(folder.path('src/B.java'));
    const broke = folder.commit({}, 'Delete B');
    const later = folder.commit({ 'src/A.java': '// A comment\nclass A {}\n' });
    expect(json(folder, 'check')).toMatchObject({ findings: [{ kind, introduced: [broke], versions: 3 }] });
    expect(json(folder, 'check', '--revs', 'HEAD^!')).toMatchObject({
      findings: [{ kind, introduced: [later] }],
    });
    await synchronized(folder);
    expect(json(folder, 'check', '--open')).toMatchObject(CLEAN);
  });
});

describe('merges', () => {
  async function forked(folder: TestRepository, ours: () => unknown, theirs: () => unknown) {
    folder.git('switch', '-c', 'other');
    theirs();
    await synchronized(folder);
    folder.git('switch', 'main');
    rmSync(folder.path('.mvtgg'), { recursive: true });
    ours();
    await synchronized(folder);
    return folder;
  }
  const families = (old: string, text: string, folder = versioned()) =>
    forked(
      folder,
      () => replace(folder, 'families.xmi', old, text),
      () => replace(folder, 'families.xmi', '<mother name="Margaret"/>', '$&\n    <sons name="Tom"/>'),
    );

  test('a renamed family and a new member of it are out of step together', async () => {
    const folder = await families('"March"', '"Alcott"');
    const found = {
      status: 1,
      complete: true,
      findings: [{ kind, message: expect.stringContaining('Tom') }],
    };
    expect(json(folder, 'check')).toMatchObject(CLEAN);
    expect(json(folder, 'check', '--merges')).toMatchObject(found);
    expect(json(folder, 'check', '--merges', '--into', 'other')).toMatchObject(found);
    expect(json(folder, 'merge', 'main', 'other')).toMatchObject(found);
  });

  test('independent changes are in step together, also where their lines conflict', async () => {
    const folder = await families('<daughters name="Jo"/>', '$&\n    <daughters name="Ann"/>');
    expect(json(folder, 'check', '--merges')).toMatchObject(CLEAN);
    expect(() => folder.git('merge', 'other')).toThrow();
  });

  test('Java files are merged too', async () => {
    const folder = java({ 'src/A.java': 'class A {\n  B b;\n}\n', 'src/C.java': 'class C {}\n' });
    await synchronized(folder);
    await forked(
      folder,
      () => folder.write({ 'src/B.java': 'class B {}\n' }),
      () => folder.write({ 'src/C.java': 'class C {\n  B other;\n}\n' }),
    );
    expect(json(folder, 'check', '--merges')).toMatchObject({ findings: [{ kind }], complete: true });
  });

  test('what is past the limit is a gap, and the tips are judged all the same', async () => {
    const folder = await families('"March"', '"Alcott"');
    const history = await (await Workspace.open(folder.root)).history({ cache: false });
    const tips = branchTips(history);
    const root = history.transformation.space.graph.list()[0];
    expect(await checkVersionsInStep(InStepCheck.of(history)!, tips, { limit: 0 })).toMatchObject({
      gaps: [{ kind: 'limit', versions: [root] }],
    });
    expect(await checkMergesInStep(InStepCheck.of(history)!, tips, { limit: 0 })).toMatchObject({
      gaps: [{ kind: 'limit', versions: tips }],
    });
    await history.dispose();
  });
});
