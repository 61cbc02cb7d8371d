/** The view data that the messages of `protocol.ts` carry. Versions go by their names. */
import type { GitMerge, Ref } from '../analysis/history';
import type { Tally } from '../analysis/diff/statistics';
import type { LinkKind } from '../notation/notation';

export type { GitMerge, LinkKind, Ref, Tally };

export type Side = 'source' | 'target';
export type Change = 'added' | 'removed' | 'changed';

/** Names an element of the source or target in whichever versions hold it. */
export interface ElementRef {
  readonly side: Side;
  readonly id: string;
}

/** Turns the list that the webview has into the next one. */
export interface Patch<Item extends { readonly key: string }> {
  readonly put: readonly Item[];
  readonly drop: readonly string[];
}

export interface VersionRow {
  /** The version's name. */
  readonly key: string;
  readonly kind: 'commit' | 'worktree' | 'preview';
  readonly parents: readonly string[];
  readonly subject: string;
  readonly author?: string;
  readonly date?: number;
  readonly refs: readonly Ref[];
  /** Of the main side, or of the other one where only that has changed. */
  readonly tally: Tally;
  /** Set once the tally is that of a diff. If it is then empty, only tests have changed. */
  readonly isRecounted?: true;
  /** How many findings the version has, and how many of them its first parent has not. */
  readonly findings?: { readonly total: number; readonly introduced: number };
  /** Why the source and its stored target are out of step, if they are, and whether no parent's are. */
  readonly outOfStep?: { readonly reason: string; readonly introduced: boolean };
}

export interface VersionsPatch extends Patch<VersionRow> {
  readonly head?: string;
  /** Files that are broken at the moment, and that the working tree shows as they last were. */
  readonly staleFiles: readonly string[];
}

/** The part of the model that is drawn. */
export type Scope =
  /** What is in an element, or in the whole model; of its groups only those whose names have the prefix. */
  | { readonly kind: 'contents'; readonly element?: ElementRef; readonly prefix?: string }
  | { readonly kind: 'neighbourhood'; readonly element: ElementRef; readonly depth: number };

/** What a scene can leave out. `uses` are the boxes that have the centre of a neighbourhood in a signature. */
export type Filter = 'tests' | 'nonPublic' | 'constants' | 'accessors' | 'uses';

export interface SceneQuery {
  readonly version: string;
  /** What changes are shown against, if not the first parent. */
  readonly base?: string;
  /** `plain` marks no changes, `changes` shows nothing else, and `overlay` shows all versions at once. */
  readonly mode: 'plain' | 'marked' | 'changes' | 'overlay';
  readonly scope: Scope;
  /** How many shapes a side may have. */
  readonly limit: number;
  /** The keys of the shapes that show all their rows. */
  readonly expanded: readonly string[];
  /** Draws every link, also where there are so many that rows would stand for them. */
  readonly allLinks?: boolean;
  /** What is left out. */
  readonly filters?: readonly Filter[];
  /** An element that no limit or filter may hide. */
  readonly pinned?: ElementRef;
}

export interface Marks {
  readonly change?: Change;
  /** The earlier text of what has changed. */
  readonly was?: string;
  /** Where it has moved from, or what it was called. */
  readonly origin?: string;
  /** Why no rule translated it. */
  readonly untranslated?: string;
  /** The messages of the findings and conflicts that it takes part in. */
  readonly findings?: readonly string[];
  /** In the overlay: how many versions hold it, and whether the chosen one does not. */
  readonly versions?: number;
  readonly absent?: boolean;
}

export interface ShapeRow extends Marks {
  readonly id?: string;
  readonly compartment: string;
  readonly sign?: string;
  readonly name: string;
  readonly detail?: string;
  readonly style?: 'static' | 'abstract';
  /** What the base has, if the row's text has changed. */
  readonly before?: Pick<ShapeRow, 'sign' | 'detail'>;
}

