import { describe, expect, test } from 'vitest';
import { attrsById, loaded, Project, targets } from './project';

const read = async (text: string | Uint8Array) => attrsById((await loaded({ 'A.java': text })).model);

describe('declarations', () => {
  test('a class has its members in the order written, and no constructors or local types', async () => {
    const { model } = await loaded({
      'shop/Order.java': `package shop;
        public abstract class Order<T extends Item & Cloneable> extends Base<T> implements Runnable {
          static { class Local {} }
          Order() {}
          protected static final int total = 1, parts[] = { 1, 2 };
          class Line {}
          abstract <E extends Item> java.util.List<? super E>[] add(final @Deprecated E item, int a[], String... rest);
          Runnable task = new Runnable() { int hidden; public void run() {} };
        }`,
    });
    expect(model.nodes.filter(({ id }) => !id.endsWith(':type')).map(({ id }) => id)).toEqual([
      'package:shop',
      'shop.Order',
      'shop.Order:super(Base)',
      'shop.Order:super(Runnable)',
      'shop.Order#total',
      'shop.Order#parts',
      'shop.Order.Line',
      'shop.Order#add(Item,int[],String[])',
      'shop.Order#task',
    ]);
    expect(attrsById(model)).toMatchObject({
      'shop.Order': { abstract: true, visibility: 'public', typeParameters: '<T extends Item & Cloneable>' },
      'shop.Order:super(Base)': { text: 'Base<T>', keyword: 'extends' },
      'shop.Order:super(Runnable)': { keyword: 'implements' },
      'shop.Order#parts': { visibility: 'protected', static: true, final: true },
      'shop.Order#total:type': { text: 'int' },
      'shop.Order#parts:type': { text: 'int[]' },
      'shop.Order.Line': { qualifiedName: 'shop.Order.Line', static: false, visibility: 'package' },
      'shop.Order#add(Item,int[],String[])': {
        parameters: 'item: E, a: int[], rest: String...',
        returns: 'java.util.List<? super E>[]',
        abstract: true,
      },
    });
  });

  test('implicit modifiers count', async () => {
    expect(
      await read(`interface I { int X = 1; void a(); default void b() {} private static void c() {} class N {} }
        @interface T { String[] value() default {}; }
        class C { enum E {} }`),
    ).toMatchObject({
      I: { kind: 'interface', abstract: true },
      'I#X': { visibility: 'public', static: true, final: true },
      'I#a()': { visibility: 'public', abstract: true },
      'I#b()': { visibility: 'public', abstract: false },
      'I#c()': { visibility: 'private', static: true },
      'I.N': { visibility: 'public', static: true },
      T: { kind: 'annotation' },
      'T#value()': { returns: 'String[]', abstract: true },
      'C.E': { kind: 'enum', static: true },
    });
  });

  test('enum constants are no fields, and record components are', async () => {
    const { model } = await loaded({
      'A.java': 'enum E { A(1) { int no; }, B; int n; } record R(E e, int... rest) { R {} }',
    });
    const ofType = (name: string) => model.nodes.filter(({ type }) => type === name).map(({ id }) => id);
    expect(ofType('EnumConstantDecl')).toEqual(['E#A', 'E#B']);
    expect(ofType('FieldDecl')).toEqual(['E#n', 'R#e', 'R#rest']);
    expect(attrsById(model)['R#e']).toMatchObject({ visibility: 'private', final: true });
    expect(targets(model)).toEqual({ 'R#e': 'E' });
  });

  test('what is declared twice is numbered', async () => {
    const ids = Object.keys(
      await read('class A { int a; long a; void f(int x) {} int f(int y) {} } class A {}'),
    );
    expect(ids).toEqual(expect.arrayContaining(['A#a', 'A#a[2]', 'A#f(int)', 'A#f(int)[2]', 'A[.][2]']));
  });

  test('comments, annotations and spacing inside a type or a name make no difference', async () => {
    expect(
      await read(
        'package a /* x */ . b; import static c . /**/ D . *; class A { Map < @N K, /* v */ int [ ] > m; }',
      ),
    ).toEqual(await read('package a.b; class A { Map<K,int[]> m; }'));
  });

  test('package-info and module-info declare nothing', async () => {
    const { model, reader } = await loaded({
      'a/package-info.java': '@Deprecated package a;',
      'module-info.java': 'module m { exports a; }',
      'Empty.java': '',
    });
    expect([model.nodes, reader.problems()]).toEqual([[], []]);
  });
});

test('the import of a module is no syntax error', async () => {
  const { model, reader } = await loaded({ 'A.java': 'import module java.base;\nclass A { int x; }' });
  expect([model.nodes.some(({ id }) => id === 'A#x'), reader.problems()]).toEqual([true, []]);
});

