import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import type { Task } from '../core/task';
import { Cancelled, toError } from './worker/failure';
import type { FromWorker, Method, Notice, Params, Result, ToWorker } from './worker/protocol';

/** How long a worker gets to end its Git processes and write its cache, in milliseconds. */
const GRACE = 3000;

export interface EngineListener {
  readonly onNotice?: (notice: Notice) => void;
  /** The worker has ended without being asked to. Its open requests end as `Cancelled`. */
  readonly onDeath: (cause: Error) => void;
}

interface Pending {
  readonly resolve: (result: unknown) => void;
  readonly reject: (error: Error) => void;
  readonly task: Task;
}

/** One worker thread, which answers the requests in worker/requests.ts. */
export class Engine {
  private readonly worker: Worker;
  private readonly pending = new Map<number, Pending>();
  private nextId = 0;
  private state: 'running' | 'closing' | 'ended' = 'running';

  constructor(
    script: string,
    private readonly listener: EngineListener,
  ) {
    this.worker = new Worker(script);
    this.worker.on('message', (message: FromWorker) => this.receive(message));
    this.worker.on('error', (error: Error) => this.ended(error));
    this.worker.on('exit', (code) => this.ended(new Error(`The worker ended with code ${code}.`)));
  }

  /** Rejects with an `InputError` for bad input, and with `Cancelled` as soon as the task is. */
  async request<M extends Method>(method: M, params: Params<M>, task: Task = {}): Promise<Result<M>> {
    const { signal } = task;
    if (this.state === 'ended' || signal?.aborted) throw new Cancelled();
    const id = this.nextId++;
    const cancelled = signal && new Int32Array(new SharedArrayBuffer(4));
    const cancel = (): void => {
      Atomics.store(cancelled!, 0, 1);
      this.post({ type: 'cancel', id });
      this.pending.get(id)?.reject(new Cancelled());
    };
    signal?.addEventListener('abort', cancel);
    try {
      return (await new Promise<unknown>((resolve, reject) => {
        this.pending.set(id, { resolve, reject, task });
        this.post({ type: 'request', id, method, params, cancelled });
      })) as Result<M>;
    } finally {
      this.pending.delete(id);
      signal?.removeEventListener('abort', cancel);
    }
  }

  /** Ends the worker, also in the middle of a computation. Open requests end as `Cancelled`. */
  async dispose(): Promise<void> {
    if (this.state !== 'running') return;
    this.state = 'closing';
    this.abandon();
    await Promise.race([this.request('close', {}).catch(() => {}), sleep(GRACE, undefined, { ref: false })]);
    await this.worker.terminate();
  }

  private post(message: ToWorker): void {
    this.worker.postMessage(message);
  }

  private receive(message: FromWorker): void {
    if (!('id' in message)) {
      if (this.state === 'running') this.listener.onNotice?.(message);
      return;
    }
    const pending = this.pending.get(message.id);
    if (message.type === 'reply') pending?.resolve(message.result);
    else if (message.type === 'failure') pending?.reject(toError(message.failure));
    else pending?.task.onProgress?.(message.progress);
  }

  private ended(cause: Error): void {
    const unexpected = this.state === 'running';
    this.state = 'ended';
    this.abandon();
    if (unexpected) this.listener.onDeath(cause);
  }

  private abandon(): void {
    for (const { reject } of this.pending.values()) reject(new Cancelled());
  }
}