/** A box with compartments, or a folder that stands for many. */
export interface Shape extends Marks {
  readonly key: string;
  readonly side: Side;
  /** A folder of groups with a common prefix is no element. */
  readonly id?: string;
  readonly kind: 'box' | 'folder';
  readonly title: string;
  readonly stereotype?: string;
  /** Where it is from, or what it extends, if the picture does not tell. For a folder, its main boxes. */
  readonly notes: readonly string[];
  readonly abstract?: boolean;
  /** The most telling first. */
  readonly rows: readonly ShapeRow[];
  readonly hiddenRows: number;
  /** What it contains and is not drawn. */
  readonly inside?: { readonly summary: string; readonly scope: Scope; readonly tally: Tally };
  /** Whether it is a folder in a cycle of dependencies. */
  readonly cyclic?: boolean;
  /** The shape on the other side that is drawn level with it. */
  readonly partner?: string;
}

export interface Link extends Marks {
  readonly key: string;
  readonly side: Side;
  readonly id?: string;
  /** The keys of shapes. */
  readonly from: string;
  readonly to: string;
  /** A dependency is no element. It sums up the references between folders, or the uses in signatures. */
  readonly kind: LinkKind | 'dependency';
  readonly label?: string;
  readonly multiplicity?: string;
  /** The link in the other direction, if this line stands for both. */
  readonly opposite?: Pick<Link, 'id' | 'label' | 'multiplicity'>;
  readonly cyclic?: boolean;
  /** Some of what a dependency sums up. */
  readonly examples?: readonly string[];
}

/** An element, and the key of the shape that it is drawn in. */
export interface Anchor {
  readonly id: string;
  readonly shape: string;
}

export interface Correspondence extends Pick<Marks, 'change' | 'absent'> {
  readonly key: string;
  readonly rule: string;
  readonly source: Anchor;
  readonly target: Anchor;
}

export interface Crumb {
  readonly label: string;
  readonly scope: Scope;
}

/** What surrounds the picture. */
export interface Frame {
  readonly query: SceneQuery;
  readonly base?: string;
  readonly metamodels: Readonly<Record<Side, string>>;
  /** The side to show where there is room for only one. */
  readonly mainSide: Side;
  /** The side that the transformation derives. */
  readonly outputSide: Side;
  /** Whether both sides draw the same boxes under the same names, as Java and its class diagram do. */
  readonly alike: boolean;
  /** How many boxes the larger side has in all. */
  readonly size: number;
  readonly flow: 'down' | 'right';
  /** What the names of all groups start with, and the shapes leave out. */
  readonly prefix: string;
  /** From the overview down to the scope. */
  readonly crumbs: readonly Crumb[];
  /** The keys of the shapes, in the order in which to lay them out. */
  readonly order: readonly string[];
  /** The same keys, those of the shapes that matter most first. */
  readonly ranking: readonly string[];
  /** The keys of the boxes with the pinned element, and at the centre of a neighbourhood. */
  readonly focus: readonly string[];
  /** How many shapes of the scope the limit hides, of how many, and what they are called. */
  readonly hidden: number;
  readonly total: number;
  readonly nouns: Readonly<Record<Side, string>>;
  /** How many boxes of tests the whole model hides, and how many of them have changed. */
  readonly tests: { readonly hidden: number; readonly changed: number };
  /** How many links are not drawn, because there are too many. */
  readonly hiddenLinks: number;
  /** How many changed boxes the scope leaves out. */
  readonly elsewhere: number;
  /** Whether the scope's element is in none of the versions on show. */
  readonly missing: boolean;
}

export interface Scene {
  readonly frame: Frame;
  readonly shapes: readonly Shape[];
  readonly links: readonly Link[];
  readonly correspondences: readonly Correspondence[];
}

export interface ScenePatch {
  /** Counts the patches since the last `start`. The first one builds on an empty scene. */
  readonly revision: number;
  /** Whether the model has changed, and not just the query. */
  readonly live: boolean;
  readonly frame: Frame;
  readonly shapes: Patch<Shape>;
  readonly links: Patch<Link>;
  readonly correspondences: Patch<Correspondence>;
}

