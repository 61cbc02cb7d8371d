import type * as vscode from 'vscode';
import type { RevealRequest, Side } from '../core/view/protocol';
import type { Messages } from './messages';
import type { Projects } from './projects';
import type { Session } from './session';
import type { Tools } from './tools';

/** What a feature of the extension works with. */
export interface Services {
  readonly context: vscode.ExtensionContext;
  readonly messages: Messages;
  readonly tools: Tools;
  readonly projects: Projects;
  readonly explorer: {
    readonly version?: string;
    /** The editor group in which a file does not cover the explorer. */
    readonly columnBeside: vscode.ViewColumn;
    show(options?: ShowOptions): void;
  };
  /** Registers the command `mvtgg.<name>`. An error that it throws is shown to the user. */
  readonly command: <Args extends unknown[]>(name: string, run: (...args: Args) => unknown) => void;
}

/** What the explorer is to show, and where. With `beside`, it opens beside the active editor. */
export type ShowOptions = RevealRequest & { session?: Session; beside?: boolean; preserveFocus?: boolean };

/** What the tree or the explorer tells a command to act on. The command asks for the rest. */
export interface Target {
  readonly session?: Session;
  /** A name in the version graph. */
  readonly version?: string;
  readonly side?: Side;
}

/** An element that the tree or the explorer tells a command to act on. */
export interface ElementTarget extends Target {
  readonly version: string;
  /** What the version is compared with, if not its first parent. */
  readonly base?: string;
  readonly side: Side;
  readonly element: { readonly id: string };
}
