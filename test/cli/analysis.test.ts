import { describe, expect, it } from 'vitest';
import { code, prose } from '../../cli/reports/style';
import { createExample } from '../../core/workspace/examples';
import { ecore } from '../analysis/ecore';
import { notes, NOTES_ECORE } from '../merge/file/notes';
import { TestRepository } from '../node/repository';
import { mvtgg } from './run';

async function example(name: string) {
  const repository = new TestRepository();
  await createExample(name, repository.root);
  return { repository, run: (...args: string[]) => mvtgg(args, { cwd: repository.root }) };
}

describe('the examples', () => {
  it.each([
    ['java', 'loyalty', 'use-against-delete', undefined],
    ['ecore', 'readings', 'use-against-delete', 'unreadable'],
    ['families', 'father-march', 'two-values', expect.any(String)],
  ])(
    '%s has a branch that Git merges cleanly and check --merges catches',
    async (name, branch, kind, broken) => {
      const { repository, run } = await example(name);
      const { status, stdout } = run('check', '--merges', '--json');
      const { findings } = JSON.parse(stdout);
      expect([status, findings[0].kind]).toEqual([1, kind]);
      for (const { branches } of findings) expect(branches).toEqual(['main', branch]);
      repository.git('merge', branch);
      if (!broken) return;
      const after = JSON.parse(run('check', '--json').stdout).findings;
      expect(after).toContainEqual(
        expect.objectContaining({ kind: broken, introduced: [repository.git('rev-parse', 'HEAD')] }),
      );
    },
  );
});

it('check --merges finds the Java member that Git would merge into a duplicate', () => {
  const java = (at?: number) => {
    const members = [...'abcdefgh'].map((name) => `  int ${name};\n`);
    if (at !== undefined) members.splice(at, 0, '  void pay() {}\n');
    return { 'Order.java': `class Order {\n${members.join('')}}\n` };
  };
  const repository = TestRepository.create(java());
  for (const [branch, at] of Object.entries({ same: 1, later: 7 })) {
    repository.git('switch', '--quiet', '--create', branch, 'main');
    repository.commit(java(at), branch);
  }
  repository.git('switch', '--quiet', 'main');
  repository.commit(java(1));
  const check = (...args: string[]) =>
    JSON.parse(mvtgg(['check', '--json', ...args], { cwd: repository.root }).stdout).findings;
  expect(check('--merges', '--into', 'main')).toMatchObject([
    { kind: 'added-twice', branches: ['main', 'later'] },
  ]);
  repository.git('merge', 'later');
  expect(check()).toMatchObject([{ constraint: 'MethodDeclaredTwice' }]);
});

it('check --merges follows a renamed Java class as Git does, and finds a use of its old name', () => {
  const java = (name: string, more = '') =>
    `class ${name} {\n${[...'abcdefgh'].map((it) => `  int ${it};\n`).join('')}${more}}\n`;
  const repository = TestRepository.create({ 'Order.java': java('Order') });
  repository.git('switch', '--quiet', '--create', 'adds', 'main');
  repository.commit({ 'Order.java': java('Order', '  int paid;\n') });
  repository.git('switch', '--quiet', '--create', 'uses', 'main');
  repository.commit({ 'Bill.java': 'class Bill { Order order; }' });
  repository.git('switch', '--quiet', 'main');
  repository.git('mv', 'Order.java', 'Purchase.java');
  repository.commit({ 'Purchase.java': java('Purchase') });
  const { findings } = JSON.parse(mvtgg(['check', '--merges', '--json'], { cwd: repository.root }).stdout);
  expect(findings).toMatchObject([
    {
      branches: ['main', 'uses'],
      message: expect.stringMatching(/^main renames .*Order to .*Purchase, while/),
    },
  ]);
});

it('check --merges tells elements without a name apart when their positions shift', () => {
  const repository = TestRepository.create({
    'mvtgg.json': '{ "transformations": [{ "grammar": "boards.tgg", "source": "board.xmi" }] }',
    'boards.tgg': `grammar boards source "notes.ecore" target "notes.ecore"
      rule Board { source { ++ a: Board } target { ++ b: Board } ++ a <-> b }`,
    'notes.ecore': NOTES_ECORE,
    'board.xmi': notes('a b c d'),
  });
  for (const [branch, words] of Object.entries({
    tags: 'a b c d#urgent',
    uses: 'a b c>a d',
    main: 'b c d',
  })) {
    repository.git('switch', '--quiet', '--force-create', branch, 'main');
    repository.commit({ 'board.xmi': notes(words) });
  }
  const { findings } = JSON.parse(mvtgg(['check', '--merges', '--json'], { cwd: repository.root }).stdout);
  expect(findings).toMatchObject([{ kind: 'use-against-delete', branches: ['main', 'uses'] }]);
});