describe('encodings', () => {
  const text = '// Café\nclass Größe {\n  int é; // last\n  String s = "ü";\n}\n';
  test.each(
    Object.entries({
      'UTF-8 with a mark': `\ufeff${text}`,
      'UTF-16 LE': Buffer.from(`\ufeff${text}`, 'utf16le'),
      'UTF-16 BE': Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
      'Latin-1': Buffer.from(text, 'latin1'),
      'UTF-8 with a stray byte': Buffer.concat([Buffer.from('// \xe9', 'latin1'), Buffer.from(text)]),
      CRLF: text.replaceAll('\n', '\r\n'),
      'CR alone': text.replaceAll('\n', '\r'),
      'Ctrl-Z at the end': `${text}\x1a`,
      'Unicode escapes': text
        .replace('öß', '\\u00f6\\uu00DF')
        .replace('last\n', '\\u000a')
        .replace('ü', '\\\\u0022'),
    }),
  )('%s', async (_, bytes) => {
    const { model, reader, version } = await loaded({ 'A.java': bytes });
    expect(Object.keys(attrsById(model))).toContain('Größe#é');
    expect(attrsById(model)).toEqual(await read(text));
    expect(await reader.readAlone(version)).toEqual(model);
    expect(reader.problems()).toEqual([]);
  });
});

describe('broken files', () => {
  const around = (middle: string) => `class A {\n  int before;\n  ${middle}\n  int after;\n}\n`;

  test.each([
    ['a missing operand', around('void f() { int x = ; }'), false],
    ['a missing semicolon in a body', around('void f() { g() }'), false],
    ['an open parenthesis in a body', around('void f() { g(1; }'), false],
    ['a half-typed field', around('private int count'), true],
    ['a half-typed method', around('void f( {}'), true],
    ['an open string', around('String s = "text;'), true],
    ['a body that is not closed', around('void f() {'), true],
    ['an inner block that is not closed', around('void f() { if (a) {\n      g();\n  }'), true],
    ['a brace too many', around('}'), true],
  ])('%s gives a warning at its line, and the other members', async (_, text, severe) => {
    const { model, reader, project, version } = await loaded({ 'A.java': text });
    expect(Object.keys(attrsById(model))).toEqual(expect.arrayContaining(['A#before', 'A#after']));
    expect(reader.problems()).toMatchObject([{ severity: 'warning', place: { file: 'A.java', line: 3 } }]);
    expect((await reader.breakage('A.java', project.store(text))) !== undefined).toBe(severe);
    expect(await reader.readAlone(version)).toEqual(model);
  });

  test('a file that is cut off anywhere keeps the members before the cut', async () => {
    const start = 'package p;\nclass A {\n  int kept;\n';
    const rest =
      '  /** Doc. */ @Tag("x") public List<B> f(int a) {\n    if (a > 0) { g("s"); }\n  }\n  enum E { X, Y }\n';
    for (let cut = 0; cut <= rest.length; cut++) {
      const { model, reader, version } = await loaded({ 'A.java': start + rest.slice(0, cut) });
      expect(Object.keys(attrsById(model)), rest.slice(0, cut)).toContain('p.A#kept');
      expect(reader.problems()).toHaveLength(1);
      expect(await reader.readAlone(version)).toEqual(model);
    }
  });

  test('a problem has the versions of its file', async () => {
    const project = new Project();
    const broken = project.commit({ 'A.java': 'class A { int a }' });
    project.commit({ 'A.java': 'class A { int a; }' }, broken);
    await project.reader.load();
    const [problem] = project.reader.problems();
    expect(problem.message).toBe("Syntax error: ';' is missing.");
    expect(project.space.sets.members(problem.versions)).toEqual([broken]);
  });

  test('bytes that are not Java, and a blob that is missing, leave the other files alone', async () => {
    const project = new Project();
    const noise = Uint8Array.from({ length: 2000 }, (_, i) => (i * i * 31 + i) % 256);
    const version = project.commit({ 'A.java': 'class A {}', 'Noise.java': noise });
    project.files.set(version, 'Gone.java', 'unknown');
    await project.reader.load();
    expect(project.at(version).nodes.map(({ id }) => id)).toEqual(['package:', 'A']);
    expect(project.reader.problems().map(({ place }) => place?.file)).toEqual(['Noise.java']);
  });

  test('endless nesting does not overflow the stack', async () => {
    const depth = 5000;
    const { model, reader } = await loaded({
      'A.java': 'class A {'.repeat(depth) + '}'.repeat(depth),
      'B.java': `class B { ${'List<'.repeat(depth)}B${'>'.repeat(depth)} deep; }`,
    });
    expect(Object.keys(attrsById(model))).toEqual(expect.arrayContaining(['A.A.A', 'B#deep']));
    expect(reader.problems()).toMatchObject([{ message: expect.stringContaining('nested more than') }]);
  });
});

test('nodes are located at their names', async () => {
  const text =
    'package p;\r\nclass A extends B {\r\n  int \\u0061, b;\r\n  class In { void f(int x) {} }\r\n}';
  const { reader, version } = await loaded({ 'src/p/A.java': text, 'old/src/p/A.java': `\n${text}` });
  const ids = [
    'package:p',
    'p.A',
    'p.A:super(B)',
    'p.A#b',
    'p.A#b:type',
    'p.A[old/src].In#f(int)',
    'p.A#none',
  ];
  const places = await reader.locate(version, ids);
  expect(places.map((at) => at && `${at.file} ${at.line}:${at.column}-${at.endColumn}`)).toEqual([
    'src/p/A.java 1:9-10',
    'src/p/A.java 2:7-8',
    'src/p/A.java 2:17-18',
    'src/p/A.java 3:15-16',
    'src/p/A.java 3:15-16',
    'old/src/p/A.java 5:19-20',
    undefined,
  ]);
});
