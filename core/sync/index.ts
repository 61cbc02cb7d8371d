export type { Identifier } from '../identity/model-tree';
export type { Change, Note } from './changes';
export type { Answer, Conflict, Stake } from './conflicts';
export type { SyncState } from './state';
export {
  isInStep,
  synchronize,
  synchronizeEdits,
  type SyncInput,
  type SyncResult,
  type SyncSettings,
} from './synchronizer';
