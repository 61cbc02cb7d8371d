import * as vscode from 'vscode';
import { PARTIES, type Choice, type Choices, type Conflict } from '../../core/analysis/findings';
import { InputError } from '../../core/errors';
import { decodeText } from '../../core/formats/text/decode';
import type { ResolvedFile } from '../../core/workspace/merge/resolve';
import { writeAtomically } from '../../core/node/write';
import { answered, choose, chooseProject } from '../commands/choices';
import { dirtyDocuments } from '../documents';
import type { ProjectFolder } from '../project-folder';
import type { Services } from '../services';
import type { Session } from '../session';
import { counted } from '../text';
import type { Picks } from './requests';

interface ResolveTarget {
  readonly project?: ProjectFolder;
  /** The picks that the user has made in the explorer. */
  readonly preview?: Picks & { readonly session: Session };
}

/** The command Resolve Model Conflicts. It asks about the conflicts that the explorer brings no pick for. */
export function registerResolveMerge(services: Services): void {
  const { command, messages, tools } = services;

  // From the palette it needs no history, which a metamodel with conflict markers would keep from loading.
  command('resolveMerge', async (target?: ResolveTarget) => {
    const project = target?.project ?? (await chooseProject(services));
    const { directory } = project;
    const picks = target?.preview;
    const preview = picks && { ours: picks.ours, theirs: picks.theirs, choices: picks.choices };
    const files = await settle((byFile) =>
      (picks?.session ?? tools).request('resolvedFiles', { directory, preview, byFile }),
    );
    if (files.length === 0) return messages.inform('Git lists no XMI, Ecore or JSON model as unmerged.');
    await confirmOverwrite(project, files);
    for (const file of files) await write(project.uriOf(file.path), file);

    const paths = files.map(({ path }) => path);
    const written = `Wrote the merge to ${paths.length === 1 ? paths[0] : counted(paths.length, 'file')}.`;
    const violations = files.flatMap((file) => file.violations);
    const mark = {
      title: 'Mark as Resolved',
      run: () => tools.request('markResolved', { directory, paths }),
    };
    if (violations.length === 0) return messages.inform(written, mark);
    const open = { title: 'Open', run: () => vscode.window.showTextDocument(project.uriOf(paths[0])) };
    const more = violations.length > 1 ? `, and ${counted(violations.length - 1, 'more fault')}` : '';
    messages.warn(`${written} It is not well-formed yet: ${violations[0].message}${more}.`, open, mark);
  });
}

/** Asks until no conflict is open. What has become of an element decides which conflicts there are at all. */
async function settle(
  merge: (byFile: Map<string, Choices>) => Promise<ResolvedFile[]>,
): Promise<ResolvedFile[]> {
  const byFile = new Map<string, Choices>();
  for (let done = 0; ;) {
    const files = await merge(byFile);
    const all = files.flatMap(({ path, open }) => open.map((conflict) => ({ path, conflict })));
    if (all.length === 0) return files;
    const total = done + all.length;
    for (const { path, conflict } of all) {
      const choice = await ask(conflict, `Conflict ${++done} of ${total}, in ${path}`);
      byFile.set(path, { ...byFile.get(path), [conflict.id]: choice });
      if (conflict.answers) break;
    }
  }
}

function ask(conflict: Conflict, placeholder: string): Promise<Choice> {
  const { message, base, answers = [] } = conflict;
  const choices = [
    ...answers.map(({ choice, meaning }) => ({
      value: choice,
      label: meaning,
      icon: choice === 'deleted' ? 'trash' : 'arrow-right',
      group: 'what has become of it',
    })),
    ...PARTIES.map((party) => ({
      value: party,
      label: conflict[party],
      description: party,
      icon: 'check',
      group: answers.length > 0 ? 'or take a side' : undefined,
    })),
  ];
  return choose(placeholder, choices, `${message}.${base === undefined ? '' : ` Before both: ${base}`}`);
}

async function confirmOverwrite(project: ProjectFolder, files: readonly ResolvedFile[]): Promise<void> {
  const dirty = dirtyDocuments(project.paths);
  const paths = files.filter(({ path, edited }) => edited || dirty.has(path)).map(({ path }) => path);
  if (paths.length === 0) return;
  const detail = 'There are changes by hand since Git began the merge.';
  await answered(
    vscode.window.showWarningMessage(`Replace ${paths.join(', ')}?`, { modal: true, detail }, 'Replace'),
  );
}

/** Goes through the editor, so that the change can be undone, unless that would store the text in another way. */
async function write(uri: vscode.Uri, { path, bytes }: ResolvedFile): Promise<void> {
  const { text, encoding } = decodeText(bytes, path);
  const document = await Promise.resolve(vscode.workspace.openTextDocument(uri)).catch(() => undefined);
  const isPlain = encoding === 'utf-8' || Buffer.from(text).equals(bytes);
  if (!document?.encoding.startsWith('utf8') || !isPlain) return writeAtomically(uri.fsPath, bytes);
  const edit = new vscode.WorkspaceEdit();
  edit.replace(uri, new vscode.Range(0, 0, document.lineCount, 0), text);
  const done = (await vscode.workspace.applyEdit(edit)) && (!document.isDirty || (await document.save()));
  if (!done) throw new InputError(`${path} could not be written.`);
}
