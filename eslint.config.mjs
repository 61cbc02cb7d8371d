import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';
import { importRules } from './scripts/import-rules.mjs';

/**
 * The layers, the lowest first. A file may import from its own layer and from those before it.
 * It belongs to the layer with the longest path that leads to it. See docs/architecture.md.
 */
const LAYERS = [
  'core/',
  'core/versions/',
  'core/model/',
  'core/identity/',
  'core/merge/three-way/',
  'core/grammar/',
  'core/engine/',
  'core/notation/',
  'core/formats/',
  'core/analysis/',
  'core/merge/',
  'core/sync/',
  'core/language/',
  'core/view/',
  'core/node/',
  'core/workspace/',
  'core/index.ts',
];

/** Forbids imports of the given folders or packages in the given files. */
const border = (files, group) => ({
  files,
  rules: {
    '@typescript-eslint/no-restricted-imports': [
      'error',
      { patterns: [{ regex: `(^|/)(${group.join('|')})(/|:|$)`, message: 'See docs/architecture.md.' }] },
    ],
  },
});

export default defineConfig(
  { ignores: ['dist', 'out'] },
  js.configs.recommended,
  { files: ['**/*.{ts,mts}'], extends: [ts.configs.recommended] },
  { files: ['**/*.mjs'], languageOptions: { globals: globals.node } },
  {
    files: ['{core,cli,extension,webview}/**/*.ts'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    plugins: { imports: { rules: importRules } },
    rules: {
      'imports/layers': ['error', LAYERS],
      'imports/no-cycle': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      eqeqeq: 'error',
      'no-eval': 'error',
    },
  },
  border(['core/**/*.ts'], ['vscode', 'extension', 'webview', 'cli']),
  border(['cli/**'], ['vscode', 'extension', 'webview']),
  border(['extension/**'], ['webview', 'cli']),
  {
    files: ['webview/**/*.ts'],
    rules: {
      '@typescript-eslint/no-restricted-imports': [
        'error',
        {
          patterns: [
            { regex: '(^|/)core/(view|language)/protocol$', allowTypeImports: true },
            { regex: '(^|/)core/(?!(view|language)/protocol$)|^\\.\\./(extension|cli)/|^vscode$|^node:' },
          ],
        },
      ],
    },
  },
);
