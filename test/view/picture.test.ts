import { describe, expect, it } from 'vitest';
import type { Filter, Scope } from '../../core/view/protocol';
import { TestRepository } from '../node/repository';
import { Client, example } from './client';

const type = (at: string, name: string, body = '', root = 'src/main/java') => [
  `${root}/${at.replaceAll('.', '/')}/${name}.java`,
  `package ${at}; public class ${name} { ${body} }`,
];
const fillers = (at: string, count: number) =>
  Array.from({ length: count }, (_, i) => type(at, `Filler${i}`));
const open = (...commits: (string | null)[][][]) =>
  Client.open(TestRepository.create(...commits.map((files) => Object.fromEntries(files))));
const inPackage = (name: string): Scope => ({
  kind: 'contents',
  element: { side: 'source', id: `package:${name}` },
});

describe('the overview', () => {
  it('has packages without their common prefix, and arrows with cycles marked', async () => {
    const client = await open([
      ...['web', 'data', 'model'].flatMap((name) => fillers(`org.shop.${name}`, 6)),
      type('org.shop', 'Main', 'org.shop.web.Page page;'),
      type('org.shop.web', 'Page', 'org.shop.data.Store store;'),
      type('org.shop.data', 'Store', 'org.shop.model.Item a, b;'),
      type('org.shop.model', 'Item', 'org.shop.data.Store store;'),
    ]);
    const { frame, links } = await client.show();
    expect([frame.prefix, client.titles()]).toEqual(['org.shop', ['shop', 'data', 'model', 'web']]);
    expect(client.links()).toEqual(['data dependency model', 'shop dependency web', 'web dependency data']);
    expect(links.filter((it) => it.side === 'target' && it.cyclic)).toMatchObject([
      { opposite: {}, examples: ['Store → Item', 'Item → Store'] },
    ]);
    expect(client.shape('data').notes).toEqual(['Store', 'Filler0', 'Filler1']);
    expect(['data', 'model', 'web'].map((it) => client.shape(it).cyclic)).toEqual([true, true, undefined]);
  });

  it('leaves out of a tangle the arrows that others imply', async () => {
    const names = [...'abcdefgh'];
    const fieldsFrom = (i: number) =>
      names
        .slice(i + 1)
        .map((it) => `${it}.Api ${it}Api;`)
        .join(' ');
    const client = await open(
      names.flatMap((name, i) => [type(name, 'Api', fieldsFrom(i)), ...fillers(name, 2)]),
    );
    expect((await client.show()).frame.hiddenLinks).toBe(21);
    expect(client.links()).toEqual(names.slice(1).map((name, i) => `${names[i]} dependency ${name}`));
  });

  it('opens on the class diagram of Java, and on the file of any other model', async () => {
    const sides = [];
    for (const name of ['java', 'ecore'])
      sides.push((await (await Client.open(await example(name))).show()).frame);
    expect(sides).toMatchObject([
      { mainSide: 'target', alike: true },
      { mainSide: 'source', alike: false },
    ]);
  });
});

describe('the filter for tests', () => {
  const test = (at: string, name: string, body = '') => type(at, name, body, 'src/test/java');
  const tested = () =>
    open(
      [
        ...fillers('big', 31),
        test('big', 'BigTest', 'class Fixture {}'),
        test('it', 'Whole', 'big.Filler1 one;'),
        type('small', 'One'),
      ],
      [test('big', 'BigTest', 'class Fixture {} void more() {}')],
    );

  it('hides their classes and packages, in the counts too, and says what it hides', async () => {
    const client = await tested();
    const { frame } = await client.show({ version: client.versions.head, filters: ['tests'] });
    expect([client.titles(), client.titles('source'), client.links()]).toEqual([
      ['big', 'small'],
      ['big', 'small'],
      [],
    ]);
    expect(client.shape('big').inside).toMatchObject({ summary: '31 classes', tally: { changed: 0 } });
    expect(frame).toMatchObject({ tests: { hidden: 3, changed: 1 }, elsewhere: 0 });
    await client.show({ version: client.versions.head });
    expect(client.shape('big').inside).toMatchObject({ summary: '33 classes', tally: { changed: 1 } });
  });

  it('does not keep a test from being found', async () => {
    const client = await tested();
    await client.show({ filters: ['tests'] });
    const place = { file: 'src/test/java/big/BigTest.java' };
    expect(await client.ask('find', { version: 'WORKTREE', place })).toMatchObject({
      isTest: true,
      owner: 'big.BigTest',
    });
  });
});

describe('the rows of a box', () => {
  it('come in the order of what they tell, and can be filtered', async () => {
    const body = `public static final int MAX = 1; private int size; private void help() {}
      public int getSize() {} public String toString() {} public void grow() {} public void grow(int by) {}`;
    const client = await open([type('p', 'A', body)]);
    const names = async (...filters: Filter[]) =>
      (await client.show({ filters })) &&
      client
        .shape('A')
        .rows.map(({ name }) => name)
        .join(' ');
    expect(await names()).toBe('size grow MAX getSize toString grow help');
    expect(await names('nonPublic')).toBe('grow MAX getSize toString grow');
    expect(await names('constants', 'accessors')).toBe('size grow toString grow help');
  });
});

