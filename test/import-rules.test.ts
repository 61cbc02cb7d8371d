import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { ESLint } from 'eslint';
import ts from 'typescript-eslint';
import { expect, onTestFinished, test } from 'vitest';
import { importRules } from '../scripts/import-rules.mjs';

async function complaints(files: Record<string, string>) {
  const cwd = mkdtempSync(join(tmpdir(), 'mvtgg-lint-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), text);
  }
  const overrideConfig = {
    files: ['**/*.ts'],
    languageOptions: { parser: ts.parser },
    plugins: { imports: { rules: importRules } },
    rules: { 'imports/layers': ['error', ['high/low/', 'high/']], 'imports/no-cycle': 'error' },
  };
  const results = await new ESLint({ cwd, overrideConfigFile: true, overrideConfig }).lintFiles('.');
  return results.flatMap(({ messages }) => messages.map(({ message }) => message)).sort();
}

test('an import may lead down the layers, but not up', async () => {
  expect(
    await complaints({
      'high/a.ts': "import './low/b';",
      'high/low/b.ts': "export * from '../c';",
      'high/c.ts': '',
    }),
  ).toEqual(['high/low/ may not import from high/, which is a higher layer.']);
});

test('a cycle is refused, also one through types and folders', async () => {
  expect(
    await complaints({
      'a.ts': "import type { B } from './b';",
      'b/index.ts': "import '../a';",
      'c.ts': "import './a';",
    }),
  ).toEqual([
    'This import closes a cycle: a.ts → b/index.ts.',
    'This import closes a cycle: b/index.ts → a.ts.',
  ]);
});
