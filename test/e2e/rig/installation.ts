import { existsSync } from 'node:fs';
import { mkdtemp, readdir, readFile, realpath, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { findChromium, findCodeServer, run } from './programs';

/** The packaged extension, installed for one run. Runs share nothing, so several can go at once. */
export interface Installation {
  /** Holds everything that the run writes. */
  readonly folder: string;
  readonly codeServer: string;
  readonly chromium: string;
}

export function projectRoot(): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'package.json'))) folder = dirname(folder);
  return folder;
}

/** The arguments and environment that keep a code-server within a folder of its own. */
export function isolated({ folder, codeServer }: Installation, home: string) {
  return {
    args: [
      codeServer,
      ...['--config', join(home, 'config.yaml')],
      ...['--user-data-dir', join(home, 'data')],
      ...['--extensions-dir', join(folder, 'extensions')],
      ...['--disable-telemetry', '--disable-update-check'],
    ],
    env: { PATH: process.env.PATH, HOME: home, EXTENSIONS_GALLERY: '{}' },
  };
}

/** Packages the extension, unless MVTGG_VSIX names a package, and installs it. */
export async function install(): Promise<Installation> {
  const [chromium, codeServer] = [findChromium(), await findCodeServer()];
  const folder = await realpath(await mkdtemp(join(tmpdir(), 'e2e-')));
  const installation = { folder, codeServer, chromium };
  try {
    const vsix = process.env.MVTGG_VSIX ? await realpath(process.env.MVTGG_VSIX) : await pack(folder);
    const { args, env } = isolated(installation, folder);
    await run(process.execPath, [...args, '--install-extension', vsix], { env });
    return installation;
  } catch (error) {
    await uninstall(installation);
    throw error;
  }
}

export async function uninstall({ folder }: Installation): Promise<void> {
  await rm(folder, { recursive: true, force: true, maxRetries: 5 });
}

/** The path of a file of the installed extension. */
export async function installed({ folder }: Installation, file: string): Promise<string> {
  const extensions = join(folder, 'extensions');
  return join(
    extensions,
    (await readdir(extensions)).find((entry) => entry.startsWith('mvtgg.'))!,
    file,
  );
}

/** Adds code to an installed bundle, to observe or disturb it. Gives the function that takes it out again. */
export async function instrument(installation: Installation, bundle: string, code: string) {
  const file = await installed(installation, bundle);
  const original = await readFile(file, 'utf8');
  await writeFile(file, `${original}\n;(() => {${code}})();\n`);
  return () => writeFile(file, original);
}

async function pack(folder: string): Promise<string> {
  const vsix = join(folder, 'mvtgg.vsix');
  await run(process.execPath, ['scripts/package.mjs', '--out', vsix], { cwd: projectRoot() });
  return vsix;
}
