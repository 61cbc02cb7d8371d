import { constants, existsSync } from 'node:fs';
import { access, mkdir, open, readFile, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join, posix } from 'node:path';
import { InputError } from '../../errors';
import { SIDES } from '../../grammar/grammar';
import { pathWithin, realPath } from '../../node/paths';
import { reasonOf } from '../../node/system-error';
import { createDurably } from '../../node/write';
import { readRecord, type FileRecord, type SyncRecord } from '../../sync/state/record';
import { diskLoader } from '../grammars';
import { withLock } from './lock';
import { hashOf } from './side-files';

const STATE_FOLDER = '.mvtgg';

/** A new content for a file. */
export interface Rewrite {
  readonly path: string;
  readonly bytes: Uint8Array;
  /** The hash of the content that it replaces, or `null` if there was no file. */
  readonly before: string | null;
}

/** Where a transformation keeps its state. */
export interface StoreAddress {
  readonly root: string;
  /** The folder of the configuration, as a path from the root. */
  readonly folder: string;
  readonly name: string;
  /** The files that it may write. A record, which anyone could have put there, never adds to them. */
  readonly paths: readonly string[];
}

/**
 * Writes the files and the state of a synchronization so that a crash at any point loses nothing:
 * 1. Each new content is staged beside its file. A full disk stops the work here, with nothing changed.
 * 2. The new record is put down as the pending one.
 * 3. Each staged file is renamed over its file, if that is still as it was read.
 * 4. The pending record becomes the record.
 */
export class Store {
  /** The record's path from the root. */
  readonly path: string;

  constructor(private readonly address: StoreAddress) {
    const { folder, name } = address;
    const suffix = /^[a-z\d_-]{1,40}$/.test(name) ? '' : `-${hashOf(Buffer.from(name))!.slice(0, 8)}`;
    this.path = posix.join(
      folder,
      STATE_FOLDER,
      `sync-${name.replace(/[^\w-]/g, '_').slice(0, 40)}${suffix}.json`,
    );
  }

  /** The record of the last synchronization that wrote all of its files. It writes nothing itself. */
  async read(): Promise<SyncRecord | 'damaged' | undefined> {
    const pending = await this.pending();
    if (pending?.unwritten.length === 0) return pending.record;
    const text = await this.text();
    return text === undefined ? undefined : (readRecord(text, this.path) ?? 'damaged');
  }

  text(): Promise<string | undefined> {
    return readFile(this.own(''), 'utf8').catch(() => undefined);
  }

  /** Finishes a synchronization that was cut off, unless a file has changed since. Returns the files written. */
  async recover(): Promise<string[]> {
    const { paths } = this.address;
    const staged = paths.map((path) => this.staged(path));
    if (![this.own('.pending'), this.own('.new'), ...staged].some((file) => existsSync(file))) return [];
    return this.exclusively(async () => {
      const pending = await this.pending();
      const isDue = ({ path, before, hash }: FileRecord): boolean =>
        this.hash(this.real(path)) === before && this.hash(this.staged(path)) === hash;
      if (!pending?.unwritten.every(isDue)) return this.discard().then(() => []);
      await this.finish(pending.unwritten);
      return pending.unwritten.map(({ path }) => path);
    });
  }

  async commit(rewrites: readonly Rewrite[], record: string): Promise<void> {
    if (rewrites.length === 0 && record === (await this.text())) return;
    await this.exclusively(async () => {
      try {
        for (const { path, bytes } of rewrites) await failingAs(path, () => this.stage(path, bytes));
        await failingAs(this.path, () => create(this.own('.new'), record));
        for (const rewrite of rewrites) this.requireUnchanged(rewrite);
        await failingAs(this.path, () => rename(this.own('.new'), this.own('.pending')));
      } catch (error) {
        await this.discard();
        throw error;
      }
      await this.finish(rewrites);
    });
  }

  async forget(): Promise<void> {
    await rm(this.own(''), { force: true });
  }

