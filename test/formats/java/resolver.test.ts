import { describe, expect, test } from 'vitest';
import { attrsById, loaded, Project, targets, type Files } from './project';

const resolved = async (files: Files) => targets((await loaded(files)).model);

describe('names', () => {
  const items = {
    'a/Item.java': 'package a; public class Item {}',
    'b/Item.java': 'package b; public class Item {}',
  };

  test.each([
    ['the package', 'package a; class U { Item f; }', 'a.Item'],
    ['a single import before the package', 'package a; import b.Item; class U { Item f; }', 'b.Item'],
    ['an import from outside', 'package a; import org.Item; class U { Item f; }', undefined],
    ['a static import from outside', 'package a; import static org.X.Item; class U { Item f; }', undefined],
    ['the package before an import on demand', 'package a; import b.*; class U { Item f; }', 'a.Item'],
    ['an import on demand', 'package c; import b.*; class U { Item f; }', 'b.Item'],
    ['no import', 'package c; class U { Item f; }', undefined],
    ['a qualified name', 'package a; class U { b.Item f; }', 'b.Item'],
    ['a type that obscures a package', 'package a; class U { class b {} b.Item f; }', undefined],
    ['a type parameter', 'package a; class U<Item> { Item f; }', undefined],
    ['that of an enclosing type', 'package a; class U<Item> { class V { Item f; } }', undefined],
    [
      'a member type before an import',
      'package a; import b.Item; class U { class Item {} Item f; }',
      'a.U.Item',
    ],
    ['the class itself', 'package a; class U { U f; }', 'a.U'],
  ])('%s', async (_, text, target) => {
    expect(Object.values(await resolved({ ...items, 'U.java': text }))).toEqual(target ? [target] : []);
  });

  test('member types are inherited, imported and named through heirs', async () => {
    expect(
      await resolved({
        'a/Base.java': `package a; public class Base implements Top { protected class Mid {} private class Secret {}
          class Local {} static int Item; } interface Top { class High {} class Secret {} }`,
        'b/Item.java': 'package b; class Item {}',
        'b/U.java': `package b; class U extends a.Base { Mid mid; High high; Secret secret; Local local;
          class In extends Mid { High outer; } }`,
        'b/V.java': `package b; import static a.Base.High; import static a.Base.Item;
          class V { High high; Item item; U.Mid mid; }`,
        'b/W.java': 'package b; import static a.Base.*; class W { High high; Local local; }',
      }),
    ).toEqual({
      'a.Base:super(Top)': 'a.Top',
      'b.U:super(a.Base)': 'a.Base',
      'b.U#mid': 'a.Base.Mid',
      'b.U#high': 'a.Top.High',
      'b.U.In:super(Mid)': 'a.Base.Mid',
      'b.U.In#outer': 'a.Top.High',
      'b.V#high': 'a.Top.High',
      'b.V#item': 'b.Item',
      'b.V#mid': 'a.Base.Mid',
      'b.W#high': 'a.Top.High',
    });
  });

  test("a type's own members are not in scope for its supertypes", async () => {
    expect(await resolved({ 'A.java': 'class B {} class A extends B { class B {} }' })).toEqual({
      'A:super(B)': 'B',
    });
  });

  test('an import on demand passes over what is not accessible', async () => {
    const files = { ...items, 'a/Item.java': 'package a; class Item {}' };
    expect(await resolved({ ...files, 'U.java': 'import a.*; import b.*; class U { Item f; }' })).toEqual({
      'U#f': 'b.Item',
    });
  });

  test('cycles in inheritance end', async () => {
    expect(
      await resolved({
        'A.java':
          'class A extends B { In f; } class B extends A {} class C extends C.In { In g; } class D { class In {} }',
      }),
    ).toEqual({ 'A:super(B)': 'B', 'B:super(A)': 'A' });
  });

  test('a long chain of supertypes does not overflow the stack', async () => {
    const chain = Array.from({ length: 10_000 }, (_, i) => `class C${i + 1} extends C${i} {}`).join('');
    const found = await resolved({
      'A.java': `class C0 { class In {} } ${chain} class U extends C10000 { In f; }`,
    });
    expect(found['U#f']).toBe('C0.In');
  });
});

test.each([
  ['Item', false],
  ['Item[][]', true],
  ['java.util.List<Item>', true],
  ['Set<? extends Item>', true],
  ['Map<String, List<Item>>', true],
  ['Optional<Item>', false],
  ['Optional<Item[]>', true],
  ['EList<Item>', true],
  ['Item<String>', false],
  ['Map<Item, String>', undefined],
  ['Comparator<Item>', undefined],
  ['List<? super Item>', undefined],
])('a field of the type %s has many: %s', async (type, many) => {
  const { model } = await loaded({ 'A.java': `class Item {} class A { ${type} f; }` });
  expect(targets(model)).toEqual(many === undefined ? {} : { 'A#f': 'Item' });
  expect(attrsById(model)['A#f:type']).toEqual({ text: type, many: many ?? false });
});

test("a file that comes or goes changes what another file's field refers to", async () => {
  const project = new Project();
  const first = project.commit({ 'a/U.java': 'package a; import b.*; class U { List<Item> f; }' });
  const second = project.commit({ 'b/Item.java': 'package b; public class Item {}' }, first);
  const third = project.commit({ 'a/Item.java': 'package a; class Item {}' }, second);
  const branch = project.commit({ 'a/List.java': 'package a; class List<T> {}' }, second);
  await project.reader.load();
  const meanings = [first, second, third, branch].map((version) => project.at(version));
  expect(meanings.map((model) => [targets(model)['a.U#f'], attrsById(model)['a.U#f:type'].many])).toEqual([
    [undefined, false],
    ['b.Item', true],
    ['a.Item', true],
    ['a.List', false],
  ]);
});

describe('a name that is declared several times', () => {
  test('resolves to the nearest source root, and only the shallowest keeps the plain id', async () => {
    const copy = (root: string) => ({
      [`${root}/core/p/Item.java`]: 'package p; public class Item { class Part {} }',
      [`${root}/ui/q/View.java`]: 'package q; class View { p.Item.Part part; }',
    });
    expect(await resolved({ ...copy('tags/1'), ...copy('trunk'), ...copy('branches/x') })).toEqual({
      'q.View#part': 'p.Item.Part',
      'q.View[branches/x/ui]#part': 'p.Item[branches/x/core].Part',
      'q.View[tags/1/ui]#part': 'p.Item[tags/1/core].Part',
    });
  });

  test('is told apart by file within one source root, and from a member type', async () => {
    const { model } = await loaded({
      'p/A.java': 'package p; class Helper { class In {} }',
      'p/B.java': 'package p; class Helper {}',
      'p/Helper/In.java': 'package p.Helper; class In {}',
    });
    expect(model.nodes.filter(({ type }) => type === 'ClassDecl').map(({ id }) => id)).toEqual([
      'p.Helper',
      'p.Helper.In',
      'p.Helper[p/B.java]',
      'p.Helper.In[.]',
    ]);
  });

  test('a moved file keeps its nodes', async () => {
    const project = new Project();
    const text = 'package p; class A { A next; }';
    const first = project.commit({ 'src/p/A.java': text });
    const moved = project.commit({ 'src/p/A.java': undefined, 'core/src/p/A.java': text }, first);
    await project.reader.load();
    expect(project.at(moved)).toEqual(project.at(first));
    expect(project.reader.model.nodes.size).toBe(4);
  });
});
