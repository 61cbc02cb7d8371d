import { append } from '../../lists';
import type { Version } from '../../versions/graph';
import type { VersionSet } from '../../versions/sets';
import type { FileHistory, FileRevision } from '../file-history';

/** A version whose files differ from its first parent's. It stands for all its descendants with the same files. */
interface FileState {
  readonly version: Version;
  /** The index of the nearest state above it, or -1. */
  readonly parent: number;
  readonly children: number[];
  /** The revisions that come or go here. */
  readonly flips: readonly FileRevision[];
}

/**
 * Visits every distinct state of a history's files, depth first along first parents, so each step changes few files.
 */
export class FileStates {
  /** For each state, the paths that differ from the state before, with their new revision if they have one. */
  readonly steps: Map<string, FileRevision | undefined>[] = [];
  private readonly states: FileState[] = [];

  constructor(private readonly files: FileHistory) {
    const { graph, sets } = files.space;
    const flipsAt = new Map<Version, FileRevision[]>();
    for (const revision of files.list()) {
      for (const version of sets.flips(revision.versions) as Iterable<Version>)
        append(flipsAt, version, revision);
    }
    const present = new Set<FileRevision>();
    let top = -1;
    for (const version of [...flipsAt.keys()].sort((a, b) => graph.enter[a] - graph.enter[b])) {
      const toggled = new Set<FileRevision>();
      const toggle = (revision: FileRevision): unknown => toggled.delete(revision) || toggled.add(revision);
      for (; top >= 0 && !graph.inherits(version, this.states[top].version); top = this.states[top].parent) {
        this.states[top].flips.forEach(toggle);
      }
      const flips = flipsAt.get(version)!;
      flips.forEach(toggle);
      if (top >= 0) this.states[top].children.push(this.states.length);
      top = this.states.push({ version, parent: top, children: [], flips }) - 1;

      const step = new Map<string, FileRevision | undefined>();
      for (const revision of toggled) {
        if (!present.delete(revision)) step.set(revision.path, present.add(revision) && revision);
        else if (!step.has(revision.path)) step.set(revision.path, undefined);
      }
      this.steps.push(step);
    }
  }

  /** The versions of the states from `first` up to, but not including, `end`. */
  versions(first: number, end: number): VersionSet {
    const flips: Version[] = [];
    for (let index = first; index < end; index++) {
      const { version, parent, children } = this.states[index];
      if (parent < first) flips.push(version);
      for (let i = children.length - 1; i >= 0 && children[i] >= end; i--)
        flips.push(this.states[children[i]].version);
    }
    return this.files.space.sets.flippedAt(flips);
  }
}
