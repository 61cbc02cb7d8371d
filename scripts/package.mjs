// Packages the extension. Usage: node scripts/package.mjs [--out FILE]
import { readFileSync, rmSync } from 'node:fs';
import { cp, mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { createVSIX } from '@vscode/vsce';
import { readJson, root, runNode } from './project.mjs';

/** The manual links to the built-in grammars. */
const GRAMMARS = ['core/formats/java/java2uml.tgg', 'core/formats/sql/ecore2sql.tgg'];
const COPIED = ['README.md', 'LICENSE', 'docs', 'media', 'schemas', ...GRAMMARS];
/** The fields that describe the npm package and its development. */
const FOR_NPM = ['bin', 'devDependencies', 'exports', 'scripts', 'types'];

const { values } = parseArgs({ options: { out: { type: 'string' } } });
const packagePath = resolve(values.out ?? join(root, 'out', 'mvtgg.vsix'));

// vsce would take the npm package's `files` for the extension's, so it gets a folder of its own.
const stage = await mkdtemp(join(tmpdir(), 'mvtgg-vsix-'));
process.on('exit', () => rmSync(stage, { recursive: true, force: true }));

runNode('scripts/build.mjs', ['--release', '--out', join(stage, 'dist')]);
await rm(join(stage, 'dist', 'index.js'));
for (const path of COPIED) await cp(join(root, path), join(stage, path), { recursive: true });
// The extension's page shows no relative image, and follows no relative link.
const readme = readFileSync(join(root, 'README.md'), 'utf8')
  .replace(/!\[[^\]]*\]\((?!https:)[^)]+\)\s*/g, '')
  .replace(/\[([^\]]+)\]\((?!https:)([^)]+)\)/g, (_, text, path) => `${text} (\`${path}\`)`);
await writeFile(join(stage, 'README.md'), readme);
const fields = Object.entries(readJson(root, 'package.json')).filter(([name]) => !FOR_NPM.includes(name));
const manifest = { ...Object.fromEntries(fields), files: ['dist', ...COPIED] };
await writeFile(join(stage, 'package.json'), JSON.stringify(manifest, null, 2));

await mkdir(dirname(packagePath), { recursive: true });
await createVSIX({
  cwd: stage,
  packagePath,
  dependencies: false,
  allowMissingRepository: true,
  rewriteRelativeLinks: false,
});
