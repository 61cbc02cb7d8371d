import type { ElementRef, Scene, Shape, Side } from '../../core/view/protocol';
import { html } from '../dom';
import { Obsolete } from '../host';
import { same, SIDES, type Actions, type ColumnName } from '../view';
import type { Arrangement, Framing, SavedArrangement, Viewport } from './arrangement';
import type { Arranger } from './arranger';
import { FIRST_VIEWPORT, fitting, onScreen, seen, showing, zoomed } from './camera';
import { CorrespondenceColumn } from './correspondences';
import type { Drawn } from './fitting';
import { boundsOf, overlap, type Point, type Rect, type Size } from './geometry';
import { Guides } from './guides';
import { Pane, type PaneEvents } from './pane';
import { oneOfEachPair, type Subject } from './picture';
import { rectOf } from './pointing';

/** For a layout while no pane has a size. */
const SOME_WINDOW: Size = { width: 600, height: 400 };
/** A picture is fitted anew once its window has kept a size for this long. */
const RESIZE_MS = 150;

/** Source, correspondence and target side by side. The panes share one layout and one viewport. */
export class Board {
  readonly element: HTMLElement;
  readonly panes: Readonly<Record<Side, Pane>>;
  scene?: Scene;
  selection?: ElementRef;
  /** The key of the selected folder, if that gathers several groups and so is no element. */
  cursor?: string;
  drawn?: Drawn;
  private readonly column: CorrespondenceColumn;
  private readonly guides: Guides;
  private sides = SIDES;
  private counterparts: readonly ElementRef[] = [];
  private hovered?: ElementRef;
  private spares: Subject['spares'] = 'boxes';
  private viewport = FIRST_VIEWPORT;
  private window = SOME_WINDOW;
  /** Stops a layout that has been overtaken. */
  private layout?: AbortController;
  private resizing?: number;
  private guiding?: number;
  private drawing: Promise<void> = Promise.resolve();
  /** The shape that has been expanded, and keeps its place in the window through the next layout. */
  private steady?: string;

  /** @param onLook Is told whenever the picture or the viewport has changed. */
  constructor(
    private readonly arranger: Arranger,
    private readonly actions: Actions,
    gestures: (side: Side, board: Board, actions: Actions) => PaneEvents,
    private readonly onLook: () => void,
  ) {
    const pane = (side: Side): Pane => new Pane(side, arranger.ruler, gestures(side, this, actions));
    const { source, target } = (this.panes = { source: pane('source'), target: pane('target') });
    const column = (this.column = new CorrespondenceColumn(actions, (element) => this.hover(element)));
    this.guides = new Guides(column);
    this.element = html(
      'div',
      { class: 'board' },
      this.guides.element,
      source.element,
      column.element,
      target.element,
    );
    column.list.addEventListener('scroll', () => this.guide());
    const sizes = new ResizeObserver(() => this.resize());
    for (const { canvas } of [source, target]) sizes.observe(canvas);
    const theme = new MutationObserver(() => [source, target].forEach((it) => it.restyle()));
    theme.observe(document.documentElement, { attributeFilter: ['style'] });
    theme.observe(document.body, { attributeFilter: ['class'] });
  }

  /** @param live Whether the model has changed under the user's eyes. */
  show(scene: Scene, live: boolean): void {
    this.scene = scene;
    this.redraw(live);
  }

  /** Resolves once the latest scene is drawn. */
  async settled(): Promise<void> {
    for (let awaited; awaited !== this.drawing;) await (awaited = this.drawing);
  }

  /** @param spares What may be left out so that the picture fits. */
  arrange(columns: readonly ColumnName[], spares: Subject['spares']): void {
    const sides = SIDES.filter((side) => columns.includes(side));
    this.column.element.hidden = !columns.includes('correspondence');
    for (const side of SIDES) this.panes[side].element.hidden = !sides.includes(side);
    this.column.element.classList.toggle('between', sides.length > 0);
    if (same([sides, spares], [this.sides, this.spares])) return;
    [this.sides, this.spares] = [sides, spares];
    this.redraw(false);
  }

  /** @param counterparts Adds to those that the scene knows of. */
  select(selection: ElementRef | undefined, counterparts: readonly ElementRef[]): void {
    if (same([selection, counterparts], [this.selection, this.counterparts])) return;
    [this.selection, this.counterparts] = [selection, counterparts];
    this.point(selection ? undefined : this.cursor);
  }

  point(cursor: string | undefined): void {
    this.cursor = cursor;
    this.highlight();
  }

  hover(element: ElementRef | undefined): void {
    if (same(element, this.hovered)) return;
    this.hovered = element;
    this.guide();
  }

  /** Tells whether the element, or a counterpart, is drawn in a column that is on show. */
  bringIntoView(element: ElementRef): boolean {
    const rect = [element, ...this.counterpartsOf(element)]
      .filter(({ side }) => this.sides.includes(side))
      .map(({ side, id }) => this.panes[side].picture && rectOf(this.panes[side].picture, id))
      .find(Boolean);
    if (rect) this.showRect(rect, true);
    return rect !== undefined;
  }

  /** @param readably Also zooms in if the text is too small to read. */
  showRect(rect: Rect, readably: boolean): void {
    this.look(showing(this.viewport, rect, this.window, readably));
  }

  look(viewport: Viewport): void {
    this.viewport = viewport;
    if (this.drawn) this.drawn.arrangement.viewport = viewport;
    for (const side of this.sides) this.panes[side].follow(viewport);
    this.guide();
    this.onLook();
  }

  /** @param framing Says whether the picture may be cut off so as to stay readable. */
  fit(framing: Framing = 'whole'): void {
    const bounds = this.sides.flatMap((side) => this.panes[side].picture?.bounds ?? []);
    this.look(fitting(boundsOf(bounds.filter(({ width }) => width > 0)), this.window, framing));
  }

