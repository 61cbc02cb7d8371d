import { posix } from 'node:path';
import * as vscode from 'vscode';
import { WORKTREE } from '../../core/analysis/history';
import { InputError } from '../../core/errors';
import type { Services, Target } from '../services';
import { counted } from '../text';
import { oldFileOf } from '../views/old-files';
import { choose, chooseSession } from './choices';
import { chooseVersion } from './version-picker';

/** The commands that only show something. */
export function registerBrowsing(services: Services): void {
  const { command, explorer, messages } = services;

  command('openExplorer', (target?: Target) => explorer.show({ session: target?.session }));
  command('showLog', () => messages.log.show());
  command('showInExplorer', (uri?: vscode.Uri) => showInExplorer(services, uri));

  command('transformAll', async (target?: Target) => {
    const session = await chooseSession(services, target);
    if (!session.isLoading) session.restart();
    const { versions, ruleApplications } = await session.complete();
    const untranslated = await session.request('untranslated', {});
    const rest = untranslated > 0 ? ` and ${counted(untranslated, 'untranslated element')}` : '';
    messages.inform(
      `${session.label}: transformed ${counted(versions, 'version')} with ${counted(ruleApplications, 'rule application')}${rest}.`,
      { title: 'Open Explorer', run: () => explorer.show({ session }) },
    );
  });

  command('showVersion', async (target?: Target) => {
    const session = await chooseSession(services, target);
    const version =
      target?.version ?? (await chooseVersion(session, { placeholder: 'Choose a version to show' }));
    explorer.show({ session, version });
  });

  command('compareVersions', async (target?: Target) => {
    const session = await chooseSession(services, target);
    const older = { placeholder: 'Choose the version to compare from', first: explorer.version };
    const base = target?.version ?? (await chooseVersion(session, older));
    const version = await chooseVersion(session, { placeholder: 'Choose the version to compare it with' });
    explorer.show({ session, version, base });
  });

  command('previewMerge', async (target?: Target) => {
    const session = await chooseSession(services, target);
    const { head } = await session.complete();
    const ours = { placeholder: 'Choose the version to merge into', commitsOnly: true, first: head };
    const version = target?.version ?? (await chooseVersion(session, ours));
    const theirs = { placeholder: 'Choose the branch or commit to merge', commitsOnly: true };
    explorer.show({ session, version, mergeWith: await chooseVersion(session, theirs) });
  });
}

/** Shows the element at the cursor, in the transformation that reads the file, or else one that derives it. */
async function showInExplorer({ projects, explorer, tools }: Services, given?: vscode.Uri): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  const uri = given ?? editor?.document.uri;
  if (projects.all.length === 0) throw projects.explainEmpty();
  if (!uri) throw new InputError('No file is open.', { hint: 'Open a Java, Ecore or XMI file first.' });
  const old = oldFileOf(uri);
  const project = projects.projectOf(old ? vscode.Uri.parse(old.folder) : uri);
  await project?.list();
  const file = old?.path ?? project?.paths.pathOf(uri.fsPath);
  const name = posix.basename(uri.path);
  if (!project || file === undefined) {
    throw new InputError(`${name} is outside the workspace.`, { hint: 'Open the folder that holds it.' });
  }

  const readers = await tools.request('transformationsOf', { directory: project.directory, file });
  const writers = project.sessions.filter(({ listed }) => listed.pair?.includes(file));
  const sessions = readers.length > 0 ? readers.map((listed) => project.sessionFor(listed)) : writers;
  if (sessions.length === 0) {
    const hint = "Run 'MVTGG: New Transformation…' to set one up.";
    throw new InputError(`No transformation reads ${name}.`, { hint });
  }
  const choices = sessions.map((value) => ({ value, label: value.label }));
  const session =
    sessions.find((one) => one === projects.current || sessions.length === 1) ??
    (await choose('Choose a transformation', choices));
  const atCursor = editor?.document.uri.toString() === uri.toString();
  const line = atCursor ? editor.selection.active.line + 1 : 1;
  explorer.show({
    session,
    beside: editor !== undefined,
    preserveFocus: editor !== undefined,
    version: old?.commit ?? WORKTREE,
    place: readers.length > 0 ? { file, line } : undefined,
    opened: readers.length > 0 ? 'input' : 'output',
  });
}
