import * as vscode from 'vscode';
import { InputError } from '../core/errors';
import type { Progress, Task } from '../core/task';
import type { ToWebview } from '../core/view/protocol';
import type { ProjectFolder } from './project-folder';
import { Run } from './run';
import { counted } from './text';
import type { Change } from './watcher';
import { Cancelled } from './worker/failure';
import type { Summary } from './worker/history';
import type { Listed } from './worker/project';
import type { Method, Params, Result } from './worker/protocol';

/** A worker that dies this often within so many milliseconds is not started again unasked. */
const DEATHS = { most: 3, within: 10 * 60_000 };

export type State =
  | { readonly kind: 'idle' | 'cancelled' }
  | { readonly kind: 'loading' }
  /** `partial` while only `HEAD` and the working tree are there. */
  | { readonly kind: 'ready'; readonly summary: Summary; readonly partial: boolean }
  /** `final` if no change to a file is a reason to try again. */
  | { readonly kind: 'failed'; readonly error: unknown; readonly final?: boolean };

export type SessionEvent = { readonly session: Session } & (
  | { readonly kind: 'progress' | 'updated' }
  /** The state is another, or `ready` with a new history. */
  | { readonly kind: 'state' }
  | { readonly kind: 'webview'; readonly message: ToWebview }
);

/** One transformation of a project. Its last result stays on show until the next one is there. */
export class Session {
  progress?: Progress;
  private shown?: { readonly run: Run; readonly partial: boolean };
  private loading?: { run?: Run; readonly stop: AbortController; done?: Promise<void> };
  private rest: State = { kind: 'idle' };
  private deaths: number[] = [];

  constructor(
    readonly project: ProjectFolder,
    public listed: Listed,
    private readonly emit: (event: SessionEvent) => void,
  ) {}

  get name(): string {
    return this.listed.name;
  }

  /** Tells it from the transformations of other folders too. */
  get label(): string {
    const several = (vscode.workspace.workspaceFolders?.length ?? 0) > 1;
    return several ? `${this.project.folder.name}: ${this.name}` : this.name;
  }

  get state(): State {
    if (this.shown) return { kind: 'ready', summary: this.shown.run.summary!, partial: this.shown.partial };
    return this.loading ? { kind: 'loading' } : this.rest;
  }

  get isLoading(): boolean {
    return this.loading !== undefined;
  }

  /** Begins to transform, unless that has been done or tried. */
  start(): void {
    if (this.state.kind === 'idle') this.restart();
  }

  /** Transforms from scratch. */
  restart(): void {
    this.loading?.stop.abort();
    const loading: Session['loading'] = (this.loading = { stop: new AbortController() });
    const { messages } = this.project;
    loading.done = messages
      .withProgress(`Transforming ${this.label}`, (task) => {
        task.signal?.addEventListener('abort', () => this.loading === loading && this.cancel());
        return this.load(loading, task);
      })
      .catch((error) => {
        if (this.loading === loading) this.fail(error);
      });
    this.emit({ session: this, kind: this.shown ? 'progress' : 'state' });
  }

  cancel(): void {
    if (this.loading) this.stop({ kind: 'cancelled' });
  }

  /** Frees the worker. The session can be started again. */
  dispose(): void {
    this.stop({ kind: 'idle' });
  }

  /** Waits until all versions are transformed, and rejects with the reason if they cannot be. */
  async complete(): Promise<Summary> {
    if (!this.shown && !this.loading) this.restart();
    while (this.loading) await this.loading.done;
    const { state } = this;
    if (state.kind === 'ready') return state.summary;
    throw state.kind === 'failed' ? state.error : new Cancelled();
  }

  /** Asks the history on show. If another takes its place meanwhile, that one is asked, so only read. */
  async request<M extends Method>(method: M, params: Params<M>, task?: Task): Promise<Result<M>> {
    if (!this.shown) await this.complete();
    const run = this.shown!.run;
    try {
      return await run.engine.request(method, params, task);
    } catch (error) {
      if (!(error instanceof Cancelled) || !this.shown || this.shown.run === run) throw error;
      return this.request(method, params, task);
    }
  }

