import { join } from 'node:path';
import * as vscode from 'vscode';
import { pathWithin } from '../core/node/paths';
import type { Paths } from './paths';
import type { Listing } from './worker/project';

/** Something that has happened in a project. Paths are from its root. */
export type Change =
  | { readonly kind: 'editor' | 'changed' | 'created' | 'deleted'; readonly path: string }
  /** A ref has moved, or a merge has begun or ended. `unsure` stands for whatever the watchers have missed. */
  | { readonly kind: 'git'; readonly unsure?: boolean };

/** VS Code does not tell when a watcher has begun to work. This many milliseconds are ample. */
const WARM_UP = 5000;

/** Reports what happens to a project's files, editors and refs, whoever causes it. */
export function watch(
  paths: Paths,
  git: Listing['git'],
  report: (change: Change) => void,
): vscode.Disposable {
  const onFile = (uri: vscode.Uri, kind: Exclude<Change['kind'], 'git'>): void => {
    const path = uri.scheme === 'file' ? paths.pathOf(uri.fsPath) : undefined;
    if (path === undefined) return;
    if (!/(^|\/)\.git\//.test(path)) report({ kind, path });
    // A new repository is not complete when its folder appears.
    else if (!git && path.startsWith('.git/')) report({ kind: 'created', path: '.git' });
  };
  const onDocument = ({ uri }: vscode.TextDocument): void => onFile(uri, 'editor');
  const onRef = (uri: vscode.Uri): void => {
    if (!uri.path.endsWith('.lock')) report({ kind: 'git' });
  };
  const catchUp = (): void => report({ kind: 'git', unsure: true });
  const warmUp = setTimeout(catchUp, WARM_UP);
  let focused = vscode.window.state.focused;
  const watchers = [
    new vscode.Disposable(() => clearTimeout(warmUp)),
    vscode.window.onDidChangeWindowState((state) => {
      if (state.focused && !focused) catchUp();
      focused = state.focused;
    }),
    watchFolder(paths.prefix === '' ? paths.folder : paths.root, '**', onFile),
    vscode.workspace.onDidOpenTextDocument((document) => document.isDirty && onDocument(document)),
    vscode.workspace.onDidChangeTextDocument(({ document }) => onDocument(document)),
    vscode.workspace.onDidCloseTextDocument(onDocument),
  ];
  if (git) {
    // A linked worktree has its own HEAD, and shares the refs. Git writes each by renaming a lock file.
    const refs = ['refs', 'reftable'].map((name) => join(git.commonDirectory, name));
    watchers.push(
      watchFolder(git.directory, '{HEAD,MERGE_HEAD}', onRef),
      watchFolder(git.commonDirectory, '{packed-refs,shallow}', onRef),
      ...refs.map((folder) => watchFolder(folder, '**', onRef)),
    );
  }
  return vscode.Disposable.from(...watchers);
}

function watchFolder(
  folder: string,
  pattern: string,
  listener: (uri: vscode.Uri, kind: 'changed' | 'created' | 'deleted') => void,
): vscode.Disposable {
  const watcher = vscode.workspace.createFileSystemWatcher(
    new vscode.RelativePattern(vscode.Uri.file(folder), pattern),
  );
  const within = (kind: Parameters<typeof listener>[1]) => (uri: vscode.Uri) => {
    // A pattern that starts with `**` also matches the events of other watchers.
    if (pathWithin(folder, uri.fsPath) !== undefined) listener(uri, kind);
  };
  watcher.onDidChange(within('changed'));
  watcher.onDidCreate(within('created'));
  watcher.onDidDelete(within('deleted'));
  return watcher;
}
