import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, mkdtemp, readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { isolated, type Installation } from './installation';

const SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.enableExperiments': false,
  'workbench.tips.enabled': false,
  'workbench.reduceMotion': 'on',
  'workbench.welcomePage.walkthroughs.openOnInstall': false,
  'workbench.colorTheme': 'Default Dark Modern',
  // On a slow machine, a hover would open under the resting mouse and cover what is clicked next.
  'workbench.hover.delay': 3_600_000,
  'telemetry.telemetryLevel': 'off',
  'extensions.ignoreRecommendations': true,
  'extensions.autoCheckUpdates': false,
  'extensions.autoUpdate': false,
  'typescript.disableAutomaticTypeAcquisition': true,
  'json.schemaDownload.enable': false,
  'npm.fetchOnlinePackageInfo': false,
  'chat.commandCenter.enabled': false,
  'remote.autoForwardPorts': false,
  'git.openRepositoryInParentFolders': 'never',
  // The browser's default is to save after a second, which would hide what unsaved editors do.
  'files.autoSave': 'off',
  'editor.minimap.enabled': false,
};

export interface ServerOptions {
  readonly settings?: Record<string, unknown>;
  /** Opens folders in Restricted Mode. */
  readonly restricted?: boolean;
  readonly env?: Record<string, string>;
}

/** A code-server on a free local port, with a home folder and settings of its own. */
export class Server {
  private constructor(
    readonly url: string,
    readonly home: string,
    private readonly child: ChildProcess,
    private readonly kill: () => void,
  ) {}

  static async start(installation: Installation, options: ServerOptions): Promise<Server> {
    const home = await mkdtemp(join(installation.folder, 'home-'));
    const settings = {
      ...SETTINGS,
      'security.workspace.trust.enabled': options.restricted ?? false,
      'security.workspace.trust.startupPrompt': 'never',
      ...options.settings,
    };
    await mkdir(join(home, 'data/User'), { recursive: true });
    await writeFile(join(home, 'data/User/settings.json'), JSON.stringify(settings, null, 2));
    await writeFile(join(home, '.gitconfig'), '[user]\nname = mvtgg example\nemail = example@example.org\n');

    const { args, env } = isolated(installation, home);
    args.push('--bind-addr', '127.0.0.1:0', '--auth', 'none', '--disable-proxy');
    args.push('--disable-getting-started-override', '--ignore-last-opened');
    if (!options.restricted) args.push('--disable-workspace-trust');
    // Detached, so that the extension hosts and file watchers end with its process group.
    const child = spawn(process.execPath, args, {
      env: { ...env, ...options.env },
      detached: true,
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    const kill = () => {
      process.off('exit', kill);
      if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid!, 'SIGKILL');
    };
    process.on('exit', kill);
    return new Server(await listening(child), home, child, kill);
  }

  /** What the extension has written to its log channel, in all windows. */
  async log(): Promise<string> {
    const logs = join(this.home, 'data/logs');
    const files = (await readdir(logs, { recursive: true })).filter((file) => file.endsWith('MVTGG.log'));
    return (await Promise.all(files.sort().map((file) => readFile(join(logs, file), 'utf8')))).join('');
  }

  async stop(): Promise<void> {
    const running = this.child.exitCode === null && this.child.signalCode === null;
    this.kill();
    if (running) await once(this.child, 'exit');
  }
}

function listening(child: ChildProcess): Promise<string> {
  return new Promise((resolve, reject) => {
    let output = '';
    const read = (data: Buffer) => {
      output = (output + data.toString()).slice(-4000);
      const url = /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(output)?.[1];
      if (url) resolve(url);
    };
    child.stdout!.on('data', read);
    child.stderr!.on('data', read);
    child.once('error', reject);
    child.once('exit', () => reject(new Error(`code-server ended early:\n${output}`)));
  });
}
