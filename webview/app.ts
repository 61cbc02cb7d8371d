import type {
  Details,
  ElementRef,
  Merge,
  RevealRequest,
  SceneQuery,
  Status,
  VersionRow,
} from '../core/view/protocol';
import { CONTEXT, pageContext } from './context-menus';
import { SceneCopy } from './copies';
import type { SavedArrangement } from './diagram/arrangement';
import { painted } from './dom';
import { Failure, Obsolete, type Host, type Notification } from './host';
import { Page } from './page';
import { tallyParts } from './text';
import { History } from './versions/history';
import { inScope, restored, same, viewOf, WORKTREE, type Actions, type View } from './view';

const SAVE_MS = 50;
/** After an edit the inspector waits this many times as long as it has taken at most, so as not to hold up typing. */
const PATIENCE = { factor: 3, mostMs: 1500 };

interface Saved {
  readonly view?: Partial<View>;
  readonly arrangement?: SavedArrangement;
}

/** What the explorer at the other end has been told. A new one knows nothing. */
interface Dialogue {
  readonly status: Extract<Status, { kind: 'ready' }>;
  started?: boolean;
  query?: SceneQuery;
  /** The longest that the inspector has had to wait for answers. */
  slowestMs: number;
  merge?: { readonly query: View['merge']; readonly result?: Merge };
}

/** Holds the view, and keeps the explorer and the page in step with it. */
export class App implements Actions {
  private view: View;
  private readonly saved: Saved;
  private readonly history = new History();
  private readonly scenes = new SceneCopy();
  private readonly page: Page;
  private dialogue?: Dialogue;
  private details?: Details;
  /** What to find and bring into view at the next opportunity. */
  private sought?: Pick<RevealRequest, 'element' | 'place' | 'focus'>;
  private outdated = false;
  private updating = false;
  private saving?: number;
  private following?: number;
  /** The rows that have been counted anew, each with whether tests were hidden then. */
  private readonly recounted = new WeakMap<VersionRow, boolean>();
  private recounting = false;

  constructor(readonly host: Host) {
    const saved: Saved = (this.saved = host.saved() ?? {});
    this.view = restored(saved.view);
    this.page = new Page(this.history, this, saved.arrangement, () => this.save());
    this.page.notice.show({ kind: 'loading' });
    const list = this.page.versions.list.element;
    list.addEventListener('scroll', () => this.attempt(() => this.recount()));
    // An edit undoes what has been prepared, and to prepare after each one would hold up typing.
    for (const type of ['pointerenter', 'focus'])
      list.addEventListener(
        type,
        () => this.dialogue?.query && this.attempt(() => this.prepare(this.dialogue!.query!)),
      );
    host.listen((message) => this.receive(message));
  }

  change(change: Partial<View>): void {
    this.view = { ...this.view, ...change };
    this.save();
    this.outdated = true;
    if (!this.updating) this.attempt(() => this.update());
    this.render();
  }

  show(version: string, base?: string): void {
    if (this.history.get(version)?.kind !== 'preview') this.change({ version, base, merge: undefined });
  }

  preview(ours: string, theirs: string): void {
    const [first, second] = [ours, theirs].map((it) => (it === WORKTREE ? (this.history.head ?? it) : it));
    this.change({ merge: { ours: first, theirs: second, choices: {} }, selection: undefined });
  }

  select(selection: ElementRef | undefined): void {
    this.change({ selection });
  }

  reveal(element: ElementRef, version?: string): void {
    this.sought = { element };
    if (version === undefined) this.change({});
    else this.show(version);
  }

  open(element: ElementRef): void {
    const { version, base } = this.shown;
    if (version !== undefined) this.host.post({ type: 'openElement', version, base, element });
  }

  attempt(work: () => Promise<void>): void {
    work().catch((error: unknown) => {
      if (error instanceof Obsolete) return;
      this.page.footer.tell(error instanceof Error ? error.message : String(error), 'error');
      if (!(error instanceof Failure)) console.error(error);
    });
  }

  /** The versions on show: those of the view as far as they exist. */
  private get shown(): { version?: string; base?: string } {
    const { history, view } = this;
    const merged = view.merge && this.dialogue?.merge?.result?.version;
    if (history.get(merged)) return { version: merged };
    const version = history.get(view.version)?.key ?? history.fallback;
    return { version, base: version === view.base ? undefined : history.get(view.base)?.key };
  }

