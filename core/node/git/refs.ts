import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Ref } from '../../analysis/history';
import type { Repository } from './repository';

/** Where everything that can move points at one moment. */
export interface RefState {
  /** Nothing on a branch without commits. */
  readonly head: string | undefined;
  /** The commits that a merge in progress brings in. */
  readonly mergeHeads: readonly string[];
  /** By commit. */
  readonly refs: ReadonlyMap<string, readonly Ref[]>;
  /** The commits at which a shallow clone is cut off, as one text. */
  readonly shallow: string;
}

export const NO_REFS: RefState = { head: undefined, mergeHeads: [], refs: new Map(), shallow: '' };

const KINDS = { heads: 'branch', remotes: 'remote', tags: 'tag' } as const;
const FIELDS = ['refname', 'objecttype', 'objectname', '*objecttype', '*objectname', 'symref', 'HEAD'];

export async function readRefs(repository: Repository): Promise<RefState> {
  const format = `--format=${FIELDS.map((field) => `%(${field})`).join('%00')}`;
  const folders = Object.keys(KINDS).map((folder) => `refs/${folder}`);
  const text = (...path: string[]): Promise<string> => readFile(join(...path), 'utf8').catch(() => '');
  const [lines, merging, shallow] = await Promise.all([
    repository.git.lines(['for-each-ref', format, ...folders]),
    text(repository.gitDirectory, 'MERGE_HEAD'),
    text(repository.commonDirectory, 'shallow'),
  ]);

  let head: string | undefined;
  const refs = new Map<string, Ref[]>();
  for (const line of lines) {
    const [refname, type, object, taggedType, tagged, symbolic, mark] = line.split('\0');
    const commit = type === 'commit' ? object : taggedType === 'commit' ? tagged : undefined;
    if (commit === undefined || symbolic !== '') continue;
    const [, folder, ...name] = refname.split('/');
    const current = mark === '*';
    if (current) head = commit;
    const ref = {
      name: name.join('/'),
      kind: KINDS[folder as keyof typeof KINDS],
      ...(current && { current }),
    };
    refs.set(commit, [...(refs.get(commit) ?? []), ref]);
  }
  head ??= await repository.findCommit('HEAD');
  // MERGE_HEAD names a tag itself, and not its commit, when one is merged.
  const merged = await Promise.all(
    merging.split(/\s+/).flatMap((id) => (id ? repository.findCommit(id) : [])),
  );
  return { head, mergeHeads: merged.filter((commit) => commit !== undefined), refs, shallow };
}

/** The parents of `WORKTREE`. */
export function checkedOut({ head, mergeHeads }: RefState): string[] {
  return head === undefined ? [] : [...new Set([head, ...mergeHeads])];
}

/** The commits whose histories are the default versions. */
export function defaultTips(state: RefState): string[] {
  const branches = [...state.refs].filter(([, refs]) => refs.some(({ kind }) => kind !== 'tag'));
  return [...new Set([...checkedOut(state), ...branches.map(([commit]) => commit)])];
}

export function sameRefs(a: RefState, b: RefState): boolean {
  const text = ({ head, mergeHeads, refs }: RefState): string =>
    JSON.stringify([head, mergeHeads, [...refs]]);
  return text(a) === text(b);
}
