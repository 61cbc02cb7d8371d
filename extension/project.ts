import { posix } from 'node:path';
import * as vscode from 'vscode';
import { Burst } from './burst';
import type { Messages } from './messages';
import { Paths } from './paths';
import type { ProjectFolder } from './project-folder';
import { Session, type SessionEvent } from './session';
import type { Tools } from './tools';
import { watch, type Change } from './watcher';
import type { Listed, Listing } from './worker/project';

const CONFIGURATION = 'mvtgg.json';
const QUIET = 200;
/** The kinds of file whose change may mend a transformation that has failed. */
const INPUTS = ['.tgg', '.ecore', '.xmi', '.json', '.java'];

export interface ProjectListener {
  readonly onSession: (event: SessionEvent) => void;
  /** The transformations, or the error in their configuration, have changed. */
  readonly onListed: (project: Project) => void;
}

/** A workspace folder with its transformations. It reads and watches nothing until it is listed. */
export class Project implements ProjectFolder, vscode.Disposable {
  sessions: Session[] = [];
  /** Why the transformations cannot be listed. */
  error?: unknown;
  paths: Paths;
  private listing?: Listing;
  private listed?: Promise<void>;
  private watcher?: { readonly key: string; readonly subscription: vscode.Disposable };
  private readonly relisting = new Burst(() => this.relist());
  private readonly retrying = new Burst(() => Promise.resolve(this.retry()));
  private disposed = false;

  constructor(
    readonly folder: vscode.WorkspaceFolder,
    readonly tools: Tools,
    readonly messages: Messages,
    private readonly listener: ProjectListener,
  ) {
    this.paths = new Paths(folder.uri.fsPath, folder.uri.fsPath, '');
  }

  get directory(): string {
    return this.folder.uri.fsPath;
  }

  get hasLongHistory(): boolean {
    return this.listing?.git?.long ?? false;
  }

  get isConfigured(): boolean {
    return this.listing?.configured ?? false;
  }

  /** Finds the transformations, the first time it is called. */
  list(): Promise<void> {
    return this.listed ?? this.relist();
  }

  relist(): Promise<void> {
    return (this.listed = (this.listed ?? Promise.resolve()).then(() => this.read()));
  }

  /** The session of a transformation, also of one that is not in the list. */
  sessionFor(listed: Listed): Session {
    let session = this.sessions.find(({ name }) => name === listed.name);
    if (!session) {
      this.sessions.push((session = new Session(this, listed, this.listener.onSession)));
      this.listener.onListed(this);
    }
    return session;
  }

  uriOf(path: string): vscode.Uri {
    return vscode.Uri.file(this.paths.fileOf(path));
  }

  notice(change: Change): void {
    for (const session of this.sessions) session.notice(change);
    if (change.kind === 'editor') return;
    if (this.changesList(change)) this.relisting.request(QUIET);
    if (this.sessions.some((session) => mayMend(change, session))) this.retrying.request(QUIET);
  }

  dispose(): void {
    this.disposed = true;
    for (const part of [this.relisting, this.retrying, this.watcher?.subscription, ...this.sessions]) {
      part?.dispose();
    }
  }

  private async read(): Promise<void> {
    const { directory } = this;
    try {
      const listing = await this.tools.request('list', { directory });
      if (this.disposed) return;
      const moved = this.listing !== undefined && this.listing.git?.directory !== listing.git?.directory;
      [this.listing, this.error] = [listing, undefined];
      this.paths = new Paths(directory, listing.root, listing.prefix);
      this.adopt(listing, moved);
    } catch (error) {
      this.messages.record((this.error = error));
    }
    if (this.disposed) return;
    this.rewatch();
    this.listener.onListed(this);
  }

  /** @param moved Whether the folder has become part of another repository, or of one at all. */
  private adopt({ transformations, configured }: Listing, moved: boolean): void {
    const previous = new Map(this.sessions.map((session) => [session.name, session]));
    const extra = this.sessions.map(({ listed }) => listed).filter(({ overrides }) => overrides);
    const all = [...transformations, ...extra.filter((a) => !transformations.some((b) => a.name === b.name))];
    this.sessions = all.map((listed) => {
      const session = previous.get(listed.name) ?? new Session(this, listed, this.listener.onSession);
      previous.delete(listed.name);
      session.listed = listed;
      return session;
    });
    for (const session of previous.values()) session.dispose();
    const eager =
      configured && vscode.workspace.getConfiguration('mvtgg', this.folder).get('transformOnOpen');
    for (const session of this.sessions) {
      if (moved && session.state.kind !== 'idle') session.restart();
      else if (eager) session.start();
    }
  }

  private rewatch(): void {
    const git = this.listing?.git;
    const key = JSON.stringify([this.paths.root, git?.directory]);
    if (this.watcher?.key === key) return;
    this.watcher?.subscription.dispose();
    this.watcher = { key, subscription: watch(this.paths, git, (change) => this.notice(change)) };
  }

  private changesList(change: Change): boolean {
    if (change.kind === 'git') return false;
    const { base, ext } = posix.parse(change.path);
    if (base === CONFIGURATION) return true;
    if (change.kind === 'changed') return false;
    if (base === '.git') return true;
    if (this.isConfigured) return false;
    // A new folder may come as one event, without those of its files.
    if (ext === '') return this.sessions.length === 0;
    if (!this.listing) return true;
    const kind = this.listing.defaults.find(({ extension }) => extension === ext);
    return !!kind && !(kind.isSourceCode && this.sessions.some((s) => s.listed.source.endsWith(ext)));
  }

  private retry(): void {
    for (const session of this.sessions) if (session.state.kind === 'failed') session.restart();
  }
}

function mayMend(change: Change, { state, listed }: Session): boolean {
  if (state.kind !== 'failed' || state.final) return false;
  if (change.kind === 'git') return !change.unsure;
  return [...INPUTS, posix.extname(listed.source)].includes(posix.extname(change.path));
}
