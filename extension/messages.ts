import * as vscode from 'vscode';
import { formatPlace, formatProblem, InputError } from '../core/errors';
import type { Task } from '../core/task';
import { describeProgress, plain } from './text';
import { Cancelled } from './worker/failure';

/** Work that is over sooner than this, in milliseconds, gets no notification. */
const NOTICEABLE = 1500;

/** A button on a notification. */
export interface Action {
  readonly title: string;
  readonly run: () => unknown;
}

/** All that the extension tells the user outside its views: notifications, progress and the log. */
export class Messages implements vscode.Disposable {
  readonly log = vscode.window.createOutputChannel('MVTGG', { log: true });
  /** A button also makes a notification show all of its text. */
  readonly showLog: Action = { title: 'Show Log', run: () => this.log.show() };

  inform(text: string, ...actions: Action[]): void {
    this.offer(vscode.window.showInformationMessage(plain(text), ...actions));
  }

  warn(text: string, ...actions: Action[]): void {
    this.offer(vscode.window.showWarningMessage(plain(text), ...actions));
  }

  /** Logs an error: bad input as a warning, and a bug with its stack. */
  record(error: unknown): void {
    if (error instanceof InputError) this.log.warn(formatProblem(error));
    else if (!(error instanceof Cancelled)) this.log.error(error instanceof Error ? error : String(error));
  }

  /** Logs an error and shows it. */
  report(error: unknown): void {
    if (error instanceof Cancelled) return;
    this.record(error);
    this.offer(vscode.window.showErrorMessage(plain(describeError(error)), this.showLog));
  }

  /** Runs what the user asked for, and shows what goes wrong. */
  async attempt(work: () => unknown): Promise<void> {
    try {
      await work();
    } catch (error) {
      this.report(error);
    }
  }

  /** Runs work that the user can follow and cancel in a notification, if it takes a noticeable time. */
  async withProgress<T>(title: string, work: (task: Task) => Promise<T>): Promise<T> {
    const controller = new AbortController();
    let bar: vscode.Progress<{ message?: string }> | undefined;
    let message: string | undefined;
    const result = work({
      signal: controller.signal,
      onProgress: (progress) => {
        message = plain(describeProgress(progress));
        bar?.report({ message });
      },
    });
    const options = {
      location: vscode.ProgressLocation.Notification,
      title: plain(title),
      cancellable: true,
    };
    const timer = setTimeout(() => {
      void vscode.window.withProgress(options, (progress, token) => {
        (bar = progress).report({ message });
        token.onCancellationRequested(() => controller.abort());
        return result.catch(() => {});
      });
    }, NOTICEABLE);
    return result.finally(() => clearTimeout(timer));
  }

  dispose(): void {
    this.log.dispose();
  }

  private offer(choice: Thenable<Action | undefined>): void {
    void this.attempt(async () => (await choice)?.run());
  }
}

export function describeError(error: unknown): string {
  if (error instanceof InputError) {
    const place = error.place ? `${formatPlace(error.place)}: ` : '';
    return `${place}${error.message}${error.hint ? ` ${error.hint}` : ''}`;
  }
  return `MVTGG has run into a bug: ${error instanceof Error ? error.message : String(error)}`;
}
