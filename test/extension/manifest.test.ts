import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const root = fileURLToPath(new URL('../..', import.meta.url));
const read = (file: string) => readFileSync(join(root, file), 'utf8');
const all = (text: string, pattern: RegExp) =>
  [...new Set([...text.matchAll(pattern)].map((match) => match[1]))].sort();

const manifest = read('package.json');
const { contributes } = JSON.parse(manifest);
const declared = contributes.commands.map(({ command }) => command).sort();
const bundle = read('dist/extension.js');

test('the extension registers the declared commands, and one for the rows of its tree', () => {
  const registered = all(bundle, /\bcommand\(\s*"(\w+)"/g).map((name) => `mvtgg.${name}`);
  expect(registered).toEqual(['mvtgg.activateRow', ...declared]);
});

test('menus and links name declared commands', () => {
  expect(all(manifest, /[cC]ommand(?::|": ")(mvtgg\.\w+)/g)).toEqual(declared);
});

test('every declared setting is read', () => {
  for (const setting of Object.keys(contributes.configuration.properties)) {
    expect(bundle.includes(`"${setting.replace('mvtgg.', '')}"`), setting).toBe(true);
  }
});

test('the files that the manifest and the pages name exist', () => {
  const files = all(manifest + bundle, /"(?:\.\/)?((?:dist|media|schemas)\/[\w./-]+)"/g);
  expect(files).toContain('dist/engine-worker.js');
  expect(files.filter((file) => !file.startsWith('dist/types') && !existsSync(join(root, file)))).toEqual([]);
});

test('the lock file names no registry', () => {
  expect(read('package-lock.json').includes('"resolved"')).toBe(false);
});

test('the notices cover what is bundled and what is copied', () => {
  const noticed = all(read('dist/THIRD-PARTY-NOTICES.txt'), /^=+\n(\S+) \d\S* \(/gm);
  const code = readdirSync(join(root, 'dist'))
    .filter((file) => file.endsWith('.js'))
    .map((file) => read(`dist/${file}`));
  const bundled = all(code.join('\n'), /^\s*\/\/ (?:.*\/)?node_modules\/((?:@[^/]+\/)?[^/]+)/gm);
  expect(bundled).toContain('saxes');
  expect(noticed).toEqual(
    expect.arrayContaining([...bundled, '@vscode/codicons', 'elkjs', 'tree-sitter-java']),
  );
});
