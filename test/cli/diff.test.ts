import { describe, expect, test } from 'vitest';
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

describe('a branch that changes a class, its neighbourhood and a test', () => {
  const java = (path: string, text: string) => ({ [`src/${path}.java`]: `package shop; ${text}` });
  const order = (members: string) =>
    java('main/java/shop/Order', `class Order { Buyer buyer; int kept; ${members} }`);
  const before = {
    ...order('void pay(int cents) { a(); }'),
    ...java('main/java/shop/Buyer', 'class Buyer { Address home; }'),
    ...java('main/java/shop/Address', 'class Address {}'),
  };
  const after = {
    ...order('void pay(long cents) { a(); } java.util.List<Line> lines;'),
    ...java('main/java/shop/Line', 'class Line { java.util.Map<String, Long> prices; }'),
    ...java('test/java/shop/OrderTest', 'class OrderTest { void pays() {} }'),
  };

  test('--no-tests leaves the test out, and says so', () => {
    const diff = diffOf(before, after);
    expect(diff().stdout).toContain('OrderTest');
    for (const side of ['source', 'target', 'corr']) {
      const { stdout } = diff('--no-tests', '--side', side);
      expect(stdout).toContain('Line');
      expect(stdout).not.toContain('OrderTest');
      expect(stdout).toMatch(/Left out: \d differences? in tests\./);
    }
  });

  test.each(['mermaid', 'plantuml', 'svg'])(
    '%s draws what has changed and its direct neighbours',
    (format) => {
      const { stdout, stderr, status } = diffOf(before, after)('--no-tests', '--format', format);
      expect([status, stderr]).toEqual([0, expect.stringContaining('2 added, 1 changed')]);
      for (const shown of ['Order', 'Buyer', 'Line', 'prices', '«added» lines', '«changed» pay', '#dafbe1'])
        expect(stdout).toContain(shown);
      for (const hidden of ['Address', 'OrderTest', 'kept', '<String']) expect(stdout).not.toContain(hidden);
    },
  );

  test('the Markdown report takes the diagram, and no other does', () => {
    const diff = diffOf(before, after);
    expect(diff('--format', 'markdown', '--diagram').stdout).toMatch(
      /```mermaid\nclassDiagram\n[^`]+```\n\n\*\*Added/,
    );
    expect(diff('--diagram')).toMatchObject({ status: 2, stderr: expect.stringContaining('Markdown') });
  });
});
