import { mkdir, mkdtemp, readdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { installed, type Installation } from './installation';
import { run } from './programs';

const GIT_ENVIRONMENT = {
  PATH: process.env.PATH,
  GIT_CONFIG_NOSYSTEM: '1',
  // A test that polls `git status` must not lock the index against the extension.
  GIT_OPTIONAL_LOCKS: '0',
  GIT_AUTHOR_NAME: 'mvtgg example',
  GIT_AUTHOR_EMAIL: 'example@example.org',
  GIT_COMMITTER_NAME: 'mvtgg example',
  GIT_COMMITTER_EMAIL: 'example@example.org',
};

/** A folder to open in VS Code, changed from outside as a terminal would. It is removed with the run. */
export class Folder {
  constructor(readonly path: string) {}

  static async create(installation: Installation, name: string): Promise<Folder> {
    const path = join(await mkdtemp(join(installation.folder, 'work-')), name);
    await mkdir(path);
    return new Folder(path);
  }

  /** One of the examples, made by the command in the installed package. */
  static async example(installation: Installation, name: string): Promise<Folder> {
    const folder = await Folder.create(installation, `${name}-example`);
    await run(process.execPath, [await installed(installation, 'dist/cli.js'), 'example', name, folder.path]);
    return folder;
  }

  async write(files: Record<string, string>): Promise<this> {
    for (const [file, text] of Object.entries(files)) {
      await mkdir(dirname(join(this.path, file)), { recursive: true });
      await writeFile(join(this.path, file), text);
    }
    return this;
  }

  read(file: string): Promise<string> {
    return readFile(join(this.path, file), 'utf8');
  }

  async git(...args: string[]): Promise<string> {
    return (await run('git', args, { cwd: this.path, env: GIT_ENVIRONMENT })).stdout.trim();
  }

  /** Writes files and commits everything, in a new repository if there is none. Gives the hash. */
  async commit(message: string, files: Record<string, string> = {}): Promise<string> {
    if (!(await readdir(this.path)).includes('.git')) await this.git('init', '--initial-branch=main');
    await this.write(files);
    await this.git('add', '--all');
    await this.git('commit', '--allow-empty', '--message', message);
    return this.git('rev-parse', 'HEAD');
  }

  /** Makes a new repository with many commits at once, a second apart. */
  async commitAll(commits: readonly { message: string; files?: Record<string, string> }[]): Promise<void> {
    await this.git('init', '--initial-branch=main');
    const data = (text: string) => `data ${Buffer.byteLength(text)}\n${text}\n`;
    const { GIT_COMMITTER_NAME: name, GIT_COMMITTER_EMAIL: email } = GIT_ENVIRONMENT;
    const stream = commits.flatMap(({ message, files = {} }, i) => [
      `commit refs/heads/main\ncommitter ${name} <${email}> ${1.7e9 + i} +0000\n${data(message)}`,
      ...Object.entries(files).map(([file, text]) => `M 644 inline ${file}\n${data(text)}`),
    ]);
    const importing = run('git', ['fast-import', '--quiet'], { cwd: this.path, env: GIT_ENVIRONMENT });
    importing.child.stdin!.end(stream.join(''));
    await importing;
    await this.git('reset', '--hard');
  }
}
