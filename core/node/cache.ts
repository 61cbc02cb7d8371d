import { createHash, randomUUID } from 'node:crypto';
import { mkdir, open, readdir, readFile, rename, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { deflateRaw, inflateRaw } from 'node:zlib';

const DEFAULT_LIMIT = 128 << 20;
const MAX_PACKS = 512;
const ENTRIES_PER_PACK = 2000;
/** Runs that each add a few entries leave small packs. This many are joined at the next write. */
const MAX_SMALL_PACKS = 8;
const SMALL_PACK = 200;
const LENGTH_BYTES = 4;
/** Only files with such names are ever read or deleted, whatever else the folder holds. */
const PACK_NAME = /^[0-9a-f]{16}-[0-9a-f]{64}\.pack(\.[0-9a-f-]{36})?$/;

interface Pack {
  readonly name: string;
  readonly size: number;
  readonly lastUsed: number;
}

/** The key of each entry, and the length of its text. */
type Index = [key: string, length: number][];

/**
 * Texts by key, kept on disk between runs. It never fails: what it cannot read is missing, and what it
 * cannot write is forgotten.
 *
 * A pack is the length of its index, the index as JSON, and the texts, joined and compressed. It is named
 * by its checksum, appears by a rename and never changes, so processes share the folder without locks.
 * The packs that were used longest ago go first.
 */
export class Cache {
  private readonly prefix: string;
  private readonly smallPacks = new Map<string, Map<string, string>>();

  /** @param version Names all that the texts depend on besides their keys. Other versions' are not seen. */
  constructor(
    private readonly directory: string,
    version: string,
    private readonly limit = DEFAULT_LIMIT,
  ) {
    this.prefix = `${createHash('sha256').update(version).digest('hex').slice(0, 16)}-`;
  }

  /** The texts of those keys that it has, a pack at a time. */
  async *read(keys: Iterable<string>): AsyncIterable<Map<string, string>> {
    const wanted = new Set(keys);
    for (const pack of await this.packs()) {
      if (wanted.size === 0) return;
      if (!pack.name.startsWith(this.prefix) || !pack.name.endsWith('.pack')) continue;
      const entries = await this.unpack(pack, wanted).catch(() => undefined);
      if (!entries) continue;
      if (entries.size < SMALL_PACK) this.smallPacks.set(pack.name, entries);
      yield new Map([...entries].filter(([key]) => wanted.delete(key)));
    }
  }

  async write(entries: ReadonlyMap<string, string>): Promise<void> {
    if (entries.size === 0) return;
    const joined = this.smallPacks.size >= MAX_SMALL_PACKS ? [...this.smallPacks] : [];
    const all = [...new Map([...joined.flatMap(([, small]) => [...small]), ...entries])];
    this.smallPacks.clear();
    try {
      await mkdir(this.directory, { recursive: true, mode: 0o700 });
      for (let i = 0; i < all.length; i += ENTRIES_PER_PACK)
        await this.pack(all.slice(i, i + ENTRIES_PER_PACK));
      for (const [name] of joined) await this.remove(name);
      await this.evict();
    } catch {
      // A full disk or a folder that cannot be written only costs time in the next run.
    }
  }

  /** The latest used first, and with what a killed process left half written. */
  private async packs(): Promise<Pack[]> {
    const names = (await readdir(this.directory).catch(() => [])).filter((name) => PACK_NAME.test(name));
    const packs = await Promise.all(
      names.map(async (name) => {
        const status = await stat(join(this.directory, name)).catch(() => undefined);
        return status?.isFile() ? [{ name, size: status.size, lastUsed: status.mtimeMs }] : [];
      }),
    );
    return packs.flat().sort((a, b) => b.lastUsed - a.lastUsed);
  }

  /** All entries of a pack, if it has a wanted one and is intact. */
  private async unpack(pack: Pack, wanted: ReadonlySet<string>): Promise<Map<string, string> | undefined> {
    const file = join(this.directory, pack.name);
    if (!parseIndex(await readHead(file, pack.size)).some(([key]) => wanted.has(key))) return undefined;
    const bytes = await readFile(file);
    if (this.nameOf(bytes) !== pack.name) {
      await this.remove(pack.name);
      return undefined;
    }
    const text = (
      await promisify(inflateRaw)(bytes.subarray(headLength(bytes)), { chunkSize: 1 << 20 })
    ).toString();
    await utimes(file, new Date(), new Date()).catch(() => undefined);
    let offset = 0;
    return new Map(parseIndex(bytes).map(([key, length]) => [key, text.slice(offset, (offset += length))]));
  }

  private async pack(entries: readonly [string, string][]): Promise<void> {
    const index = Buffer.from(JSON.stringify(entries.map(([key, text]) => [key, text.length])));
    const body = await promisify(deflateRaw)(entries.map(([, text]) => text).join(''), {
      level: 1,
      chunkSize: 1 << 20,
    });
    const bytes = Buffer.concat([Buffer.alloc(LENGTH_BYTES), index, body]);
    bytes.writeUInt32BE(index.length);
    const name = this.nameOf(bytes);
    const temporary = `${name}.${randomUUID()}`;
    try {
      await writeFile(join(this.directory, temporary), bytes);
      await rename(join(this.directory, temporary), join(this.directory, name));
    } finally {
      await this.remove(temporary);
    }
  }

  private async evict(): Promise<void> {
    let total = 0;
    for (const [rank, { name, size }] of (await this.packs()).entries()) {
      total += size;
      if (total > this.limit || rank >= MAX_PACKS) await this.remove(name);
    }
  }

  private nameOf(bytes: Buffer): string {
    return `${this.prefix}${createHash('sha256').update(this.prefix).update(bytes).digest('hex')}.pack`;
  }

  private async remove(name: string): Promise<void> {
    await rm(join(this.directory, name), { force: true });
  }
}

function headLength(pack: Buffer): number {
  return LENGTH_BYTES + pack.readUInt32BE();
}

function parseIndex(pack: Buffer): Index {
  return JSON.parse(pack.toString('utf8', LENGTH_BYTES, headLength(pack))) as Index;
}

/** A pack up to the end of its index. */
async function readHead(file: string, size: number): Promise<Buffer> {
  const handle = await open(file);
  const first = async (length: number): Promise<Buffer> =>
    (await handle.read(Buffer.alloc(length), 0, length, 0)).buffer;
  try {
    return await first(Math.min(size, headLength(await first(LENGTH_BYTES))));
  } finally {
    await handle.close();
  }
}
