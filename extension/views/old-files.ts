import { posix } from 'node:path';
import * as vscode from 'vscode';
import { WORKTREE } from '../../core/analysis/history';
import type { Place } from '../../core/errors';
import type { ProjectFolder } from '../project-folder';
import type { Services } from '../services';
import { shortName } from '../text';
import type { ChangePlaces } from '../worker/changes';

const SCHEME = 'mvtgg';
/** Stands for a version that lacks a file. There it is empty. */
const NO_COMMIT = 'none';

/** A file as a commit has it. */
interface OldFile {
  /** The URI of the workspace folder. */
  readonly folder: string;
  readonly commit: string;
  readonly path: string;
}

export function oldFileOf(uri: vscode.Uri): OldFile | undefined {
  if (uri.scheme !== SCHEME) return undefined;
  const query = new URLSearchParams(uri.query);
  return { folder: query.get('folder') ?? '', commit: query.get('commit') ?? '', path: uri.path.slice(1) };
}

export function rangeOf({ line = 1, column = 1, endLine, endColumn }: Place): vscode.Range {
  return new vscode.Range(line - 1, column - 1, (endLine ?? line) - 1, (endColumn ?? column) - 1);
}

/** Opens the real file for `WORKTREE`, and a read-only copy for a commit. */
export async function openPlace(
  project: ProjectFolder,
  version: string,
  place: Place,
  viewColumn?: vscode.ViewColumn,
): Promise<void> {
  const { start } = rangeOf(place);
  const options = { selection: new vscode.Range(start, start), viewColumn };
  const label = version === WORKTREE ? undefined : `${posix.basename(place.file)} (${shortName(version)})`;
  await vscode.commands.executeCommand('vscode.open', uriOf(project, version, place.file), options, label);
}

/** Opens the diff editor at a place in the later file. The focus stays, so that the user can go on to the next. */
export async function openChanges(
  project: ProjectFolder,
  { before, after }: ChangePlaces,
  viewColumn?: vscode.ViewColumn,
): Promise<void> {
  const { file } = (after.place ?? before.place)!;
  const [left, right] = [before, after].map(({ version, place }) =>
    place ? uriOf(project, version!, place.file) : uriOf(project, NO_COMMIT, file),
  );
  const names = [before, after].map(({ version }) => (version === undefined ? 'empty' : shortName(version)));
  const { start } = rangeOf(after.place ?? { file });
  const options = { selection: new vscode.Range(start, start), viewColumn, preserveFocus: true };
  const title = `${posix.basename(file)} (${names.join(' ↔ ')})`;
  await vscode.commands.executeCommand('vscode.diff', left, right, title, options);
}

/** Whether a diff of `openChanges` is in view. */
export function isShowingChanges(): boolean {
  return vscode.window.tabGroups.all.some(
    ({ activeTab }) =>
      activeTab?.input instanceof vscode.TabInputTextDiff && activeTab.input.original.scheme === SCHEME,
  );
}

function uriOf(project: ProjectFolder, version: string, path: string): vscode.Uri {
  if (version === WORKTREE) return project.uriOf(path);
  const query = new URLSearchParams({ folder: project.folder.uri.toString(), commit: version }).toString();
  return vscode.Uri.from({ scheme: SCHEME, path: `/${path}`, query });
}

/** Serves old files as bytes, so that the editor decodes them as it does the real ones. */
export function registerOldFiles({ context, projects, tools }: Services): void {
  async function readFile(uri: vscode.Uri): Promise<Uint8Array> {
    const { folder, commit, path } = oldFileOf(uri)!;
    if (commit === NO_COMMIT) return new Uint8Array();
    const project = projects.projectOf(vscode.Uri.parse(folder));
    const bytes = project && (await tools.request('fileAt', { directory: project.directory, commit, path }));
    if (!bytes) throw vscode.FileSystemError.FileNotFound(uri);
    return bytes;
  }
  const refuse = (uri: vscode.Uri): never => {
    throw vscode.FileSystemError.NoPermissions(uri);
  };
  const provider: vscode.FileSystemProvider = {
    readFile,
    stat: async (uri) => ({
      type: vscode.FileType.File,
      ctime: 0,
      mtime: 0,
      size: (await readFile(uri)).length,
    }),
    // A commit never changes.
    onDidChangeFile: () => vscode.Disposable.from(),
    watch: () => vscode.Disposable.from(),
    readDirectory: () => [],
    createDirectory: refuse,
    writeFile: refuse,
    delete: refuse,
    rename: refuse,
  };
  const isReadonly = new vscode.MarkdownString('This is the file as it was in a commit.');
  context.subscriptions.push(
    vscode.workspace.registerFileSystemProvider(SCHEME, provider, { isCaseSensitive: true, isReadonly }),
  );
}
