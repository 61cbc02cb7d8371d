import { renameSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { derived, ecore, expectAsNew, expectLawful, open, parentsOf, versionNames } from './histories';
import { TestRepository } from '../node/repository';

const shop = () => TestRepository.create({ 'Order.java': 'class Order { Item item; }' });

describe('the working tree', () => {
  test('follows unsaved text, and the disk again once that is gone', async () => {
    const repository = shop();
    const history = await open(repository);
    const update = await history.setUnsaved('Order.java', 'class Order { Item item; int total; }');
    expect(update).toMatchObject({ added: [], dropped: [], changes: [{ version: 'WORKTREE' }] });
    expect(update.changes[0].target.addedNodes.map(({ attrs }) => attrs.name)).toEqual(['total']);
    expect(derived(history, versionNames(history)[0], 'Attribute')).toEqual(['item']);

    repository.write({ 'Order.java': 'class Order {}' });
    expect((await history.filesChanged(['Order.java'])).changes).toEqual([]);
    await history.setUnsaved('Order.java', undefined);
    await expectAsNew(history, repository);
  });

  test('follows new, moved and deleted files and folders', async () => {
    const repository = shop();
    const history = await open(repository);
    repository.write({ 'a/b/Item.java': 'class Item {}' });
    expect(history.affects('a')).toBe('model');
    await history.filesChanged(['a']);
    expect(derived(history, 'WORKTREE', 'Association')).toEqual(['item']);

    renameSync(repository.path('a'), repository.path('c'));
    expect((await history.filesChanged(['a', 'c'])).changes).toEqual([]);
    repository.write({ c: null });
    expect(history.affects('c')).toBe('model');
    await history.filesChanged(['c']);
    expect(derived(history, 'WORKTREE', 'Attribute')).toEqual(['item']);
  });

  test('honours .gitignore, also for unsaved text and when it changes', async () => {
    const repository = shop().write({ '.gitignore': 'out/', 'out/Made.java': 'class Made {}' });
    const history = await open(repository);
    await history.setUnsaved('out/Made.java', 'class Typed {}');
    expect(derived(history, 'WORKTREE')).toEqual(['Order']);
    repository.write({ '.gitignore': '' });
    await history.filesChanged(['.gitignore']);
    expect(derived(history, 'WORKTREE')).toEqual(['Order', 'Typed']);
    repository.write({ '.gitignore': 'out/' });
    await history.filesChanged(['.gitignore']);
    expect(derived(history, 'WORKTREE')).toEqual(['Order']);
  });

  test('keeps the last good reading of a broken file, also through a commit', async () => {
    const repository = shop();
    const history = await open(repository);
    await history.setUnsaved('Order.java', 'class Order { Item item; int total; }');
    for (const text of [
      'class Order { Item item; int total; List<',
      'class Order { Item item; int total; /*',
    ]) {
      expect((await history.setUnsaved('Order.java', text)).changes).toEqual([]);
      expect(history.staleFiles).toEqual(['Order.java']);
      expect(history.problems()).toMatchObject([{ place: { file: 'Order.java', line: 1 } }]);
    }
    repository.commit({ 'Other.java': 'class Other {}' });
    await history.refresh();
    expect(derived(history, 'WORKTREE', 'Attribute')).toEqual(['item', 'total']);
    await history.setUnsaved('Order.java', 'class Order { int mended; }');
    expect(derived(history, 'WORKTREE', 'Attribute')).toEqual(['mended']);
    expect([history.staleFiles, history.problems()]).toEqual([[], []]);
  });

  test('keeps the last good reading of a broken model', async () => {
    const history = await open(TestRepository.create({ 'm.ecore': ecore('m', 'A') }));
    await history.setUnsaved('m.ecore', ecore('m', 'A', 'B'));
    await history.setUnsaved('m.ecore', ecore('m', 'A', 'B', 'C').slice(0, -25));
    expect([history.staleFiles, derived(history, 'WORKTREE', 'Table')]).toEqual([['m.ecore'], ['A', 'B']]);
  });

  test('takes overlapping calls in order', async () => {
    const history = await open(shop());
    const type = (i: number) => history.setUnsaved('Order.java', `class Order { int f${i}; }`);
    await Promise.all([type(1), history.refresh(), type(2), history.filesChanged(['Order.java']), type(3)]);
    expect(derived(history, 'WORKTREE', 'Attribute')).toEqual(['f3']);
  });

  test('knows which files matter', async () => {
    const history = await open(shop());
    const paths = ['New.java', 'notes.txt', 'mvtgg.json', '.git/index'];
    expect(paths.map((path) => history.affects(path))).toEqual([
      'model',
      undefined,
      'configuration',
      undefined,
    ]);
  });
});

describe('Git', () => {
  test('commit, branch, checkout, merge, amend, rebase, reset and pull add and drop versions', async () => {
    const origin = shop();
    const repository = origin.clone();
    const history = await open(repository);
    const { transformation } = history;
    const after = async (action: () => unknown, added: number, dropped: number) => {
      action();
      const update = await history.refresh();
      const commits = (names: string[]) => names.filter((name) => name !== 'WORKTREE').length;
      expect([commits(update.added), commits(update.dropped)]).toEqual([added, dropped]);
      await expectAsNew(history, repository);
    };
    const git = (line: string) => () => repository.git(...line.split(' '));
    await after(() => repository.commit({ 'Item.java': 'class Item {}' }), 1, 0);
    await after(git('switch -c topic HEAD~'), 0, 0);
    await after(() => repository.commit({ 'Order.java': 'class Order { Item[] items; }' }), 1, 0);
    await after(git('commit --amend -m Reworded'), 1, 1);
    await after(git('merge main'), 1, 0);
    await after(git('reset --hard HEAD~'), 0, 1);
    await after(git('rebase main'), 1, 1);
    await after(git('switch main'), 0, 0);
    await after(git('branch -D topic'), 0, 1);
    origin.commit({ 'Customer.java': 'class Customer { Order order; }' });
    await after(git('pull --no-rebase'), 2, 0);
    await after(git('reset --soft HEAD~'), 0, 1);
    expect(history.transformation).toBe(transformation);
    await expectLawful(history);
  });

  test('a new ref is reported, and nothing new is no update', async () => {
    const repository = shop();
    const history = await open(repository);
    repository.git('tag', 'v1');
    expect(await history.refresh()).toEqual({ added: [], dropped: [], changes: [], refsChanged: true });
    expect(await history.refresh()).toEqual({ added: [], dropped: [], changes: [], refsChanged: false });
  });

  test('a merge in progress is a WORKTREE with two parents', async () => {
    const repository = shop();
    const theirs = repository.commit({
      'Order.java': 'class Order { int theirs; }',
      'New.java': 'class New {}',
    });
    repository.git('switch', '-c', 'ours', 'HEAD~');
    const ours = repository.commit({ 'Order.java': 'class Order { int ours; }' });
    const history = await open(repository);
    expect(() => repository.git('merge', 'main')).toThrow();
    await history.refresh();
    expect(parentsOf(history, 'WORKTREE')).toEqual([ours, theirs]);
    expect(derived(history, 'WORKTREE')).toEqual(['New', 'Order']);
    expect([history.staleFiles, derived(history, 'WORKTREE', 'Attribute')]).toEqual([
      ['Order.java'],
      ['ours'],
    ]);
    expect(history.problems()[0].message).toContain('conflict markers');

    const reopened = await open(repository);
    expect(derived(reopened, 'WORKTREE')).toEqual(['New', 'Order']);
    expect([reopened.staleFiles, derived(reopened, 'WORKTREE', 'Attribute')]).toEqual([
      ['Order.java'],
      ['ours'],
    ]);
    expect(reopened.problems().map(({ message }) => message)).toEqual(['The file has Git conflict markers.']);

    const merge = repository.commit({ 'Order.java': 'class Order { int ours, theirs; }' });
    await history.refresh();
    expect([parentsOf(history, 'WORKTREE'), history.staleFiles]).toEqual([[merge], []]);
    await expectAsNew(history, repository);
  });

  test('the first commit of a repository', async () => {
    const repository = TestRepository.create().write({ 'A.java': 'class A {}' });
    const history = await open(repository);
    repository.commit();
    await history.refresh();
    await expectAsNew(history, repository);
  });

  test('a cancelled update is finished by the next', async () => {
    const repository = shop();
    const history = await open(repository);
    const commits = ['A', 'B', 'C'].map((name) =>
      repository.commit({ [`${name}.java`]: `class ${name} {}` }),
    );
    const controller = new AbortController();
    const task = { signal: controller.signal, onProgress: () => controller.abort() };
    await expect(history.refresh(task)).rejects.toThrow();
    expect((await history.refresh()).added).toEqual(expect.arrayContaining(commits));
    await expectAsNew(history, repository);
  });

  test('random work agrees with a new run', async () => {
    const name = fc.constantFrom('A', 'B', 'C');
    const lines = [
      'commit --allow-empty -am Work',
      'commit --allow-empty -a --amend -m Again',
      'add --all',
      'checkout -B topic',
      'checkout -f main',
      'reset HEAD~',
      'merge -X ours topic',
      'stash -u',
    ];
    const action = fc.oneof(fc.constantFrom(...lines), fc.tuple(name, fc.option(name)));
    const property = fc.asyncProperty(fc.array(action, { minLength: 25, maxLength: 25 }), async (actions) => {
      const repository = shop();
      const history = await open(repository);
      for (const step of actions) {
        try {
          if (typeof step === 'string') repository.git(...step.split(' '));
          else repository.write({ [`${step[0]}.java`]: step[1] && `class ${step[0]} { ${step[1]} other; }` });
        } catch {
          // Git refuses some steps, and a file may not be there to delete.
        }
        await (typeof step === 'string' ? history.refresh() : history.filesChanged([`${step[0]}.java`]));
      }
      await expectAsNew(history, repository);
    });
    await fc.assert(property, { seed: 3, numRuns: 3, endOnFailure: true });
  });
});