  private async finish(files: readonly Pick<Rewrite, 'path' | 'before'>[]): Promise<void> {
    for (const file of files) {
      this.requireUnchanged(file);
      await failingAs(file.path, () => rename(this.staged(file.path), this.real(file.path)));
      await flush(dirname(this.real(file.path)));
    }
    await failingAs(this.path, () => rename(this.own('.pending'), this.own('')));
  }

  /** The pending record goes first: without its staged files it would look finished. */
  private async discard(): Promise<void> {
    const staged = this.address.paths.map((path) => this.staged(path));
    for (const file of [this.own('.pending'), this.own('.new'), ...staged])
      await rm(file, { force: true }).catch(() => {});
  }

  private async pending(): Promise<{ record: SyncRecord; unwritten: FileRecord[] } | undefined> {
    const text = await readFile(this.own('.pending'), 'utf8').catch(() => undefined);
    const record = text === undefined ? undefined : readRecord(text, this.path);
    if (!record) return undefined;
    const changed = SIDES.map((side) => record.files[side]).filter(({ hash, before }) => hash !== before);
    if (!changed.every(({ path }) => this.address.paths.includes(path))) return undefined;
    const isUnwritten = ({ path, before }: FileRecord): boolean =>
      existsSync(this.staged(path)) || this.hash(this.real(path)) === before;
    return { record, unwritten: changed.filter(isUnwritten) };
  }

  private async stage(path: string, bytes: Uint8Array): Promise<void> {
    const file = this.real(path);
    const old = await stat(file).catch(() => undefined);
    if (old) await access(file, constants.W_OK);
    await mkdir(dirname(file), { recursive: true });
    await create(this.staged(path), bytes, old?.mode);
  }

  private requireUnchanged({ path, before }: Pick<Rewrite, 'path' | 'before'>): void {
    if (this.hash(this.real(path)) === before) return;
    throw new InputError('The file has changed during the synchronization, and is left as it is.', {
      place: { file: path },
      hint: 'Synchronize again.',
    });
  }

  private async exclusively<Result>(work: () => Promise<Result>): Promise<Result> {
    const folder = dirname(this.own(''));
    await failingAs(posix.dirname(this.path), async () => {
      await mkdir(folder, { recursive: true });
      // The state belongs to this work tree, and is not to be committed.
      const ignore = join(folder, '.gitignore');
      if (!(await stat(ignore).catch(() => undefined))?.size) await create(ignore, '*\n');
    });
    return withLock(join(folder, 'lock'), work);
  }

  private hash(file: string): string | null {
    return hashOf(diskLoader()(file));
  }

  /** A file of the state. If it is a link, the link is what gets replaced. */
  private own(suffix: string): string {
    return join(this.real(posix.dirname(this.path)), posix.basename(this.path) + suffix);
  }

  private staged(path: string): string {
    const file = this.real(path);
    return join(dirname(file), `.${basename(file).slice(-200)}.mvtgg-new`);
  }

  /** Where a path leads. It is asked anew for each write, as a link may have come since. */
  private real(path: string): string {
    const { root } = this.address;
    const file = realPath(join(root, path));
    const inside = pathWithin(root, file);
    if (inside && !/(^|\/)\.git(\/|$)/i.test(inside)) return file;
    throw new InputError(`'${path}' leads out of the working tree, and is not written.`);
  }
}

/** Makes a new file in place of one that may be left over. */
async function create(file: string, content: string | Uint8Array, mode?: number): Promise<void> {
  await rm(file, { force: true });
  await createDurably(file, content, mode);
}

/** Makes a rename durable, where the system can. */
async function flush(folder: string): Promise<void> {
  const handle = await open(folder).catch(() => undefined);
  await handle?.sync().catch(() => {});
  await handle?.close();
}

async function failingAs(path: string, work: () => Promise<void>): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`Cannot write ${path}: ${reasonOf(error)}.`, {
      hint: 'Nothing is lost. Synchronize again when that is mended.',
    });
  }
}
