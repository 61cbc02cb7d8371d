// The library. docs/library.md shows how the parts go together.

// Repositories
export { Workspace, type Overrides } from './workspace/workspace';
export type { Declared } from './workspace/configuration/transformations';
export type { LiveHistory } from './workspace/history/live-history';
export { ArchivedHistory } from './workspace/export/archived-history';
export type { Update } from './workspace/history/update';
export { WORKTREE, type History, type VersionInfo } from './analysis/history';
export { summarize, type Summary } from './workspace/summary';
export { verify, type Verification } from './workspace/verify';
export { createExample } from './workspace/examples';

// Questions to a history
export { diffSide } from './analysis/diff/sides';
export type { Difference } from './analysis/diff/diff';
export { elementLog, type LogEntry } from './analysis/log';
export { checkHistory, type VersionFinding } from './analysis/check/check';
export { checkMerges, type MergeFinding } from './merge/check/check-merges';
export { uncomparedFiles, unreadFiles, type Gap } from './analysis/gaps';
export { mergeGaps } from './merge/check/gaps';
export { previewMerge, type MergePreview } from './merge/preview';
export type { Choices, Conflict, Finding } from './analysis/findings';

// The engine, on models in memory
export { loadGrammar } from './workspace/grammars';
export type { Direction, Grammar, Side } from './grammar/grammar';
export { comb, type ModelVersion } from './model/comb';
export { Transformation, type TransformOptions } from './engine/transformation';
export { transformModel } from './engine/transform-model';
export type { Correspondence, Delta, Step, VersionChange } from './engine/steps';
export { editsBetween, type Edit } from './model/edits';
export type { Version } from './versions/graph';

// Synchronization, of files and of models in memory
export { applySync, planSync, syncFiles, type SyncPlan, type SyncRequest } from './workspace/sync';
export { synchronize, synchronizeEdits } from './sync';
export type { Conflict as SyncConflict, SyncInput, SyncResult, SyncSettings, SyncState } from './sync';

// Models and their files
export type { Metamodel } from './model/metamodel';
export type { Model, ModelEdge, ModelNode } from './model/model';
export type { Value } from './versions/values';
export { readModel } from './formats/model-files';
export { renderModel } from './workspace/render';
export type { Format } from './workspace/output-choices';

export { formatProblem, InputError, WriteMismatch, type Place, type Problem } from './errors';
export type { Progress, Task } from './task';
