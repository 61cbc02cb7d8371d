import { describe, expect, it } from 'vitest';
import { ecore } from '../analysis/ecore';
import { failure, forked } from './forks';
import { mvtgg } from './run';

const SHOP = 'shop.ecore';
const [BASE, EDITED] = [ecore('A: x, y', 'B: k'), ecore('A: x, y upperBound="2"', 'B: k')];

/** `main` has `z` in the place of `y`, and `topic` edits `y`. */
function stopped() {
  const repository = forked({ [SHOP]: BASE }, { [SHOP]: ecore('A: x, z', 'B: k') }, { [SHOP]: EDITED });
  const said = failure(repository, 'merge', 'topic');
  return { repository, said, run: (...args: string[]) => mvtgg(args, { cwd: repository.root }) };
}

describe('a guessed rename that the other side has edited', () => {
  it('stops the merge, and neither side of the markers has the edit on the new element', () => {
    const { repository, said } = stopped();
    expect(said).toContain(
      "HEAD deletes EAttribute shop.A.y or turns it into shop.A.z, while topic changes its 'upperBound'",
    );
    expect(repository.read(SHOP)).toMatch(/={7}\n.*name="y" upperBound="2".*\n>{7}/);
    expect(repository.read(SHOP)).not.toContain('name="z" upperBound');
  });

  it('is listed by mvtgg resolve, which writes nothing until it is answered', () => {
    const { repository, run } = stopped();
    const before = repository.read(SHOP);
    expect(run('resolve')).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('--pick 1=same  It is now shop.A.z'),
    });
    expect(run('resolve', '--pick', '1=same2')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('ours, theirs, same, deleted'),
    });
    expect(repository.read(SHOP)).toBe(before);
    expect(run('resolve', '--pick', '1=same').status).toBe(0);
    expect(repository.read(SHOP)).toBe(ecore('A: x, z upperBound="2"', 'B: k'));
  });

  it('is a deletion against an edit once the user says so', () => {
    const { repository, run } = stopped();
    expect(run('resolve', '--pick', '1=deleted').stdout).toMatch(
      /2\. main deletes EAttribute shop.A.y.*change-against-delete/,
    );
    expect(run('resolve', '--pick', '1=deleted', '--pick', '2=ours').status).toBe(0);
    expect(repository.read(SHOP)).toBe(ecore('A: x, z', 'B: k'));
  });

  it('takes the same answer in a preview', () => {
    const { run } = stopped();
    const { status, stdout } = run('merge', 'main', 'topic', '--pick', '1=same', '--side', 'source');
    expect([status, stdout]).toEqual([
      0,
      expect.stringMatching(/z.*\n?.*upperBound[^]*same: It is now shop.A.z {2}\(picked\)/),
    ]);
  });
});

describe('the commits between the base and a tip', () => {
  it('show a deletion and a later addition to be two elements', () => {
    const repository = forked({ [SHOP]: BASE }, { [SHOP]: ecore('A: x', 'B: k') }, { [SHOP]: EDITED });
    repository.commit({ [SHOP]: ecore('A: x, z', 'B: k') });
    expect(failure(repository, 'merge', 'topic')).toContain('[change-against-delete]');
  });

  it('follow a container that is renamed and then emptied, which one step could not', () => {
    const repository = forked(
      { [SHOP]: BASE },
      { [SHOP]: ecore('C: x, y', 'B: k') },
      { [SHOP]: ecore('A < B: x, y', 'B: k') },
    );
    repository.commit({ [SHOP]: ecore('B: k', 'C') });
    repository.git('merge', 'topic');
    expect(repository.read(SHOP).replace(/>\s*<\/eClassifiers>/g, '/>')).toContain(
      'name="C" eSuperTypes="#//B"',
    );
  });
});

it('a common name in an unrelated container does not take an edit along', () => {
  const repository = forked(
    { [SHOP]: ecore('A: id, x', 'B: k') },
    { [SHOP]: ecore('A: x', 'B: k, id') },
    { [SHOP]: ecore('A: id lowerBound="1", x', 'B: k') },
  );
  expect(failure(repository, 'merge', 'topic')).toContain('shop.A.id or turns it into shop.B.id');
});
