export type { Identifier } from './alignment';
export type { Change, Note } from './changes';
export type { Conflict, Stake } from './conflicts';
export type { SyncState } from './state';
export {
  synchronize,
  synchronizeEdits,
  type SyncInput,
  type SyncResult,
  type SyncSettings,
} from './synchronizer';
