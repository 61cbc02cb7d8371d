import type { Task } from '../core/task';
import { Burst } from './burst';
import { dirtyDocuments } from './documents';
import { Engine, type EngineListener } from './engine';
import type { Paths } from './paths';
import type { Change } from './watcher';
import type { Summary } from './worker/history';
import type { Params } from './worker/protocol';

/** How many milliseconds of quiet end a burst of keystrokes, and one of changes on disk. */
const QUIET = { editor: 15, disk: 120 };

export interface RunListener extends EngineListener {
  readonly onUpdate: (update: { added: number; dropped: number; ms: number }) => void;
  /** The grammar, a metamodel or the configuration has changed, which this run cannot follow. */
  readonly onOutdated: () => void;
  readonly onError: (error: unknown) => void;
}

/** A history in a worker of its own, and the changes that it has yet to follow. */
export class Run {
  readonly engine: Engine;
  /** Set once the history is loaded. */
  summary?: Summary;
  private readonly burst = new Burst(() => this.follow().catch(this.listener.onError));
  private readonly files = new Set<string>();
  private readonly editors = new Set<string>();
  private git = false;
  private following = false;
  /** The files whose unsaved text the worker has. */
  private readonly unsaved = new Set<string>();

  constructor(
    script: string,
    private readonly paths: Paths,
    private readonly listener: RunListener,
  ) {
    this.engine = new Engine(script, listener);
  }

  /** Loads the history, and catches up with the unsaved editors and all that has happened meanwhile. */
  async load(load: Params<'load'>, task: Task): Promise<void> {
    this.summary = await this.engine.request('load', load, task);
    for (const path of dirtyDocuments(this.paths).keys()) this.editors.add(path);
    await this.follow();
    this.following = true;
    this.burst.request(0);
  }

  notice(change: Change): void {
    if (change.kind === 'git') this.git = true;
    else (change.kind === 'editor' ? this.editors : this.files).add(change.path);
    if (this.following) this.burst.request(change.kind === 'editor' ? QUIET.editor : QUIET.disk);
  }

  dispose(): Promise<void> {
    this.burst.dispose();
    return this.engine.dispose();
  }

  private async follow(): Promise<void> {
    const [files, editors, git] = [[...this.files], [...this.editors], this.git];
    if (files.length + editors.length === 0 && !git) return;
    this.files.clear();
    this.editors.clear();
    this.git = false;
    const start = performance.now();
    const unsaved = await this.unsavedTexts(editors);
    const result = await this.engine.request('follow', { files, unsaved, git });
    if (result.kind === 'outdated') this.listener.onOutdated();
    if (result.kind !== 'updated') return;
    this.summary = result.summary;
    this.listener.onUpdate({ added: result.added, dropped: result.dropped, ms: performance.now() - start });
  }

  /** The text of each model file that is unsaved, and none for those that no longer are. */
  private async unsavedTexts(paths: string[]): Promise<Map<string, string | undefined>> {
    const texts = new Map<string, string | undefined>();
    const models = paths.length > 0 ? await this.engine.request('modelFiles', { paths }) : [];
    const dirty = dirtyDocuments(this.paths);
    for (const path of models) {
      const document = dirty.get(path);
      if (document) this.unsaved.add(path);
      if (document || this.unsaved.delete(path)) texts.set(path, document?.getText());
    }
    return texts;
  }
}
