import { bySide, SIDES, type Side } from '../../grammar/grammar';
import type { Model } from '../../model/model';
import type { Repository } from '../../node/git/repository';
import type { SyncRecord } from '../../sync/state/record';
import { SingleFile, type SideFiles } from './side-files';

/** How many commits that changed the files are looked at. */
const MAX_COMMITS = 200;

export type Blobs = Record<Side, string | null>;
export type Models = Record<Side, Model>;

/** What Git knows of the two files of a synchronization. */
export class Ancestry {
  private readonly files: (readonly [Side, SingleFile])[];
  private readonly models = new Map<string, Promise<Model | undefined>>();

  constructor(
    private readonly repository: Repository | undefined,
    private readonly sides: SideFiles,
  ) {
    this.files = SIDES.flatMap((side) =>
      sides[side] instanceof SingleFile ? [[side, sides[side]] as const] : [],
    );
  }

  async blobsAt(commit: string): Promise<Blobs> {
    const output = await this.git('ls-tree', '-z', '--end-of-options', commit, ...this.paths);
    const entries = output?.toString().split('\0') ?? [];
    return bySide((side) => {
      const sideFile = this.sides[side];
      const entry =
        sideFile instanceof SingleFile ? entries.find((it) => it.endsWith(`\t${sideFile.path}`)) : undefined;
      return (entry && /^100\d+ blob (\w+)/.exec(entry)?.[1]) ?? null;
    });
  }

  /** The commits that HEAD has been at, the latest first. */
  async reflog(): Promise<string[]> {
    return this.commits(['--walk-reflogs', 'HEAD', '--']);
  }

  /** Whether HEAD has since been at a commit that changed the files, and that is no longer in its history. */
  async wasOnOtherBranch(record: SyncRecord): Promise<boolean> {
    const visited = await this.reflog();
    const since = new Set(
      visited.slice(0, Math.min(MAX_COMMITS, Math.max(0, visited.length - record.reflog))),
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
      const committed = await this.contentOf(head[side]);
      if (!committed || !bytes || text(committed) !== text(bytes)) return false;
    }
    return true;
  }

  /**
   * The commits that changed the files on the way to the work tree, each before its ancestors.
   * @returns Each with the nearest such commits before it.
   */
  async graph(): Promise<Map<string, string[]>> {
    const merged = await this.commits(['--no-walk', '--ignore-missing', 'MERGE_HEAD', '--']);
    const lines = await this.withParents('--topo-order', 'HEAD', ...merged);
    return new Map(lines.map((line) => line.split(' ')).map(([commit, ...parents]) => [commit, parents]));
  }

  /** The latest commits that changed the files on any branch, or that a reflog or a stash still has, and their parents. */
  async anywhere(): Promise<string[]> {
    const lines = await this.withParents('--all', '--reflog');
    return [...new Set(lines.flatMap((line) => line.split(' ')))];
  }

  isTracked(blobs: Blobs): boolean {
    return this.files.every(([side]) => blobs[side] !== null);
  }

  /** The two models in a commit, if it has both and neither is broken. */
  async modelsAt(commit: string, blobs: Blobs): Promise<Models | undefined> {
    const read = (side: Side): Promise<Model | undefined> => {
      const sideFile = this.sides[side];
      const key = `${side} ${sideFile instanceof SingleFile ? blobs[side] : commit}`;
      const load = async (): Promise<Model | undefined> => {
        if (!(sideFile instanceof SingleFile)) return sideFile.at(commit);
        const bytes = await this.contentOf(blobs[side]);
        return bytes && sideFile.parse(bytes);
      };
      return this.models.get(key) ?? this.models.set(key, load()).get(key)!;
    };
    if (!this.isTracked(blobs)) return undefined;
    const [source, target] = [await read('source'), await read('target')];
    return source && target && { source, target };
  }

  /** The contents that a side's file has had, the latest first. */
  async *contentsOf(side: Side): AsyncGenerator<Uint8Array> {
    for (const commit of (await this.graph()).keys()) {
      const bytes = await this.contentOf((await this.blobsAt(commit))[side]);
      if (bytes) yield bytes;
    }
  }

  private async contentOf(blob: string | null): Promise<Uint8Array | undefined> {
    return blob === null ? undefined : this.git('cat-file', 'blob', blob);
  }

  private get paths(): string[] {
    return this.files.map(([, { path }]) => path);
  }

  /** The latest commits that changed the files, each on a line with its parents. */
  private withParents(...args: string[]): Promise<string[]> {
    return this.commits(['--parents', `--max-count=${MAX_COMMITS}`, ...args, '--', ...this.paths]);
  }

  private async commits(args: readonly string[]): Promise<string[]> {
    return (await this.git('rev-list', ...args))?.toString().split('\n').filter(Boolean) ?? [];
  }

  /** The output of a command. There is none if it fails, or without a repository. */
  private async git(...args: string[]): Promise<Buffer | undefined> {
    const result = await this.repository?.git.attempt(args);
    return result?.status === 0 ? result.output : undefined;
  }

  /** Whether Git is in the middle of a merge. */
  async isMerging(): Promise<boolean> {
    return (await this.repository?.findCommit('MERGE_HEAD')) !== undefined;
  }
}
