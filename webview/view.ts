import type {
  ElementRef,
  Filter,
  MergeQuery,
  RevealRequest,
  SceneQuery,
  Scope,
  Side,
} from '../core/view/protocol';
import type { Host } from './host';

export type ColumnName = Side | 'correspondence';

export const SIDES: readonly Side[] = ['source', 'target'];
export const COLUMNS: readonly ColumnName[] = ['source', 'correspondence', 'target'];
export const WORKTREE = 'WORKTREE';

/** How many shapes a scope opens with. */
const FIRST_LIMIT = 40;

/** All that the user has chosen. It is plain data, and outlives a reload. */
export interface View extends Pick<
  SceneQuery,
  'base' | 'mode' | 'scope' | 'limit' | 'expanded' | 'pinned' | 'allLinks'
> {
  readonly transformation?: string;
  readonly version?: string;
  /** While it is set, the merge is on show and not `version`. */
  readonly merge?: MergeQuery;
  readonly selection?: ElementRef;
  readonly filters: readonly Filter[];
  /** Whether a picture keeps its rows and labels, and its boxes, where they do not fit into the window. */
  readonly allDetails?: boolean;
  readonly allBoxes?: boolean;
  /** Those that the user has chosen, and the one for where there is room for only one. See `columnsOf`. */
  readonly columns?: readonly ColumnName[];
  readonly column?: ColumnName;
  readonly opened?: RevealRequest['opened'];
  /** The branch or tag whose history is listed. */
  readonly branch?: string;
  readonly folded: boolean;
  /** Whether the list of changes has only those of the public API. */
  readonly publicChanges?: boolean;
  /** Whether a single version's details take the page's full height, as those of comparisons and merges do. */
  readonly tallDetails?: boolean;
  /** Whether an element's history covers later versions and other branches too. */
  readonly wholeHistory?: boolean;
  /** Whether the diagram has the whole page. */
  readonly maximized: boolean;
  /** Of the version graph, in pixels. */
  readonly height?: number;
}

export const FIRST_VIEW: View = {
  ...inScope({ kind: 'contents' }),
  mode: 'marked',
  filters: ['tests'],
  folded: true,
  maximized: false,
};

export function inScope(
  scope: Scope,
): Pick<View, 'scope' | 'limit' | 'expanded' | 'pinned' | 'allLinks' | 'allBoxes'> {
  return {
    scope,
    limit: FIRST_LIMIT,
    expanded: [],
    pinned: undefined,
    allLinks: undefined,
    allBoxes: undefined,
  };
}

/** The view of another transformation: the same furniture, and nothing chosen. */
export function viewOf(
  transformation: string,
  { filters, allDetails, columns, folded, maximized, height }: View,
): View {
  return { ...FIRST_VIEW, transformation, filters, allDetails, columns, folded, maximized, height };
}

/** A view that was saved before there were filters has columns even if the user never chose any. */
export function restored(saved: Partial<View> = {}): View {
  const view = { ...FIRST_VIEW, ...saved };
  if (saved.filters) return view;
  return {
    ...view,
    columns: same(view.columns, COLUMNS) ? undefined : view.columns,
    column: view.column === 'target' ? undefined : view.column,
  };
}

/** What the parts of the page can do. */
export interface Actions {
  readonly host: Host;
  change(change: Partial<View>): void;
  /** Shows a version, or how it differs from a base. */
  show(version: string, base?: string): void;
  /** Shows the merge of two versions. */
  preview(ours: string, theirs: string): void;
  select(element: ElementRef | undefined): void;
  /** Selects an element and brings it into view, in another scope or version if need be. */
  reveal(element: ElementRef, version?: string): void;
  /** Opens the file where an element is written. */
  open(element: ElementRef): void;
  /** Runs work that asks the explorer, and shows its failure. */
  attempt(work: () => Promise<void>): void;
}

/** Compares plain data whose keys are in the same order. */
export function same(a: unknown, b: unknown): boolean {
  return a === b || JSON.stringify(a) === JSON.stringify(b);
}
