import * as vscode from 'vscode';
import { WORKTREE } from '../../core/analysis/history';
import { InputError } from '../../core/errors';
import { dirtyDocuments } from '../documents';
import type { ProjectFolder } from '../project-folder';
import type { Services, Target } from '../services';
import type { Session } from '../session';
import { counted, shortName } from '../text';
import { REF_ICONS } from '../views/tree-items';
import { answered, choose, chooseSession } from './choices';
import { GROUP_TITLES, pickVersion, type PickedVersion } from './version-picker';

/** The commands that change the repository. Git refuses whatever would lose uncommitted work. */
export function registerGit(services: Services): void {
  const { command, explorer, messages, tools } = services;

  async function checkOut(project: ProjectFolder, revision: string): Promise<void> {
    await saveEditors(project);
    await changing(project, tools.request('checkOut', { directory: project.directory, revision }));
  }

  command('createBranch', async (target?: Target) => {
    const session = await chooseSession(services, target);
    const question = 'Choose the commit to branch from';
    const { version: commit } = await chooseCommit(services, session, target, question);
    const prompt = `Name the branch that starts at ${shortName(commit)}`;
    const name = (await answered(vscode.window.showInputBox({ prompt, ignoreFocusOut: true }))).trim();
    const { project } = session;
    await changing(project, tools.request('createBranch', { directory: project.directory, name, commit }));
    messages.inform(`Created the branch ${name}.`, {
      title: 'Check Out',
      run: () => checkOut(project, name),
    });
  });

  command('checkOut', async (target?: Target) => {
    const session = await chooseSession(services, target);
    const question = 'Choose the version to check out';
    const { version: commit, ref } = await chooseCommit(services, session, target, question);
    const { project } = session;
    if (ref?.kind === 'branch') return checkOut(project, ref.name);
    const choices = (await tools.request('branches', { directory: project.directory }))
      .filter((branch) => branch.commit === commit && branch.kind === 'branch')
      .map(({ name }) => ({ value: name, label: name, icon: 'git-branch' }));
    const branch = choices.length > 1 ? await choose('Choose the branch', choices) : choices.at(0)?.value;
    await checkOut(project, branch ?? commit);
    if (branch === undefined)
      messages.inform(`No local branch ends at ${shortName(commit)}, so HEAD is detached.`);
  });

  command('mergeBranch', async (target?: Target) => {
    const session = await chooseSession(services, target);
    const { project } = session;
    const { directory } = project;
    const branches = await tools.request('branches', { directory });
    const into = branches.find(({ current }) => current)?.name ?? 'HEAD';
    const choices = branches
      .filter(({ current }) => !current)
      .map(({ name, kind, commit }) => ({
        value: name,
        label: name,
        description: shortName(commit),
        icon: REF_ICONS[kind],
        group: GROUP_TITLES[kind],
      }));
    if (choices.length === 0) throw new InputError('There is no other branch to merge.');
    const branch = await choose(`Choose the branch to merge into ${into}`, choices);
    await saveEditors(project);
    const { conflicts } = await changing(project, tools.request('mergeBranch', { directory, branch }));
    if (conflicts.length === 0) return messages.inform(`Merged ${branch} into ${into}.`);
    messages.warn(
      `Merging ${branch} left conflicts in ${counted(conflicts.length, 'file')}. Resolve them and commit.`,
      { title: 'Open Explorer', run: () => explorer.show({ session, version: WORKTREE }) },
      { title: 'Source Control', run: () => vscode.commands.executeCommand('workbench.view.scm') },
    );
  });
}

async function chooseCommit(
  { explorer }: Services,
  session: Session,
  target: Target | undefined,
  placeholder: string,
): Promise<PickedVersion> {
  if (target?.version !== undefined && target.version !== WORKTREE) return { version: target.version };
  return pickVersion(session, { placeholder, commitsOnly: true, first: explorer.version });
}

/** Follows a change without waiting for the watcher, also one that fails half-way. */
function changing<T>(project: ProjectFolder, change: Promise<T>): Promise<T> {
  return change.finally(() => project.notice({ kind: 'git' }));
}

/** Git can only protect what is on disk. */
async function saveEditors(project: ProjectFolder): Promise<void> {
  const dirty = [...dirtyDocuments(project.paths).values()];
  if (dirty.length === 0) return;
  const question = `Save ${counted(dirty.length, 'file')} first?`;
  const detail = 'Git keeps your changes, or refuses to go on, only if they are saved.';
  await answered(vscode.window.showWarningMessage(question, { modal: true, detail }, 'Save and Continue'));
  for (const document of dirty) {
    if (!(await document.save())) throw new InputError(`${document.fileName} could not be saved.`);
  }
}
