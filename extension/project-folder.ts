import type * as vscode from 'vscode';
import type { Messages } from './messages';
import type { Paths } from './paths';
import type { Tools } from './tools';
import type { Change } from './watcher';

/** A workspace folder, as its sessions and the commands use it. `Project` adds the list of its transformations. */
export interface ProjectFolder {
  readonly folder: vscode.WorkspaceFolder;
  readonly directory: string;
  readonly paths: Paths;
  readonly tools: Tools;
  readonly messages: Messages;
  readonly hasLongHistory: boolean;
  /** Whether the transformations come from a `mvtgg.json`. */
  readonly isConfigured: boolean;
  uriOf(path: string): vscode.Uri;
  /** Tells of a change without waiting for the watcher. */
  notice(change: Change): void;
}
