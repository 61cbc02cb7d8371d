import { execFileSync } from 'node:child_process';
import { readFileSync, symlinkSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { TestRepository } from './node/repository';

const page = readFileSync(new URL('../docs/library.md', import.meta.url), 'utf8');
const scripts = [...page.matchAll(/^```js\r?\n(.*?)^```/gms)].map(([, script]) => script);

test.each(scripts.map((script, i) => [i + 1, script]))(
  'example %i of the manual prints what it says',
  (_, script) => {
    const folder = new TestRepository().write({ 'example.mjs': script, 'node_modules/.keep': '' });
    symlinkSync(fileURLToPath(new URL('..', import.meta.url)), folder.path('node_modules/mvtgg'), 'junction');
    const env = { ...process.env, MVTGG_CACHE_DIR: folder.path('cache') };
    const output = execFileSync(process.execPath, ['example.mjs'], {
      cwd: folder.root,
      env,
      encoding: 'utf8',
    });
    const expected = [...script.matchAll(/^console\.log.*\/\/ (.*)$/gm)].map(([, line]) => line);
    expect(output.trimEnd().split('\n')).toEqual(expected);
  },
);