describe('a scope that is cut', () => {
  it('keeps its most connected boxes', async () => {
    const client = await open([
      ...fillers('p', 40),
      type('p', 'Hub', 'X x; Y y;'),
      type('p', 'X'),
      type('p', 'Y'),
    ]);
    const { frame } = await client.show({ limit: 3 });
    expect([client.titles(), frame.ranking[0]]).toEqual([['Hub', 'X', 'Y'], client.shape('Hub').key]);
  });

  it('shows a member of a nested class that is found', async () => {
    const client = await open([
      ...fillers('p', 45),
      type('p', 'Outer', 'class Middle { class Inner { void read() {} } }'),
    ]);
    const [element] = (await client.ask('search', { version: 'WORKTREE', text: 'read' })).items;
    const found = (await client.ask('find', { version: 'WORKTREE', element }))!;
    const { frame } = await client.show({ scope: found.scope, pinned: found.element });
    expect(client.rows('Inner')).toEqual(['read()']);
    expect(client.links()).toEqual(['Middle nesting Inner', 'Outer nesting Middle']);
    expect(frame.focus).toContain(client.shape('Inner').key);
  });
});

describe('a neighbourhood', () => {
  it('has those that use its centre in signatures, unless that is turned off', async () => {
    const client = await open([
      type('p', 'Order'),
      type('p', 'Till', 'Order last; void pay(Order order) {}'),
      type('p', 'Printer', 'void print(List<Order> orders) {} OrderLine line() {}'),
      type('p', 'Lines', 'OrderLine first() {}'),
      type('q', 'Order'),
      type('q', 'Queue', 'Order next() {}'),
    ]);
    const scope = { kind: 'neighbourhood', element: { side: 'source', id: 'p.Order' }, depth: 1 } as const;
    await client.show({ scope });
    expect(client.links()).toEqual(['Printer dependency Order', 'Till last Order']);
    await client.show({ scope, filters: ['uses'] });
    expect(client.titles()).toEqual(['Order', 'Till']);
  });
});

it('draws opposite references as one line with two ends', async () => {
  const client = await Client.open(await example('ecore'));
  const { links } = await client.show();
  const [item, copy] = ['Item', 'Copy'].map((it) => client.shape(it, 'source').key);
  expect(links.filter(({ from, to }) => [from, to].sort().join() === [copy, item].join())).toMatchObject([
    { from: item, kind: 'composition', label: 'copies', opposite: { label: 'item', multiplicity: '1' } },
  ]);
});

describe('one commit', () => {
  const VISIT = 'String description; long date; long getDate() {}';
  const moved = () =>
    open(
      [
        type('app.visit', 'Visit', `${VISIT} int room;`),
        type('app.owner', 'Pet', 'app.visit.Visit visit; int age;'),
        type(
          'app.owner',
          'Desk',
          'int number; void book(int owner) { wait(); } void close() { lock(); leave(); }',
        ),
      ],
      [
        [type('app.visit', 'Visit')[0], null],
        type('app.owner', 'Visit', VISIT),
        type('app.owner', 'Pet', 'app.owner.Visit visit; int age;'),
        type(
          'app.owner',
          'Desk',
          'int number; void book(long owner) { wait(); } void shut() { lock(); leave(); }',
        ),
      ],
    );

  it('has one box for a move, and one row for a new signature or name', async () => {
    const client = await moved();
    await client.show({ version: client.versions.head, mode: 'changes', scope: inPackage('app.owner') });
    for (const side of ['source', 'target'] as const) {
      expect(client.shape('Visit', side)).toMatchObject({ change: 'changed', origin: 'visit' });
      expect(client.rows('Visit', side)).toEqual(['room: int (removed)']);
      expect(client.shape('Desk', side).rows).toMatchObject([
        { name: 'book', detail: '(owner: long)', before: { detail: '(owner: int)' } },
        { name: 'shut', origin: 'close' },
      ]);
    }
    await client.show({ version: client.versions.head });
    expect(client.titles().filter((it) => it.startsWith('Visit'))).toEqual(['Visit (changed)']);
    expect(client.links().map((it) => it.replace(' (changed)', ''))).toEqual(['Pet visit Visit']);
  });

  it('does not count the outside types that an Ecore model begins to use', async () => {
    const client = await Client.open(await example('ecore'));
    const patch = await client.ask('recount', { version: client.version('Charge fees') });
    expect(patch?.put).toMatchObject([{ tally: { added: 7, removed: 0, changed: 0 } }]);
  });

  it('counts tests in its row only while they are shown', async () => {
    const client = await open(
      [type('shop', 'Order')],
      [type('shop', 'Order', 'int total;'), type('shop', 'OrderTest', 'void adds() {}', 'src/test/java')],
    );
    const version = client.versions.head!;
    const addedWith = async (noTests: boolean) => {
      client.versions.apply((await client.ask('recount', { version, noTests }))!);
      return client.versions.get(version)!.tally.added;
    };
    expect([await addedWith(true), await addedWith(false)]).toEqual([1, 3]);
  });

  it('counts in its row what its list of changes has', async () => {
    const client = await moved();
    const version = client.versions.head!;
    client.versions.apply((await client.ask('recount', { version }))!);
    expect(client.versions.get(version)!.tally).toEqual({ added: 0, removed: 2, changed: 4 });
  });
});
