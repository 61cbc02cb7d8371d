import { bySide } from '../../grammar/grammar';
import { compareIds } from '../../model/model';
import { isInStep, type SyncResult, type SyncState } from '../../sync';
import type { SyncRecord } from '../../sync/state/record';
import type { Ancestry, Models } from './ancestry';

/** How many commits are read on each line of history, and how many in all. */
const MAX_READ_PER_LINE = 12;
const MAX_READ = 36;

type Synchronize = (models: Models, state?: SyncState) => SyncResult;

/** The last version in which the two sides were in step, on one line of history. */
export interface InStep {
  readonly state: SyncState;
  readonly commit: string;
  /** The models of the commits since, the earliest first. */
  readonly since: readonly Models[];
  /** Sorts versions by their contents alone. */
  readonly contents: string;
  readonly doubtful: number;
}

/**
 * Goes back from the work tree along every line of history, to the first commit in which the two sides were in step,
 * or on which the record was made. Versions that are ancestors of others are left out.
 */
export async function lastInStep(
  ancestry: Ancestry,
  record: SyncRecord | undefined,
  synchronize: Synchronize,
): Promise<InStep[]> {
  const graph = await ancestry.graph();
  const found = new Map<string, InStep[]>();
  let reads = 0;
  const search = async (commit: string, depth: number): Promise<InStep[]> => {
    if (!found.has(commit)) found.set(commit, graph.has(commit) ? await examine(commit, depth) : []);
    return found.get(commit)!;
  };
  const examine = async (commit: string, depth: number): Promise<InStep[]> => {
    const blobs = await ancestry.blobsAt(commit);
    const version = { commit, since: [], contents: `${blobs.source} ${blobs.target}`, doubtful: 0 };
    if (record && ancestry.isTracked(blobs) && ancestry.isCurrent(record, blobs))
      return [{ ...version, state: record.state }];
    const isRead = depth < MAX_READ_PER_LINE && reads++ < MAX_READ;
    if (!isRead && !record) return [];
    const models = isRead ? await ancestry.modelsAt(commit, blobs) : undefined;
    // The record tells namesakes apart better than the two models alone can.
    const hinted = models && record && synchronize(models, record.state);
    const result = hinted && isInStep(hinted) ? hinted : models && synchronize(models);
    const own =
      result && isInStep(result) ? { ...version, state: result.state, doubtful: result.doubtful } : undefined;
    if (own?.doubtful === 0) return [own];
    const earlier: InStep[] = [];
    for (const parent of graph.get(commit)!) earlier.push(...(await search(parent, depth + 1)));
    // A commit with doubtful elements may be out of step after all, so an earlier one with fewer is better.
    const isBetter = (it: InStep): boolean => it.state !== record?.state && it.doubtful < own!.doubtful;
    if (own && !earlier.some(isBetter)) return [own];
    return earlier.map((it) => (models ? { ...it, since: [...it.since, models] } : it));
  };

  const inner = new Set([...graph.values()].flat());
  const versions = new Map<string, InStep>();
  for (const tip of graph.keys()) {
    if (!inner.has(tip)) for (const version of await search(tip, 0)) versions.set(version.commit, version);
  }
  const ancestors = new Set([...versions.keys()].flatMap((commit) => graph.get(commit)!));
  for (const commit of ancestors) for (const parent of graph.get(commit) ?? []) ancestors.add(parent);
  const latest = [...versions.values()].filter(({ commit }) => !ancestors.has(commit));
  if (latest.length > 0 || !record || ancestry.isTracked(bySide((side) => record.files[side].head))) {
    return latest.sort((a, b) => compareIds(a.contents, b.contents));
  }
  // The record was made before the files were committed.
  return [{ state: record.state, commit: '', since: [], contents: '', doubtful: 0 }];
}
