import * as vscode from 'vscode';
import { Burst } from '../burst';
import { describeError } from '../messages';
import type { Services } from '../services';
import { treeItem, type Row } from './tree-items';

/** How many children a row lists at first. Each "Show more" doubles that. */
const PAGE = { versions: 50, elements: 300 };
const QUIET = 250;

/** The side-bar tree of transformations, versions and elements. Expanding a transformation runs it. */
export function registerTree({ context, projects, messages, explorer, command }: Services): void {
  const changes = new vscode.EventEmitter<Row | undefined>();
  const refreshing = new Burst(() => Promise.resolve(changes.fire(undefined)));
  const limits = new Map<string, number>();
  const limitOf = ({ id, kind }: Row): number =>
    limits.get(id) ?? (kind === 'transformation' ? PAGE.versions : PAGE.elements);

  async function roots(): Promise<Row[]> {
    await projects.list();
    return projects.all.flatMap(({ folder, error, sessions }): Row[] => {
      const id = folder.uri.toString();
      const rows = sessions.map((session): Row => ({
        kind: 'transformation',
        id: `${id} ${session.name}`,
        session,
      }));
      return error ? [{ kind: 'message', id, text: describeError(error) }, ...rows] : rows;
    });
  }

  async function children(row: Row): Promise<Row[]> {
    if (row.kind === 'more' || row.kind === 'message') return [];
    const { session } = row;
    const limit = limitOf(row);
    const id = (part: string): string => `${row.id}\n${part}`;
    const more = (hidden: number): Row[] =>
      hidden > 0 ? [{ kind: 'more', id: id(''), parent: row, hidden }] : [];
    session.start();
    const { state } = session;
    if (state.kind !== 'ready') {
      const waiting = state.kind === 'cancelled' ? 'Cancelled. Select to try again.' : 'Transforming…';
      return [
        {
          kind: 'message',
          id: id(''),
          session,
          text: state.kind === 'failed' ? describeError(state.error) : waiting,
        },
      ];
    }
    if (row.kind === 'transformation') {
      const { items, hidden } = await session.request('versions', { limit });
      const rows = items.map((info): Row => ({
        kind: 'version',
        id: id(info.name),
        session,
        version: info.name,
        info,
      }));
      return [...rows, ...more(hidden)];
    }
    const { version } = row;
    if (row.kind === 'version') {
      const { metamodels } = state.summary;
      const sides = ['source', 'target'] as const;
      return sides.map((side) => ({
        kind: 'side',
        id: id(side),
        session,
        version,
        side,
        metamodel: metamodels[side],
      }));
    }
    const { side } = row;
    const parent = row.kind === 'element' ? row.element.id : undefined;
    const { items, hidden } = await session.request('elements', { version, side, parent, limit });
    const rows = items.map((element): Row => ({
      kind: 'element',
      id: id(element.id),
      session,
      version,
      side,
      element,
    }));
    return [...rows, ...more(hidden)];
  }

  command('activateRow', (row: Row) => {
    if (row.kind === 'more') {
      limits.set(row.parent.id, 2 * limitOf(row.parent));
      changes.fire(undefined);
    } else if (row.kind === 'version' || row.kind === 'element') {
      const element = row.kind === 'element' ? { side: row.side, id: row.element.id } : undefined;
      explorer.show({ session: row.session, version: row.version, element, preserveFocus: true });
    } else if (row.session?.state.kind === 'cancelled') row.session.restart();
    else explorer.show({ session: row.session });
  });

  const treeDataProvider: vscode.TreeDataProvider<Row> = {
    onDidChangeTreeData: changes.event,
    getTreeItem: treeItem,
    getChildren: (row) =>
      (row ? children(row) : roots()).catch((error) => {
        messages.record(error);
        return [];
      }),
  };
  context.subscriptions.push(
    refreshing,
    changes,
    vscode.window.createTreeView('mvtgg.transformations', { treeDataProvider, showCollapseAll: true }),
    projects.onDidChange(() => refreshing.request(0)),
    projects.onSession(({ kind }) => (kind === 'state' || kind === 'updated') && refreshing.request(QUIET)),
  );
}
