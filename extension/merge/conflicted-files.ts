import * as vscode from 'vscode';
import { InputError } from '../../core/errors';
import type { Services } from '../services';

const MARKER = /^<{7,}(?: |$)/m;

/** Offers Resolve by Element above the conflict markers of a model file. */
export function registerConflictedFiles({
  command,
  context,
  explorer,
  messages,
  projects,
  tools,
}: Services): void {
  async function provideCodeLenses(document: vscode.TextDocument): Promise<vscode.CodeLens[]> {
    const text = document.getText();
    const project = MARKER.test(text) ? projects.projectOf(document.uri) : undefined;
    if (!project) return [];
    await project.list();
    const path = project.paths.pathOf(document.uri.fsPath);
    if (
      path === undefined ||
      !(await tools.request('isUnmergedModel', { directory: project.directory, path }))
    )
      return [];
    const command = {
      command: 'mvtgg.resolveByElement',
      arguments: [document.uri],
      title: '$(git-merge) Resolve by element',
      tooltip: 'Merge the model, and decide only where both sides have changed the same thing',
    };
    return [...text.matchAll(new RegExp(MARKER, 'gm'))].map(
      ({ index }) => new vscode.CodeLens(document.lineAt(document.positionAt(index)).range, command),
    );
  }

  // Git writes the files first and the index afterwards, so the answer for a file can change without an edit.
  const changes = new vscode.EventEmitter<void>();
  context.subscriptions.push(
    changes,
    projects.onSession(({ kind }) => kind === 'updated' && changes.fire()),
    vscode.languages.registerCodeLensProvider(
      [
        { scheme: 'file', language: 'xml' },
        { scheme: 'file', language: 'json' },
        { scheme: 'file', language: 'plaintext' },
      ],
      {
        onDidChangeCodeLenses: changes.event,
        provideCodeLenses: (document) =>
          provideCodeLenses(document).catch((error) => void messages.record(error)),
      },
    ),
  );

  // The explorer can show the conflicts of a merge in a file that it reads. Quick picks ask about all others,
  // such as those of a rebase.
  command('resolveByElement', async (uri: vscode.Uri) => {
    const project = projects.projectOf(uri);
    if (!project) throw projects.explainEmpty();
    await project.list();
    const file = project.paths.pathOf(uri.fsPath);
    const readers =
      file === undefined
        ? []
        : await tools.request('transformationsOf', { directory: project.directory, file });
    const sessions = readers.map((listed) => project.sessionFor(listed));
    const session = sessions.find((one) => one === projects.current) ?? sessions.at(0);
    if (session) projects.turnTo(session);
    const merge = await session
      ?.complete()
      .then(() => session.request('mergeInProgress', {}))
      .catch((error: unknown) => {
        // A grammar or a metamodel with conflict markers keeps the history from loading.
        if (!(error instanceof InputError)) throw error;
      });
    if (merge) explorer.show({ session, version: merge.ours, mergeWith: merge.theirs });
    else await vscode.commands.executeCommand('mvtgg.resolveMerge', { project });
  });
}
