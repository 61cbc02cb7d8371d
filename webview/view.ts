import type { ElementRef, MergeQuery, SceneQuery, Scope, Side } from '../core/view/protocol';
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
  readonly columns: readonly ColumnName[];
  /** The one column of a narrow editor. */
  readonly column: ColumnName;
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
  columns: COLUMNS,
  column: 'target',
  folded: true,
  maximized: false,
};

export function inScope(scope: Scope): Pick<View, 'scope' | 'limit' | 'expanded' | 'pinned' | 'allLinks'> {
  return { scope, limit: FIRST_LIMIT, expanded: [], pinned: undefined, allLinks: undefined };
}

/** The view of another transformation: the same furniture, and nothing chosen. */
export function viewOf(transformation: string, { columns, column, folded, maximized, height }: View): View {
  return { ...FIRST_VIEW, transformation, columns, column, folded, maximized, height };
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
