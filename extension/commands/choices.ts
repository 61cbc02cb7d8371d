/** The questions that commands ask. Each ends in `Cancelled` if the user dismisses it. */
import * as vscode from 'vscode';
import type { Project } from '../project';
import type { Services, Target } from '../services';
import type { Session } from '../session';
import { plain } from '../text';
import { Cancelled } from '../worker/failure';

/** A row of a quick pick. Its texts may come from the user. */
export interface Choice<T> {
  readonly value: T;
  readonly label: string;
  readonly description?: string;
  readonly detail?: string;
  /** The name of a codicon. */
  readonly icon?: string;
  /** The heading of the run of rows that it is in. */
  readonly group?: string;
}

/** A separator has no value. */
export type Item<T> = vscode.QuickPickItem & { readonly value?: T };

/** The rows for some choices, with a separator where a group begins. */
export function toItems<T>(choices: readonly Choice<T>[]): Item<T>[] {
  return choices.flatMap(({ value, label, description, detail, icon, group }, i): Item<T>[] => [
    ...(group !== undefined && group !== choices[i - 1]?.group
      ? [{ label: plain(group), kind: vscode.QuickPickItemKind.Separator }]
      : []),
    {
      value,
      label: plain(label),
      description: description && plain(description),
      detail: detail && plain(detail),
      iconPath: icon ? new vscode.ThemeIcon(icon) : undefined,
    },
  ]);
}

export async function answered<T>(question: Thenable<T | undefined>): Promise<T> {
  const answer = await question;
  if (answer === undefined) throw new Cancelled();
  return answer;
}

/** @param title The place for a long question: it wraps, while the placeholder is cut off. */
export async function choose<T>(
  placeHolder: string,
  choices: readonly Choice<T>[],
  title?: string,
): Promise<T> {
  const options = { placeHolder, title, matchOnDescription: true, ignoreFocusOut: true };
  return (await answered(vscode.window.showQuickPick(toItems(choices), options))).value!;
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
