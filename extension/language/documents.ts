import { dirname, relative, resolve } from 'node:path';
import * as vscode from 'vscode';
import type { Place } from '../../core/errors';
import type { Position } from '../../core/language/document';
import { withSlashes } from '../../core/node/paths';
import { rangeOf } from '../views/old-files';
import type { OpenGrammar } from './requests';

export const LANGUAGE = 'tgg';

export function isMetamodel({ uri }: vscode.TextDocument): boolean {
  return uri.scheme === 'file' && uri.path.endsWith('.ecore');
}

export function unsavedMetamodels(): Record<string, string> {
  const changed = vscode.workspace.textDocuments.filter(
    (document) => document.isDirty && isMetamodel(document),
  );
  return Object.fromEntries(changed.map((document) => [document.uri.fsPath, document.getText()]));
}

/** A document as the worker needs it. */
export function grammarOf(document: vscode.TextDocument): OpenGrammar {
  const { uri } = document;
  const folder = vscode.workspace.getWorkspaceFolder(uri)?.uri.fsPath ?? dirname(uri.fsPath);
  const directory = uri.scheme === 'file' ? folder : undefined;
  const file = directory === undefined ? uri.path : withSlashes(relative(directory, uri.fsPath));
  return { text: document.getText(), file, directory, unsaved: unsavedMetamodels() };
}

export function grammarAt(document: vscode.TextDocument, position: vscode.Position): OpenGrammar & Position {
  return { ...grammarOf(document), line: position.line + 1, column: position.character + 1 };
}

/** A place in a grammar or in one of its metamodels. */
export function locationOf(
  document: vscode.TextDocument,
  { file, directory }: OpenGrammar,
  place: Place,
): vscode.Location {
  const isHere = place.file === file || directory === undefined;
  return new vscode.Location(
    isHere ? document.uri : vscode.Uri.file(resolve(directory, place.file)),
    rangeOf(place),
  );
}
