import fc from 'fast-check';
import { expect, test } from 'vitest';
import { OutlineDecoder, OutlineEncoder } from '../../../core/formats/java/encoding';
import { fingerprintAt, fingerprintCount, NO_FINGERPRINT } from '../../../core/formats/java/fingerprints';
import { openParser } from '../../../core/node/java/assets';
import { damagedFile, soundFile } from './arbitraries';

const parser = await openParser();

function fingerprints(content: string | Uint8Array) {
  const digest = parser.quick(Buffer.from(content));
  const length = fingerprintCount(digest.outline.types);
  return Array.from({ length }, (_, i) => fingerprintAt(digest.fingerprints, i));
}

function only(member: string) {
  const all = fingerprints(member.startsWith('enum') ? member : `class A { ${member} }`);
  expect(all).toHaveLength(1);
  return all[0];
}

test.each([
  [
    'int f(int a) { return a+1; }',
    'static long g(long a, int b) throws X {\r\n\treturn a /* ; */ + 1; // }\r\n}',
  ],
  ['int f(int n) { return n * f(n - 1); }', 'int fact (int n) { return n * fact (n - 1); }'],
  ['void f() { super.f(); this.f(2); }', 'void go() { super . go(); this\n.go(2); }'],
  ['int size() { return list.size(); }', 'int count() { return list.size(); }'],
  ['int f() { return off(2); }', 'int g() { return off(2); }'],
  ['void f() { g(); }', '@A(f = { 1 }) @größe(2) <T> void größe(@B({ 2 }) T t) { g(); }'],
  ['String s = "a" + B;', '@N(t = "x") static final Object t="a"/**/+B ;'],
  ['String s = """\n  a\n  """;', 'String t = """\r\n\t\ta\r\n\t\t""";'],
  ['int[] a = { 1, 2 };', 'int b[] = {1,2};'],
  ['enum E { A("a", 1) { void f() {} } }', 'enum F { @B B ("a",1) {void f(){}}, ; }'],
])('%j has the fingerprint of %j', (a, b) => {
  expect(only(a)).not.toBe(NO_FINGERPRINT);
  expect(only(b)).toBe(only(a));
});

test.each([
  ['void f() { g(1); }', 'void f() { g(2); }'],
  ['void f() { f(); }', 'void f() { g(); }'],
  ['void f() { g("a b"); }', 'void f() { g("ab"); }'],
  ['void f() { g("// a"); }', 'void f() { g("// b"); }'],
  ["char c = '/';", "char c = '*';"],
  ['Object m = M.<A, B, C>of(1);', 'Object m = M.<A, B, C>of(2);'],
  ['Runnable r = () -> { a(); };', 'Runnable r = () -> { b(); };'],
  ['Object o = new B() { int a; };', 'Object o = new B() { int b; };'],
  ['void record(int a) { b(); }', 'void record(int a) { c(); }'],
  ['enum E { A("a") }', 'enum E { A("b") }'],
])('%j has another fingerprint than %j', (a, b) => {
  expect(only(b)).not.toBe(only(a));
});

test.each([
  'void f() { /* later */ }',
  'abstract void f();',
  'Object f() { return null; }',
  'int f() { throw new UnsupportedOperationException(); }',
  'int a;',
  'int a = 12;',
  'String s = "";',
  'Map<A, B> m = new HashMap<A, B>();',
  'enum E { A }',
  'enum E { A() }',
])('%j has no fingerprint', (member) => {
  expect(only(member)).toBe(NO_FINGERPRINT);
});

test('each member gets its own fingerprint, among namesakes, constructors and member types', () => {
  const text = `package a; import b.A;
    class A {
      A() { f(0); } static { x = 5; }
      int x, y = g(1, 2), z = g(3);
      abstract void f(); void f(int x) { one(); }
      record R(int x, int y) { R { two(); } static int z = g(4); }
      enum E { X, Y(500); E() {} int x = g(5); }
      class Empty {}
      void f(long x) { three(); }
    }
    interface B { default void f() { four(); } }`;
  const [field, method] = [
    (it: string) => only(`int a = ${it};`),
    (it: string) => only(`void a() {${it}();}`),
  ];
  const none = NO_FINGERPRINT;
  const expected = [
    [none, field('g(1, 2)'), field('g(3)'), none, method('one')],
    [none, none, field('g(4)')],
    [none, only('enum E { A(500) }'), field('g(5)')],
    [method('three'), method('four')],
  ].flat();
  expect(fingerprints(text)).toEqual(expected);
  expect(fingerprints(`\ufeff${text.replaceAll('\n', '\r')}`)).toEqual(expected);
  expect(fingerprints(Buffer.from(`\ufeff${text}`, 'utf16le'))).toEqual(expected);
  expect(fingerprints(text.replace('three', 'thr\\u0065e'))).toEqual(expected);
});

test('the fingerprints of sound and damaged files come through the encoding', () => {
  const property = fc.property(fc.oneof(soundFile, damagedFile), (text) => {
    const digest = parser.quick(Buffer.from(text));
    const decoded = new OutlineDecoder().decode(new OutlineEncoder().encode(digest));
    expect(decoded.fingerprints).toBe(digest.fingerprints);
  });
  fc.assert(property, { seed: 4, numRuns: 300 });
});
