import { Worker } from 'node:worker_threads';
import { WORKER_FILE } from './assets';

/** Files for a worker, one after the other in one buffer. */
export interface Job {
  readonly bytes: ArrayBuffer;
  readonly lengths: readonly number[];
}

interface Thread {
  readonly worker: Worker;
  /** The blobs of the jobs that it has yet to answer, oldest first. */
  readonly jobs: string[][];
}

const JOB_BYTES = 1 << 20;
/** One at work and one waiting, so that no thread idles and few files are in memory. */
const JOBS_PER_THREAD = 2;

/** Parses files on worker threads. Close it in any case. */
export class ParserPool {
  private readonly threads: Thread[];
  private waiting: { blob: string; bytes: Uint8Array }[] = [];
  private waitingBytes = 0;
  private failure?: Error;
  private wake = (): void => undefined;

  constructor(size: number, onOutline: (blob: string, encoded: string) => void) {
    this.threads = Array.from({ length: size }, () => {
      // The flags of the process may not suit a thread.
      const thread: Thread = { worker: new Worker(WORKER_FILE, { execArgv: [] }), jobs: [] };
      thread.worker.on('message', (outlines: string[]) => {
        try {
          thread.jobs.shift()!.forEach((blob, i) => onOutline(blob, outlines[i]));
          this.wake();
        } catch (error) {
          this.fail(error as Error);
        }
      });
      thread.worker.on('error', (error) => this.fail(error));
      thread.worker.on('exit', () => this.fail(new Error('A thread that parses Java has stopped.')));
      return thread;
    });
  }

  /** Waits only if all threads have enough to do. */
  async add(blob: string, bytes: Uint8Array): Promise<void> {
    this.waiting.push({ blob, bytes });
    this.waitingBytes += bytes.length;
    if (this.waitingBytes >= JOB_BYTES) await this.send();
  }

  /** Waits for the outlines of all that was added. */
  async drain(): Promise<void> {
    await this.send();
    await this.until(() => this.threads.every(({ jobs }) => jobs.length === 0));
  }

  async close(): Promise<void> {
    await Promise.all(this.threads.map(({ worker }) => worker.terminate()));
  }

  private async send(): Promise<void> {
    await this.until(() => this.threads.some(({ jobs }) => jobs.length < JOBS_PER_THREAD));
    const { worker, jobs } = this.threads.reduce((a, b) => (b.jobs.length < a.jobs.length ? b : a));
    const joined = new Uint8Array(this.waitingBytes);
    let offset = 0;
    for (const { bytes } of this.waiting) joined.set(bytes, (offset += bytes.length) - bytes.length);
    const job: Job = { bytes: joined.buffer, lengths: this.waiting.map(({ bytes }) => bytes.length) };
    jobs.push(this.waiting.map(({ blob }) => blob));
    worker.postMessage(job, [job.bytes]);
    [this.waiting, this.waitingBytes] = [[], 0];
  }

  private async until(condition: () => boolean): Promise<void> {
    while (!this.failure && !condition()) await new Promise<void>((resolve) => (this.wake = resolve));
    if (this.failure) throw this.failure;
  }

  private fail(error: Error): void {
    this.failure ??= error;
    this.wake();
  }
}
