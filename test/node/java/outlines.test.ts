import { mkdtempSync, readdirSync, rmSync, truncateSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Project } from '../../formats/java/project';

function project(count: number, cacheDirectory?: string) {
  const files = Array.from({ length: count }, (_, i) => [
    `C${i}.java`,
    `class C${i} { C${i >> 1} up; void f() {} }`,
  ]);
  const made = new Project({ cacheDirectory });
  return {
    made,
    version: made.commit({ ...Object.fromEntries(files), 'Broken.java': 'class Broken { int' }),
  };
}

test('worker threads read what one thread does', async () => {
  const { made, version } = project(1000);
  await made.reader.load();
  expect(made.at(version)).toEqual(await made.reader.readAlone(version));
  expect(made.reader.problems()).toHaveLength(1);
});

test('loading can be cancelled', async () => {
  const controller = new AbortController();
  const loading = project(1000).made.reader.load({
    signal: controller.signal,
    onProgress: () => controller.abort(),
  });
  await expect(loading).rejects.toMatchObject({ name: 'AbortError' });
});

test('a warm cache reads no blob, and a damaged one changes no result', async () => {
  const directory = mkdtempSync(join(tmpdir(), 'mvtgg-cache-'));
  onTestFinished(() => rmSync(directory, { recursive: true }));
  const run = async () => {
    const { made, version } = project(20, directory);
    await made.reader.load();
    return { read: made.asked.length, model: made.at(version), problems: made.reader.problems() };
  };
  const cold = await run();
  expect(cold.read).toBe(21);
  expect(await run()).toEqual({ ...cold, read: 0 });
  for (const name of readdirSync(directory)) truncateSync(join(directory, name), 1200);
  expect(await run()).toEqual(cold);
  expect(await run()).toEqual({ ...cold, read: 0 });
});
