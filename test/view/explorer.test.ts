import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { listElements, listVersions } from '../../core/view/tree';
import { locate } from '../../extension/worker/changes';
import { TestRepository } from '../node/repository';
import { Client, example } from './client';

const ORDER = 'package shop;\nclass Order {\n  int total;\n  Item item;\n}\n';
const shop = () => {
  const repository = TestRepository.create();
  repository.commit(
    {
      'shop/Order.java': 'package shop;\nclass Order {\n  short total;\n}\n',
      'shop/Old.java': 'package shop; class Old { int age; }',
    },
    'Start',
  );
  repository.commit(
    { 'shop/Order.java': ORDER, 'shop/Item.java': 'package shop; class Item {}', 'shop/Old.java': null },
    'Items',
  );
  repository.commit({ 'README.md': '' }, 'Docs');
  return repository;
};

describe('the questions', () => {
  it('list the versions with what they did to the model', async () => {
    const { versions } = await Client.open(shop());
    const rows = versions.order.map((key) => versions.get(key)!);
    expect(rows.map(({ subject, tally }) => [subject, tally.added, tally.removed, tally.changed])).toEqual([
      ['Working tree', 0, 0, 0],
      ['Docs', 0, 0, 0],
      ['Items', 2, 2, 1],
      ['Start', 5, 0, 0],
    ]);
    expect(rows[1].refs).toEqual([{ name: 'main', kind: 'branch', current: true }]);
  });

  it('tell of an element: attributes, rule, counterparts, history and versions', async () => {
    const client = await Client.open(shop());
    const [version, start] = [client.version('Items'), client.version('Start')];
    await client.show({ version });
    const element = { side: 'target', id: client.shape('Order').rows[0].id! } as const;
    const details = (await client.ask('details', { version, element }))!;
    expect(details).toMatchObject({ name: 'total', path: 'shop.Order', rule: 'FieldToAttribute' });
    expect(details.attributes).toContainEqual({ name: 'type', value: 'int', was: 'short' });
    expect(details.counterparts.map(({ id }) => id)).toEqual(['shop.Order#total']);
    expect(details.history.map((it) => [it.version, it.change])).toEqual([
      [version, 'changed'],
      [start, 'added'],
    ]);

    const gone = (await client.ask('details', { version: 'WORKTREE', element: client.element('Old') }))!;
    expect(gone.version).toBe(start);
    expect([...client.versions.members(gone.flips)]).toEqual([start]);
  });

  it('list the changes, and search all versions', async () => {
    const client = await Client.open(shop());
    const { items, total } = await client.ask('changes', { version: client.version('Items'), limit: 50 });
    expect(items.map(({ change, name }) => `${change} ${name}`)).toContain('changed total');
    expect((await client.ask('changes', { version: client.version('Items'), limit: 1 })).total).toBe(total);

    const search = async (text: string) =>
      (await client.ask('search', { version: 'WORKTREE', text })).items.map((it) => [
        it.name,
        it.type,
        it.lastSeen,
      ]);
    expect(await search('ITEM')).toEqual([
      ['Item', 'Class', undefined],
      ['item', 'Association', undefined],
    ]);
    expect(await search('order.to')).toEqual([['total', 'Attribute', undefined]]);
    expect(await search('old')).toEqual([['Old', 'Class', client.version('Start')]]);
    expect(await search('(')).toEqual([]);
  });

  it('lead from an element to its line, and back', async () => {
    const client = await Client.open(shop());
    const version = client.version('Items');
    await client.show({ version });
    const element = {
      side: 'target',
      id: client.scene.links.find((it) => it.side === 'target')!.id!,
    } as const;
    expect(await locate(client.history, { version, element })).toMatchObject({
      version,
      place: { file: 'shop/Order.java', line: 4 },
    });
    expect(await locate(client.history, { version, element: client.element('Old') })).toMatchObject({
      version: client.version('Start'),
    });
    const at = async (file: string, line?: number) =>
      (await client.ask('find', { version, place: { file, line } }))?.element.id;
    expect([await at('shop/Order.java', 3), await at('shop/Order.java'), await at('README.md', 1)]).toEqual([
      'shop.Order#total',
      'shop.Order',
      undefined,
    ]);
  });

  it('give the scene as text, without what is removed', async () => {
    const client = await Client.open(shop());
    await client.show({ version: client.version('Items') });
    const text = await client.ask('text', { side: 'target', format: 'mermaid' });
    expect(text).toContain('Order_1 --> "0..1" Item_1 : item');
    expect(text).not.toContain('Old');
  });

  it('fail with a message for a version that is not there', async () => {
    const client = await Client.open(shop());
    await expect(client.ask('changes', { version: 'nope', limit: 1 })).rejects.toThrow(
      "There is no version 'nope'.",
    );
  });
});

