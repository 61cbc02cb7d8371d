import type { LiveHistory } from '../../core/node/history';
import type { Update } from '../../core/node/update';
import { Explorer } from '../../core/view/explorer';
import type { Request, Side, ToWebview } from '../../core/view/protocol';
import { WorkingProblems, type RelatedProblem } from './problems';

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
    return this.summary;
  }

  async follow({ files, unsaved, git }: Changes): Promise<Outcome> {
    const { history } = this;
    const effects = files.map((path) => history.affects(path));
    if (effects.includes('configuration')) return { kind: 'outdated' };
    const models = files.filter((_, i) => effects[i] === 'model');
    if (models.length + unsaved.size === 0 && !git) return { kind: 'unaffected' };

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
    }
    return { kind: 'updated', summary: this.summary, added, dropped };
  }

  async resolve(revision: string): Promise<string> {
    const { history } = this;
    const name = history.info(await history.resolve(revision)).name;
    this.show(await history.filesChanged([]));
    return name;
  }

  problems(): Promise<RelatedProblem[]> {
    return this.history.exclusive(() => this.working!.list());
  }

  explore(request: Request): Promise<void> {
    const { history } = this;
    return history.exclusive(() => {
      this.explorer ??= new Explorer(history, this.post, () => this.working!.findings());
      return this.explorer.handle(request);
    });
  }

  closeExplorer(): Promise<void> {
    return this.history.exclusive(() => {
      this.explorer?.dispose();
      this.explorer = undefined;
    });
  }

  async close(): Promise<void> {
    await this.held?.dispose();
  }

  /** Must follow each update before anything else reads the history. */
  private show(update: Update): void {
    this.working?.update(update);
    this.explorer?.update(update);
  }
}
