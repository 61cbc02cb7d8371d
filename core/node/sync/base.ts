import type { SyncResult, SyncState } from '../../engine/sync';
import { bySide, SIDES } from '../../engine/sync/state';
import type { Side } from '../../grammar/grammar';
import type { Model } from '../../model/model';
import type { Repository } from '../git/repository';
import { FileEnd, type Ends } from './ends';
import type { SyncRecord } from './record';

/** How many commits that changed the files are looked at, and how many of them are read. */
const MOST_COMMITS = 200;
const MOST_READ = 12;

export type Blobs = Record<Side, string | null>;
export type Synchronize = (models: Partial<Record<Side, Model>>, state?: SyncState) => SyncResult;

export function isInStep(result: SyncResult): result is SyncResult & { state: SyncState } {
  return result.state !== undefined && result.changes.length === 0 && result.resolved.length === 0;
}

/** Finds in Git the state that two files have last been changed from. */
export class Ancestry {
  private readonly files: (readonly [Side, FileEnd])[];

  constructor(
    private readonly repository: Repository | undefined,
    private readonly ends: Ends,
  ) {
    this.files = SIDES.flatMap((side) =>
      ends[side] instanceof FileEnd ? [[side, ends[side]] as const] : [],
    );
  }

  async blobsAt(commit: string): Promise<Blobs> {
    const result = await this.repository?.git.attempt([
      'ls-tree',
      '-z',
      '--end-of-options',
      commit,
      ...this.paths,
    ]);
    const entries = result?.status === 0 ? result.output.toString().split('\0') : [];
    return bySide((side) => {
      const end = this.ends[side];
      const entry = end instanceof FileEnd ? entries.find((it) => it.endsWith(`\t${end.path}`)) : undefined;
      return (entry && /^100\d+ blob (\w+)/.exec(entry)?.[1]) ?? null;
    });
  }

  /** The commits that HEAD has been at, the latest first. */
  async reflog(): Promise<string[]> {
    return this.commits(['--walk-reflogs', 'HEAD', '--']);
  }

  /** Whether HEAD has since been at a commit that changed the files, and that is no longer in its history. */
  async hasStrayed(record: SyncRecord): Promise<boolean> {
    const visited = await this.reflog();
    const since = new Set(
      visited.slice(0, Math.min(MOST_COMMITS, Math.max(0, visited.length - record.reflog))),
    );
    return (
      since.size > 0 &&
      (await this.commits(['--max-count=1', ...since, '^HEAD', '--', ...this.paths])).length > 0
    );
  }

  /** Whether a record was made on a commit with these files. If Git does not hold them, it cannot replace them. */
  isCurrent(record: SyncRecord, head: Blobs): boolean {
    return !this.isTracked(head) || SIDES.every((side) => record.files[side].head === head[side]);
  }

  /** Whether the files are as HEAD has them, but for their line ends. */
  async areCheckedOut(head: Blobs): Promise<boolean> {
    if (!this.isTracked(head)) return false;
    const text = (bytes: Uint8Array): string => Buffer.from(bytes).toString('latin1').replaceAll('\r', '');
    for (const [side, { bytes }] of this.files) {
      const { status, output } = await this.repository!.git.attempt(['cat-file', 'blob', head[side]!]);
      if (status !== 0 || !bytes || text(output) !== text(bytes)) return false;
    }
    return true;
  }

  /**
   * Goes back from HEAD to the first commit in which the two were in step, or on which the record was made.
   * A commit with doubtful elements may be out of step after all, so a better one is sought.
   */
  async find(record: SyncRecord | undefined, synchronize: Synchronize): Promise<SyncState | undefined> {
    const commits = await this.commits([
      '--first-parent',
      `--max-count=${MOST_COMMITS}`,
      'HEAD',
      '--',
      ...this.paths,
    ]);
    let best: { state: SyncState; doubtful: number } | undefined;
    for (const [i, commit] of commits.slice(0, record ? undefined : MOST_READ).entries()) {
      const blobs = await this.blobsAt(commit);
      if (!this.isTracked(blobs)) break;
      if (record && this.isCurrent(record, blobs)) return best?.state ?? record.state;
      const models = i < MOST_READ ? await this.modelsAt(commit, blobs) : undefined;
      if (!models) continue;
      // The record tells namesakes apart better than the two models alone can.
      const hinted = record && synchronize(models, record.state);
      const result = hinted && isInStep(hinted) ? hinted : synchronize(models);
      if (isInStep(result) && result.doubtful < (best?.doubtful ?? Infinity)) best = result;
      if (best?.doubtful === 0) break;
    }
    const wasUntracked = record && !this.isTracked(bySide((side) => record.files[side].head));
    return best?.state ?? (wasUntracked ? record.state : undefined);
  }

  private get paths(): string[] {
    return this.files.map(([, { path }]) => path);
  }

  /** Without Git, or without a commit, there are none. */
  private async commits(args: readonly string[]): Promise<string[]> {
    const result = await this.repository?.git.attempt(['rev-list', ...args]);
    return result?.status === 0 ? result.output.toString().split('\n').filter(Boolean) : [];
  }

  isTracked(blobs: Blobs): boolean {
    return this.files.every(([side]) => blobs[side] !== null);
  }

  private async modelsAt(commit: string, blobs: Blobs): Promise<Record<Side, Model> | undefined> {
    const read = async (side: Side): Promise<Model | undefined> => {
      const end = this.ends[side];
      if (!(end instanceof FileEnd)) return end.at(commit);
      const { status, output } = await this.repository!.git.attempt(['cat-file', 'blob', blobs[side]!]);
      return status === 0 ? end.parse(output) : undefined;
    };
    const [source, target] = [await read('source'), await read('target')];
    return source && target && { source, target };
  }
}
