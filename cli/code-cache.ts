import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cachedDataVersionTag } from 'node:v8';
import { defaultCacheDirectory } from '../core/node/cache-directory';

const MAX_ENTRIES = 32;
const CHECKSUM_BYTES = 32;
/** An entry, or one that a killed process left half written. Nothing else in the folder is deleted. */
const ENTRY_NAME = /^[0-9a-f]{64}\.v8(\.\d+)?$/;

/**
 * V8's compiled code for one bundle, in the user's cache folder. It never fails: what it cannot read is missing,
 * and what it cannot write is forgotten.
 *
 * V8 checks little of such code, and crashes on what is damaged or comes from another build of Node. So an entry
 * starts with a checksum over the running binary's identity, V8's flags, the bundle and the code itself.
 */
export class CodeCache {
  private readonly file: string;

  private constructor(
    private readonly directory: string,
    name: string,
    private readonly key: Buffer,
  ) {
    this.file = join(directory, `${name}.v8`);
  }

  /** @param use Tells apart the entries that are kept side by side for one Node. */
  static open(bundle: Uint8Array, use: string): CodeCache | undefined {
    try {
      const { execPath, execArgv, platform, arch, versions, env } = process;
      const { dev, ino, size, mtimeMs, ctimeMs } = statSync(execPath);
      const launch = JSON.stringify([use, execPath, execArgv, env.NODE_OPTIONS]);
      const binary = [platform, arch, versions, dev, ino, size, mtimeMs, ctimeMs, cachedDataVersionTag()];
      const key = checksum(launch, JSON.stringify(binary), bundle);
      return new CodeCache(join(defaultCacheDirectory(), 'code'), checksum(launch).toString('hex'), key);
    } catch {
      return undefined;
    }
  }

  read(): Buffer | undefined {
    try {
      // It is code that will run, so in a shared folder only the user's own counts.
      if (process.getuid && statSync(this.file).uid !== process.getuid()) return undefined;
      const entry = readFileSync(this.file);
      const code = entry.subarray(CHECKSUM_BYTES);
      return checksum(this.key, code).equals(entry.subarray(0, CHECKSUM_BYTES)) ? code : undefined;
    } catch {
      return undefined;
    }
  }

  write(code: Buffer): void {
    const temporary = `${this.file}.${process.pid}`;
    try {
      mkdirSync(this.directory, { recursive: true, mode: 0o700 });
      try {
        const entry = Buffer.concat([checksum(this.key, code), code]);
        writeFileSync(temporary, entry, { flag: 'wx', mode: 0o600 });
        renameSync(temporary, this.file);
      } finally {
        rmSync(temporary, { force: true });
      }
      this.evict();
    } catch {
      // A full disk or a folder that cannot be written only costs time in the next run.
    }
  }

  /** Deletes the oldest entries. */
  private evict(): void {
    const entries = readdirSync(this.directory)
      .filter((name) => ENTRY_NAME.test(name))
      .map((name) => join(this.directory, name))
      .map((file) => ({ file, written: statSync(file).mtimeMs }))
      .sort((a, b) => b.written - a.written);
    for (const { file } of entries.slice(MAX_ENTRIES)) rmSync(file, { force: true });
  }
}

function checksum(...parts: (string | Uint8Array)[]): Buffer {
  return parts.reduce((hash, part) => hash.update(part), createHash('sha256')).digest();
}
