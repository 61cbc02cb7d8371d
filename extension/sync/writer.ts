import * as vscode from 'vscode';
import { InputError } from '../../core/errors';
import type { PlannedFile, SyncPlan } from '../../core/workspace/sync';
import type { ProjectFolder } from '../project-folder';

/** The last edit to a document. Undoing or redoing it also takes the state back or forth. */
interface Applied {
  readonly project: ProjectFolder;
  readonly plan: SyncPlan;
  readonly file: PlannedFile;
  readonly previous: string | undefined;
}

/** Carries out plans through the editor, as one edit that can be undone. */
export class PlanWriter {
  private readonly applied = new Map<string, Applied>();
  /** The documents that are being saved here, and whose saving starts no synchronization. */
  private readonly saving = new Set<vscode.TextDocument>();

  isSaving(document: vscode.TextDocument): boolean {
    return this.saving.has(document);
  }

  async save(document: vscode.TextDocument): Promise<void> {
    this.saving.add(document);
    try {
      if (document.isDirty && !(await document.save())) {
        throw new InputError(`${vscode.workspace.asRelativePath(document.uri)} could not be saved.`);
      }
    } finally {
      this.saving.delete(document);
    }
  }

  async write(project: ProjectFolder, plan: SyncPlan): Promise<void> {
    const { files, address, record } = plan;
    const documents = await Promise.all(files.map((file) => documentOf(project, file)));
    const isEditable = (file: PlannedFile, i: number): boolean =>
      file.oldText === undefined || holds(documents[i], file);
    if (files.length === 0 || !files.every(isEditable)) {
      const dirty = files.find((_, i) => documents[i]?.isDirty);
      if (dirty)
        throw new InputError(`${dirty.path} has changed during the synchronization, and is left as it is.`);
      return project.tools.request('applySync', { plan });
    }
    const edit = new vscode.WorkspaceEdit();
    files.forEach((file, i) => {
      const document = documents[i];
      if (document) edit.set(document.uri, textEdits(document, file.oldText!, file.text));
      else edit.createFile(project.uriOf(file.path), { contents: file.bytes });
    });
    if (!(await vscode.workspace.applyEdit(edit))) {
      throw new InputError('The files have changed during the synchronization, and are left as they are.');
    }
    for (const document of documents) if (document) await this.save(document);
    const previous = await project.tools.request('recordSync', { address, record });
    for (const file of files)
      this.applied.set(project.uriOf(file.path).toString(), { project, plan, file, previous });
  }

  /** Without this, the next synchronization would take an undo for an edit, and undo the other side too. */
  async follow({ document, reason }: vscode.TextDocumentChangeEvent): Promise<void> {
    const applied = reason === undefined ? undefined : this.applied.get(document.uri.toString());
    if (!applied) return;
    const { project, plan, file, previous } = applied;
    const isUndo = reason === vscode.TextDocumentChangeReason.Undo;
    if (document.getText() !== (isUndo ? file.oldText : file.text)) return;
    await project.tools.request('recordSync', {
      address: plan.address,
      record: isUndo ? previous : plan.record,
    });
  }

  /** An edit can be taken back by the state only until the next synchronization. */
  forget(project: ProjectFolder, name: string): void {
    for (const [key, it] of this.applied)
      if (it.project === project && it.plan.name === name) this.applied.delete(key);
  }
}

async function documentOf(
  project: ProjectFolder,
  { path, oldText }: PlannedFile,
): Promise<vscode.TextDocument | undefined> {
  if (oldText === undefined) return undefined;
  return Promise.resolve(vscode.workspace.openTextDocument(project.uriOf(path))).catch(() => undefined);
}

/** The editor evens out mixed line ends and does not heed an XML declaration, so it cannot save every file as it is. */
function holds(document: vscode.TextDocument | undefined, { oldText, text, bytes }: PlannedFile): boolean {
  if (document?.getText() !== oldText) return false;
  const spellings: Record<string, () => Buffer> = {
    utf8: () => Buffer.from(text),
    utf8bom: () => Buffer.from(`\ufeff${text}`),
    utf16le: () => Buffer.from(`\ufeff${text}`, 'utf16le'),
    utf16be: () => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
    iso88591: () => Buffer.from(text, 'latin1'),
  };
  return spellings[document!.encoding]?.().equals(bytes) ?? false;
}

/** Replaces the lines from the first that differs to the last, so that cursors elsewhere stay where they are. */
function textEdits(document: vscode.TextDocument, before: string, after: string): vscode.TextEdit[] {
  const most = Math.min(before.length, after.length);
  let [start, tail] = [0, 0];
  while (start < most && before[start] === after[start]) start++;
  while (start > 0 && before[start - 1] !== '\n') start--;
  while (tail < most - start && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  while (tail > 0 && before.at(-1 - tail) !== '\n') tail--;
  const range = new vscode.Range(document.positionAt(start), document.positionAt(before.length - tail));
  return [vscode.TextEdit.replace(range, after.slice(start, after.length - tail))];
}
