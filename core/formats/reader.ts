import type { Place, Problem } from '../errors';
import type { Edit } from '../model/edits';
import type { Model } from '../model/model';
import type { MultiVersionModel } from '../model/multi-version';
import type { Task } from '../task';
import type { Version } from '../versions/graph';
import type { VersionSet } from '../versions/sets';
import type { FileChange } from './file-history';

/** Gives the bytes of blobs. */
export interface Contents {
  /**
   * Streams the blobs in the order given, in batches. A blob that the repository lacks comes without
   * bytes; the host has warned about it.
   */
  read(blobs: readonly string[], task?: Task): AsyncIterable<readonly BlobContent[]>;
}

export interface BlobContent {
  readonly blob: string;
  readonly bytes: Uint8Array | undefined;
}

/** A problem with a file, and the versions that have it. */
export interface ReadProblem extends Problem {
  readonly versions: VersionSet;
}

/** Turns the files of a `FileHistory`, which it is given with their `Contents`, into a multi-version model. */
export interface ModelReader {
  readonly model: MultiVersionModel;
  /** Fills the model with all versions. A broken file gives what can be read of it, and a problem. */
  load(task?: Task): Promise<void>;
  /**
   * The edits that bring a leaf version of the model in line with changes that the file history has just
   * taken. The caller applies them before it changes the history again.
   */
  update(version: Version, changes: readonly FileChange[], task?: Task): Promise<Edit[]>;
  /** What is wrong with a content, if it is too broken to replace the last good one of a file being typed. */
  breakage(path: string, blob: string): Promise<Problem | undefined>;
  problems(): ReadProblem[];
  /** The ids of the outermost elements that some of a version's files declare, if the model has a file for each. */
  declaredIn?(version: Version, accepts: (path: string) => boolean): string[];
  /** Where the nodes with these ids are written in a version. */
  locate(version: Version, ids: readonly string[]): Promise<(Place | undefined)[]>;
  /** Reads one version from its files alone, without the model and without shortcuts, to check against. */
  readAlone(version: Version, task?: Task): Promise<Model>;
  dispose(): Promise<void>;
}
