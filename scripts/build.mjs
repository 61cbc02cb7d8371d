// Bundles the command, the library, the extension and its workers.
// Usage: node scripts/build.mjs [--release] [--out DIR]
import { mkdir, readdir, readFile, rename, writeFile } from 'node:fs/promises';
import { basename, join, relative, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { build } from 'esbuild';
import { notices } from './notices.mjs';
import { readJson, root } from './project.mjs';

const { values } = parseArgs({ options: { release: { type: 'boolean' }, out: { type: 'string' } } });
const out = resolve(values.out ?? join(root, 'dist'));

const forNode = {
  platform: 'node',
  format: 'cjs',
  target: 'node20.10',
  external: ['vscode', './iconv-lite.js'],
  // jsonc-parser's `main` is a UMD file, whose requires a bundler cannot follow.
  mainFields: ['module', 'main'],
  // Its ES module needs `import.meta`, and a script that cli.js compiles cannot call `import()`.
  alias: {
    'web-tree-sitter': './node_modules/web-tree-sitter/web-tree-sitter.cjs',
    // Its tables are large and seldom needed, so they have a file of their own.
    'iconv-lite': './iconv-lite.js',
  },
  supported: { 'dynamic-import': false },
  define: {
    ASSET_DIRECTORY: '__dirname',
    PACKAGE_VERSION: JSON.stringify(readJson(root, 'package.json').version),
  },
};
const forBrowser = { platform: 'browser', format: 'iife', target: 'es2022' };

const bundles = [
  ['cli/launch.ts', 'cli.js', { ...forNode, banner: { js: '#!/usr/bin/env node' } }],
  ['cli/main.ts', 'command.js', forNode],
  ['core/index.ts', 'index.js', forNode],
  ['core/node/java/worker.ts', 'java-worker.js', forNode],
  ['node_modules/iconv-lite/lib/index.js', 'iconv-lite.js', forNode],
  ['extension/main.ts', 'extension.js', forNode],
  ['extension/worker/main.ts', 'engine-worker.js', forNode],
  ['webview/main.ts', 'webview.js', forBrowser],
  ['webview/styles/explorer.css', 'explorer.css', { platform: 'browser' }],
  ['webview/rule/main.ts', 'rule.js', forBrowser],
];

const assets = [
  'node_modules/web-tree-sitter/web-tree-sitter.wasm',
  'node_modules/tree-sitter-java/tree-sitter-java.wasm',
  'node_modules/elkjs/lib/elk-worker.min.js',
  'node_modules/@vscode/codicons/dist/codicon.css',
  'node_modules/@vscode/codicons/dist/codicon.ttf',
];

/** Replaces a file in one step, so that a running program or another build never sees half of it. */
async function publish(name, contents) {
  const temporary = join(out, `.${name}.${process.pid}`);
  await writeFile(temporary, contents, { mode: name === 'cli.js' ? 0o755 : 0o644 });
  await rename(temporary, join(out, name));
}

/** Returns the files that went into the bundle. */
async function bundle([entry, name, options]) {
  const { outputFiles, metafile } = await build({
    ...options,
    absWorkingDir: root,
    entryPoints: [entry],
    outfile: join(out, name),
    bundle: true,
    write: false,
    metafile: true,
    loader: { '.tgg': 'text' },
    minify: values.release && options.platform === 'browser',
    logLevel: 'warning',
  });
  for (const file of outputFiles) await publish(basename(file.path), file.contents);
  return Object.keys(metafile.inputs);
}

/** The files of examples/ as one asset: the text of each by its path. */
async function examples() {
  const folder = join(root, 'examples');
  const entries = await readdir(folder, { recursive: true, withFileTypes: true });
  const files = entries
    .filter((entry) => entry.isFile())
    .map(({ path, parentPath = path, name }) => join(parentPath, name));
  const read = async (file) => [relative(folder, file).replaceAll('\\', '/'), await readFile(file, 'utf8')];
  return JSON.stringify(Object.fromEntries(await Promise.all(files.sort().map(read))));
}

await mkdir(out, { recursive: true });
for (const asset of assets) await publish(basename(asset), await readFile(join(root, asset)));
await publish('examples.json', await examples());
// One broken bundle does not hold back the others. esbuild has reported why it failed.
const results = await Promise.allSettled(bundles.map(bundle));
for (const { status, reason } of results) {
  if (status === 'fulfilled') continue;
  if (!reason.errors) console.error(reason);
  process.exitCode = 1;
}
if (!process.exitCode) {
  await publish('THIRD-PARTY-NOTICES.txt', notices([...assets, ...results.flatMap(({ value }) => value)]));
}
