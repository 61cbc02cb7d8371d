import { describe, expect, it } from 'vitest';
import type { ChangeFilter } from '../../core/view/protocol';
import { locate, locateChange } from '../../extension/worker/changes';
import { gitRequests } from '../../extension/worker/git';
import { ecore } from '../analysis/ecore';
import { forked } from '../cli/forks';
import { TestRepository } from '../node/repository';
import { Client } from './client';

const java = (at: string, name: string, ...members: string[]) => ({
  [`${at}/${name}.java`]: [`package ${at};`, `public class ${name} {`, ...members, '}'].join('\n'),
});
const KEPT = ['public int id;', 'public String date;', 'public String text;'];

/** `Visit` moves to another package and loses a member on the way, and `Pet` changes. */
async function clinic() {
  const repository = TestRepository.create();
  repository.commit(
    {
      ...java('visit', 'Visit', ...KEPT, 'public long petId;', 'public boolean paid;'),
      ...java('owner', 'Pet', 'public void feed(int grams) {}', 'private int age;'),
    },
    'Start',
  );
  repository.git('tag', 'v1');
  repository.commit(
    {
      'visit/Visit.java': null,
      ...java('owner', 'Visit', '// Moved.', ...KEPT, 'public boolean paid;'),
      ...java('owner', 'Pet', 'public boolean feed(int grams) {}', 'private long age;'),
      ...java('owner', 'Vet', 'int rank;'),
    },
    'Move',
  );
  const client = await Client.open(repository);
  const [start, version] = [client.version('Start'), client.version('Move')];
  const changes = (filter?: ChangeFilter) => client.ask('changes', { version, filter, limit: 50 });
  const { items } = await changes();
  const element = (name: string) =>
    ({ side: 'target', id: items.find((it) => it.name === name)!.id }) as const;
  return { client, start, version, changes, element };
}

describe('the tree of changes', () => {
  it('has packages, classes and members with signatures, and keeps a moved class together', async () => {
    const { items, tally } = await (await clinic()).changes();
    const lines = items.map(({ depth, name, detail = '', change = '' }) =>
      `${'  '.repeat(depth)}${name}${detail} ${change}`.trimEnd(),
    );
    expect(lines).toEqual([
      'owner',
      '  Pet',
      '    age: long changed',
      '    feed changed',
      '  Vet with 1 member added',
      '  Visit changed',
      '    petId: long removed',
      'visit removed',
    ]);
    expect(items[3].summary).toBe('(grams: int) → (grams: int): boolean');
    expect(items[1].tally).toEqual({ added: 0, removed: 0, changed: 2 });
    expect(tally).toEqual({ added: 2, removed: 2, changed: 3 });
  });

  it('can leave out what is not public', async () => {
    const { items, hidden } = await (await clinic()).changes({ publicOnly: true });
    expect([items.some(({ name }) => name === 'age'), hidden.nonPublic]).toEqual([false, 1]);
  });

  it('can leave out the tests', async () => {
    const repository = TestRepository.create({ 'src/main/java/A.java': 'package a; class A {}' }).write({
      'src/main/java/A.java': 'package a; class A { int x; }',
      'src/test/java/ATest.java': 'package checks; class ATest { class Inner {} }',
    });
    const client = await Client.open(repository);
    const filter = { noTests: true };
    const { items, hidden } = await client.ask('changes', { version: 'WORKTREE', filter, limit: 50 });
    expect([items.map(({ name }) => name), hidden.tests]).toEqual([['a', 'A', 'x'], 3]);
  });

  it('leads to both files of a change, and to the line where a removed member was', async () => {
    const { client, start, version, element } = await clinic();
    const places = (name: string) => locateChange(client.history, { version, element: element(name) });
    const before = { version: start, place: { file: 'visit/Visit.java' } };
    expect(await places('Visit')).toMatchObject({
      before,
      after: { place: { file: 'owner/Visit.java', line: 2 } },
    });
    expect(await places('petId')).toMatchObject({
      before,
      after: { place: { file: 'owner/Visit.java', line: 7 } },
    });
    expect(await places('Vet')).toMatchObject({ before: { place: undefined }, after: { version } });
  });
});

it("an element's history has its origin, follows moves, and covers a version's ancestors", async () => {
  const { client, start, version, element } = await clinic();
  const moved = (await client.ask('details', { version, element: element('Visit') }))!;
  expect(moved.origin).toEqual({ version: start, mayBeOlder: false, tag: 'v1' });
  expect(client.versions.members(moved.flips).size).toBe(3);
  const early = { version: start, element: element('age') };
  expect(await client.ask('details', early)).toMatchObject({ history: [{ version: start }], elsewhere: 1 });
  expect((await client.ask('details', { ...early, wholeHistory: true }))!.history).toHaveLength(2);
});

it('a merge preview has the base value of a conflict, and leads to the files of its sides', async () => {
  const bound = (n: number) => ({ 'shop.ecore': ecore(`Order: lines upperBound="${n}"`) });
  const repository = forked(bound(2), bound(3), bound(4));
  const client = await Client.open(repository);
  const [ours, theirs] = ['main', 'topic'].map((name) => repository.git('rev-parse', name));
  const { version, conflicts } = (await client.ask('merge', { query: { ours, theirs, choices: {} } }))!;
  expect(conflicts).toMatchObject([{ base: 'upperBound = 2', ours: 'upperBound = 3' }]);
  const query = { version, element: conflicts[0].element! };
  expect(await locate(client.history, query)).toMatchObject({ version: ours });
  expect(await locateChange(client.history, query)).toMatchObject({ after: { version: theirs } });
});

it('a branch is reviewed from where it left the main branch', async () => {
  const repository = forked({ a: '' }, { b: '' }, { c: '' });
  const [directory, fork] = [repository.root, repository.git('rev-parse', 'main~')];
  expect(await gitRequests.forkPoint({ directory, commit: 'topic' })).toBe(fork);
  expect(await gitRequests.forkPoint({ directory, commit: 'main' })).toBeUndefined();
  expect(await gitRequests.forkPoint({ directory, commit: 'main', from: 'topic' })).toBe(fork);
});
