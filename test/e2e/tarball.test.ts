import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, inject, test } from 'vitest';
import { brokenLinks } from '../links';
import { emptyFolder } from './rig';
import { installed, projectRoot } from './rig/installation';
import { run } from './rig/programs';

const PROGRAM = `import { InputError, WORKTREE, Workspace, type Model } from 'mvtgg';

const history = await (await Workspace.open('shop')).history({ cache: false });
const model: Model = history.transformation.project(await history.resolve(WORKTREE), 'target');
const refusal: unknown = await history.resolve('nowhere').catch((error) => error);
await history.dispose();
console.log(model.nodes.some(({ attrs }) => attrs.name === 'Order'), refusal instanceof InputError);
`;

const folder = await emptyFolder();
const cwd = folder.path;
await folder.write({ 'package.json': '{ "private": true }', 'main.mts': PROGRAM });
const packed = await run('npm', ['pack', '--silent', '--pack-destination', cwd], { cwd: projectRoot() });
await run('npm', ['install', '--offline', '--prefix', cwd, join(cwd, packed.stdout.trim())], { cwd });

test('the manual in the tarball has all its pictures and links', () => {
  expect(brokenLinks(join(cwd, 'node_modules/mvtgg'))).toEqual([]);
});

test('so has the one in the extension, whose README uses only addresses on the web', async () => {
  const extension = await installed(inject('installation'), '.');
  expect(brokenLinks(extension)).toEqual([]);
  expect(await readFile(join(extension, 'readme.md'), 'utf8')).not.toMatch(/\]\((?!https:)/);
});

test('the command and the typed library run from the tarball, outside the checkout', async () => {
  const mvtgg = async (...args: string[]) =>
    (await run(join(cwd, 'node_modules/.bin/mvtgg'), args, { cwd })).stdout;
  await mvtgg('example', 'java', 'shop');
  expect(await mvtgg('show', 'HEAD', '-C', 'shop', '--no-cache', '--format', 'mermaid')).toContain('Order');

  const modules = join(projectRoot(), 'node_modules');
  const options = [
    '--strict',
    '--module',
    'node16',
    '--target',
    'es2022',
    '--lib',
    'es2023',
    '--types',
    'node',
  ];
  const compiler = [join(modules, 'typescript/bin/tsc'), ...options, '--typeRoots', join(modules, '@types')];
  const compiled = await run(process.execPath, [...compiler, 'main.mts'], { cwd }).catch((error) => error);
  expect(compiled.stdout).toBe('');
  expect((await run(process.execPath, ['main.mjs'], { cwd })).stdout).toBe('true true\n');
});