  private receive(message: Notification): void {
    switch (message.type) {
      case 'status':
        return this.onStatus(message.status);
      case 'filters':
        if (!this.saved.view?.filters) this.view = { ...this.view, filters: message.filters };
        return;
      case 'reveal':
        return this.onRevelation(message);
      case 'versions':
        this.history.apply(message.patch);
        if (this.page.board.scene) this.page.footer.show(this.page.board.scene);
        return this.follow();
      case 'scene':
        this.page.showScene(this.scenes.apply(message.patch), message.patch.live);
        if (message.patch.live) this.follow();
    }
  }

  /** Catches up with a change to the history: at once if the version on show has gone, and else after a pause. */
  private follow(): void {
    const { dialogue, shown } = this;
    const isIntact = shown.version === dialogue?.query?.version && shown.base === dialogue?.query?.base;
    const pause = isIntact ? Math.min(PATIENCE.mostMs, PATIENCE.factor * (dialogue?.slowestMs ?? 0)) : 0;
    clearTimeout(this.following);
    this.following = setTimeout(() => this.change({}), pause);
    this.render();
  }

  private onStatus(status: Status): void {
    this.host.forget();
    this.dialogue = status.kind === 'ready' ? { status, slowestMs: 0 } : undefined;
    this.page.notice.show(status);
    this.page.element.hidden = status.kind !== 'ready';
    if (status.kind !== 'ready') return;
    if (status.transformation !== this.view.transformation)
      this.view = viewOf(status.transformation, this.view);
    this.change({});
  }

  private onRevelation({ version, base, mergeWith, element, place, focus, opened }: RevealRequest): void {
    if (opened) this.view = { ...this.view, opened, column: undefined };
    if (element ?? place) this.sought = { element, place, focus };
    if (focus === 'history') {
      this.page.inspector.seekHistory();
      this.view = { ...this.view, maximized: false };
    }
    if (mergeWith !== undefined) this.preview(version ?? WORKTREE, mergeWith);
    else if (version === undefined || this.history.get(version)?.kind === 'preview') this.change({});
    else
      this.change({
        version,
        base,
        merge: undefined,
        ...(base !== undefined && !element && { selection: undefined }),
      });
  }

  /** Asks one thing at a time, the picture first, and skips what the user has already left behind. */
  private async update(): Promise<void> {
    this.updating = true;
    try {
      while (this.outdated && this.dialogue) {
        const { dialogue } = this;
        this.outdated = false;
        if (!dialogue.started) await this.start(dialogue);
        if (!same(this.view.merge, dialogue.merge?.query) || dialogue.merge?.result)
          await this.merge(dialogue);
        const found = this.sought && (await this.seek());
        const isNew = await this.ask(dialogue);
        if (found) await this.bringIntoView(found);
        // The details take longer to make than most pictures, and would hold up the frame that has the picture.
        if (isNew) await painted();
        if (!this.outdated) await this.inspect(dialogue);
        if (isNew) await this.prepare(dialogue.query!);
      }
    } finally {
      this.updating = false;
      if (this.outdated && this.dialogue) this.attempt(() => this.update());
    }
    await this.recount();
  }

  /** Turns to the element's own side if nothing stands for it on the one that is on show. */
  private async bringIntoView(element: ElementRef): Promise<void> {
    const { board } = this.page;
    await board.settled();
    if (board.bringIntoView(element) || !board.panes[element.side].element.hidden) return;
    this.change({ column: element.side, columns: this.view.columns && [element.side] });
  }

  /** Has the rows near the window counted as their diffs list them, one at a time and while nothing else is to do. */
  private async recount(): Promise<void> {
    if (this.recounting) return;
    this.recounting = true;
    try {
      while (!this.updating && this.dialogue?.started) {
        const noTests = this.view.filters.includes('tests');
        const row = this.page.versions.list
          .nearby()
          .find(
            (it) => (it.isRecounted || tallyParts(it.tally).length > 0) && this.recounted.get(it) !== noTests,
          );
        if (!row) return;
        this.recounted.set(row, noTests);
        const patch = await this.host.ask('recount', { version: row.key, noTests });
        if (!patch) continue;
        this.history.apply(patch);
        this.render();
      }
    } finally {
      this.recounting = false;
    }
  }

