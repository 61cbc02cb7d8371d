import type { Questions, Request, ToHost, ToWebview } from '../core/view/protocol';

declare function acquireVsCodeApi(): {
  postMessage(message: ToHost): void;
  getState(): unknown;
  setState(state: unknown): void;
};

/** The explorer could not answer, for a reason that the user can read. */
export class Failure extends Error {}

/** The explorer that was asked is gone, and the question with it, or newer work has taken over. */
export class Obsolete extends Error {}

export type Notification = Exclude<ToWebview, { type: 'reply' | 'failure' }>;

/** The webview's end of the protocol. */
export class Host {
  private readonly api = acquireVsCodeApi();
  private readonly waiting = new Map<
    number,
    { resolve(result: unknown): void; reject(error: Error): void }
  >();
  private lastId = 0;

  listen(listener: (message: Notification) => void): void {
    addEventListener('message', ({ data: message }: MessageEvent<ToWebview>) => {
      if (message.type !== 'reply' && message.type !== 'failure') return listener(message);
      const waiter = this.waiting.get(message.id);
      this.waiting.delete(message.id);
      if (message.type === 'reply') waiter?.resolve(message.result);
      else waiter?.reject(new Failure([message.message, message.hint].filter(Boolean).join(' ')));
    });
    this.post({ type: 'ready' });
  }

  post(message: ToHost): void {
    this.api.postMessage(message);
  }

  ask<M extends keyof Questions>(method: M, params: Questions[M]['params']): Promise<Questions[M]['result']> {
    return this.reply((id) => ({ type: 'explorer', request: { id, method, params } as Request }));
  }

  /** Asks the user in a quick pick, and gives the index of the answer if there is one. */
  pick(placeholder: string, labels: readonly string[]): Promise<number | null> {
    return this.reply((id) => ({ type: 'pick', id, placeholder, labels }));
  }

  /** Gives up on all open questions. */
  forget(): void {
    for (const waiter of this.waiting.values()) waiter.reject(new Obsolete());
    this.waiting.clear();
  }

  /** What was saved before the page was last closed or reloaded. */
  saved(): unknown {
    return this.api.getState();
  }

  save(state: unknown): void {
    this.api.setState(state);
  }

  private reply<Result>(question: (id: number) => ToHost): Promise<Result> {
    const id = ++this.lastId;
    this.post(question(id));
    return new Promise((resolve, reject) => this.waiting.set(id, { resolve, reject }));
  }
}
