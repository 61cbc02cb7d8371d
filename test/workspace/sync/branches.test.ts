import { rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { mvtgg } from '../../cli/run';
import { seededRandom } from '../../bench/measure';
import type { TestRepository } from '../../node/repository';
import { FILES, plan, replace, sync, unversioned, versioned } from './project';

const PERSONS = FILES['persons.xmi'];
const both = (folder: TestRepository) => ['families.xmi', 'persons.xmi'].map((file) => folder.read(file));
const forget = (folder: TestRepository) => (
  rmSync(folder.path('.mvtgg'), { recursive: true, force: true }),
  folder
);

async function step(folder: TestRepository, file: string, old: string | RegExp, text: string) {
  expect((await sync(replace(folder, file, old, text))).conflicts).toEqual([]);
}

const renameFamily = (folder: TestRepository, name = 'Alcott') =>
  step(folder, 'families.xmi', '"March"', `"${name}"`);

async function addTed(folder: TestRepository, name = 'Ted') {
  await step(folder, 'families.xmi', '    <daughters name="Meg"/>', `    <sons name="${name}"/>\n$&`);
  await step(folder, 'persons.xmi', `, ${name}"`, '$& birthday="2001-01-01"');
}

/** `main` renames the family, and `baby` adds a son with a birthday. */
async function forked() {
  const folder = versioned();
  folder.git('switch', '--create', 'baby');
  await addTed(folder);
  folder.commit();
  folder.git('switch', 'main');
  await renameFamily(folder);
  folder.commit();
  return folder;
}

async function expectOneTed(folder: TestRepository, family = 'Alcott') {
  expect(await sync(folder)).toMatchObject({ conflicts: [], dropped: [], files: [{ side: 'target' }] });
  expect(both(folder).map((text) => text.match(/[\w, ]*Ted.*/g))).toEqual([
    ['Ted"/>'],
    [`${family}, Ted" birthday="2001-01-01"/>`],
  ]);
}

describe('a member that one branch adds to a family that the other renames', () => {
  const operations: Record<string, string[]> = {
    merge: ['merge baby'],
    'merge the other way': ['switch baby', 'merge main'],
    'merge that is not committed': ['merge --no-commit baby'],
    squash: ['merge --squash baby'],
    rebase: ['switch baby', 'rebase main'],
    'rebase the other way': ['rebase baby'],
    'cherry-pick': ['cherry-pick baby'],
  };
  test.each(Object.entries(operations))(
    'is one person after a %s, with the state and without',
    async (_, commands) => {
      for (const prepare of [(it: TestRepository) => it, forget]) {
        const folder = await forked();
        for (const command of commands) folder.git(...command.split(' '));
        await expectOneTed(prepare(folder));
      }
    },
  );

  test.each(['merge', 'rebase'])(
    'is one person in a fresh clone of a %s, which lacks the branch',
    async (name) => {
      const folder = await forked();
      for (const command of operations[name]) folder.git(...command.split(' '));
      await expectOneTed(folder.clone('--single-branch'));
    },
  );

  test('is one person after a stash', async () => {
    const folder = versioned();
    await addTed(folder);
    folder.git('stash');
    await renameFamily(folder);
    folder.commit();
    folder.git('stash', 'pop');
    await expectOneTed(folder);
  });

  test('is one person after its deletion is reverted', async () => {
    const folder = versioned();
    await addTed(folder);
    folder.commit();
    await step(folder, 'families.xmi', /.*"Ted".*\n/, '');
    const deletion = folder.commit();
    await renameFamily(folder);
    folder.commit();
    folder.git('revert', '--no-edit', deletion);
    await expectOneTed(folder);
  });

  test('is one person after a cherry-pick from a branch that has renamed the family', async () => {
    const folder = versioned();
    folder.git('switch', '--create', 'baby');
    await renameFamily(folder);
    folder.commit();
    await addTed(folder);
    folder.commit();
    folder.git('switch', 'main');
    folder.git('cherry-pick', 'baby');
    await expectOneTed(folder, 'March');
  });

  test('still takes an edit that follows the merge', async () => {
    const folder = await forked();
    folder.git('merge', 'baby');
    await sync(replace(folder, 'families.xmi', '"Jo"', '"May"'));
    expect(folder.read('persons.xmi')).toMatch(/"Alcott, May" birthday[^]*"Alcott, Ted" birthday/);
  });

  test('does not lose its birthday without a conflict if the merge leaves it on one side only', async () => {
    const folder = await forked();
    folder.git('merge', '--no-commit', 'baby');
    folder.git('checkout', 'main', '--', 'families.xmi');
    const { conflicts } = await sync(folder);
    expect(conflicts).toMatchObject([
      { kind: 'deletion', target: { change: expect.stringContaining('2001-01-01') } },
    ]);
  });
});

test('an old name that a person is given again is an edit, whatever else has changed', async () => {
  const folder = versioned();
  await renameFamily(folder);
  folder.commit();
  replace(folder, 'families.xmi', '"Meg"', '"Megan"');
  await sync(replace(folder, 'persons.xmi', 'Alcott, Amy', 'March, Amy'));
  expect(folder.read('persons.xmi')).toMatch(/"Alcott, Megan"[^]*"March, Amy"/);
});

test('what one commit deletes and the next adds in its place are two elements', async () => {
  const folder = versioned();
  replace(folder, 'families.xmi', /.*"Jo".*\n/, '').commit();
  replace(folder, 'families.xmi', '    <daughters name="Beth"/>', '    <daughters name="Zoe"/>\n$&').commit();
  const { dropped, presumed } = await sync(folder);
  expect([dropped.map(({ message }) => message), presumed]).toEqual([
    [expect.stringMatching(/March, Jo.*birthday/)],
    [],
  ]);
  expect(folder.read('persons.xmi')).toContain('"March, Zoe"/>');
});

describe('a file that is missing or blank', () => {
  test.each([null, '', '\ufeff\r\n'])('comes back from the state, if it is %j', async (content) => {
    const folder = unversioned();
    await step(folder, 'persons.xmi', '1846', '1847');
    folder.write({ 'persons.xmi': content });
    expect(await sync(replace(folder, 'families.xmi', '"Jo"', '"Josy"'))).toMatchObject({
      restored: 'target',
    });
    expect(folder.read('persons.xmi')).toContain('"March, Josy" birthday="1847');
  });

  test('comes back from Git with its comments, even if a commit has deleted it', async () => {
    const commented = PERSONS.replace('  <persons', '  <!-- parents -->\n$&');
    const folder = versioned();
    folder.commit({ 'persons.xmi': commented });
    folder.commit({ 'persons.xmi': null });
    await sync(replace(folder, 'families.xmi', '"Jo"', '"Josy"'));
    expect(folder.read('persons.xmi')).toBe(commented.replace('Jo"', 'Josy"'));
  });

  test('is derived as by a transformation if it is missing, and nothing that it held is unmapped', async () => {
    const folder = versioned().write({ 'families.xmi': null });
    expect((await sync(folder)).restored).toBeUndefined();
    expect(folder.read('families.xmi')).toContain('<mother name="Jane"/>');
  });

  test('keeps the roles that only the source has', async () => {
    const folder = versioned().write({ 'families.xmi': '' });
    await sync(folder);
    expect(folder.read('families.xmi')).toBe(FILES['families.xmi']);
  });
});

describe('two branches that edit both sides and synchronize', () => {
  /** Every first name and birthday is made up once, so that a doubled or a lost one shows. */
  async function work(folder: TestRepository, random: (bound: number) => number, initial: string) {
    const pick = (file: string, pattern: RegExp) => {
      const all = folder.read(file).match(pattern) ?? [];
      return all[random(all.length)];
    };
    for (let count = 1 + random(3); count > 0; count--) {
      const word = `${initial}${'aeiou'[count]}${random(100)}`;
      const member = pick('families.xmi', / *<(sons|daughters) .*\n/g);
      const family = pick('families.xmi', / *<families name="\w+">\n/g);
      const person = pick('persons.xmi', / *<persons .*\n/g);
      const day = `birthday="${1900 + random(100)}-01-0${count}"`;
      const surname = /"(\w+)"/.exec(family)![1];
      const edits: [string, string | undefined, string][] = [
        ['families.xmi', family, family.replace(surname, `F${word}`)],
        ['families.xmi', member, `    <sons name="${word}"/>\n${member}`],
        ['families.xmi', member, member?.replace(/"\w+"/, `"${word}"`)],
        ['families.xmi', member, ''],
        [
          'persons.xmi',
          person,
          `  <persons xsi:type="Persons:Female" name="${surname}, ${word}" ${day}/>\n${person}`,
        ],
        ['persons.xmi', person, person.replace(/( birthday=".*")?\/>/, ` ${day}/>`)],
        ['persons.xmi', person, person.replace(/name="\w+/, `name="${surname}`)],
        ['persons.xmi', person, person.replace(/, \w+/, `, ${word}`)],
      ];
      const [file, old, text] = edits[random(edits.length)];
      if (old === undefined || old === text) continue;
      await step(folder, file, old, text);
      if (random(2) === 0) folder.commit();
    }
    folder.commit();
  }

  const matches = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map(([, it]) => it).sort();
  const summary = ([families, persons]: string[]) => ({
    members: matches(families, /<(?:father|mother|sons|daughters) name="(\w+)"/g),
    persons: matches(persons, /<persons .*name="\w+, (\w+)"/g),
    lines: matches(persons, /<persons (.*)/g),
    families: matches(families, /<families name="(\w+)"/g),
  });

  const seeds = Array.from({ length: Number(process.env.MVTGG_BRANCH_SEEDS ?? 8) }, (_, i) => i);
  test.each(seeds)('merge without doubling an element or losing a birthday, seed %i', async (seed) => {
    const random = seededRandom(Math.imul(seed + 1, 0x9e3779b1) >>> 0);
    const folder = versioned();
    if (seed % 2 === 0) mvtgg(['merge-driver', '--install'], { cwd: folder.root });
    folder.commit();
    folder.git('branch', 'topic');
    await work(folder, random, 'M');
    folder.git('switch', 'topic');
    await work(folder, random, 'T');

    const outcomes = [];
    for (const [ours, command, theirs] of [
      ['main', 'merge', 'topic'],
      ['topic', 'merge', 'main'],
      ['topic', 'rebase', 'main'],
    ]) {
      folder.git('checkout', '--force', '--detach', ours);
      try {
        folder.git(command, theirs);
      } catch {
        folder.git(command, '--abort');
        continue;
      }
      const merged = both(folder);
      const planned = await plan(folder);
      const { conflicts, files } = await sync(forget(folder));
      expect([planned.conflicts.length, planned.files.map(({ text }) => text)]).toEqual([
        conflicts.length,
        files.map(({ text }) => text),
      ]);
      const result = summary(both(folder));
      if (command === 'merge') outcomes.push({ conflicts: conflicts.length, ...result });
      if (conflicts.length > 0) continue;
      expect(result.members).toEqual([...new Set(result.members)]);
      expect(result.persons).toEqual(result.members);
      const birthdays = (text: string) => matches(text, /birthday="([^"]+)"/g);
      expect(birthdays(folder.read('persons.xmi'))).toEqual(birthdays(merged[1]));
    }
    if (outcomes.length === 2) expect(outcomes[0]).toEqual(outcomes[1]);
  });
});