  zoom(factor: number): void {
    this.look(zoomed(this.viewport, factor, this.window));
  }

  /** Lays the picture out anew. */
  tidy(): void {
    this.redraw(false, true);
  }

  toggleRows({ key, partner }: Shape): void {
    const { expanded } = this.scene!.frame.query;
    const others = expanded.filter((it) => it !== key && it !== partner);
    this.steady = key;
    this.actions.change({
      expanded: expanded.includes(key) ? others : [...others, key, ...(partner ? [partner] : [])],
    });
  }

  drag(key: string, corner: Point, done: boolean): void {
    const slot = this.drawn?.draft.plan.slots.find(({ keys }) => keys.includes(key));
    if (!slot) return;
    this.drawn!.arrangement.move(slot.keys, corner);
    this.paint(false, !done);
    this.look({ ...this.viewport, fitted: undefined });
  }

  /** The shapes that are drawn outside the window, one of each pair. */
  outOfView(): Shape[] {
    const view = seen(this.viewport, this.window);
    const placed = this.sides.flatMap((side) => [...(this.panes[side].picture?.shapes.values() ?? [])]);
    return oneOfEachPair(placed.filter(({ rect }) => !overlap(rect, view)).map(({ face }) => face.shape));
  }

  saved(): SavedArrangement | undefined {
    return this.drawn?.arrangement.saved();
  }

  private redraw(live: boolean, anew = false): void {
    const drawing = this.draw(live, anew);
    this.drawing = drawing.catch(() => {});
    this.actions.attempt(() => drawing);
  }

  private async draw(live: boolean, anew: boolean): Promise<void> {
    const { scene, sides, spares, arranger, steady } = this;
    if (!scene) return;
    this.layout?.abort(new Obsolete());
    const { signal } = (this.layout = new AbortController());
    if (anew || !this.drawn?.draft.covers({ scene, sides, spares, window: this.window })) {
      this.measure();
      const subject = { scene, sides, spares, window: this.window };
      const adapted = anew || steady !== undefined ? undefined : arranger.adapt(subject, live);
      if (!adapted) this.element.ariaBusy = 'true';
      const kept = steady === undefined ? undefined : this.drawn?.draft.reduction;
      const { draft, arrangement } = adapted ?? (await arranger.layOut(subject, signal, kept));
      signal.throwIfAborted();
      if (!adapted) arrangement.viewport = this.steadied(arrangement);
      if (draft.plan.slots.length > 0) this.arranger.keep(arrangement);
      this.drawn = { draft, arrangement };
      this.paint(live, false);
      if (arrangement.viewport) this.look(arrangement.viewport);
      else this.fit('readable');
      this.refit();
    }
    this.element.ariaBusy = null;
    this.element.dataset.version = scene.frame.query.version;
    // For benchmarks: a timer that is set in a frame fires after that frame is painted.
    performance.clearMarks('drawn');
    requestAnimationFrame(() => setTimeout(() => performance.mark('drawn')));
  }

  private steadied(next: Arrangement): Viewport | undefined {
    const { steady, viewport } = this;
    const [before, after] = [this.drawn?.arrangement, next].map((it) => it?.spot(steady ?? ''));
    this.steady = undefined;
    if (!before || !after) return undefined;
    return { zoom: viewport.zoom, pan: onScreen(viewport, { x: before.x - after.x, y: before.y - after.y }) };
  }

  private paint(live: boolean, hasty: boolean): void {
    const { draft, arrangement } = this.drawn!;
    for (const side of draft.sides) {
      this.panes[side].show(
        draft.picture(side, arrangement, hasty),
        draft.scene.frame.metamodels[side],
        live,
      );
    }
    this.highlight();
  }

  private highlight(): void {
    const { selection, drawn } = this;
    const counterparts = selection ? [...this.counterparts, ...this.counterpartsOf(selection)] : [];
    for (const side of this.sides) {
      const ids = new Set(counterparts.filter((it) => it.side === side).map(({ id }) => id));
      this.panes[side].highlight(selection?.side === side ? selection.id : undefined, ids, this.cursor);
    }
    if (drawn) this.column.show(drawn.draft.scene, selection);
    this.guide();
  }

  private counterpartsOf({ side, id }: ElementRef): ElementRef[] {
    const other = side === 'source' ? 'target' : 'source';
    const joined = this.scene?.correspondences.filter((it) => it[side].id === id) ?? [];
    return joined.map((it) => ({ side: other, id: it[other].id }));
  }

  /** Waits for the next frame, as measuring lays out every text of a picture that has changed or moved. */
  private guide(): void {
    this.guiding ??= requestAnimationFrame(() => {
      this.guiding = undefined;
      const panes = this.sides.map((side) => this.panes[side]);
      this.guides.draw(panes, this.viewport, [this.selection, this.hovered]);
    });
  }

  private measure(): void {
    const { clientWidth: width, clientHeight: height } = this.panes[this.sides.at(0) ?? 'target'].canvas;
    if (width > 0 && height > 0) this.window = { width, height };
  }

  private resize(): void {
    this.measure();
    for (const side of this.sides) this.panes[side].resize();
    if (this.viewport.fitted && this.drawn?.draft.sides === this.sides) this.fit(this.viewport.fitted);
    else this.guide();
    this.refit();
  }

  private refit(): void {
    clearTimeout(this.resizing);
    this.resizing = setTimeout(() => {
      if (!this.element.ariaBusy && this.drawn?.arrangement.isOutgrown(this.window)) this.tidy();
    }, RESIZE_MS);
  }
}
