import * as vscode from 'vscode';
import type { Services } from '../services';

/** Tells the menus of `package.json` which files can be synchronized. */
export function registerMenus({ context, projects }: Services): void {
  const update = (): void => {
    const files = projects.sessions.flatMap(({ project, listed: { pair = [] } }) =>
      pair.map((path) => project.paths.fileOf(path)),
    );
    void vscode.commands.executeCommand('setContext', 'mvtgg.pairedFiles', files);
  };
  context.subscriptions.push(projects.onDidChange(update));
}
