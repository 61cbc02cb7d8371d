import { execFileSync } from 'node:child_process';
import { delimiter } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { OutlineEncoder, OutlineDecoder } from '../../../core/formats/java/encoding';
import type { Outline } from '../../../core/formats/java/outline';
import { skeletonOf } from '../../../core/formats/java/skeleton';
import { BlobStream } from '../../../core/node/git/blobs';
import { Repository } from '../../../core/node/git/repository';
import { openParser } from '../../../core/node/java/assets';
import { damagedFile, soundFile } from './arbitraries';

const skeleton = (text: string) => Buffer.from(skeletonOf(Buffer.from(text)).bytes).toString();
/** An error inside a body may go unnoticed on the quick route. */
const essence = (outline: Outline) => ({
  ...outline,
  syntaxError: outline.syntaxError?.severe ? outline.syntaxError : undefined,
});

test.each([
  ['class A { /* } */ void f() { g("}", \'}\'); // }\n } }', 'class A { void f() {} }'],
  [
    'class A { String s = """\n  }\\""" "\n  """; char c = \'\\\'\'; }',
    'class A { String s = ""; char c = ""; }',
  ],
  ['@T({ A.class }) record R(@T({ 1 }) int i) { R { } }', '@T({}) record R(@T({}) int i) { R {} }'],
  [
    'enum E { X { int a; }; Object o = A.class.cast(new B() { }); }',
    'enum E { X {}; Object o = A.class.cast(new B() {}); }',
  ],
  ['class/**/A { class B { int b;', 'class A { class B { int b;}}'],
])('the skeleton of %j', (text, expected) => {
  expect(skeleton(text)).toBe(expected);
});

test('ordinary bodies raise no doubt', () => {
  const body = 'int[] a = { 1, }; for (;;) i++; f(j--); switch (a[0]) { case 1: } g(() -> { }); x = a / b;';
  expect(skeletonOf(Buffer.from(`class A { void f() { ${body} } }`))).toMatchObject({
    doubtful: false,
    complete: true,
  });
});

test('a member that was read before is read anew in another kind of type', async () => {
  const parser = await openParser();
  for (const text of [
    'class A { int x = 1; A() {} }',
    'interface A { int x = 1; }',
    'interface A { A() {} }',
    'int x = 1;',
  ]) {
    expect(parser.quick(Buffer.from(text)).outline).toEqual(parser.plain(Buffer.from(text)));
  }
});

test('statements of one shape keep their own names, containers and keywords', async () => {
  const parser = await openParser();
  for (const text of [
    'package a.b; import c.D; class A { List<D> d; <T extends D> T f(T t, D[] d) {} Box<Größe> g; }',
    'package b.a; import c.E; class A { Box<E> d; <E extends T> E g(E e, T[] t) {} Box<Grüße> g; }',
    'package a.a; import e.D; class A { Optional<D> d; <T extends D> T f(D t, T[] d) {} Set<D> g; }',
    'class A { Open B(int x) {} int y = 1.f; }',
    'class A { record B(int x) {} public A(int x) {} int y = 1.g; }',
  ]) {
    expect(parser.quick(Buffer.from(text)).outline).toEqual(parser.plain(Buffer.from(text)));
  }
});

test('the quick route, through the encoding, agrees with the full parse on sound and damaged files', async () => {
  const parser = await openParser();
  const decoder = new OutlineDecoder();
  const property = fc.property(fc.oneof(soundFile, damagedFile), (text) => {
    const bytes = Buffer.from(text);
    expect(essence(decoder.decode(new OutlineEncoder().encode(parser.quick(bytes))).outline)).toEqual(
      essence(parser.plain(bytes)),
    );
  });
  fc.assert(property, { seed: 3, numRuns: 10 * Number(process.env.MVTGG_RUNS ?? 100) });
});

// MVTGG_JAVA_CORPUS lists Git repositories, separated as in PATH.
const corpus = process.env.MVTGG_JAVA_CORPUS?.split(delimiter) ?? [];

test.skipIf(corpus.length === 0)(
  'they agree on every blob of the corpus',
  { timeout: 3_600_000 },
  async () => {
    const parser = await openParser();
    for (const directory of corpus) {
      const args = ['-C', directory, 'rev-list', '--all', '--objects', '--missing=allow-any'];
      const files = execFileSync('git', args, { maxBuffer: 2 ** 30, encoding: 'utf8' })
        .split('\n')
        .filter((line) => line.endsWith('.java'));
      expect(files.length).toBeGreaterThan(0);
      const stream = new BlobStream((await Repository.find(directory))!);
      for (const file of files) {
        const [bytes] = await stream.read([file.split(' ')[0]]);
        const [quick, plain] = [parser.quick(bytes!).outline, parser.plain(bytes!)].map(essence);
        if (JSON.stringify(quick) !== JSON.stringify(plain)) expect.soft(quick, file).toEqual(plain);
      }
      await stream.close();
    }
  },
);
