// The library. docs/library.md shows how the parts go together.

// Repositories
export { Workspace, type Overrides } from './workspace';
export type { Declared } from './configuration/transformations';
export type { LiveHistory } from './history';
export { ArchivedHistory } from './archive';
export type { Update } from './update';
export { WORKTREE, type History, type VersionInfo } from '../analysis/history';
export { summarize, type Summary } from './summary';
export { verify, type Verification } from './verify';
export { createExample } from './examples';

// Questions to a history
export { diffSide } from '../analysis/sides';
export type { Difference } from '../analysis/diff';
export { elementLog, type LogEntry } from '../analysis/log';
export { checkHistory, type VersionFinding } from '../analysis/check';
export { checkMerges, type MergeFinding } from '../analysis/merges';
export { uncomparedFiles, unreadFiles, type Gap } from '../analysis/gaps';
export { mergeGaps } from '../analysis/merge-gaps';
export { previewMerge, type MergePreview } from '../analysis/preview';
export type { Choices, Conflict, Finding } from '../analysis/findings';

// The engine, on models in memory
export { loadGrammar } from './grammars';
export type { Direction, Grammar, Side } from '../grammar/grammar';
export { comb, type ModelVersion } from '../model/comb';
export { Transformation, type TransformOptions } from '../engine/transformation';
export { transformModel } from '../engine/single';
export type { Correspondence, Delta, Step, VersionChange } from '../engine/steps';
export { editsBetween, type Edit } from '../model/edits';
export type { Version } from '../versions/graph';

// Synchronization, of files and of models in memory
export { applySync, planSync, syncFiles, type SyncPlan, type SyncRequest } from './sync';
export { synchronize, synchronizeEdits } from '../engine/sync';
export type {
  Conflict as SyncConflict,
  SyncInput,
  SyncResult,
  SyncSettings,
  SyncState,
} from '../engine/sync';

// Models and their files
export type { Metamodel } from '../model/metamodel';
export type { Model, ModelEdge, ModelNode } from '../model/model';
export type { Value } from '../versions/values';
export { readModel } from '../formats/models';
export { renderModel } from './render';
export type { Format } from './choices';

export { formatProblem, InputError, WriteMismatch, type Place, type Problem } from '../errors';
export type { Progress, Task } from '../task';