  notice(change: Change): void {
    this.shown?.run.notice(change);
    this.loading?.run?.notice(change);
  }

  private async load(loading: NonNullable<Session['loading']>, { onProgress }: Task): Promise<void> {
    const { project } = this;
    const { signal } = loading.stop;
    const task: Task = {
      signal,
      onProgress: (progress) => {
        onProgress?.((this.progress = progress));
        this.emit({ session: this, kind: 'progress' });
      },
    };
    const revisions = vscode.workspace.getConfiguration('mvtgg', project.folder).get('revisions', '').trim();
    const headFirst =
      !this.shown && revisions === '' && project.hasLongHistory && this.listed.source.includes('*');
    for (const partial of headFirst ? [true, false] : [false]) {
      const start = performance.now();
      const run = (loading.run = this.newRun());
      const { name, overrides = { name } } = this.listed;
      const revs = partial ? 'HEAD^!' : revisions || undefined;
      try {
        await run.load({ directory: project.directory, overrides: { ...overrides, revs } }, task);
        if (signal.aborted) throw new Cancelled();
      } catch (error) {
        void run.dispose();
        // HEAD alone may lack what the whole history has, such as a commit or a model file.
        if (partial && error instanceof InputError) continue;
        throw error;
      }
      const ms = Math.round(performance.now() - start);
      project.messages.log.info(
        `${this.label}: transformed ${counted(run.summary!.versions, 'version')} in ${ms} ms`,
      );
      void this.shown?.run.dispose();
      this.shown = { run, partial };
      if (!partial) this.loading = this.progress = undefined;
      this.emit({ session: this, kind: 'state' });
    }
  }

  private newRun(): Run {
    const { messages, tools, paths } = this.project;
    const ifShown = (act: () => void): void => (this.shown?.run === run ? act() : undefined);
    const run: Run = new Run(tools.script, paths, {
      onNotice: ({ message }) => ifShown(() => this.emit({ session: this, kind: 'webview', message })),
      onUpdate: ({ added, dropped, ms }) => {
        messages.log.debug(`${this.label}: updated in ${Math.round(ms)} ms (+${added} -${dropped} versions)`);
        ifShown(() => this.emit({ session: this, kind: 'updated' }));
      },
      onOutdated: () => this.restart(),
      // Git can be caught in the middle of an operation, and the next change sets that right.
      onError: (error) =>
        error instanceof InputError || error instanceof Cancelled
          ? messages.record(error)
          : this.recover(error),
      onDeath: (cause) => this.recover(cause),
    });
    return run;
  }

  /** Starts anew after a worker has died, or a bug has left its history in doubt. */
  private recover(cause: unknown): void {
    const { messages } = this.project;
    messages.record(cause);
    const reason = cause instanceof Error ? cause.message : String(cause);
    this.deaths = [...this.deaths.filter((time) => Date.now() - time < DEATHS.within), Date.now()];
    if (this.deaths.length < DEATHS.most) {
      messages.warn(
        `The engine for ${this.label} has stopped and is being restarted. ${reason}`,
        messages.showLog,
      );
      this.stop({ kind: 'loading' });
      return this.restart();
    }
    const hint = "If it is out of memory, the setting 'mvtgg.revisions' selects fewer commits.";
    const error = new InputError(`The engine for ${this.label} keeps stopping. ${reason}`, { hint });
    messages.report(error);
    this.stop({ kind: 'failed', error, final: true });
  }

  private fail(error: unknown): void {
    this.project.messages.record(error);
    this.stop(error instanceof Cancelled ? { kind: 'cancelled' } : { kind: 'failed', error });
  }

  private stop(rest: State): void {
    this.loading?.stop.abort();
    void this.shown?.run.dispose();
    this.shown = this.loading = this.progress = undefined;
    this.rest = rest;
    this.emit({ session: this, kind: 'state' });
  }
}
