import { describe, expect, it } from 'vitest';
import type { Scope } from '../../core/view/protocol';
import { TestRepository } from '../node/repository';
import { Client, example } from './client';
import { DAUGHTERS_ONLY } from './daughters';

const shop = () =>
  TestRepository.create(
    {
      'Order.java': 'class Order { int total; Coupon coupon; void pay() {} }',
      'Coupon.java': 'class Coupon { String code; }',
      'Till.java': 'class Till {}',
    },
    {
      'Order.java': 'class Order implements Priced { long total; Item[] items; }',
      'Coupon.java': null,
      'Item.java': 'class Item { int price; }',
      'Priced.java': 'interface Priced {}',
    },
  );

describe('a scene', () => {
  it('has boxes, links and correspondences for one version', async () => {
    const client = await Client.open(shop());
    const { correspondences, frame } = await client.show({ mode: 'plain' });
    expect(client.titles()).toEqual(['Item', 'Order', 'Priced', 'Till']);
    expect(client.rows('Order')).toEqual(['total: long']);
    expect(client.rows('Order', 'source')).toEqual(['implements Priced', 'total: long', 'items: Item[]']);
    expect(client.links()).toEqual(['Order items Item', 'Order realization Priced']);
    expect(client.scene.links.find((it) => it.kind === 'association')?.multiplicity).toBe('*');
    expect(client.shape('Order').partner).toBe(client.shape('Order', 'source').key);
    expect(correspondences.find((it) => it.source.id === 'Order#items')?.rule).toBe('FieldToAssociation');
    expect(frame).toMatchObject({ hidden: 0, metamodels: { source: 'Java', target: 'ClassDiagram' } });
  });

  it('marks what differs from the first parent, or from any base', async () => {
    const client = await Client.open(shop());
    const [, second, first] = client.versions.order;
    await client.show({ version: second });
    expect(client.titles()).toEqual([
      'Coupon (removed)',
      'Item (added)',
      'Order (changed)',
      'Priced (added)',
      'Till',
    ]);
    expect(client.rows('Order')).toEqual(['total: long (changed)', 'pay() (removed)']);
    expect(client.shape('Order').rows[0].was).toBe('~ total: int');
    expect(client.rows('Item')).toEqual(['price: int']);
    expect(client.links()).toEqual([
      'Order coupon Coupon (removed)',
      'Order items Item (added)',
      'Order realization Priced (added)',
    ]);

    await client.show({ version: first, base: second, mode: 'changes' });
    expect(client.titles()).toEqual([
      'Coupon (added)',
      'Item (removed)',
      'Order (changed)',
      'Priced (removed)',
    ]);
    expect((await client.show({ mode: 'changes' })).shapes).toEqual([]);
  });

  it('turns an association to another class into one link that goes and one that comes', async () => {
    const repository = TestRepository.create({ 'A.java': 'class A { B x; } class B {} class C {}' });
    const client = await Client.open(
      repository.write({ 'A.java': 'class A { C x; } class B {} class C {}' }),
    );
    await client.show();
    expect(client.links()).toEqual(['A x B (removed)', 'A x C (added)']);
  });

  it('overlays all versions, and counts those that hold each element', async () => {
    const client = await Client.open(shop());
    await client.show({ mode: 'overlay' });
    expect(client.shape('Coupon')).toMatchObject({ versions: 1, absent: true });
    expect(client.shape('Order').versions).toBe(3);
    expect(client.shape('Order').rows.map(({ name, versions, absent }) => [name, versions, absent])).toEqual([
      ['total', undefined, undefined],
      ['pay', 1, true],
    ]);
  });

  it('cuts a long box, but not what has changed, is pinned or is expanded', async () => {
    const fields = (count: number) =>
      `class A { ${Array.from({ length: count }, (_, i) => `int f${i};`).join(' ')} }`;
    const client = await Client.open(
      TestRepository.create({ 'A.java': fields(20) }).write({ 'A.java': fields(21) }),
    );
    await client.show({ pinned: { side: 'source', id: 'A#f15' } });
    expect(client.rows('A').slice(7)).toEqual(['f7: int', 'f15: int', 'f20: int (added)']);
    expect(client.shape('A').hiddenRows).toBe(11);
    await client.show({ expanded: [client.shape('A').key] });
    expect(client.rows('A')).toHaveLength(21);
  });

  it('draws any other metamodel as objects, and gives the reason for what is untranslated', async () => {
    const repository = await example('families');
    repository.write({ 'families2persons.tgg': DAUGHTERS_ONLY });
    const client = await Client.open(repository);
    await client.show();
    expect(client.shape('Jane', 'source')).toMatchObject({
      stereotype: 'FamilyMember',
      partner: client.shape('Jane').key,
    });
    expect(client.links('source')).toContain('Bennet daughters Jane');
    expect(client.shape('Jane', 'source').untranslated).toBeUndefined();
    expect(client.shape('John', 'source').untranslated).toMatch(/comes nearest/);
  });

  it('draws Ecore as classes and SQL as tables', async () => {
    const client = await Client.open(await example('ecore'));
    await client.show();
    expect(client.links('source')).toContain('Book inheritance Item');
    expect(client.shape('Condition', 'source').stereotype).toBe('enumeration');
    expect(client.shape('Author').rows[0].sign).toBe('PK');
  });
});