  private async start(dialogue: Dialogue): Promise<void> {
    this.history.replace(await this.host.ask('start', {}));
    dialogue.started = true;
    this.render();
  }

  private async merge(dialogue: Dialogue): Promise<void> {
    const { history } = this;
    const wanted = this.view.merge;
    const query = wanted && history.get(wanted.ours) && history.get(wanted.theirs) ? wanted : undefined;
    if (wanted && !query && !dialogue.status.partial) this.view = { ...this.view, merge: undefined };
    if (same(query, dialogue.merge?.query)) return;
    try {
      dialogue.merge = { query, result: (await this.host.ask('merge', { query })) ?? undefined };
    } catch (error) {
      if (error instanceof Failure) this.change({ merge: undefined });
      throw error;
    }
    this.render();
  }

  /** Selects the element that is sought, and turns to a scope that draws it unless the present one does. */
  private async seek(): Promise<ElementRef | undefined> {
    const { sought, shown } = this;
    this.sought = undefined;
    const found =
      shown.version === undefined
        ? null
        : await this.host.ask('find', { version: shown.version, base: shown.base, ...sought });
    if (!found) {
      this.page.footer.tell(
        sought?.place
          ? `The model has nothing from ${sought.place.file}.`
          : 'This version lacks that element.',
        'error',
      );
      return undefined;
    }
    const { element, owner, scope } = found;
    const isDrawn = this.page.board.scene?.shapes.some(
      ({ side, id }) => side === element.side && id === owner,
    );
    const mode =
      this.view.mode === 'changes' || (found.removed && this.view.mode === 'plain')
        ? 'marked'
        : this.view.mode;
    this.view = {
      ...this.view,
      ...((!isDrawn || sought?.focus === 'neighbourhood') && { ...inScope(scope), mode }),
      ...(found.isTest && { filters: this.view.filters.filter((it) => it !== 'tests') }),
      selection: element,
      pinned: element,
    };
    this.render();
    return element;
  }

  /** Asks for the scene of the view, and tells whether that is another. */
  private async ask(dialogue: Dialogue): Promise<boolean> {
    const { version, base } = this.shown;
    const { mode, scope, limit, expanded, pinned, allLinks, filters } = this.view;
    if (version === undefined) return false;
    const query = { version, base, mode, scope, limit, expanded, pinned, allLinks, filters };
    if (same(query, dialogue.query)) return false;
    const isAnother = version !== dialogue.query?.version;
    dialogue.query = query;
    const shown = this.host.ask('show', query);
    if (isAnother) this.host.post({ type: 'shown', version });
    await shown;
    return true;
  }

  /** Has the explorer get ready for a step to a neighbouring version, while the user is looking. */
  private async prepare(query: SceneQuery): Promise<void> {
    for (const version of this.page.versions.list.neighbours(query.version)) {
      if (!this.outdated && this.history.get(version))
        await this.host.ask('prepare', { ...query, version, base: undefined });
    }
  }

  private async inspect(dialogue: Dialogue): Promise<void> {
    const { view, shown } = this;
    if (shown.version === undefined) return;
    const merge = view.merge && dialogue.merge?.result;
    const start = performance.now();
    const details = await this.page.inspector.show({ view, version: shown.version, base: shown.base, merge });
    dialogue.slowestMs = Math.max(dialogue.slowestMs, performance.now() - start);
    if (same(details, this.details)) return;
    this.details = details;
    this.render();
  }

  private render(): void {
    const { view, page, dialogue } = this;
    const details = this.details?.id === view.selection?.id ? this.details : undefined;
    page.arrange(view, details);
    page.element.setAttribute(CONTEXT, pageContext(this.shown.version, this.shown.base));
    if (dialogue?.started)
      page.versions.show(view, { status: dialogue.status, ...this.shown, flips: details?.flips });
  }

  private save(): void {
    this.saving ??= setTimeout(() => {
      this.saving = undefined;
      this.host.save({
        view: this.view,
        arrangement: this.page.board.saved() ?? this.saved.arrangement,
      } satisfies Saved);
    }, SAVE_MS);
  }
}
