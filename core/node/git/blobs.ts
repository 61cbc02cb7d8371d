import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import type { Socket } from 'node:net';
import type { Repository } from './repository';

interface Request {
  readonly count: number;
  readonly contents: (Uint8Array | undefined)[];
  readonly resolve: (contents: (Uint8Array | undefined)[]) => void;
  readonly reject: (error: unknown) => void;
}

const COMMAND = ['cat-file', '--batch'];
const NEWLINE = 0x0a;

/** Reads blobs through one `git cat-file --batch`, which starts when it is first needed. */
export class BlobStream {
  private child?: ChildProcessWithoutNullStreams;
  private ended?: Promise<void>;
  private partial?: Promise<boolean>;
  /** Git answers in the order of asking, so the first request is the one being answered. */
  private readonly requests: Request[] = [];
  private header = '';
  /** The blob being received. It is complete when `filled` also counts the line break after it. */
  private body?: { bytes: Uint8Array; filled: number };

  constructor(private readonly repository: Repository) {}

  /** The content of each blob, or nothing for one that the repository lacks. */
  async read(blobs: readonly string[]): Promise<(Uint8Array | undefined)[]> {
    const present = await this.present(blobs);
    const contents = present.length > 0 ? await this.request(present) : [];
    const byBlob = new Map(present.map((blob, i) => [blob, contents[i]]));
    return blobs.map((blob) => byBlob.get(blob));
  }

  async close(): Promise<void> {
    if (!this.child) return;
    this.keepAlive(true);
    this.child.stdin.end();
    await this.ended;
  }

  /** In a partial clone `cat-file` dies of a blob that it may not fetch, so it must not be asked for one. */
  private async present(blobs: readonly string[]): Promise<readonly string[]> {
    const { git } = this.repository;
    this.partial ??= git
      .attempt(['config', '--get-regexp', '^(extensions\\.partialclone|remote\\..*\\.promisor)$'])
      .then(({ status }) => status === 0);
    if (blobs.length === 0 || !(await this.partial)) return blobs;
    const args = ['rev-list', '--objects', '--missing=allow-any', '--ignore-missing', '--stdin'];
    return (await git.lines(args, { input: blobs.join('\n') + '\n' })).map((line) => line.trim());
  }

  private request(blobs: readonly string[]): Promise<(Uint8Array | undefined)[]> {
    return new Promise((resolve, reject) => {
      const child = (this.child ??= this.start());
      this.requests.push({ count: blobs.length, contents: [], resolve, reject });
      this.keepAlive(true);
      child.stdin.write(blobs.join('\n') + '\n');
    });
  }

  private start(): ChildProcessWithoutNullStreams {
    const { git } = this.repository;
    const { child, ended } = git.start(COMMAND);
    child.stdout.on('data', (chunk: Buffer) => this.receive(chunk));
    const fail = (error: unknown): void => {
      [this.child, this.header, this.body] = [undefined, '', undefined];
      for (const request of this.requests.splice(0)) request.reject(error);
    };
    this.ended = ended.then(({ errors }) => fail(git.failure(COMMAND, errors)), fail);
    return child;
  }

  private receive(chunk: Buffer): void {
    for (let at = 0; at < chunk.length;) {
      const { body } = this;
      if (body) {
        const length = Math.min(body.bytes.length + 1 - body.filled, chunk.length - at);
        chunk.copy(body.bytes, body.filled, at, at + length);
        at += length;
        if ((body.filled += length) > body.bytes.length) this.answer(body.bytes);
        continue;
      }
      const end = chunk.indexOf(NEWLINE, at);
      this.header += chunk.toString('latin1', at, end < 0 ? chunk.length : end);
      if (end < 0) return;
      at = end + 1;
      // The header is `ID TYPE SIZE`, or `ID missing`.
      const size = this.header.split(' ').at(2);
      this.header = '';
      if (size === undefined) this.answer(undefined);
      else this.body = { bytes: Buffer.allocUnsafeSlow(Number(size)), filled: 0 };
    }
  }

  private answer(bytes: Uint8Array | undefined): void {
    this.body = undefined;
    const [request] = this.requests;
    if (request.contents.push(bytes) < request.count) return;
    this.requests.shift();
    if (this.requests.length === 0 && !this.child!.stdin.writableEnded) this.keepAlive(false);
    request.resolve(request.contents);
  }

  /** An idle Git must not keep the program running. It ends by itself when its input closes. */
  private keepAlive(alive: boolean): void {
    const child = this.child!;
    for (const handle of [child, ...([child.stdin, child.stdout, child.stderr] as Socket[])]) {
      if (alive) handle.ref();
      else handle.unref();
    }
  }
}
