import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { onTestFinished } from 'vitest';

/** A content for each path. `null` deletes the file. */
export type Files = Record<string, string | Uint8Array | null>;

/** Keeps the developer's Git settings out, and gives commits an author. */
export const GIT_ENVIRONMENT = {
  // Git knows this name on Windows too.
  GIT_CONFIG_GLOBAL: '/dev/null',
  GIT_CONFIG_NOSYSTEM: '1',
  GIT_AUTHOR_NAME: 'mvtgg example',
  GIT_AUTHOR_EMAIL: 'example@mvtgg.invalid',
  GIT_COMMITTER_NAME: 'mvtgg example',
  GIT_COMMITTER_EMAIL: 'example@mvtgg.invalid',
  GIT_EDITOR: 'true',
};

/** A folder that is deleted when the current test ends. */
export function temporaryFolder(): string {
  const folder = realpathSync.native(mkdtempSync(join(tmpdir(), 'mvtgg-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** A folder for one test, which may be a Git repository. */
export class TestRepository {
  constructor(readonly root = temporaryFolder()) {}

  /** A repository on the branch `main`, with one commit for each set of files. */
  static create(...commits: Files[]): TestRepository {
    const repository = new TestRepository();
    repository.git('init', '--quiet', '--initial-branch=main', '--template=');
    for (const files of commits) repository.commit(files);
    return repository;
  }

  git(...args: string[]): string {
    const env = { ...process.env, ...GIT_ENVIRONMENT };
    return execFileSync('git', args, { cwd: this.root, env, encoding: 'utf8', stdio: 'pipe' }).trimEnd();
  }

  path(file: string): string {
    return join(this.root, file);
  }

  read(file: string): string {
    return readFileSync(this.path(file), 'utf8');
  }

  write(files: Files): this {
    for (const [file, content] of Object.entries(files)) {
      mkdirSync(dirname(this.path(file)), { recursive: true });
      if (content === null) rmSync(this.path(file), { recursive: true });
      else writeFileSync(this.path(file), content);
    }
    return this;
  }

  /** Writes the files, commits all changes, and returns the commit's hash. */
  commit(files: Files = {}, message = `Change ${Object.keys(files).join(', ')}`): string {
    this.write(files).git('add', '--all');
    this.git('commit', '--quiet', '--allow-empty', '--message', message);
    return this.git('rev-parse', 'HEAD');
  }

  clone(...flags: string[]): TestRepository {
    const clone = new TestRepository();
    clone.git('clone', '--quiet', '--template=', ...flags, pathToFileURL(this.root).href, '.');
    return clone;
  }
}
