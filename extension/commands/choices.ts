/** The questions that commands ask. Each ends in `Cancelled` if the user dismisses it. */
import * as vscode from 'vscode';
import type { VersionInfo } from '../../core/analysis/history';
import type { Project } from '../project';
import type { Services, Target } from '../services';
import type { Session } from '../session';
import { counted, plain } from '../text';
import { describeVersion, versionIcon } from '../views/tree-items';
import { Cancelled } from '../worker/failure';

const MOST_VERSIONS = 200;

/** A row of a quick pick. Its texts may come from the user. */
export interface Choice<T> {
  readonly value: T;
  readonly label: string;
  readonly description?: string;
  readonly detail?: string;
  /** The name of a codicon. */
  readonly icon?: string;
}

function toItem<T>({
  value,
  label,
  description,
  detail,
  icon,
}: Choice<T>): vscode.QuickPickItem & { value: T } {
  return {
    value,
    label: plain(label),
    description: description && plain(description),
    detail: detail && plain(detail),
    iconPath: icon ? new vscode.ThemeIcon(icon) : undefined,
  };
}

export async function answered<T>(question: Thenable<T | undefined>): Promise<T> {
  const answer = await question;
  if (answer === undefined) throw new Cancelled();
  return answer;
}

export async function choose<T>(
  placeHolder: string,
  choices: readonly Choice<T>[],
  title?: string,
): Promise<T> {
  const options = { placeHolder, title, matchOnDescription: true, ignoreFocusOut: true };
  return (await answered(vscode.window.showQuickPick(choices.map(toItem), options))).value;
}

export async function chooseProject({ projects }: Services): Promise<Project> {
  const { all } = projects;
  if (all.length === 0) throw projects.explainEmpty();
  const choices = all.map((value) => ({ value, label: value.folder.name, icon: 'folder' }));
  const project = all.length === 1 ? all[0] : await choose('Choose a folder', choices);
  await project.list();
  return project;
}

/** The session that a command was given, or else the current or only one. It becomes the current one. */
export async function chooseSession({ projects }: Services, target?: Target): Promise<Session> {
  let session = target?.session ?? projects.current;
  if (!session) {
    const sessions = await projects.list();
    if (sessions.length === 0) throw projects.explainEmpty();
    const choices = sessions.map((value) => ({
      value,
      label: value.label,
      description: value.listed.source,
    }));
    session = sessions.length === 1 ? sessions[0] : await choose('Choose a transformation', choices);
  }
  projects.turnTo(session);
  return session;
}

export interface VersionQuestion {
  readonly placeholder: string;
  /** Leaves out the working tree. */
  readonly commitsOnly?: boolean;
  /** The version to list first. */
  readonly first?: string;
}

/** Asks for a version by its message, ref, author or hash, or as any Git revision. Gives its name. */
export async function chooseVersion(session: Session, question: VersionQuestion): Promise<string> {
  const { placeholder, commitsOnly, first } = question;
  await session.complete();
  const pick = vscode.window.createQuickPick<vscode.QuickPickItem & { value: string }>();
  Object.assign(pick, { placeholder, matchOnDescription: true, ignoreFocusOut: true });

  // The worker searches, because a list of all versions would hold up the extension host.
  async function search(query: string): Promise<void> {
    pick.busy = true;
    const params = { query, commitsOnly, first, limit: MOST_VERSIONS };
    const { items, hidden } = await session.request('versions', params);
    if (query !== pick.value) return;
    const choices = items.map(versionChoice);
    if (query.trim() !== '' && items.length === 0) {
      choices.push({
        value: query.trim(),
        label: query.trim(),
        description: 'as a Git revision',
        icon: 'search',
      });
    }
    pick.items = choices.map((choice) => ({ ...toItem(choice), alwaysShow: true }));
    pick.title = hidden > 0 ? `Type to search ${counted(hidden, 'more version')}` : undefined;
    pick.busy = false;
  }

  try {
    const revision = await new Promise<string>((resolve, reject) => {
      let searching = search('').catch(reject);
      pick.onDidChangeValue((query) => (searching = search(query).catch(reject)));
      pick.onDidAccept(async () => {
        // Enter may come before the rows for what was typed.
        const overtaken = pick.busy;
        await searching;
        const item = overtaken ? pick.items.at(0) : pick.selectedItems.at(0);
        if (item) resolve(item.value);
      });
      pick.onDidHide(() => reject(new Cancelled()));
      pick.show();
    });
    return await session.request('resolve', { revision });
  } finally {
    pick.dispose();
  }
}

function versionChoice(info: VersionInfo): Choice<string> {
  const description = [...info.refs.map(({ name }) => name), describeVersion(info)].join(' · ');
  return { value: info.name, label: info.subject, description, icon: versionIcon(info) };
}
