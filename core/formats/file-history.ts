import { getOrCreate } from '../lists';
import type { Version } from '../versions/graph';
import { NO_VERSIONS, type VersionSet } from '../versions/sets';
import type { Holder, Sweep, VersionSpace } from '../versions/space';

/** One content of one path. The object stays the same while any version has it. */
export interface FileRevision {
  /** From the root of the repository, with forward slashes. */
  readonly path: string;
  /** Names the content: Git's object id, also for a file that is not committed. */
  readonly blob: string;
  /** Kept current by the `FileHistory`; empty once no version has this revision. */
  versions: VersionSet;
}

export interface FileChange {
  readonly path: string;
  readonly before?: FileRevision;
  readonly after?: FileRevision;
}

/** Which content each file of a model has in which versions. */
export class FileHistory implements Holder {
  weight = 0;
  private readonly byPath = new Map<string, Map<string, FileRevision>>();

  constructor(readonly space: VersionSpace) {
    space.hold(this);
  }

  /** Gives a path a content in some versions, where it must not have another. */
  add(path: string, blob: string, versions: VersionSet): FileRevision {
    const revisions = getOrCreate(this.byPath, path, () => new Map());
    let revision = revisions.get(blob);
    if (!revision) {
      revisions.set(blob, (revision = { path, blob, versions: NO_VERSIONS }));
      this.weight++;
    }
    revision.versions = this.space.sets.union(revision.versions, versions);
    return revision;
  }

  /** Changes or, without a blob, deletes a file in one version. Returns nothing if it already is so. */
  set(version: Version, path: string, blob: string | undefined): FileChange | undefined {
    const { sets } = this.space;
    const before = this.at(version, path);
    if (before?.blob === blob) return undefined;
    if (before) before.versions = sets.subtract(before.versions, sets.only(version));
    return { path, before, after: blob === undefined ? undefined : this.add(path, blob, sets.only(version)) };
  }

  at(version: Version, path: string): FileRevision | undefined {
    return this.revisionsOf(path).findLast(({ versions }) => this.space.sets.has(versions, version));
  }

  revisionsOf(path: string): FileRevision[] {
    return [...(this.byPath.get(path)?.values() ?? [])];
  }

  /** The revisions of all files, or the files of one version. */
  list(version?: Version): FileRevision[] {
    const all = [...this.byPath.values()].flatMap((revisions) => [...revisions.values()]);
    if (version === undefined) return all;
    const present = this.space.sets.tester(version);
    return all.filter(({ versions }) => present(versions));
  }

  sweep({ set }: Sweep): void {
    for (const [path, revisions] of this.byPath) {
      for (const revision of revisions.values()) {
        if ((revision.versions = set(revision.versions)) !== NO_VERSIONS) continue;
        revisions.delete(revision.blob);
        this.weight--;
      }
      if (revisions.size === 0) this.byPath.delete(path);
    }
  }
}
