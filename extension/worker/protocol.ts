/** The messages between the extension host and an engine worker. */
import type { Problem } from '../../core/errors';
import type { Progress } from '../../core/task';
import type { ToWebview } from '../../core/view/protocol';
import type { requests } from './requests';

type Requests = typeof requests;

export type Method = keyof Requests;
export type Params<M extends Method> =
  Parameters<Requests[M]> extends [] ? object : Parameters<Requests[M]>[0];
export type Result<M extends Method> = Awaited<ReturnType<Requests[M]>>;

export type ToWorker =
  | {
      readonly type: 'request';
      readonly id: number;
      readonly method: Method;
      readonly params: unknown;
      /** Shared memory that the host sets to 1, as a busy worker does not see a `cancel` message. */
      readonly cancelled?: Int32Array;
    }
  | { readonly type: 'cancel'; readonly id: number };

/** Each request ends in one `reply` or one `failure`. */
export type FromWorker =
  | { readonly type: 'reply'; readonly id: number; readonly result: unknown }
  | { readonly type: 'failure'; readonly id: number; readonly failure: Failure }
  | { readonly type: 'progress'; readonly id: number; readonly progress: Progress }
  | Notice;

/** What a worker says without being asked. */
export type Notice = { readonly type: 'webview'; readonly message: ToWebview };

export type Failure =
  | { readonly kind: 'input'; readonly problems: readonly Problem[] }
  | { readonly kind: 'cancelled' }
  | { readonly kind: 'bug'; readonly message: string; readonly stack?: string };