describe('the side-bar tree', () => {
  it('lists versions and elements a page at a time', async () => {
    const { history } = await Client.open(shop());
    const versions = listVersions(history, 3);
    expect([versions.items.map(({ subject }) => subject), versions.hidden]).toEqual([
      ['Working tree', 'Docs', 'Items'],
      1,
    ]);
    const inside = (parent?: string, limit = 9) =>
      listElements(history, { version: 'WORKTREE', side: 'source', parent, limit });
    expect(inside().items).toMatchObject([{ label: 'shop', icon: 'package', hasChildren: true }]);
    expect(inside('package:shop', 1)).toMatchObject({
      items: [{ label: 'Item', hasChildren: false }],
      hidden: 1,
    });
    expect(inside('shop.Order').items.map((it) => `${it.label} ${it.description}`)).toEqual([
      'total int',
      'item Item',
    ]);
    expect(inside('shop.Old').items).toEqual([]);
  });
});

describe('a change to the history', () => {
  it('sends only what differs, and marks a broken file as stale', async () => {
    const client = await Client.open(shop());
    const type = async (text: string) =>
      client.explorer.update(await client.history.setUnsaved('shop/Order.java', text));
    await client.ask('prepare', (await client.show()).frame.query);
    client.messages.length = 0;
    await type(ORDER.replace('int total;', 'int total; int tax;'));
    expect(client.messages).toMatchObject([
      {
        patch: {
          live: true,
          shapes: { put: [{ title: 'Order' }, { title: 'Order' }], drop: [] },
          links: { put: [] },
        },
      },
      { patch: { put: [{ key: 'WORKTREE', tally: { added: 1 } }] } },
    ]);
    await type('package shop; class Order { int total; int (');
    expect(client.versions.staleFiles).toEqual(['shop/Order.java']);
    expect(client.rows('Order')).toEqual(['total: int', 'tax: int (added)']);
  });

  it('leaves the webview with what a new explorer would tell it', async () => {
    const member = fc.constantFrom(
      'int a;',
      'long a;',
      'A a;',
      'B[] b;',
      'C c;',
      'void f() {}',
      'class In {}',
    );
    const step = fc.record({
      name: fc.constantFrom('A', 'B', 'C'),
      members: fc.option(fc.array(member, { maxLength: 3 }), { freq: 5 }),
      git: fc.constantFrom('none', 'none', 'commit', 'amend'),
    });
    const repository = TestRepository.create({ 'Base.java': 'class Base {}' }, { 'A.java': 'class A {}' });
    const client = await Client.open(repository);
    const told = async (it: Client) => {
      const findings = [];
      for (const version of it.versions.order) findings.push(await it.ask('findings', { version, limit: 9 }));
      const { shapes, links, correspondences } = it.scene;
      const rows = it.versions.order.map((key) => it.versions.get(key));
      return { findings, rows, shapes, links, correspondences: new Set(correspondences) };
    };
    await client.show();
    let findings = 0;
    for (const [i, { name, members, git }] of fc.sample(step, { seed: 7, numRuns: 20 }).entries()) {
      repository.write({ [`${name}.java`]: members ? `class ${name} { ${members.join(' ')} }` : '' });
      if (git === 'amend') repository.git('reset', '--soft', 'HEAD~');
      if (git !== 'none') repository.commit({}, `Step ${i}`);
      client.explorer.update(await client.history.refresh());
      const fresh = await Client.of(client.history);
      await fresh.show();
      expect(await told(client)).toEqual(await told(fresh));
      findings += client.versions.get('WORKTREE')!.findings?.total ?? 0;
    }
    expect(findings).toBeGreaterThan(0);
  });
});

describe('findings and merges', () => {
  it('mark the versions and the elements of a finding', async () => {
    const [good, bad] = ['class A { int x; }', 'class A { int x; long x; }'];
    const client = await Client.open(TestRepository.create({ 'A.java': good }, { 'A.java': bad }));
    await client.show();
    const { items } = await client.ask('findings', { version: client.versions.head!, limit: 9 });
    expect(items).toMatchObject([{ message: 'A declares the field x twice', introduced: true }]);
    expect(client.versions.order.map((key) => client.versions.get(key)!.findings)).toEqual([
      { total: 1, introduced: 0 },
      { total: 1, introduced: 1 },
      undefined,
    ]);
    expect(client.shape('A').findings).toEqual([items[0].message]);
    expect(client.shape('A').rows.map(({ findings }) => findings?.length)).toEqual([1, 1]);
  });

  it('preview a merge with its conflicts, take a side, and leave nothing behind', async () => {
    const client = await Client.open(await example('java'));
    const before = client.versions.order;
    const query = { ours: client.versions.head!, theirs: client.version('Reward every tenth'), choices: {} };
    const { version, conflicts } = (await client.ask('merge', { query }))!;
    expect(client.versions.get(version)).toMatchObject({
      kind: 'preview',
      subject: 'Preview: merge loyalty into main',
    });
    await client.show({ version });
    expect(conflicts).toHaveLength(1);
    expect(client.shape('Coupon').findings).toEqual([conflicts[0].message]);

    const chosen = await client.ask('merge', {
      query: { ...query, choices: { [conflicts[0].key]: 'ours' } },
    });
    expect(chosen?.conflicts[0].choice).toBe('ours');
    expect(client.titles()).not.toContainEqual(expect.stringContaining('Coupon'));

    await client.ask('merge', {});
    expect(client.versions.order).toEqual(before);
    expect(client.history.transformation.space.graph.size).toBe(before.length);
  });
});
