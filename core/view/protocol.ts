/**
 * The messages between the explorer's webview and its host.
 *
 * The page is an empty `<body>` that loads `dist/codicon.css`, `media/explorer.css` and `dist/webview.js`.
 * The link to `explorer.css` has the id `__________cytoscape_stylesheet`, which keeps cytoscape from adding
 * a style of its own, and `<body data-elk-worker>` holds the URI of `dist/elk-worker.min.js`. Its policy is
 *
 *     default-src 'none'; script-src 'nonce-N'; font-src SOURCE; img-src data:; connect-src SOURCE;
 *     worker-src blob:; style-src SOURCE 'sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU='
 *
 * where the hash is that of the empty style element that the toolkit adds.
 *
 * The webview starts with `ready`, and the host answers with a `status`. After every status `ready` the
 * webview asks for all that it shows, so the host sends one whenever it has made a new `Explorer`.
 */
import type { Ref, VersionInfo } from '../analysis/history';
import type { Place } from '../errors';
import type { Progress } from '../task';

export type { Place, Ref };

export type Side = 'source' | 'target';

/** Names an element of the source or target in whichever versions hold it. */
export interface ElementRef {
  readonly side: Side;
  readonly id: string;
}

export type ToHost =
  | { readonly type: 'ready' }
  /** For `Explorer.handle`. */
  | { readonly type: 'explorer'; readonly request: Request }
  /** Opens a file as it is in a version: the real one for `WORKTREE`, and else a read-only copy. */
  | { readonly type: 'open'; readonly version: string; readonly place: Place }
  /** Asks where to save a picture. `data` is the SVG's text, or the PNG in base 64. */
  | { readonly type: 'save'; readonly name: string; readonly format: 'svg' | 'png'; readonly data: string }
  | { readonly type: 'copy'; readonly text: string }
  | { readonly type: 'command'; readonly command: HostCommand; readonly version?: string }
  /** Shows another of the transformations that the status names. */
  | { readonly type: 'switch'; readonly transformation: string }
  /** Tells which version is on show, for the status item and for commands. */
  | { readonly type: 'shown'; readonly version: string };

export type HostCommand =
  | 'cancel'
  | 'retry'
  | 'showLog'
  | 'openExample'
  | 'newTransformation'
  | 'manageTrust'
  | 'createBranch'
  | 'checkOut'
  | 'exportProjection';

export type ToWebview =
  /** From the host. */
  | { readonly type: 'status'; readonly status: Status }
  /** From the host: shows a version, an element, a comparison with `base` or the merge with `mergeWith`. */
  | ({ readonly type: 'reveal' } & Revelation)
  /** The rest is from the `Explorer`. */
  | { readonly type: 'reply'; readonly id: number; readonly result: unknown }
  | { readonly type: 'failure'; readonly id: number; readonly message: string; readonly hint?: string }
  | { readonly type: 'versions'; readonly patch: VersionsPatch };

export type Status =
  | { readonly kind: 'loading'; readonly progress?: Progress }
  | { readonly kind: 'ready'; readonly transformation: string; readonly transformations: readonly string[] }
  /** There is nothing to transform, or the user has cancelled. */
  | { readonly kind: 'empty'; readonly message: string; readonly hint?: string }
  | { readonly kind: 'untrusted' }
  | { readonly kind: 'error'; readonly message: string; readonly hint?: string; readonly place?: Place };

export interface Revelation {
  readonly version?: string;
  readonly element?: ElementRef;
  /** Stands for the innermost element written at this line of a file, whose path is from the root. */
  readonly place?: Place;
  readonly base?: string;
  readonly mergeWith?: string;
}

/** What the webview can ask the `Explorer`, each with its answer. */
export interface Questions {
  versions: { params: object; result: VersionsPatch };
}

export type Request = {
  [Method in keyof Questions]: {
    readonly id: number;
    readonly method: Method;
    readonly params: Questions[Method]['params'];
  };
}[keyof Questions];

export interface VersionsPatch {
  readonly rows: readonly VersionInfo[];
}
