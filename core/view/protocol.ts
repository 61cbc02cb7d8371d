/**
 * The messages between the explorer's webview and its host.
 *
 * The page is an empty `<body>` that loads `dist/codicon.css`, `dist/explorer.css` and `dist/webview.js`.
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
import type { Place } from '../errors';
import type { Progress } from '../task';
import type {
  ChangeFilter,
  ChangeTree,
  Details,
  ElementRef,
  Filter,
  Found,
  Hit,
  Listing,
  Merge,
  MergeQuery,
  Remark,
  SceneQuery,
  ScenePatch,
  Side,
  VersionsPatch,
} from './data';

export type * from './data';
export type { Place };

export type ToHost =
  | { readonly type: 'ready' }
  /** For `Explorer.handle`. */
  | { readonly type: 'explorer'; readonly request: Request }
  /** Opens a file as it is in a version: the real one for `WORKTREE`, and else a read-only copy. */
  | { readonly type: 'open'; readonly version: string; readonly place: Place }
  /** Opens an element's file, or its change in the diff editor; with `ifOpen`, only in place of another change. */
  | {
      readonly type: 'openElement' | 'openChanges';
      readonly version: string;
      readonly base?: string;
      readonly element: ElementRef;
      readonly ifOpen?: boolean;
    }
  /** Asks where to save a picture. `data` is the SVG's text, or the PNG in base 64. */
  | { readonly type: 'save'; readonly name: string; readonly format: 'svg' | 'png'; readonly data: string }
  | { readonly type: 'copy'; readonly text: string }
  /** Opens a quick pick. The `reply` has the index of the label that is chosen, or null. */
  | {
      readonly type: 'pick';
      readonly id: number;
      readonly placeholder: string;
      readonly labels: readonly string[];
    }
  | { readonly type: 'command'; readonly command: HostCommand; readonly version?: string }
  /** Writes the files of the merge that Git has under way, with these sides taken. */
  | ({ readonly type: 'resolve' } & MergeQuery)
  /** Shows another of the transformations that the status names. */
  | { readonly type: 'switch'; readonly transformation: string }
  /** Has the host keep the filters for the workspace's next explorer. */
  | { readonly type: 'filters'; readonly filters: readonly Filter[] }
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
  /** From the host, before the first status: the filters that it has kept. */
  | { readonly type: 'filters'; readonly filters: readonly Filter[] }
  /** From the host: shows a version, an element, a comparison with `base` or the merge with `mergeWith`. */
  | ({ readonly type: 'reveal' } & RevealRequest)
  /** The rest is from the `Explorer`. */
  | { readonly type: 'reply'; readonly id: number; readonly result: unknown }
  | { readonly type: 'failure'; readonly id: number; readonly message: string; readonly hint?: string }
  | { readonly type: 'versions'; readonly patch: VersionsPatch }
  | { readonly type: 'scene'; readonly patch: ScenePatch };

export type Status =
  | { readonly kind: 'loading'; readonly progress?: Progress }
  /** `partial` says that older versions are still being loaded. */
  | {
      readonly kind: 'ready';
      readonly transformation: string;
      readonly transformations: readonly string[];
      readonly partial?: boolean;
    }
  /** There is nothing to transform, or the user has cancelled. */
  | { readonly kind: 'empty'; readonly message: string; readonly hint?: string }
  | { readonly kind: 'untrusted' }
  | { readonly kind: 'error'; readonly message: string; readonly hint?: string; readonly place?: Place };

export interface RevealRequest {
  readonly version?: string;
  readonly element?: ElementRef;
  /** Stands for the innermost element written at this line of a file, whose path is from the root. */
  readonly place?: Place;
  /** Whether the file that the user comes from has the transformation's input, or its stored output. */
  readonly opened?: 'input' | 'output';
  readonly base?: string;
  readonly mergeWith?: string;
  /** What to show of the element, beyond selecting it. */
  readonly focus?: 'history' | 'neighbourhood';
}

/** What the webview can ask the `Explorer`, each with its answer. */
export interface Questions {
  /** Says that the webview has nothing. From now on it gets `versions` patches. */
  start: { params: object; result: VersionsPatch };
  /** Is answered after a `scene` patch. More follow whenever the model changes. */
  show: { params: SceneQuery; result: null };
  /** Makes a scene ahead of time, as it is likely to be asked for next. */
  prepare: { params: SceneQuery; result: null };
  /** Counts a move or rename in a version's row as one change, and not as a removal and an addition. */
  recount: { params: { version: string; noTests?: boolean }; result: VersionsPatch | null };
  /** The history covers the version's ancestors, or with `wholeHistory` all versions. */
  details: {
    params: { version: string; base?: string; element: ElementRef; wholeHistory?: boolean };
    result: Details | null;
  };
  search: { params: { version: string; text: string }; result: Listing<Hit> };
  /** Those of `side`, by default the main one, or of the other side where only that has changed. */
  changes: {
    params: { version: string; base?: string; side?: Side; filter?: ChangeFilter; limit: number };
    result: ChangeTree;
  };
  /** The files that keep the changes of a version, or the conflicts of a preview, from being complete. */
  unread: { params: { version: string; base?: string }; result: string[] };
  findings: { params: { version: string; limit: number }; result: Listing<Remark> };
  /** Makes a version that merges two others, in place of the last such. Without a query, just drops that. */
  merge: { params: { query?: MergeQuery }; result: Merge | null };
  /** Finds an element in a version or its base. */
  find: {
    params: {
      version: string;
      base?: string;
      element?: ElementRef;
      place?: Place;
      focus?: RevealRequest['focus'];
    };
    result: Found | null;
  };
  /** One side of the scene on show as the text of a diagram. */
  text: { params: { side: Side; format: 'plantuml' | 'mermaid' }; result: string };
}

export type Request = {
  [Method in keyof Questions]: {
    readonly id: number;
    readonly method: Method;
    readonly params: Questions[Method]['params'];
  };
}[keyof Questions];
