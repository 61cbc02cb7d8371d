import type { LiveHistory } from '../../core/workspace/history/live-history';
import type { Task } from '../../core/task';
import type { MetamodelCache } from '../language/metamodels';
import type { Loaded } from './history';

/** What a request works with. */
export interface Context {
  readonly task: Task;
  /** The history of a session's worker. Asking the `Tools` worker for it is a bug. */
  readonly history: LiveHistory;
  readonly loaded: Loaded;
  readonly metamodels: MetamodelCache;
}
