import type { LiveHistory } from '../../core/workspace/history/live-history';
import type { Update } from '../../core/workspace/history/update';
import { Explorer } from '../../core/view/explorer';
import type { Request, Side, ToWebview } from '../../core/view/protocol';
import { WorkingProblems, type RelatedProblem } from './problems';
import { Steps } from './steps';

/** What the host knows of a history without asking. */
export interface Summary {
  readonly versions: number;
  readonly ruleApplications: number;
  readonly head?: string;
  readonly metamodels: Readonly<Record<Side, string>>;
  readonly staleFiles: readonly string[];
}

/** What has happened since the last time. Paths are from the root. */
export interface Changes {
  readonly files: readonly string[];
  /** The text of each unsaved editor that has changed, and none for one that is no longer unsaved. */
  readonly unsaved: ReadonlyMap<string, string | undefined>;
  readonly git: boolean;
}

export type Outcome =
  | { readonly kind: 'unaffected' }
  /** Only a new history can follow the changes. */
  | { readonly kind: 'outdated' }
  | { readonly kind: 'updated'; readonly summary: Summary; readonly added: number; readonly dropped: number };

/** The history that a worker holds, and the views of it. */
export class Loaded {
  private held?: LiveHistory;
  private explorer?: Explorer;
  private working?: WorkingProblems;
  private steps?: Steps;
  /** Whether the explorer has asked for findings, which it does once its picture is there. */
  private wantsFindings = false;

  constructor(private readonly post: (message: ToWebview) => void) {}

  get history(): LiveHistory {
    if (!this.held) throw new Error('This worker holds no history.');
    return this.held;
  }

  get summary(): Summary {
    const { transformation, head, staleFiles } = this.history;
    const { space, source, target, ruleApplications } = transformation;
    const { graph } = space;
    return {
      versions: graph.size,
      ruleApplications,
      head: head === undefined ? undefined : graph.name(head),
      metamodels: { source: source.metamodel.name, target: target.metamodel.name },
      staleFiles,
    };
  }

  hold(history: LiveHistory): Summary {
    this.held = history;
    this.working = new WorkingProblems(history);
    this.steps = Steps.of(history);
    return this.summary;
  }

  async follow({ files, unsaved, git }: Changes): Promise<Outcome> {
    const { history } = this;
    const effects = files.map((path) => history.affects(path));
    if (effects.includes('configuration')) return { kind: 'outdated' };
    const models = files.filter((_, i) => effects[i] === 'model');
    const isSaved = git || models.length > 0 || files.some((path) => path === this.steps?.storedFile);
    if (!isSaved && unsaved.size === 0) return { kind: 'unaffected' };

    let [added, dropped] = [0, 0];
    const show = (update: Update): void => {
      added += update.added.length;
      dropped += update.dropped.length;
      this.show(update);
    };
    try {
      // The disk goes first, so that a file that was just saved does not show its old content in between.
      if (git) show(await history.refresh());
      else if (models.length > 0) show(await history.filesChanged(models));
      for (const [path, text] of unsaved) show(await history.setUnsaved(path, text));
    } catch (error) {
      // An update that has failed half-way is reported with the next one.
      show(await history.filesChanged([]));
      throw error;
    } finally {
      if (isSaved) await history.exclusive(() => this.steps?.outdate());
    }
    this.judgeSteps();
    return { kind: 'updated', summary: this.summary, added, dropped };
  }

  async resolve(revision: string): Promise<string> {
    const { history } = this;
    const name = history.info(await history.resolve(revision)).name;
    this.show(await history.filesChanged([]));
    return name;
  }

  problems(): Promise<RelatedProblem[]> {
    return this.history.exclusive(async () => [
      ...(await this.working!.list()),
      ...((await this.steps?.problems()) ?? []),
    ]);
  }

  async explore(request: Request): Promise<void> {
    const { history } = this;
    await history.exclusive(() => {
      this.explorer ??= new Explorer(
        history,
        this.post,
        () => this.working!.findings(),
        (version) => this.steps?.reason(version),
      );
      return this.explorer.handle(request);
    });
    this.wantsFindings ||= request.method === 'findings' || request.method === 'details';
    this.judgeSteps();
  }

  closeExplorer(): Promise<void> {
    return this.history.exclusive(() => {
      this.explorer?.dispose();
      [this.explorer, this.wantsFindings] = [undefined, false];
    });
  }

  async close(): Promise<void> {
    this.steps?.close();
    await this.held?.dispose();
  }

  /** No request waits for this. A bug in it ends the worker, as any uncaught error does. */
  private judgeSteps(): void {
    if (this.wantsFindings) void this.steps?.judgeAll(() => this.explorer?.updateRows());
  }

  /** Must follow each update before anything else reads the history. */
  private show(update: Update): void {
    this.working?.update(update);
    this.explorer?.update(update);
  }
}
