import { existsSync, readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { TestRepository } from '../node/repository';
import { FILES, plan, replace, sync, unversioned, versioned } from '../workspace/sync/project';
import { mvtgg } from './run';

const run = (folder: TestRepository, ...flags: string[]) => mvtgg(['sync', ...flags], { cwd: folder.root });

test('--check tells and writes nothing, and a run carries changes both ways', () => {
  const folder = replace(versioned(), 'families.xmi', '"Jo"', '"Josy"');
  replace(
    folder,
    'persons.xmi',
    '</Persons',
    '  <persons xsi:type="Persons:Male" name="March, Tom"/>\n</Persons',
  );
  expect(run(folder, '--check')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('persons.xmi is out of step'),
  });
  expect(existsSync(folder.path('.mvtgg'))).toBe(false);
  expect(run(folder, '--option', 'preferParent=false')).toEqual({
    status: 0,
    stderr: '',
    stdout: `Took FamilyMember 'Josy' for the former FamilyMember 'Jo', since it is in its place.
Updated families.xmi:
  Created FamilyMember 'Tom'
Updated persons.xmi:
  Set the name of Female 'March, Jo' to "March, Josy"
`,
  });
  expect(folder.read('families.xmi')).toContain('<mother name="Margaret"/>\n    <sons name="Tom"/>\n');
  expect(run(folder, '--check')).toMatchObject({
    status: 0,
    stdout: 'families.xmi and persons.xmi are in step.\n',
  });
});

test('a conflict exits with 1 until a side is preferred', () => {
  const folder = replace(
    replace(versioned(), 'families.xmi', '"Jo"', '"Josy"'),
    'persons.xmi',
    'Jo"',
    'Louisa"',
  );
  expect(run(folder)).toMatchObject({
    status: 1,
    stdout: `conflict: FamilyMember 'Jo' was changed on both sides.
  families.xmi:9:5: the source sets the name of FamilyMember 'Jo' to "Josy"
  persons.xmi:8:3: the target sets the name of Female 'March, Jo' to "March, Louisa"
families.xmi and persons.xmi have 1 conflict. Nothing was written.
Edit the files, or decide with --prefer source or --prefer target.
`,
  });
  const { status, stdout } = run(folder, '--prefer', 'target', '--json');
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({
    inStep: true,
    written: ['families.xmi'],
    resolved: [{ winner: 'target' }],
  });
});

test('bad usage exits with 2', () => {
  expect(run(versioned(), '--option', 'preferParents=false')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('preferParent'),
  });
  expect(run(new TestRepository())).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('No transformation has a target'),
  });
});

describe('a run that fails between its writes', () => {
  /** Makes the nth call of a function of the file system fail, in the process that loads this. */
  const FAULT = `
    const fs = require('node:fs/promises');
    const [name, nth] = process.env.FAULT.split(' ');
    const real = fs[name];
    let calls = 0;
    fs[name] = async (...args) => {
      if (name === 'open' && args[1] !== 'wx' || ++calls < nth) return real(...args);
      if (name === 'rename') process.kill(process.pid, 'SIGKILL');
      const handle = await real(...args);
      await handle.write('half');
      handle.writeFile = () => Promise.reject(Object.assign(new Error(), { errno: -28, message: 'no space left on device' }));
      return handle;
    };`;
  const EDITED = {
    'families.xmi': FILES['families.xmi'].replace('"Jo"', '"Josy"'),
    'persons.xmi': FILES['persons.xmi'].replace('Amy', 'May'),
  };
  const DONE = [EDITED['families.xmi'].replace('Amy', 'May'), EDITED['persons.xmi'].replace('Jo"', 'Josy"')];
  const both = (folder: TestRepository) => [folder.read('families.xmi'), folder.read('persons.xmi')];

  async function interrupted(fault: string) {
    const folder = unversioned();
    await sync(folder);
    const preload = new TestRepository().write({ 'fault.cjs': FAULT }).path('fault.cjs');
    const env = { FAULT: fault, NODE_OPTIONS: `--require ${JSON.stringify(preload)}` };
    return { folder, ...mvtgg(['sync'], { cwd: folder.write(EDITED).root, env }) };
  }

  test.each([
    [1, [false, false]],
    [2, [false, false]],
    [3, [true, false]],
    [4, [true, true]],
  ])('is finished by the next, if it is killed before rename %i', async (nth, written) => {
    const { folder, status } = await interrupted(`rename ${nth}`);
    // Windows has no signals, and gives a killed process the exit code 1.
    expect(status).toBe(process.platform === 'win32' ? 1 : null);
    expect(both(folder)).toEqual(Object.values(EDITED).map((text, i) => (written[i] ? DONE[i] : text)));
    expect((await plan(folder)).files).toHaveLength(written.filter((it) => !it).length);
    await sync(folder);
    expect(both(folder)).toEqual(DONE);
    expect(readdirSync(folder.root).sort()).toEqual(['.mvtgg', ...Object.keys(FILES)].sort());
    expect(readdirSync(folder.path('.mvtgg'))).toEqual(['.gitignore', 'sync-people.json']);
  });

  test('does not cost an edit that is made before the next', async () => {
    const { folder } = await interrupted('rename 3');
    await sync(replace(folder, 'persons.xmi', '1846', '1847'));
    expect(both(folder)).toEqual([DONE[0], DONE[1].replace('1846', '1847')]);
  });

  test.each([2, 3])('changes nothing if the disk is full at file %i', async (nth) => {
    const { folder, status, stderr } = await interrupted(`open ${nth}`);
    expect([status, stderr]).toEqual([2, expect.stringContaining('no space left on device')]);
    expect(both(folder)).toEqual(Object.values(EDITED));
    await sync(folder);
    expect(both(folder)).toEqual(DONE);
  });
});
