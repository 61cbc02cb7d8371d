export type { Identifier } from '../identity/model-tree';
export type { SyncChange, Note } from './result/changes';
export type { Answer, Conflict, ConflictSide } from './result/conflicts';
export type { SyncState } from './state/state';
export {
  isInStep,
  synchronize,
  synchronizeEdits,
  type SyncInput,
  type SyncResult,
  type SyncSettings,
} from './synchronize';
