import { randomBytes } from 'node:crypto';
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Cache } from '../../core/node/cache';
import { defaultCacheDirectory } from '../../core/node/cache-directory';

let directory: string;
beforeEach(() => void (directory = mkdtempSync(join(tmpdir(), 'mvtgg-cache-'))));
afterEach(() => {
  rmSync(directory, { recursive: true });
  vi.unstubAllEnvs();
});

const put = (entries: Record<string, string>, cache = new Cache(directory, '1')) =>
  cache.write(new Map(Object.entries(entries)));
const packs = () => readdirSync(directory).map((name) => join(directory, name));

async function get(keys: string[], cache = new Cache(directory, '1')) {
  const found: Record<string, string> = {};
  for await (const entries of cache.read(keys)) Object.assign(found, Object.fromEntries(entries));
  return found;
}

test('gives back what was asked for, and only to the same version', async () => {
  await put({ a: 'Größe 𝒳\n', b: '', c: 'three' });
  expect(await get(['a', 'b', 'x'])).toEqual({ a: 'Größe 𝒳\n', b: '' });
  expect(await get(['a'], new Cache(directory, '2'))).toEqual({});
});

test('a pack that is damaged anywhere, or cut off, is missing until it is written again', async () => {
  await put({ a: 'one', b: 'two' });
  const [file] = packs();
  const intact = readFileSync(file);
  for (let at = 0; at < intact.length; at++) {
    for (const damaged of [intact.with(at, intact[at] ^ 3), intact.subarray(0, at)]) {
      writeFileSync(file, damaged);
      expect(await get(['a', 'b'])).toEqual({});
    }
  }
  await put({ a: 'one', b: 'two' });
  expect(await get(['a', 'b'])).toEqual({ a: 'one', b: 'two' });
});

test('keeps to its limit by dropping what was used longest ago, and touches no other file', async () => {
  const limited = () => new Cache(directory, '1', 2600);
  const text = () => randomBytes(1000).toString('base64');
  await put({ a: text() }, limited());
  await put({ b: text() }, limited());
  writeFileSync(join(directory, 'notes.pack'), 'mine');
  for (const file of packs()) utimesSync(file, 1, 1);
  await get(['a']);
  await put({ c: text() }, limited());
  expect(Object.keys(await get(['a', 'b', 'c'])).sort()).toEqual(['a', 'c']);
  expect(packs().reduce((sum, file) => sum + statSync(file).size, 0)).toBeLessThan(2600);
  expect(readdirSync(directory)).toContain('notes.pack');
});

test('many small writes do not leave many packs', async () => {
  const keys = Array.from({ length: 40 }, (_, i) => `key${i}`);
  for (const key of keys) {
    const cache = new Cache(directory, '1');
    await get(keys, cache);
    await put({ [key]: key }, cache);
  }
  expect(packs().length).toBeLessThan(10);
  expect(Object.values(await get(keys)).sort()).toEqual(keys.toSorted());
});

test('writers that evict each other never give a reader a wrong text', async () => {
  const keys = Array.from({ length: 8 }, (_, i) => `key${i}`);
  let hits = 0;
  const work = async (key: string) => {
    for (let round = 0; round < 20; round++) {
      const cache = new Cache(directory, '1', 200);
      for (const [found, text] of Object.entries(await get(keys, cache))) {
        expect(text).toBe(found.repeat(100));
        hits++;
      }
      await put({ [key]: key.repeat(100) }, cache);
    }
  };
  await Promise.all([...keys, ...keys].map(work));
  expect(hits).toBeGreaterThan(0);
});

test('a place that cannot be a folder is an empty cache', async () => {
  writeFileSync(join(directory, 'file'), '');
  const cache = new Cache(join(directory, 'file', 'cache'), '1');
  await put({ a: 'one' }, cache);
  expect(await get(['a'], cache)).toEqual({});
});

test('MVTGG_CACHE_DIR overrides the place', () => {
  vi.stubEnv('MVTGG_CACHE_DIR', '');
  expect(defaultCacheDirectory()).toContain('mvtgg');
  vi.stubEnv('MVTGG_CACHE_DIR', 'elsewhere');
  expect(defaultCacheDirectory()).toBe(resolve('elsewhere'));
});
