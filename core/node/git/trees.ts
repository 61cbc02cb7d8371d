import { decodePath, records } from './program';
import type { Repository } from './repository';

/** A change to a regular file. Symbolic links and submodules count as absent. */
export interface TreeChange {
  readonly path: string;
  readonly before: string | undefined;
  readonly after: string | undefined;
  /** The path that the file had before, if renames were asked for. */
  readonly from?: string;
}

/** The files of a version: each path with its blob. */
export type Listing = Map<string, string>;

export interface DiffOptions {
  /** Files or folders that hold everything of interest. */
  readonly paths?: readonly string[];
  /** Further options of `git diff-tree`. */
  readonly flags?: readonly string[];
  readonly signal?: AbortSignal;
}

export function isRegular(mode: string): boolean {
  return mode.startsWith('100');
}

/** The regular files of a commit or tree. */
export async function listTree(repository: Repository, tree: string): Promise<Listing> {
  const listing: Listing = new Map();
  for (const record of records(await repository.git.run(['ls-tree', '-r', '-z', '--end-of-options', tree]))) {
    const tab = record.indexOf('\t');
    const [mode, , blob] = record.slice(0, tab).split(' ');
    if (isRegular(mode)) listing.set(record.slice(tab + 1), blob);
  }
  return listing;
}

/**
 * Streams the changes between the two trees of each pair, in order, from one Git process. It is a plumbing
 * command, so the user's settings for diffs and logs do not reach it.
 */
export async function* diffTrees(
  repository: Repository,
  pairs: readonly (readonly [before: string, after: string])[],
  { paths = [], flags = ['--no-renames'], signal }: DiffOptions = {},
): AsyncGenerator<TreeChange[]> {
  if (pairs.length === 0) return;
  const args = ['diff-tree', '--stdin', '-r', '--raw', '-z', '--no-abbrev', ...flags, '--', ...paths];
  const input = pairs.map((pair) => `${pair.join(' ')}\n`).join('');
  let changes: TreeChange[] | undefined;
  let rest: Buffer = Buffer.alloc(0);
  let count = 0;
  // Each pair gives a line that repeats it, and then its raw records.
  for await (const chunk of repository.git.stream(args, { input, signal })) {
    const bytes = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
    let at = 0;
    while (at < bytes.length) {
      const isRecord = bytes[at] === COLON;
      const end = isRecord ? readRecord(bytes, at, changes!) : bytes.indexOf(NEWLINE, at) + 1;
      if (end === 0) break;
      at = end;
      if (isRecord) continue;
      if (changes) yield changes;
      changes = [];
      count++;
    }
    rest = bytes.subarray(at);
  }
  // Git skips a pair with a tree that it cannot read, and still succeeds.
  if (count !== pairs.length) throw repository.git.failure(args, 'a tree is missing; run git fsck');
  yield changes!;
}

/** Reads the whole output of a diff command that was given `--raw -z`. */
export function readChanges(bytes: Buffer): TreeChange[] {
  const changes: TreeChange[] = [];
  for (let at = 0; bytes[at] === COLON;) if ((at = readRecord(bytes, at, changes)) === 0) break;
  return changes;
}

const COLON = 0x3a;
const NEWLINE = 0x0a;

/** Reads `:MODE MODE BLOB BLOB STATUS\0[FROM\0]PATH\0`. Returns where it ends, or 0 if it is not complete. */
function readRecord(bytes: Buffer, start: number, changes: TreeChange[]): number {
  const fieldsEnd = bytes.indexOf(0, start);
  if (fieldsEnd < 0) return 0;
  const [oldMode, newMode, oldBlob, newBlob, status] = bytes
    .toString('latin1', start + 1, fieldsEnd)
    .split(' ');
  const fromEnd = status[0] === 'R' ? bytes.indexOf(0, fieldsEnd + 1) : fieldsEnd;
  const end = fromEnd < 0 ? -1 : bytes.indexOf(0, fromEnd + 1);
  if (end < 0) return 0;
  const before = isRegular(oldMode) ? oldBlob : undefined;
  const after = isRegular(newMode) ? newBlob : undefined;
  const from = fromEnd > fieldsEnd ? decodePath(bytes, fieldsEnd + 1, fromEnd) : undefined;
  if (before !== after || (from !== undefined && after !== undefined)) {
    changes.push({ path: decodePath(bytes, fromEnd + 1, end), before, after, from });
  }
  return end + 1;
}
