import type { Transformation } from '../engine/transformation';
import type { Place } from '../errors';
import type { ReadProblem } from '../formats/reader';
import type { Version } from '../versions/graph';

export const WORKTREE = 'WORKTREE';

export interface Ref {
  /** The short name, such as `main`, `origin/main` or `v1.0`. */
  readonly name: string;
  readonly kind: 'branch' | 'remote' | 'tag';
  /** Whether this branch is checked out. */
  readonly current?: boolean;
}

export interface VersionInfo {
  /** The name in the version graph: a commit's full hash, `WORKTREE`, or that of a preview. */
  readonly name: string;
  readonly kind: 'commit' | 'worktree' | 'preview';
  readonly subject: string;
  readonly author?: string;
  /** Milliseconds since 1970. */
  readonly date?: number;
  readonly refs: readonly Ref[];
}

/** What Git's own merge of two commits comes to. It covers all files, and all that is in them. */
export interface GitMerge {
  readonly clean: boolean;
  /** The paths with conflicts. Some conflicts, such as those between renamed folders, have none. */
  readonly files: readonly string[];
}

/** A transformation over the versions of a repository: what analyses and views need to know of it. */
export interface History {
  /** The transformation's name in `mvtgg.json`, or else its grammar's. */
  readonly name: string;
  readonly transformation: Transformation;
  /** The commit that is checked out, if it is among the versions. */
  readonly head: Version | undefined;
  /** Files in `WORKTREE` that are broken at the moment, and are shown as they last were. */
  readonly staleFiles: readonly string[];
  /** Describes any version of the graph. One that Git does not know is a preview. */
  info(version: Version): VersionInfo;
  /** What could not be read. */
  problems(): ReadProblem[];
  /** The files of the model whose contents differ between two versions, if the files are at hand. */
  changedFiles?(a: Version, b: Version): string[];
  /** Why a commit has parents that are not among the versions, if it has and that is known. */
  cutAt?(version: Version): 'shallow' | 'range' | undefined;
  /** The ids of the outermost elements that some of a version's files declare, if the model has a file for each. */
  declaredIn?(version: Version, accepts: (path: string) => boolean): string[] | undefined;
  /** Asks Git to merge two commits, and writes nothing. There is no answer if Git cannot. */
  gitMerge?(ours: Version, theirs: Version): Promise<GitMerge | undefined>;
  /** Where the input model's nodes with these ids are written in a version. */
  locate(version: Version, ids: readonly string[]): Promise<(Place | undefined)[]>;
}
