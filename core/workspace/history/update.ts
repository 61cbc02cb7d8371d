import type { VersionChange } from '../../engine/steps';

/** How a history has changed. A version that was made anew, as `WORKTREE` is when HEAD moves, is in both lists. */
export interface Update {
  readonly added: string[];
  readonly dropped: string[];
  /** The changes to versions that stayed. */
  readonly changes: VersionChange[];
  readonly refsChanged: boolean;
}

/** Gathers changes until they are reported, so that those of a failed update are not lost. */
export class PendingUpdate {
  refsChanged = false;
  private readonly added = new Set<string>();
  private readonly dropped = new Set<string>();
  private changes: VersionChange[] = [];

  add(name: string): void {
    this.added.add(name);
  }

  drop(names: readonly string[]): void {
    for (const name of names) if (!this.added.delete(name)) this.dropped.add(name);
  }

  change(changes: readonly VersionChange[]): void {
    this.changes.push(...changes);
  }

  /** Everything since the last call. */
  take(): Update {
    const { added, dropped, refsChanged } = this;
    const changes = this.changes.filter(({ version }) => !added.has(version) && !dropped.has(version));
    const update = { added: [...added], dropped: [...dropped], changes, refsChanged };
    added.clear();
    dropped.clear();
    [this.changes, this.refsChanged] = [[], false];
    return update;
  }
}
