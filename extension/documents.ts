import * as vscode from 'vscode';
import type { Paths } from './paths';

/** The editors of a project that have unsaved changes, by the engine's paths. */
export function dirtyDocuments(paths: Paths): Map<string, vscode.TextDocument> {
  const dirty = new Map<string, vscode.TextDocument>();
  for (const document of vscode.workspace.textDocuments) {
    if (!document.isDirty || document.uri.scheme !== 'file') continue;
    const path = paths.pathOf(document.uri.fsPath);
    if (path !== undefined) dirty.set(path, document);
  }
  return dirty;
}
