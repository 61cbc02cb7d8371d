import { execSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { temporaryFolder } from '../node/repository';
import { COMMAND, mvtgg } from './run';

const ROOT = dirname(dirname(COMMAND));
const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')) as { version: string };
const FINE = { status: 0, stdout: `${version}\n`, stderr: '' };

const start = (cache: string, env: NodeJS.ProcessEnv = {}) =>
  mvtgg(['--version'], { env: { MVTGG_CACHE_DIR: cache, ...env } });
const entriesOf = (cache: string): string[] =>
  readdirSync(join(cache, 'code')).map((name) => join(cache, 'code', name));

describe('the code cache', () => {
  test('is written once, and then used', () => {
    const cache = temporaryFolder();
    expect(start(cache)).toEqual(FINE);
    const [entry] = entriesOf(cache);
    const { ino } = statSync(entry);
    expect(start(cache)).toEqual(FINE);
    expect(entriesOf(cache).map((it) => statSync(it).ino)).toEqual([ino]);
  });

  test.each<[string, (bytes: Buffer) => Buffer]>([
    ['empty', () => Buffer.alloc(0)],
    ['cut short', (bytes) => bytes.subarray(0, bytes.length >> 1)],
    ['overwritten behind its header', (bytes) => bytes.fill(0x55, 200)],
  ])('is replaced if it is %s', (_, damage) => {
    const cache = temporaryFolder();
    start(cache);
    const [entry] = entriesOf(cache);
    const damaged = damage(readFileSync(entry));
    writeFileSync(entry, damaged);
    expect(start(cache)).toEqual(FINE);
    expect(readFileSync(entry).equals(damaged)).toBe(false);
  });

  test('is not shared between two sets of flags', () => {
    const cache = temporaryFolder();
    start(cache);
    expect(start(cache, { NODE_OPTIONS: '--max-old-space-size=321' })).toEqual(FINE);
    expect(entriesOf(cache)).toHaveLength(2);
  });

  test('is not used for another bundle of the same length', () => {
    const folder = temporaryFolder();
    cpSync(COMMAND, join(folder, 'cli.js'));
    const env = { ...process.env, MVTGG_CACHE_DIR: folder };
    for (const word of ['one', 'two']) {
      writeFileSync(join(folder, 'command.js'), `console.log('${word}')`);
      const { stdout } = spawnSync(process.execPath, ['cli.js'], { cwd: folder, env, encoding: 'utf8' });
      expect(stdout).toBe(`${word}\n`);
    }
  });

  test('is left out where it cannot be written, and with --no-cache', () => {
    const cache = temporaryFolder();
    writeFileSync(join(cache, 'file'), '');
    expect(start(join(cache, 'file'))).toEqual(FINE);
    expect(mvtgg(['log', '--no-cache', '--help'], { env: { MVTGG_CACHE_DIR: cache } }).status).toBe(0);
    expect(existsSync(join(cache, 'code'))).toBe(false);
  });
});

test('the tarball holds nothing of the machine that built it', () => {
  const folder = temporaryFolder();
  const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')) as object;
  // Without scripts, npm packs the build that is there.
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }));
  cpSync(dirname(COMMAND), join(folder, 'dist'), { recursive: true });
  writeFileSync(join(folder, 'dist', 'left-over.bytecode'), Buffer.alloc(8));
  const listing = execSync('npm pack --dry-run --json', { cwd: folder, encoding: 'utf8' });
  const paths = (JSON.parse(listing) as [{ files: { path: string }[] }])[0].files.map(({ path }) => path);
  expect(paths).toEqual(expect.arrayContaining(['dist/cli.js', 'dist/command.js', 'dist/examples.json']));
  for (const path of paths) {
    const bytes = readFileSync(join(folder, path));
    const isPortable = /\.(wasm|ttf)$/.test(path) || Buffer.from(bytes.toString()).equals(bytes);
    expect(isPortable && /\.(js|ts|css|json|txt|wasm|ttf)$/.test(path), path).toBe(true);
    for (const local of [join(ROOT, 'core'), join(ROOT, 'node_modules'), process.execPath])
      expect(bytes.includes(local), `${local} in ${path}`).toBe(false);
  }
});
