import * as vscode from 'vscode';
import type { VersionInfo } from '../../core/analysis/history';
import type { Side } from '../../core/view/protocol';
import type { TreeElement } from '../../core/view/tree';
import type { Session } from '../session';
import { counted, shortName } from '../text';
import { describeSession } from './status';

/** A row of the side-bar tree. It is also the `Target` of the commands in its menu. */
export type Row = { readonly id: string } & (
  | { readonly kind: 'transformation'; readonly session: Session }
  | {
      readonly kind: 'version';
      readonly session: Session;
      readonly version: string;
      readonly info: VersionInfo;
    }
  | SideRow
  | ElementRow
  /** Stands for the children of `parent` that are not listed yet. */
  | { readonly kind: 'more'; readonly parent: Row; readonly hidden: number }
  | { readonly kind: 'message'; readonly text: string; readonly session?: Session }
);

interface SideRow {
  readonly kind: 'side';
  readonly session: Session;
  readonly version: string;
  readonly side: Side;
  readonly metamodel: string;
}

interface ElementRow {
  readonly kind: 'element';
  readonly session: Session;
  readonly version: string;
  readonly side: Side;
  readonly element: TreeElement;
}

export const REF_ICONS = { branch: 'git-branch', remote: 'cloud', tag: 'tag' } as const;

const { Collapsed, None } = vscode.TreeItemCollapsibleState;

/** Labels and tooltips are strings throughout, which a tree shows as they are. */
export function treeItem(row: Row): vscode.TreeItem {
  const activate = { title: 'Show', command: 'mvtgg.activateRow', arguments: [row] };
  const item = (label: string, icon: string, rest: vscode.TreeItem): vscode.TreeItem => ({
    id: row.id,
    label,
    iconPath: new vscode.ThemeIcon(icon),
    contextValue: row.kind,
    collapsibleState: Collapsed,
    ...rest,
  });
  switch (row.kind) {
    case 'transformation': {
      const { icon, text, detail } = describeSession(row.session);
      const { source, grammar, pair } = row.session.listed;
      return item(row.session.label, icon, {
        description: text,
        contextValue: pair ? 'transformation.paired' : 'transformation',
        tooltip: detail ?? `${source} with ${grammar}`,
      });
    }
    case 'version': {
      const { kind, subject, name, refs } = row.info;
      return item(subject, versionIcon(row.info), {
        description: [...refs.map((ref) => ref.name), shortName(name)].join(', '),
        tooltip: `${subject}\n${describeVersion(row.info)}`,
        contextValue: kind,
        command: activate,
      });
    }
    case 'side':
      return item(row.side === 'source' ? 'Source' : 'Target', 'symbol-namespace', {
        description: row.metamodel,
      });
    case 'element': {
      const { label, icon, type, description, hasChildren, untranslated } = row.element;
      const remark = untranslated ? ', untranslated' : '';
      return item(label, untranslated ? 'warning' : icon, {
        description: `${description}${remark}`,
        tooltip: `${type} ${label}${remark}`,
        accessibilityInformation: { label: `${label}, ${type}${remark}` },
        collapsibleState: hasChildren ? Collapsed : None,
        command: activate,
      });
    }
    case 'more': {
      const description = `${counted(row.hidden, 'row')} hidden`;
      return item('Show more', 'ellipsis', { description, collapsibleState: None, command: activate });
    }
    case 'message':
      return item(row.text, 'info', { tooltip: row.text, collapsibleState: None, command: activate });
  }
}

export function versionIcon({ kind, refs }: VersionInfo): string {
  if (kind === 'worktree') return 'edit';
  if (refs.length === 0) return 'git-commit';
  return refs.every((ref) => ref.kind === 'tag') ? 'tag' : 'git-branch';
}

/** The hash, author and date. */
export function describeVersion({ name, author, date }: VersionInfo): string {
  const day = date === undefined ? undefined : new Date(date).toISOString().slice(0, 10);
  return [shortName(name), author, day].filter(Boolean).join(' · ');
}
