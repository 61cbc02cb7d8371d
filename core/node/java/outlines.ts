import { availableParallelism } from 'node:os';
import { OutlineDecoder, OutlineEncoder } from '../../formats/java/encoding';
import type { Outline } from '../../formats/java/outline';
import type { ParsedFile, OutlineParser, PlacedOutline } from '../../formats/java/parser';
import type { Outlines } from '../../formats/java/reader';
import type { Contents } from '../../formats/reader';
import type { Task } from '../../task';
import { Cache } from '../cache';
import { openParser, parserVersion } from './assets';
import { ParserPool } from './pool';

const PHASE = 'Parsing Java files';
/** Fewer blobs are faster to parse than to look up: before the parser has started, and after. */
const MIN_BLOBS_FOR_CACHE = { cold: 8, warm: 200 };
/** Below this many blobs, parsing is faster than starting another thread. */
const BLOBS_PER_THREAD = 400;
const MAX_THREADS = 4;

/** Gets outlines from the cache, from worker threads or, for a few files, on this thread. */
export class BlobOutlines implements Outlines {
  private parser?: Promise<OutlineParser>;

  constructor(
    private readonly contents: Contents,
    private readonly cacheDirectory: string | undefined,
  ) {}

  async quick(blobs: readonly string[], task: Task = {}): Promise<Map<string, ParsedFile>> {
    const outlines = new Map<string, ParsedFile>();
    const decoder = new OutlineDecoder();
    const cache = await this.cacheFor(blobs);
    for await (const entries of cache?.read(blobs) ?? []) {
      task.signal?.throwIfAborted();
      for (const [blob, encoded] of entries) outlines.set(blob, decoder.decode(encoded));
    }
    const parsed = new Map<string, string>();
    const missing = blobs.filter((blob) => !outlines.has(blob));
    await this.parse(missing, task, (blob, encoded) => {
      outlines.set(blob, decoder.decode(encoded));
      if (cache) parsed.set(blob, encoded);
    });
    await cache?.write(parsed);
    return outlines;
  }

  plain(blobs: readonly string[], task: Task = {}): Promise<Map<string, Outline>> {
    // The copy does not keep the file's text alive.
    return this.parseHere(blobs, task, (parser, bytes) => structuredClone(parser.plain(bytes)));
  }

  placed(blobs: readonly string[]): Promise<Map<string, PlacedOutline>> {
    return this.parseHere(blobs, {}, (parser, bytes) => parser.placed(bytes));
  }

  async dispose(): Promise<void> {
    const { parser } = this;
    this.parser = undefined;
    (await parser)?.dispose();
  }

  private async cacheFor(blobs: readonly string[]): Promise<Cache | undefined> {
    const min = this.parser ? MIN_BLOBS_FOR_CACHE.warm : MIN_BLOBS_FOR_CACHE.cold;
    if (this.cacheDirectory === undefined || blobs.length < min) return undefined;
    return new Cache(this.cacheDirectory, await parserVersion());
  }

  private async parse(
    blobs: readonly string[],
    task: Task,
    onOutline: (blob: string, encoded: string) => void,
  ): Promise<void> {
    const threads = Math.min(
      Math.floor(blobs.length / BLOBS_PER_THREAD),
      availableParallelism(),
      MAX_THREADS,
    );
    if (threads < 2) {
      const encoder = new OutlineEncoder();
      // Encoding cuts an outline loose from the file's text, which its strings would keep alive.
      const encoded = await this.parseHere(blobs, task, (parser, bytes) =>
        encoder.encode(parser.quick(bytes)),
      );
      for (const [blob, text] of encoded) onOutline(blob, text);
      return;
    }
    const pool = new ParserPool(threads, onOutline);
    try {
      for await (const [blob, bytes] of this.read(blobs, task)) await pool.add(blob, bytes);
      await pool.drain();
    } finally {
      await pool.close();
    }
  }

  private async parseHere<Result>(
    blobs: readonly string[],
    task: Task,
    parse: (parser: OutlineParser, bytes: Uint8Array) => Result,
  ): Promise<Map<string, Result>> {
    const results = new Map<string, Result>();
    for await (const [blob, bytes] of this.read(blobs, task)) {
      results.set(blob, parse(await (this.parser ??= openParser()), bytes));
    }
    return results;
  }

  private async *read(blobs: readonly string[], task: Task): AsyncIterable<[string, Uint8Array]> {
    if (blobs.length === 0) return;
    let done = 0;
    for await (const batch of this.contents.read(blobs, { signal: task.signal })) {
      task.signal?.throwIfAborted();
      for (const { blob, bytes } of batch) if (bytes) yield [blob, bytes];
      task.onProgress?.({ phase: PHASE, done: (done += batch.length), total: blobs.length });
    }
  }
}
