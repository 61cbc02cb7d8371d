import { watch, type FSWatcher } from 'node:fs';
import { isAbsolute, join, posix, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../errors';
import { entriesOf, isFolder, listFolders } from './files/disk';
import { isWithin } from './files/pattern';
import type { Repository } from './git/repository';
import { withSlashes } from './paths';
import { reasonOf } from './system-error';

/** This many milliseconds without an event end a burst, and so do this many in all. */
const [QUIET, LONGEST] = [100, 2000];
/** The files in Git's folder that say which versions there are. */
const GIT_STATE = /^(HEAD|MERGE_HEAD|packed-refs|shallow|refs|reftable)$/;

/** What has happened in a burst of events. */
export interface Burst {
  /** Files and folders, from the root. */
  readonly paths: readonly string[];
  /** Whether a ref may have moved. */
  readonly git: boolean;
}

/** Watches the folders of a workspace that Git does not ignore, and its refs. */
export class Watcher {
  /** By the folder's absolute path, with forward slashes. */
  private readonly watchers = new Map<string, FSWatcher>();
  private readonly paths = new Set<string>();
  private git = false;
  private events = 0;
  private wake?: () => void;

  constructor(
    private readonly root: string,
    private readonly repository: Repository | undefined,
  ) {}

  /** Starts to watch the folders that it does not watch yet. */
  async scan(): Promise<void> {
    const { root, repository } = this;
    if (repository) {
      const { gitDirectory, commonDirectory } = repository;
      const onRef = (name: string): unknown => name.endsWith('.lock') || (this.git = true);
      for (const folder of [gitDirectory, commonDirectory]) {
        this.add(folder, (name) => GIT_STATE.test(name) && onRef(name));
      }
      for (const name of ['refs', 'reftable']) this.addTree(join(commonDirectory, name), onRef);
      if (!repository.workTree) return;
    }
    for (const folder of await listFolders(root, repository)) this.addFolder(folder);
  }

  /** Watches these files too, though they may be ignored or outside the workspace. */
  include(files: Iterable<string>): void {
    for (const file of files) this.addFolder(posix.dirname(file));
  }

  /** Waits for events, and then for their end. None is lost between two calls. */
  async next(): Promise<Burst> {
    while (this.paths.size === 0 && !this.git) await new Promise<void>((wake) => (this.wake = wake));
    for (let waited = 0, seen = -1; seen !== this.events && waited < LONGEST; waited += QUIET) {
      seen = this.events;
      await sleep(QUIET);
    }
    const burst = { paths: [...this.paths], git: this.git };
    this.paths.clear();
    this.git = false;
    const mayAddFolders = (path: string): boolean =>
      path.endsWith('.gitignore') || isFolder(resolve(this.root, path));
    if (burst.git || burst.paths.some(mayAddFolders)) await this.scan();
    return burst;
  }

  close(): void {
    for (const watcher of this.watchers.values()) watcher.close();
    this.watchers.clear();
  }

  private addFolder(folder: string): void {
    this.add(isAbsolute(folder) ? folder : join(this.root, folder), (name) => {
      if (name !== '.git') this.paths.add(posix.join(folder, name));
    });
  }

  private addTree(folder: string, onEvent: (name: string) => unknown): void {
    this.add(folder, onEvent);
    for (const entry of entriesOf(folder)) {
      if (entry.isDirectory()) this.addTree(join(folder, entry.name), onEvent);
    }
  }

  private add(folder: string, onEvent: (name: string) => unknown): void {
    const key = withSlashes(folder);
    if (this.watchers.has(key)) return;
    try {
      const watcher = watch(folder, (kind, name) => {
        if (kind === 'rename' && name) this.forget(`${key}/${name}`);
        onEvent(name ?? '.');
        this.events++;
        this.wake?.();
      });
      this.watchers.set(
        key,
        watcher.on('error', () => this.forget(key)),
      );
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code !== 'ENOSPC' && code !== 'EMFILE') return;
      throw new InputError(`Cannot watch ${folder}: ${reasonOf(error)}.`, {
        hint: "The system limits how many folders can be watched. Raise that limit, or let Git ignore the build's output.",
      });
    }
  }

  /** A watcher stays with a folder that is moved or deleted, and would miss a new one of the same name. */
  private forget(folder: string): void {
    if (!this.watchers.has(folder)) return;
    for (const [key, watcher] of this.watchers) {
      if (!isWithin(key, folder)) continue;
      watcher.close();
      this.watchers.delete(key);
    }
  }
}
