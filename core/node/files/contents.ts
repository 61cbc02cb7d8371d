import type { BlobContent, Contents } from '../../formats/reader';
import type { Task } from '../../task';
import { BlobStream } from '../git/blobs';
import { objectId, type Repository } from '../git/repository';

const BATCH_BYTES = 2 << 20;
const MAX_IN_BATCH = 512;

/** The contents of files: committed ones from Git, and others from memory. */
export class BlobStore implements Contents {
  /** The blobs that were asked for and that the repository lacks. */
  readonly missing = new Set<string>();
  private readonly held = new Map<string, { bytes: Uint8Array; paths: Set<string> }>();
  private readonly stream?: BlobStream;

  constructor(private readonly repository: Repository | undefined) {
    this.stream = repository && new BlobStream(repository);
  }

  /** Keeps a content that Git may not have, and returns the id that Git would give it. */
  hold(path: string, bytes: Uint8Array): string {
    const blob = objectId(this.repository?.objectFormat ?? 'sha1', 'blob', bytes);
    if (!this.held.get(blob)?.paths.add(path)) this.held.set(blob, { bytes, paths: new Set([path]) });
    return blob;
  }

  /** Lets go of the held contents that are no longer needed. */
  prune(isNeeded: (path: string, blob: string) => boolean): void {
    for (const [blob, { paths }] of this.held) {
      for (const path of paths) if (!isNeeded(path, blob)) paths.delete(path);
      if (paths.size === 0) this.held.delete(blob);
    }
  }

  async bytes(blob: string): Promise<Uint8Array | undefined> {
    return (await this.batch([blob]))[0].bytes;
  }

  /** Git fetches one batch while the caller works on the one before. Their length adapts to the blobs' sizes. */
  async *read(blobs: readonly string[], task?: Task): AsyncGenerator<BlobContent[]> {
    let [start, length] = [0, 4];
    const next = (): Promise<BlobContent[]> => {
      const batch = this.batch(blobs.slice(start, (start += length)));
      // It is never awaited if the caller stops early.
      batch.catch(() => {});
      return batch;
    };
    for (let coming = next(), batch; (batch = await coming).length > 0;) {
      task?.signal?.throwIfAborted();
      const size = batch.reduce((sum, { bytes }) => sum + (bytes?.length ?? 0), 1);
      length = Math.min(Math.ceil((batch.length * BATCH_BYTES) / size), length * 4, MAX_IN_BATCH);
      coming = next();
      yield batch;
    }
  }

  async close(): Promise<void> {
    await this.stream?.close();
  }

  private async batch(blobs: readonly string[]): Promise<BlobContent[]> {
    const held = blobs.map((blob) => this.held.get(blob)?.bytes);
    const wanted = blobs.filter((_, i) => held[i] === undefined);
    const stored = (await this.stream?.read(wanted)) ?? [];
    let index = 0;
    return blobs.map((blob, i) => {
      const bytes = held[i] ?? stored[index++];
      if (bytes === undefined) this.missing.add(blob);
      return { blob, bytes };
    });
  }
}
