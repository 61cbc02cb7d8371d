import { execFileSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { Repository } from '../../core/node/git/repository';
import { resolveConflicts } from '../../core/workspace/merge/resolve';
import { ecore } from '../analysis/ecore';
import { notes, NOTES_ECORE } from '../merge/file/notes';
import { TestRepository } from '../node/repository';
import { failure, forked } from './forks';
import { mvtgg } from './run';

/** A program that takes `[--ecore M.ecore] valid FILE...`, and fails unless EMF loads and validates the files. */
const EMF_CHECK = process.env.MVTGG_EMF_CHECK;

const SHOP = 'the models/-shöp.ecore';

function mergedAdditions() {
  const repository = forked(
    { [SHOP]: ecore('Order'), 'notes.ecore': NOTES_ECORE, 'board.xmi': notes('a b>a') },
    { [SHOP]: ecore('Order', 'Parcel: order -> Order'), 'board.xmi': notes('x a b>a') },
    { [SHOP]: ecore('Order', 'Invoice: order -> Order'), 'board.xmi': notes('a b>a c>b') },
    '*.xmi',
  );
  repository.git('merge', 'topic');
  return repository;
}

describe('git merge with the driver', () => {
  it('gives two people both their classes, and keeps references by position right', () => {
    const repository = mergedAdditions();
    expect(repository.read(SHOP)).toBe(ecore('Order', 'Parcel: order -> Order', 'Invoice: order -> Order'));
    expect(repository.read('board.xmi')).toBe(notes('x a b>a c>b'));
    expect(repository.git('status', '--short')).toBe('');
  });

  it.skipIf(!EMF_CHECK)('gives files that EMF loads (needs MVTGG_EMF_CHECK)', () => {
    const { root } = mergedAdditions();
    execFileSync(EMF_CHECK!, ['--ecore', 'notes.ecore', 'valid', SHOP, 'board.xmi'], { cwd: root });
  });

  it('stops at a conflict, says what clashed and keeps both sides, which picks then resolve', async () => {
    const [ours, theirs] = [ecore('A: x upperBound="2"', 'B'), ecore('A: x upperBound="3"', 'C')];
    const repository = forked({ [SHOP]: ecore('A: x') }, { [SHOP]: ours }, { [SHOP]: theirs });
    expect(failure(repository, 'merge', 'topic')).toContain(
      `${SHOP}: 'upperBound' of shop.A.x is 2 in HEAD and 3 in topic`,
    );
    expect(repository.read(SHOP)).toMatch(
      /<{7} HEAD[^]*upperBound="2"[^]*upperBound="3"[^]*>{7} topic[^]*"B"[^]*"C"/,
    );

    const git = (await Repository.find(repository.root))!;
    const [{ open }] = await resolveConflicts(git, () => () => undefined);
    expect(open[0].message).toContain('2 in main and 3 in topic');
    const [file] = await resolveConflicts(git, () => (id) => (id === open[0].id ? 'theirs' : undefined));
    expect(file).toMatchObject({ path: SHOP, open: [], edited: false });
    expect(Buffer.from(file.bytes).toString()).toBe(ecore('A: x upperBound="3"', 'B', 'C'));
    repository.write({ [SHOP]: ecore('ByHand') });
    expect(await resolveConflicts(git, () => () => undefined)).toMatchObject([{ edited: true }]);
  });

  it('serves a rebase, and a merge with two common ancestors', () => {
    const repository = forked(
      { [SHOP]: ecore('A') },
      { [SHOP]: ecore('A', 'B') },
      { [SHOP]: ecore('A', 'C: x') },
    );
    const [main, topic] = ['main', 'topic'].map((name) => repository.git('rev-parse', name));
    repository.git('merge', topic);
    repository.commit({ [SHOP]: ecore('A', 'B') });
    repository.git('switch', '--quiet', 'topic');
    repository.git('merge', main);
    repository.commit({ [SHOP]: ecore('A: y', 'C: x', 'B') });
    repository.git('merge', 'main');
    expect(repository.read(SHOP)).toBe(ecore('A: y', 'B'));

    repository.git('rebase', main, topic);
    expect(repository.read(SHOP)).toBe(ecore('A', 'B', 'C: x'));
  });
});

describe('mvtgg merge-driver', () => {
  it('exits with 1 on a conflict, unless a side is preferred', () => {
    const versions = { base: ecore('A: x, y'), ours: ecore('B: x, y'), theirs: ecore('C: x, y') };
    const folder = new TestRepository().write(versions);
    const drive = (...flags: string[]) =>
      mvtgg(['merge-driver', 'base', 'ours', 'theirs', 'shop.ecore', ...flags], { cwd: folder.root });
    const { status, stdout } = drive('--json');
    expect([status, JSON.parse(stdout).findings]).toMatchObject([1, [{ kind: 'two-values' }]]);
    folder.write(versions);
    expect([drive('--prefer', 'theirs').status, folder.read('ours')]).toEqual([0, versions.theirs]);
  });

  it('adds to .gitattributes what it lacks, for the configured models', () => {
    const transformations = [{ grammar: 'g.tgg', source: 'my models/*.{xmi,json}', target: 'out[1].xmi' }];
    const repository = TestRepository.create({
      '.gitattributes': '*.png binary\r\n*.ecore text merge=mvtgg',
      'mvtgg.json': JSON.stringify({ transformations }),
    });
    for (let i = 0; i < 2; i++) mvtgg(['merge-driver', '--install'], { cwd: repository.root });
    expect(repository.read('.gitattributes').split('\r\n')).toHaveLength(6);
    const paths = ['my models/a.xmi', 'my models/a.json', 'out[1].xmi', 'a.ecore', 'a.xmi'];
    const drivers = repository.git('check-attr', 'merge', '--', ...paths).match(/\w+$/gm);
    expect(drivers).toEqual(['mvtgg', 'mvtgg', 'mvtgg', 'mvtgg', 'unspecified']);
    expect(mvtgg(['merge-driver', '--install'], { cwd: new TestRepository().root }).status).toBe(2);
  });
});