describe('a large model', () => {
  const type = (at: string, name: string, body = '') => [
    `${at}/${name}.java`,
    `package ${at}; public class ${name} { ${body} }`,
  ];
  const large = () =>
    TestRepository.create(
      Object.fromEntries([
        ...Array.from({ length: 25 }, (_, i) => type(`org.p${i}`, 'Only')),
        ...Array.from({ length: 50 }, (_, i) => type('big', `C${10 + i}`, `C${11 + i} next;`)),
      ]),
    ).write(Object.fromEntries([type('big', 'C58', 'C59 next; int more;')]));

  it('opens on folders, and leads down to any class without a silent cut', async () => {
    const client = await Client.open(large());
    await client.show();
    expect(client.titles()).toEqual(['big', 'org.*']);
    expect(client.shape('big').inside).toMatchObject({ summary: '50 classes', tally: { changed: 1 } });
    expect(client.shape('org.*').inside?.summary).toBe('25 packages, 25 classes');
    const [big, org] = [client.shape('big').inside!.scope, client.shape('org.*').inside!.scope];

    const { frame } = await client.show({ scope: big });
    expect(frame).toMatchObject({ hidden: 9, total: 50, nouns: { target: 'classes' }, elsewhere: 0 });
    expect(frame.crumbs.map(({ label }) => label)).toEqual(['Overview', 'big']);
    expect(client.titles().at(-1)).toBe('C58 (changed)');
    expect(client.rows('C50')).toEqual(['next: C51']);
    expect((await client.show({ scope: big, limit: 80 })).frame.hidden).toBe(0);
    expect((await client.show({ scope: org })).frame).toMatchObject({ total: 25, elsewhere: 1 });
  });

  it('counts on a folder what the version holds, and apart from that what it has removed', async () => {
    const client = await Client.open(large().write({ 'org.p3/Only.java': '' }));
    await client.show();
    expect(client.shape('org.*').inside).toMatchObject({
      summary: '24 packages, 24 classes',
      tally: { removed: 1 },
    });
  });

  it('leaves out of folders the prefix that their scope has', async () => {
    const types = Array.from({ length: 35 }, (_, i) => type(`org.p${i}`, 'Only'));
    const client = await Client.open(TestRepository.create(Object.fromEntries(types)));
    await client.show({ scope: { kind: 'contents', prefix: 'org' } });
    expect(client.titles().slice(0, 3)).toEqual(['p0', 'p1', 'p10']);
  });

  it('shows a neighbourhood, and says when its centre is not in a version', async () => {
    const client = await Client.open(large().write({ 'big/New.java': 'package big; class New {}' }));
    const around = (id: string, depth: number): Scope => ({
      kind: 'neighbourhood',
      element: { side: 'source', id },
      depth,
    });
    await client.show({ scope: around('big.C30', 2) });
    expect(client.titles().sort()).toEqual(['C28', 'C29', 'C30', 'C31', 'C32']);
    const { frame } = await client.show({ version: client.versions.head, scope: around('big.New', 1) });
    expect([frame.missing, frame.crumbs.at(-1)?.label]).toEqual([true, 'New']);
  });

  it('shows the associations of a tangle as rows, but for those at the centre of a neighbourhood', async () => {
    const names = [...'ABCDEFGHI'];
    const fields = names.map((name) => `${name} to${name};`).join(' ');
    const client = await Client.open(
      TestRepository.create({ 'A.java': names.map((name) => `class ${name} { ${fields} }`).join(' ') }),
    );
    expect((await client.show()).frame.hiddenLinks).toBe(81);
    expect([client.links(), client.rows('B')[0]]).toEqual([[], 'toA: A']);
    await client.show({ scope: { kind: 'neighbourhood', element: client.element('A'), depth: 1 } });
    expect([client.links().length, client.links('source').length]).toEqual([17, 17]);
    await client.show({ allLinks: true });
    expect(client.links()).toHaveLength(81);
  });

  it('finds a scope that draws an element', async () => {
    const client = await Client.open(large());
    const found = (await client.ask('find', {
      version: 'WORKTREE',
      element: { side: 'source', id: 'big.C55#next' },
    }))!;
    expect(found.owner).toBe('big.C55');
    await client.show({ scope: found.scope, pinned: found.element });
    expect(client.titles()).toContain('C55');
  });
});
