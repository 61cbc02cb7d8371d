import * as vscode from 'vscode';
import { InputError } from '../../core/errors';
import type { Status } from '../../core/view/protocol';
import { describeError } from '../messages';
import type { Projects } from '../projects';

/** What the explorer has to show for the current session, or for the lack of one. */
export function explorerStatus(projects: Projects): Status {
  if (!vscode.workspace.isTrusted) return { kind: 'untrusted' };
  const session = projects.current;
  if (!session) {
    const reason = projects.explainEmpty();
    if (!(reason instanceof InputError) || projects.all.some(({ error }) => error)) return failed(reason);
    return { kind: 'empty', message: reason.message, hint: reason.hint };
  }
  const { state } = session;
  switch (state.kind) {
    case 'idle':
    case 'loading':
      return { kind: 'loading', progress: session.progress };
    case 'cancelled':
      return { kind: 'empty', message: `Transforming ${session.label} was cancelled.` };
    case 'failed':
      return failed(state.error);
    case 'ready': {
      const transformations = projects.sessions.map(({ label }) => label);
      return { kind: 'ready', transformation: session.label, transformations, partial: state.partial };
    }
  }
}

function failed(error: unknown): Status {
  if (!(error instanceof InputError)) return { kind: 'error', message: describeError(error) };
  return { kind: 'error', message: error.message, hint: error.hint, place: error.place };
}
