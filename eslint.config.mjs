import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

/** Forbids imports of the given folders or packages in the given files. */
const border = (files, group, ignores = []) => ({
  files,
  ignores,
  rules: {
    '@typescript-eslint/no-restricted-imports': [
      'error',
      { patterns: [{ regex: `(^|/)(${group.join('|')})(/|:|$)`, message: 'See docs/architecture.md.' }] },
    ],
  },
});

const hosts = ['vscode', 'extension', 'webview', 'cli'];
const aboveCore = [...hosts, 'node'];

export default defineConfig(
  { ignores: ['dist', 'out'] },
  js.configs.recommended,
  { files: ['**/*.{ts,mts}'], extends: [ts.configs.recommended] },
  { files: ['**/*.mjs'], languageOptions: { globals: globals.node } },
  {
    files: ['{core,cli,extension,webview}/**/*.ts'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      eqeqeq: 'error',
      'no-eval': 'error',
    },
  },
  border(['core/**/*.ts'], aboveCore, ['core/node/**']),
  border(
    ['core/versions/**'],
    [...aboveCore, 'model', 'merge', 'grammar', 'engine', 'analysis', 'formats', 'view'],
  ),
  border(['core/model/**'], [...aboveCore, 'merge', 'grammar', 'engine', 'analysis', 'formats', 'view']),
  border(['core/merge/**'], [...aboveCore, 'identity', 'grammar', 'engine', 'analysis', 'formats', 'view']),
  border(['core/identity/**'], [...aboveCore, 'grammar', 'engine', 'analysis', 'formats', 'view']),
  border(['core/grammar/**'], [...aboveCore, 'engine', 'analysis', 'formats', 'view']),
  border(['core/engine/**'], [...aboveCore, 'analysis', 'formats', 'view']),
  border(['core/language/**'], [...aboveCore, 'engine', 'analysis', 'view']),
  border(['core/node/**/*.ts'], hosts),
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
