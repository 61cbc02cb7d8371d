import { filePattern } from '../../core/node/files/pattern';
import { readsFile } from '../../core/workspace/configuration/choice';
import {
  applySync,
  planSync,
  recoverSync,
  synchronizable,
  type SyncPlan,
  type SyncRequest,
} from '../../core/workspace/sync';
import { Store } from '../../core/workspace/sync/store';
import { Workspace } from '../../core/workspace/workspace';

export const syncRequests = {
  /** The names of the transformations that keep files in step: all, or those that have a given file. */
  async synchronizable({ directory, path }: { directory: string; path?: string }): Promise<string[]> {
    const all = await synchronizable(await Workspace.open(directory));
    const isEnd = (end: string | undefined): boolean => end !== undefined && filePattern(end).single === path;
    return all
      .filter((it) => path === undefined || isEnd(it.source) || isEnd(it.target) || readsFile(it, path))
      .map(({ name }) => name);
  },

  async recoverSync({ directory, name }: { directory: string; name: string }): Promise<string[]> {
    return recoverSync(await Workspace.open(directory), { name });
  },

  async planSync({ directory, ...request }: { directory: string } & SyncRequest): Promise<SyncPlan> {
    return planSync(await Workspace.open(directory), request);
  },

  applySync: ({ plan }: { plan: SyncPlan }): Promise<void> => applySync(plan),

  /** Sets the state alone, or without one removes it. Returns the one that it replaces. */
  async recordSync({ address, record }: Pick<SyncPlan, 'address' | 'record'>): Promise<string | undefined> {
    const store = new Store(address);
    const previous = await store.text();
    await (record === undefined ? store.forget() : store.commit([], record));
    return previous;
  },
};