/** An element in a list. */
export interface Mention extends ElementRef {
  readonly name: string;
  readonly type: string;
  readonly icon: string;
  /** The names of its containers. */
  readonly path: string;
}

export interface Listing<Item> {
  readonly items: readonly Item[];
  readonly total: number;
}

export interface Hit extends Mention {
  /** If the version searched does not hold the element, one that does. */
  readonly lastSeen?: string;
}

export interface Found {
  readonly element: ElementRef;
  /** The id of the box or group that it is drawn in, and a scope that has that. */
  readonly owner: string;
  readonly scope: Scope;
  /** Whether only the base holds it. */
  readonly removed: boolean;
  /** Whether the filter for tests hides it. */
  readonly isTest: boolean;
}

export interface HistoryEntry {
  readonly version: string;
  readonly change: Change;
  readonly summary: string;
}

export interface Details extends Mention {
  /** The version that it is read in: another than the one asked for if that does not hold it. */
  readonly version: string;
  readonly attributes: readonly { readonly name: string; readonly value: string; readonly was?: string }[];
  readonly references: readonly (Listing<Mention> & { readonly name: string })[];
  readonly rule?: string;
  readonly untranslated?: string;
  readonly findings: readonly string[];
  readonly counterparts: readonly Mention[];
  /** The box or group that it is, or is a part of. */
  readonly owner?: ElementRef & { readonly isBox: boolean; readonly hasContents: boolean };
  /** The versions whose first parent differs from them in holding the element, under this id or an earlier or later one. */
  readonly flips: readonly string[];
  /** The latest first. */
  readonly history: readonly HistoryEntry[];
  /** How many entries of later versions and other branches the history leaves out. */
  readonly elsewhere: number;
  /** The version that added it, unless its parents are not loaded, and the first tag that has it. */
  readonly origin?: { readonly version: string; readonly mayBeOlder: boolean; readonly tag?: string };
}

/** An element that has changed, or that holds some that have. */
export interface ChangeRow extends Mention {
  readonly depth: number;
  /** What follows a member's name, such as its parameters and its type, or how many members come or go with a class. */
  readonly detail?: string;
  readonly change?: Change;
  readonly summary: string;
  /** Counts the changes below it, if there are any. */
  readonly tally?: Tally;
}

export interface ChangeFilter {
  readonly publicOnly?: boolean;
  readonly noTests?: boolean;
}

/** Each row comes before those that it holds. */
export interface ChangeTree extends Listing<ChangeRow> {
  /** The name of the metamodel, if these are changes to the model that is read and not to the derived one. */
  readonly input?: string;
  readonly tally: Tally;
  /** How many changes the filter hides. */
  readonly hidden: { readonly tests: number; readonly nonPublic: number };
  /** Whether elements can be less than public. */
  readonly hasVisibility: boolean;
}

/** A finding in one version. */
export interface Remark {
  readonly message: string;
  readonly element?: ElementRef;
  /** Whether the version's first parent is free of it. */
  readonly introduced: boolean;
}

export type Choice = 'ours' | 'theirs' | 'deleted' | `same ${string}`;

export interface MergeQuery {
  readonly ours: string;
  readonly theirs: string;
  /** By the keys of conflicts. */
  readonly choices: Readonly<Record<string, Choice>>;
}

export interface MergeConflict {
  readonly key: string;
  readonly message: string;
  readonly element?: ElementRef;
  /** What taking each side means. */
  readonly ours?: string;
  readonly theirs?: string;
  /** What the common ancestor had. */
  readonly base?: string;
  /** Where it is open what has become of an element: the possible answers. */
  readonly answers?: readonly { readonly choice: Choice; readonly meaning: string }[];
  readonly choice?: Choice;
}

export interface Merge {
  /** The name of the version that holds the result. */
  readonly version: string;
  readonly conflicts: readonly MergeConflict[];
  /** What Git finds in the files, if it can tell. */
  readonly git?: GitMerge;
}
