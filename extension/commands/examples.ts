import { join } from 'node:path';
import * as vscode from 'vscode';
import type { Services } from '../services';
import { choose } from './choices';

/** Marks a folder that is about to be opened. It activates the extension there, which shows the explorer. */
const INVITATION = '.git/mvtgg-open-explorer';

export function registerExamples({ command, context, explorer, messages, tools }: Services): void {
  command('openExample', async () => {
    const examples = await tools.request('examples', {});
    const choices = examples.map(({ name, description }) => ({ value: name, label: name, description }));
    const name = await choose('Choose an example', choices);
    const directory = join(context.globalStorageUri.fsPath, 'examples', `${name}-example`);
    await messages.withProgress('Creating the example', (task) =>
      tools.request('provideExample', { name, directory }, task),
    );
    const folder = vscode.Uri.file(directory);
    await vscode.workspace.fs.writeFile(vscode.Uri.joinPath(folder, INVITATION), new Uint8Array());
    const forceNewWindow = vscode.workspace.workspaceFolders !== undefined;
    await vscode.commands.executeCommand('vscode.openFolder', folder, { forceNewWindow });
  });

  const opened = vscode.workspace.workspaceFolders?.at(0)?.uri;
  if (opened?.scheme !== 'file') return;
  vscode.workspace.fs.delete(vscode.Uri.joinPath(opened, INVITATION)).then(
    () => explorer.show(),
    () => {},
  );
}
