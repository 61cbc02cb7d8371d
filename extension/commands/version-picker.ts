import * as vscode from 'vscode';
import type { Ref } from '../../core/analysis/history';
import type { Session } from '../session';
import { shortName } from '../text';
import { describeVersion, REF_ICONS, versionIcon } from '../views/tree-items';
import { Cancelled } from '../worker/failure';
import type { VersionMatch } from '../worker/versions';
import { toItems, type Choice, type Item } from './choices';

const MAX_COMMITS = 200;

/** The headings of a list of refs and commits. */
export const GROUP_TITLES = {
  first: undefined,
  branch: 'branches',
  remote: 'remote branches',
  tag: 'tags',
  commit: 'commits',
} as const;

export interface VersionQuestion {
  readonly placeholder: string;
  /** Leaves out the working tree. */
  readonly commitsOnly?: boolean;
  /** The version to list first. */
  readonly first?: string;
}

export interface PickedVersion {
  /** Its name in the version graph. */
  readonly version: string;
  /** The branch or tag that it was chosen by, if any. */
  readonly ref?: Ref;
}

/** Asks for a version by its message, ref, author or hash, or as any Git revision. Gives its name. */
export async function chooseVersion(session: Session, question: VersionQuestion): Promise<string> {
  return (await pickVersion(session, question)).version;
}

/** Like `chooseVersion`, and tells which ref was chosen. */
export async function pickVersion(session: Session, question: VersionQuestion): Promise<PickedVersion> {
  const { placeholder, commitsOnly, first } = question;
  await session.complete();
  const pick = vscode.window.createQuickPick<Item<PickedVersion>>();
  // VS Code would sort the rows by their likeness to what is typed, and drop the groups. `sortByLabel` turns
  // that off. It is not in the typings, so `search` also puts the cursor on the first row itself.
  Object.assign(pick, { placeholder, matchOnDescription: true, ignoreFocusOut: true, sortByLabel: false });
  const rows = (): Item<PickedVersion>[] => pick.items.filter(({ value }) => value !== undefined);

  // The worker searches, because a list of all versions would hold up the extension host.
  async function search(query: string): Promise<void> {
    pick.busy = true;
    const params = { query, commitsOnly, first, limit: MAX_COMMITS };
    const { items, hidden, isRevision } = await session.request('searchVersions', params);
    if (query !== pick.value) return;
    const choices = items.map(choiceOf);
    const revision = query.trim();
    const isListed = items.some(({ info, ref }) => ref?.name === revision || info.name.startsWith(revision));
    if (revision !== '' && (items.length === 0 || (isRevision && !isListed))) {
      const description = 'as a Git revision';
      choices.unshift({ value: { version: revision }, label: revision, description, icon: 'search' });
    }
    pick.items = toItems(choices).map((item) => ({ ...item, alwaysShow: true }));
    pick.activeItems = rows().slice(0, 1);
    pick.title = hidden > 0 ? `Type to search ${hidden.toLocaleString('en')} more` : undefined;
    pick.busy = false;
  }

  try {
    const { version, ref } = await new Promise<PickedVersion>((resolve, reject) => {
      let searching = search('').catch(reject);
      pick.onDidChangeValue((query) => (searching = search(query).catch(reject)));
      pick.onDidAccept(async () => {
        // Enter may come before the rows for what was typed.
        const overtaken = pick.busy;
        await searching;
        const item = overtaken ? rows().at(0) : pick.selectedItems.at(0);
        if (item?.value) resolve(item.value);
      });
      pick.onDidHide(() => reject(new Cancelled()));
      pick.show();
    });
    return { version: await session.request('resolve', { revision: version }), ref };
  } finally {
    pick.dispose();
  }
}

function choiceOf({ group, info, ref }: VersionMatch): Choice<PickedVersion> {
  const shared = { value: { version: info.name, ref }, group: GROUP_TITLES[group] };
  if (ref) {
    const description = `${shortName(info.name)} · ${info.subject}`;
    return { ...shared, label: ref.name, description, icon: REF_ICONS[ref.kind] };
  }
  const description = [...info.refs.map(({ name }) => name), describeVersion(info)].join(' · ');
  return { ...shared, label: info.subject, description, icon: versionIcon(info) };
}
