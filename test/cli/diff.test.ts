import { expect, test } from 'vitest';
import { TestRepository } from '../node/repository';
import { mvtgg } from './run';

function diffOf(before: Record<string, string>, after: Record<string, string | null>) {
  const repository = TestRepository.create(before);
  repository.commit(after);
  return (...flags: string[]) => mvtgg(['diff', 'HEAD^', 'HEAD', ...flags], { cwd: repository.root });
}

test('overloads go by their signatures, and a changed signature reads old → new', () => {
  const till = (members: string) => ({ 'Till.java': `class Till { ${members} }` });
  const diff = diffOf(
    till('void pay(int cents) { a(); } void open(int key) { b(); }'),
    till('void pay(int cents) { a(); } void pay(String card) {} void open(long key) { b(); } void shut() {}'),
  );
  expect(diff().stdout.split('\n').slice(1, 4)).toEqual([
    '  ~ Operation open  (open(key: int) → open(key: long))',
    '  + Operation pay(card: String)',
    '  + Operation shut',
  ]);
});

test('what has changed in a moved class stays with it', () => {
  const visit = (home: string, member: string) =>
    `package ${home}; class Visit { int day; int hour; String reason; ${member} }`;
  const others = { 'a/A.java': 'package a; class A {}', 'z/Z.java': 'package z; class Z {}' };
  const diff = diffOf(
    { ...others, 'a/Visit.java': visit('a', 'void cancel() { x(); }') },
    {
      'a/Visit.java': null,
      'z/Visit.java': visit('z', 'long fee;'),
      'z/Z.java': 'package z; class Z { int z; }',
    },
  );
  expect(diff().stdout.split('\n').slice(0, 6)).toEqual([
    'z',
    '  > Class Visit  (was a.Visit)',
    '    - Operation cancel',
    '    + Attribute fee',
    'z.Z',
    '  + Attribute z',
  ]);
  expect(diff('--format', 'markdown').stdout).toContain(
    '- Class `z.Visit` (was `a.Visit`)\n  - removed Operation `cancel`\n  - added Attribute `fee`',
  );
});
