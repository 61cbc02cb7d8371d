import * as vscode from 'vscode';
import { Burst } from '../burst';
import type { Services } from '../services';
import { toDiagnostic } from '../views/problems';
import { grammarOf, isMetamodel, LANGUAGE, locationOf } from './documents';

const DEBOUNCE_MS = 200;

/** Checks the open grammars as they or their metamodels change. */
export function registerDiagnostics(
  { context, tools, messages }: Services,
  onChange: vscode.Event<void>,
): void {
  const collection = vscode.languages.createDiagnosticCollection(LANGUAGE);
  // An old version of a grammar, as in a diff, has no metamodels beside it.
  const isChecked = ({ languageId, uri, isClosed }: vscode.TextDocument): boolean =>
    languageId === LANGUAGE && !isClosed && ['file', 'untitled'].includes(uri.scheme);

  async function check(document: vscode.TextDocument): Promise<void> {
    const [grammar, { version }] = [grammarOf(document), document];
    const problems = await tools.request('diagnoseGrammar', grammar);
    if (document.version !== version || !isChecked(document)) return;
    const diagnostics = problems.map(({ cause, ...problem }) => {
      const related = cause && [
        new vscode.DiagnosticRelatedInformation(locationOf(document, grammar, cause), problem.message),
      ];
      return Object.assign(toDiagnostic(problem), { relatedInformation: related });
    });
    collection.set(document.uri, diagnostics);
  }

  const checking = new Burst(async () => {
    for (const document of vscode.workspace.textDocuments.filter(isChecked)) {
      await check(document).catch((error) => messages.record(error));
    }
  });
  checking.request(0);
  context.subscriptions.push(
    checking,
    collection,
    onChange(() => checking.request(DEBOUNCE_MS)),
    vscode.workspace.onDidOpenTextDocument((document) => isChecked(document) && checking.request(0)),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => collection.delete(uri)),
  );
}

/** Fires when the text of a grammar or a metamodel has changed, in an editor or on the disk. */
export function watchGrammars({ subscriptions }: vscode.ExtensionContext): vscode.Event<void> {
  const changes = new vscode.EventEmitter<void>();
  const watcher = vscode.workspace.createFileSystemWatcher('**/*.ecore');
  subscriptions.push(
    changes,
    watcher,
    ...[watcher.onDidCreate, watcher.onDidChange, watcher.onDidDelete].map((event) =>
      event(() => changes.fire()),
    ),
    vscode.workspace.onDidCloseTextDocument((document) => isMetamodel(document) && changes.fire()),
    vscode.workspace.onDidChangeTextDocument(({ document }) => {
      if (document.languageId === LANGUAGE || isMetamodel(document)) changes.fire();
    }),
  );
  return changes.event;
}

/** Offers to put in the name that a hint suggests. */
export function quickFixes(
  document: vscode.TextDocument,
  _: vscode.Range,
  { diagnostics }: vscode.CodeActionContext,
): vscode.CodeAction[] {
  return diagnostics.flatMap((diagnostic) => {
    const { message, range, source } = diagnostic;
    const meant = /^Did you mean '([^']+)'\?$/m.exec(message)?.[1];
    const written = document.getText(range);
    const name = written.replace(/^"|"$/g, '');
    if (source !== 'mvtgg' || meant === undefined || !message.includes(`'${name}'`)) return [];
    const action = new vscode.CodeAction(`Change to '${meant}'`, vscode.CodeActionKind.QuickFix);
    const edit = new vscode.WorkspaceEdit();
    edit.replace(document.uri, range, name === written ? meant : JSON.stringify(meant));
    return Object.assign(action, { edit, diagnostics: [diagnostic], isPreferred: true });
  });
}
