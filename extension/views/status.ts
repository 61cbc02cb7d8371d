import * as vscode from 'vscode';
import { describeError } from '../messages';
import type { Services } from '../services';
import type { Session } from '../session';
import { counted, describeProgress, plain } from '../text';

/** A session's state as a codicon, a few words and a longer explanation. */
export function describeSession(session: Session): { icon: string; text: string; detail?: string } {
  const { state, progress } = session;
  if (session.isLoading) {
    return { icon: 'sync~spin', text: 'transforming…', detail: progress && describeProgress(progress) };
  }
  if (state.kind === 'failed') return { icon: 'error', text: 'failed', detail: describeError(state.error) };
  if (state.kind !== 'ready')
    return { icon: 'type-hierarchy', text: state.kind === 'idle' ? '' : 'cancelled' };
  const { versions, staleFiles } = state.summary;
  const text = counted(versions, 'version');
  if (staleFiles.length === 0) return { icon: 'type-hierarchy', text };
  const detail = `Broken at the moment, and shown as last read: ${staleFiles.join(', ')}`;
  return { icon: 'warning', text: `${text}, ${counted(staleFiles.length, 'stale file')}`, detail };
}

/** The status item, which is there only while a transformation is. */
export function registerStatusItem({ context, projects }: Services): void {
  const item = vscode.window.createStatusBarItem('status', vscode.StatusBarAlignment.Left);
  item.name = 'MVTGG';

  function update(): void {
    const session = projects.current ?? projects.sessions.find(({ state }) => state.kind !== 'idle');
    if (!session) return item.hide();
    const { icon, text, detail } = describeSession(session);
    item.text = `$(${icon}) ${plain(session.label)}${text && `: ${text}`}`;
    item.tooltip = plain(detail ?? 'Open the Model Explorer');
    item.command = 'mvtgg.openExplorer';
    item.show();
  }

  context.subscriptions.push(
    item,
    projects.onDidChange(update),
    projects.onSession(({ kind }) => kind !== 'webview' && update()),
  );
}
