import type { Task } from '../core/task';
import { Engine } from './engine';
import type { Messages } from './messages';
import type { Method, Params, Result } from './worker/protocol';

/** The worker for requests that need no loaded history. It starts on demand, also after it has died. */
export class Tools {
  private engine?: Engine;

  constructor(
    readonly script: string,
    private readonly messages: Messages,
  ) {}

  request<M extends Method>(method: M, params: Params<M>, task?: Task): Promise<Result<M>> {
    this.engine ??= new Engine(this.script, {
      onDeath: (cause) => {
        this.engine = undefined;
        this.messages.log.warn(cause.stack ?? cause.message);
        this.messages.warn(`A worker of MVTGG has stopped, and restarts when it is needed. ${cause.message}`);
      },
    });
    return this.engine.request(method, params, task);
  }

  async dispose(): Promise<void> {
    await this.engine?.dispose();
  }
}
