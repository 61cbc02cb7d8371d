import { chmodSync, existsSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { mendDriver, shellLine, type Launch } from '../../core/workspace/merge/driver-command';
import { ecore } from '../analysis/ecore-text';
import { notes, NOTES_ECORE } from '../merge/file/notes';
import { TestRepository } from '../node/repository';
import { failure, forked } from './forks';
import { COMMAND, mvtgg } from './run';

const KEY = 'merge.mvtgg.driver';
const WORKING: Launch = { runtime: process.execPath, script: COMMAND };
const FILE = "it's 100% $HOME.ecore";

afterEach(() => vi.unstubAllEnvs());

describe('a file that cannot be merged by element', () => {
  it('is merged by line, with one line that says why', () => {
    const folder = new TestRepository().write({
      base: notes('a b c'),
      ours: notes('x b c'),
      theirs: notes('a b z'),
    });
    const args = ['merge-driver', 'base', 'ours', 'theirs', 'board.xmi', '--json'];
    const { status, stdout, stderr } = mvtgg(args, { cwd: folder.root });
    expect([status, folder.read('ours')]).toEqual([0, notes('x b z')]);
    expect(stderr).toMatch(/^board\.xmi is merged by line.*'urn:notes' cannot be found\.\n$/);
    expect(JSON.parse(stdout)).toMatchObject({ findings: [], byLine: { conflicts: 0 } });
  });

  it("has both sides between markers of Git's size and style", () => {
    const repository = forked(
      { [FILE]: ecore('A') },
      { [FILE]: ecore('A', 'B') },
      { [FILE]: ecore('A', '<broken') },
    );
    repository.commit({ '.gitattributes': '*.ecore merge=mvtgg conflict-marker-size=12\n' });
    repository.git('config', 'merge.conflictStyle', 'diff3');
    expect(failure(repository, 'merge', 'topic')).toMatch(
      /is merged by line, not by element\. In topic: .*\(line \d+\)/,
    );
    expect(repository.read(FILE)).toMatch(
      /^<{12} HEAD\n.*"B".*\n\|{12} base\n={12}\n.*<broken\n>{12} topic$/m,
    );
  });

  it('stays as it is if Git would not merge it either', () => {
    const folder = new TestRepository().write({ base: 'a\0', ours: 'b\0', theirs: 'c\0' });
    const { status, stderr } = mvtgg(['merge-driver', 'base', 'ours', 'theirs'], { cwd: folder.root });
    expect([status, folder.read('ours')]).toEqual([2, 'b\0']);
    expect(stderr).toContain('binary');
  });
});

describe('without Git', () => {
  const drive = (files: Record<string, string>, path: string) => {
    const folder = TestRepository.create(files);
    const options = { cwd: folder.root, env: { PATH: folder.path('nothing') } };
    const { status } = mvtgg(['merge-driver', 'base', 'ours', 'theirs', path], options);
    return [status, folder.read('ours')];
  };

  it('elements and comments are merged', () => {
    const [first, last] = ['<!-- first -->', '<!-- last -->'];
    const files = {
      base: ecore('A', 'B'),
      ours: ecore(first, 'A', 'B', 'C'),
      theirs: ecore('A', last, 'B', 'D'),
    };
    expect(drive(files, 'shop.ecore')).toEqual([0, ecore(first, 'A', last, 'B', 'C', 'D')]);
  });

  it('a conflict gets markers', () => {
    const [base, ours, theirs] = [1, 2, 3].map((bound) => ecore(`A: x upperBound="${bound}"`));
    const markers = /"A">\n<{7} ours\n.*"2".*\n={7}\n.*"3".*\n>{7} theirs\n/;
    expect(drive({ base, ours, theirs }, 'shop.ecore')).toEqual([1, expect.stringMatching(markers)]);
  });

  it('the metamodel comes from the configuration', () => {
    const files = {
      base: notes('a'),
      ours: notes('a b'),
      theirs: notes('a c'),
      'far/away/notes.ecore': NOTES_ECORE,
      'copy.tgg': 'grammar Copy\nsource "far/away/notes.ecore"\ntarget "far/away/notes.ecore"\n',
      'mvtgg.json': JSON.stringify({ transformations: [{ grammar: 'copy.tgg', source: 'board.xmi' }] }),
    };
    expect(drive(files, 'board.xmi')).toEqual([0, notes('a b c')]);
  });
});

describe("the line in Git's configuration", () => {
  /** Only a merge by element can settle the two added classes. */
  const additions = () =>
    forked({ [FILE]: ecore('A') }, { [FILE]: ecore('A', 'B') }, { [FILE]: ecore('A', 'C') });
  const onPath = (name: string, text: string): void => {
    const folder = new TestRepository().write({ [name]: `#!/bin/sh\n${text}\n` });
    chmodSync(folder.path(name), 0o755);
    vi.stubEnv('PATH', folder.root + delimiter + process.env.PATH);
  };

  it('takes the Node on the PATH if its own has gone', () => {
    const repository = additions();
    vi.stubEnv('PATH', dirname(process.execPath) + delimiter + process.env.PATH);
    repository.git('config', KEY, shellLine({ ...WORKING, runtime: '/gone/node' }));
    repository.git('merge', 'topic');
    expect(repository.read(FILE)).toBe(ecore('A', 'B', 'C'));
  });

  it('takes the mvtgg on the PATH if its own has gone', () => {
    const repository = additions();
    onPath('mvtgg', `exec '${process.execPath}' '${COMMAND}' "$@"`);
    repository.git('config', KEY, shellLine({ ...WORKING, script: '/gone/cli.js' }));
    repository.git('merge', 'topic');
    expect(repository.read(FILE)).toBe(ecore('A', 'B', 'C'));
  });

  const SPOIL = "require('fs').writeFileSync(process.argv.at(-3), 'half');";
  it.each([
    ['is killed', `${SPOIL} process.kill(process.pid, 'SIGKILL');`],
    ['throws', `${SPOIL} throw new Error('early');`],
    ['is empty', ''],
    ['has gone', undefined],
  ])('merges by line if the script %s', (_, text) => {
    const script = "it's 100%A.cjs";
    const folder = new TestRepository().write(text === undefined ? {} : { [script]: text });
    onPath('mvtgg', 'exit 127');
    const repository = forked(
      { [FILE]: ecore('A'), 'far.ecore': ecore('A', 'B', 'C') },
      { [FILE]: ecore('A', 'B'), 'far.ecore': ecore('X', 'B', 'C') },
      { [FILE]: ecore('A', 'C'), 'far.ecore': ecore('A', 'B', 'Z') },
    );
    repository.write({ '.git/info/attributes': '* conflict-marker-size=9' });
    repository.git('config', KEY, shellLine({ ...WORKING, script: folder.path(script) }));
    expect(failure(repository, 'merge', 'topic')).toContain(`${FILE} is left to Git`);
    expect(repository.read('far.ecore')).toBe(ecore('X', 'B', 'Z'));
    expect(repository.read(FILE)).toMatch(/^<{9} ours\n.*"B".*\n={9}\n.*"C".*\n>{9} theirs$/m);
    expect(repository.git('ls-files', '--others')).toBe('');
  });

  const plain = (runtime: string): string =>
    `'${runtime}' '${COMMAND}' merge-driver --marker-size %L -- %O %A %B %P`;

  it('works as the plain call of version 0.1.0', () => {
    const repository = additions();
    repository.git('config', KEY, plain(process.execPath));
    repository.git('merge', 'topic');
    expect(repository.read(FILE)).toBe(ecore('A', 'B', 'C'));
  });

  const editor: Launch = { runtime: "/the editor's/100%/code", script: COMMAND, isElectron: true };
  it.each([
    ['a plain call', plain(process.execPath), shellLine(WORKING)],
    ['a plain call of a Node that has gone', `ELECTRON_RUN_AS_NODE=1 ${plain('/gone')}`, shellLine(editor)],
    ['a script that has gone', shellLine({ ...editor, script: "/it's/%/gone.js" }), shellLine(editor)],
    ['a sound line', shellLine(WORKING), undefined],
    ["the user's own flags", plain('/gone').replace('--marker', '--prefer ours --marker'), undefined],
    ["the user's own addition", `${shellLine({ ...WORKING, runtime: '/gone' })}; true`, undefined],
  ])('is mended or left, given %s', async (_, line, mended) => {
    const repository = TestRepository.create();
    repository.git('config', KEY, line);
    expect(await mendDriver(repository.root, () => Promise.resolve(editor))).toBe(mended !== undefined);
    expect(repository.git('config', KEY)).toBe(mended ?? line);
  });

  it('is not written where the driver is not set up', async () => {
    for (const { root } of [TestRepository.create(), new TestRepository()]) {
      expect(await mendDriver(root, () => Promise.resolve(editor))).toBe(false);
      expect(existsSync(join(root, '.git/mvtgg-merge-driver'))).toBe(false);
    }
  });
});
