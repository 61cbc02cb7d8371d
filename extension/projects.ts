import * as vscode from 'vscode';
import { InputError } from '../core/errors';
import type { Messages } from './messages';
import { Project } from './project';
import type { Session, SessionEvent } from './session';
import type { Tools } from './tools';

/** How many transformations stay loaded after the user has turned away from them, configured ones aside. */
const MAX_KEPT = 3;

/** The projects of the window. In Restricted Mode there are none, so nothing can run Git. */
export class Projects implements vscode.Disposable {
  all: Project[] = [];
  /** The sessions that the user has turned to, the latest first. */
  private recent: Session[] = [];
  private readonly sessionEvents = new vscode.EventEmitter<SessionEvent>();
  private readonly changes = new vscode.EventEmitter<void>();
  private readonly subscriptions: vscode.Disposable[];
  readonly onSession = this.sessionEvents.event;
  /** Fires when the projects, their transformations or the current one have changed. */
  readonly onDidChange = this.changes.event;

  constructor(
    private readonly tools: Tools,
    private readonly messages: Messages,
  ) {
    this.subscriptions = [
      vscode.workspace.onDidChangeWorkspaceFolders(() => this.followFolders()),
      vscode.workspace.onDidGrantWorkspaceTrust(() => this.followFolders()),
      vscode.workspace.onDidChangeConfiguration((event) => {
        for (const session of this.sessions) {
          const affected = event.affectsConfiguration('mvtgg.revisions', session.project.folder);
          if (affected && session.state.kind !== 'idle') session.restart();
        }
      }),
    ];
    this.followFolders();
  }

  /** Those found so far. */
  get sessions(): Session[] {
    return this.all.flatMap(({ sessions }) => sessions);
  }

  /** The one that the explorer shows and that commands act on. */
  get current(): Session | undefined {
    const { sessions } = this;
    return this.recent.find((session) => sessions.includes(session));
  }

  /** Makes a session the current one, and starts it. */
  turnTo(session: Session): void {
    const changed = this.current !== session;
    this.recent = [session, ...this.recent.filter((other) => other !== session)];
    for (const old of this.recent.splice(MAX_KEPT + 1)) if (!old.project.isConfigured) old.dispose();
    session.start();
    if (changed) this.changes.fire();
  }

  /** Finds the transformations of all folders. */
  async list(): Promise<Session[]> {
    await Promise.all(this.all.map((project) => project.list()));
    return this.sessions;
  }

  projectOf(uri: vscode.Uri): Project | undefined {
    const folder = vscode.workspace.getWorkspaceFolder(uri);
    if (folder) return this.all.find((project) => project.folder.uri.toString() === folder.uri.toString());
    return this.all.find(({ paths }) => uri.scheme === 'file' && paths.pathOf(uri.fsPath) !== undefined);
  }

  /** Why there is no transformation to work on. */
  explainEmpty(): unknown {
    if (!vscode.workspace.isTrusted) {
      const hint = "Run 'Workspaces: Manage Workspace Trust' and trust the folder.";
      return new InputError('MVTGG does not run Git in Restricted Mode.', { hint });
    }
    if (!vscode.workspace.workspaceFolders?.length) {
      const hint = "Open a folder with Java, Ecore or XMI files, or run 'MVTGG: Open Example'.";
      return new InputError('No folder is open.', { hint });
    }
    if (this.all.length === 0) {
      return new InputError('MVTGG needs files on a disk.', {
        hint: 'Clone the repository and open the clone.',
      });
    }
    const hint = "For other models, run 'MVTGG: New Transformation…'.";
    const broken = this.all.find(({ error }) => error !== undefined);
    return (
      broken?.error ?? new InputError('There are no Java or Ecore files here, and no mvtgg.json.', { hint })
    );
  }

  dispose(): void {
    for (const part of [this.sessionEvents, this.changes, ...this.subscriptions, ...this.all]) part.dispose();
  }

  private followFolders(): void {
    const folders = vscode.workspace.isTrusted ? (vscode.workspace.workspaceFolders ?? []) : [];
    const former = new Map(this.all.map((project) => [project.folder.uri.toString(), project]));
    this.all = folders
      .filter(({ uri }) => uri.scheme === 'file')
      .map((folder) => former.get(folder.uri.toString()) ?? this.open(folder));
    for (const project of former.values()) if (!this.all.includes(project)) project.dispose();
    this.changes.fire();
  }

  private open(folder: vscode.WorkspaceFolder): Project {
    const project = new Project(folder, this.tools, this.messages, {
      onSession: (event) => this.sessionEvents.fire(event),
      onListed: () => this.changes.fire(),
    });
    if (vscode.workspace.getConfiguration('mvtgg', folder).get('transformOnOpen')) {
      vscode.workspace.fs.stat(vscode.Uri.joinPath(folder.uri, 'mvtgg.json')).then(
        () => project.list(),
        () => {},
      );
    }
    return project;
  }
}
