import type { MessagePort } from 'node:worker_threads';
import type { Progress, Task } from '../../core/task';
import { toFailure } from './failure';
import type { FromWorker, ToWorker } from './protocol';

const PROGRESS_INTERVAL = 100;

type Request = Extract<ToWorker, { type: 'request' }>;
type Answer = (request: Request, task: Task) => unknown;

/** Answers the requests that come through a port. */
export function serve(port: MessagePort, answer: Answer): void {
  const running = new Map<number, AbortController>();
  const post = (message: FromWorker): void => port.postMessage(message);

  async function run(request: Request): Promise<void> {
    const { id, cancelled } = request;
    const controller = new AbortController();
    let last = { phase: '', time: 0 };
    const onProgress = (progress: Progress): void => {
      if (cancelled && Atomics.load(cancelled, 0) === 1) controller.abort();
      const time = performance.now();
      if (progress.phase === last.phase && time - last.time < PROGRESS_INTERVAL) return;
      last = { phase: progress.phase, time };
      post({ type: 'progress', id, progress });
    };
    running.set(id, controller);
    try {
      post({ type: 'reply', id, result: await answer(request, { signal: controller.signal, onProgress }) });
    } catch (error) {
      const failure = controller.signal.aborted ? ({ kind: 'cancelled' } as const) : toFailure(error);
      post({ type: 'failure', id, failure });
    } finally {
      running.delete(id);
    }
  }

  port.on('message', (message: ToWorker) => {
    if (message.type === 'request') void run(message);
    else running.get(message.id)?.abort();
  });
}
