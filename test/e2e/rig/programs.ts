import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, rename, rm, symlink, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { promisify } from 'node:util';

/** VS Code 1.100.3, the oldest release that the extension supports. */
const CODE_SERVER = '4.100.3';
const ENTRY = 'node_modules/code-server/out/node/entry.js';
const VSCODE = 'node_modules/code-server/lib/vscode';
/** What each step of the installation leaves behind. */
const INSTALLED = [
  ENTRY,
  'node_modules/argon2/lib/binding',
  `${VSCODE}/node_modules/@vscode/spdlog/build/Release/spdlog.node`,
  `${VSCODE}/node_modules/native-watchdog/build/Release/watchdog.node`,
  `${VSCODE}/node_modules.asar`,
  `${VSCODE}/node_modules/@vscode/ripgrep/bin/rg`,
  `${VSCODE}/extensions/node_modules/typescript`,
];

export const run = promisify(execFile);

function onPath(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

export function findChromium(): string {
  const found = process.env.MVTGG_CHROMIUM ?? onPath('chromium', 'chromium-browser', 'google-chrome');
  if (found && existsSync(found)) return found;
  throw new Error('Chromium was not found. Put it on the PATH, or set MVTGG_CHROMIUM to the program.');
}

/** The script that starts code-server, which is installed into a cache folder on first use. */
export async function findCodeServer(): Promise<string> {
  const cache = process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache');
  const folder = join(cache, 'mvtgg-vscode', CODE_SERVER);
  if (!isComplete(folder)) {
    console.log(`Installing code-server ${CODE_SERVER} into ${folder}. This takes a minute or two.`);
    await mkdir(dirname(folder), { recursive: true });
    const draft = await mkdtemp(`${folder}-`);
    try {
      await install(draft);
      // Another run may have finished first, and be using its copy.
      if (!isComplete(folder)) {
        await rm(folder, { recursive: true, force: true });
        await rename(draft, folder);
      }
    } finally {
      await rm(draft, { recursive: true, force: true });
    }
  }
  return join(folder, ENTRY);
}

function isComplete(folder: string): boolean {
  return INSTALLED.every((file) => existsSync(join(folder, file)));
}

/** Install scripts are skipped because they download programs. Only the native modules in use are built. */
async function install(folder: string): Promise<void> {
  const ripgrep = onPath('rg');
  if (!ripgrep) throw new Error('VS Code needs ripgrep to find files. Put rg on the PATH.');
  // Without this, node-gyp downloads the headers that Node comes with.
  const prefix = dirname(dirname(process.execPath));
  const headers = existsSync(join(prefix, 'include/node/node.h')) && { npm_config_nodedir: prefix };
  const env = {
    ...headers,
    ...process.env,
    npm_config_build_from_source: 'true',
    npm_config_engine_strict: 'false',
  };
  const npm = (cwd: string, ...args: string[]) =>
    run('npm', [...args, '--prefix', cwd], { cwd, env, maxBuffer: 2 ** 26 });
  const vscode = join(folder, VSCODE);

  await writeFile(join(folder, 'package.json'), '{ "private": true }\n');
  await npm(folder, 'install', '--ignore-scripts', '--save-exact', `code-server@${CODE_SERVER}`);
  await npm(folder, 'rebuild', 'argon2');
  await npm(vscode, 'install', '--ignore-scripts', '--omit=dev');
  await npm(vscode, 'rebuild', '@vscode/spdlog', 'native-watchdog');
  await npm(join(vscode, 'extensions'), 'install', '--ignore-scripts', '--omit=dev');
  await symlink('node_modules', join(vscode, 'node_modules.asar'));
  await mkdir(join(vscode, 'node_modules/@vscode/ripgrep/bin'), { recursive: true });
  await symlink(ripgrep, join(vscode, 'node_modules/@vscode/ripgrep/bin/rg'));
}
