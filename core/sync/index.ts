export type { Identifier } from '../identity/model-tree';
export type { SyncChange, Note } from './result/changes';
export type { Answer, Conflict } from './result/conflict-types';
export type { SyncState } from './state/state';
export { isInStep, synchronize, synchronizeEdits } from './synchronize';
export type { SyncInput, SyncResult, SyncSettings } from './synchronize';