describe('on a history of Ecore files', () => {
  function shop() {
    const repository = TestRepository.create();
    const first = repository.commit({ 'shop.ecore': ecore('Order: total', 'Room: size') }, 'Start');
    const flawed = repository.commit({ 'shop.ecore': ecore('Order: total, total', 'Room: size') }, 'Repeat');
    const mended = repository.commit({ 'shop.ecore': ecore('Order: total, due', 'Room: size') }, 'Mend');
    repository.git('switch', '--quiet', '--create', 'topic');
    repository.commit({ 'shop.ecore': ecore('Order: total, due, room -> Room', 'Room: size') }, 'Use');
    repository.git('switch', '--quiet', 'main');
    repository.commit({ 'shop.ecore': ecore('Order: total, due') }, 'Drop');
    const run = (...args: string[]) => mvtgg(args, { cwd: repository.root });
    return { repository, run, hashes: [first, flawed, mended].map((hash) => hash.slice(0, 7)) };
  }

  it('check names the commits, and where an open finding is', () => {
    const { repository, run, hashes } = shop();
    expect(run('check', '--side', 'source')).toMatchObject({
      status: 1,
      stdout: `Order declares the feature total twice  [FeatureDeclaredTwice]
    introduced in ${hashes[1]} Repeat
    fixed in ${hashes[2]} Mend

1 finding in 6 versions, none still open.
`,
    });
    expect(run('check', '--open').status).toBe(0);
    repository.write({ 'shop.ecore': ecore('Order < Order') });
    expect(run('check', '--open').stdout).toContain('shop.ecore:4:3: Order inherits from itself');
  });

  it('diff gives text, Markdown and JSON', () => {
    const { run, hashes } = shop();
    expect(run('diff', hashes[0], 'main', '--side', 'source', '--exit-code')).toMatchObject({
      status: 1,
      stdout: `shop\n  - EClass Room  (with 1 member)\nshop.Order\n  + EAttribute due\nFrom ${hashes[0]} to main: 1 added, 1 removed.\n`,
    });
    expect(run('diff', 'main...topic', '--side', 'source', '--format', 'markdown').stdout).toBe(
      `### Model changes from \`${hashes[2]}\` to \`topic\`\n\n1 added.\n\n**Added**\n\n- EReference \`shop.Order.room\`\n`,
    );
    const { status, stdout } = run('diff', 'HEAD~1..HEAD', '--json');
    expect([status, JSON.parse(stdout).differences]).toMatchObject([
      0,
      [{ kind: 'removed', type: 'Table', name: 'Room' }],
    ]);
  });

  it('log gives the commits and the rule', () => {
    const { run } = shop();
    expect(run('log', 'Room').stdout).toMatch(
      /^Added in \w{7} {2}Start .*\n\n\w{7} {2}Drop .*\n {2}deleted Table shop\.Room\n\n\w{7} {2}Start .*\n {2}created Table shop\.Room\n {4}rule \w+, with EClass shop\.Room\n$/,
    );
    expect(run('log', 'Rom')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("Did you mean 'Room'?"),
    });
  });

  it('merge shows the conflict and the model for a pick, and writes nothing', () => {
    const { repository, run } = shop();
    const { status, stdout } = run('merge', 'main', 'topic', '--json');
    expect([status, JSON.parse(stdout).findings]).toMatchObject([
      1,
      [
        {
          kind: 'use-against-delete',
          message: 'main deletes EClass shop.Room, while topic uses it in shop.Order.room',
        },
      ],
    ]);
    expect(run('merge', 'topic', '--pick', '1=theirs', '--format', 'sql')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('CREATE TABLE "Room"'),
    });
    expect(run('merge', 'topic', '--prefer', 'ours').stdout).toMatch(
      /Wrong only in the merge:\n {2}Order\.room has no type/,
    );
    expect(repository.git('status', '--short', '--ignored')).toBe('');
  });
});

it('keeps names as text in Markdown', () => {
  expect(code('a`b\n# c')).toBe('`` a`b # c ``');
  expect(prose('- <img src=x> [a](b) @all *x*')).toBe('\\- \\<img src=x\\> \\[a\\](b) \\@all \\*x\\*');
});
