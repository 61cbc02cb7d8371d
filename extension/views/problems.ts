import * as vscode from 'vscode';
import { InputError, type Problem } from '../../core/errors';
import { Burst } from '../burst';
import { LANGUAGE } from '../language/documents';
import type { Project } from '../project';
import type { Services } from '../services';
import type { Session } from '../session';
import { problemsOf } from '../worker/failure';
import type { RelatedProblem } from '../worker/problems';
import { rangeOf } from './old-files';

/** Lets the picture go first, and spares the user the problems of a half-typed line. */
const QUIET = 400;
/** Checking a large model keeps its worker from the next keystroke, so steady typing puts it off this long. */
const LONGEST = 10_000;

const SEVERITIES = {
  error: vscode.DiagnosticSeverity.Error,
  warning: vscode.DiagnosticSeverity.Warning,
  info: vscode.DiagnosticSeverity.Information,
};

export function toDiagnostic({ place, message, hint, severity, code }: Problem): vscode.Diagnostic {
  const range = place ? rangeOf(place) : new vscode.Range(0, 0, 0, 0);
  const diagnostic = new vscode.Diagnostic(
    range,
    hint ? `${message}\n${hint}` : message,
    SEVERITIES[severity],
  );
  return Object.assign(diagnostic, { source: 'mvtgg', code });
}

/** Fills the Problems panel with what is wrong in the working tree, and with why a transformation failed. */
export function registerProblems({ context, projects, messages }: Services): void {
  const collection = vscode.languages.createDiagnosticCollection('mvtgg');
  /** A session is missing here from when it changes until it is asked again. */
  const known = new WeakMap<Session, Promise<readonly Problem[]>>();

  async function ask(session: Session): Promise<readonly Problem[]> {
    const { state } = session;
    if (state.kind !== 'ready') return state.kind === 'failed' ? placed(state.error) : [];
    const problems = await session.request('problems', {}).catch((error) => {
      messages.record(error);
      return [];
    });
    return problems.filter(({ place }) => place);
  }

  async function collect(project: Project): Promise<[vscode.Uri, vscode.Diagnostic[]][]> {
    const problems: RelatedProblem[] = placed(project.error);
    for (const session of project.sessions) {
      if (!known.has(session)) known.set(session, ask(session));
      const found = await known.get(session)!;
      const failed = session.state.kind === 'failed';
      problems.push(...found.filter((problem) => !(failed && isCheckedAsTyped(project, problem))));
    }
    // Transformations of one model find the same faults in it.
    const distinct = new Map(
      problems.map((problem) => [JSON.stringify([problem.place, problem.message]), problem]),
    );
    return [...distinct.values()].map((problem) => {
      const relatedInformation = problem.related?.map((place) => ({
        location: new vscode.Location(project.uriOf(place.file), rangeOf(place)),
        message: 'This element takes part in it.',
      }));
      return [
        project.uriOf(problem.place!.file),
        [Object.assign(toDiagnostic(problem), { relatedInformation })],
      ];
    });
  }

  const publishing = new Burst(async () => {
    const entries = (await Promise.all(projects.all.map(collect))).flat();
    const files = new Set(entries.map(([uri]) => uri.toString()));
    const cleared = [...collection].filter(([uri]) => !files.has(uri.toString()));
    for (const [uri] of cleared) collection.delete(uri);
    collection.set(entries);
  }, LONGEST);

  context.subscriptions.push(
    publishing,
    collection,
    projects.onDidChange(() => publishing.request(QUIET)),
    ...[vscode.workspace.onDidOpenTextDocument, vscode.workspace.onDidCloseTextDocument].map((event) =>
      event(({ languageId }) => languageId === LANGUAGE && publishing.request(0)),
    ),
    projects.onSession(({ kind, session }) => {
      if (kind !== 'state' && kind !== 'updated') return;
      known.delete(session);
      publishing.request(QUIET);
    }),
  );
}

/** The errors of an open grammar come from its editor support, and are fresher. */
function isCheckedAsTyped(project: Project, { place, code }: Problem): boolean {
  if (code === undefined || code === 'direction') return false;
  const file = project.uriOf(place!.file).toString();
  return vscode.workspace.textDocuments.some(
    ({ uri, languageId }) => languageId === LANGUAGE && uri.toString() === file,
  );
}

function placed(error: unknown): Problem[] {
  return error instanceof InputError ? problemsOf(error).filter(({ place }) => place) : [];
}
