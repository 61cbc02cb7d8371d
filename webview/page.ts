import type { Details, Frame, Scene } from '../core/view/protocol';
import { columnsOf } from './columns';
import type { SavedArrangement } from './diagram/arrangement';
import { Arranger } from './diagram/arranger';
import { Board } from './diagram/board';
import { gestures } from './diagram/gestures';
import { Elk } from './diagram/elk';
import type { Size } from './diagram/geometry';
import { Ruler } from './diagram/ruler';
import { html } from './dom';
import { Footer } from './footer';
import { Inspector } from './inspector/inspector';
import { Notice } from './notice';
import { sash } from './sash';
import { Toolbar } from './toolbar';
import { Triple } from './triple';
import { VersionGraph } from './versions/graph';
import type { History } from './versions/history';
import { COLUMNS, type Actions, type View } from './view';

/** Below this width there is room for one column. */
const NARROW = 900;

/** The parts of the explorer, put together. */
export class Page {
  readonly notice: Notice;
  readonly versions: VersionGraph;
  readonly inspector: Inspector;
  readonly board: Board;
  readonly footer: Footer;
  readonly element: HTMLElement;
  private readonly toolbar: Toolbar;
  private readonly triple: Triple;
  private view?: View;
  private details?: Details;
  /** That of the transformation's first scene. */
  private first?: Frame;
  private room: Size = { width: 0, height: 0 };

  /** @param onLook Is told whenever the arrangement or the viewport has changed. */
  constructor(
    history: History,
    private readonly actions: Actions,
    arrangement: SavedArrangement | undefined,
    onLook: () => void,
  ) {
    const arranger = new Arranger(new Elk(document.body.dataset.elkWorker!), new Ruler(), arrangement);
    this.notice = new Notice(actions.host);
    this.versions = new VersionGraph(history, actions);
    this.inspector = new Inspector(history, actions);
    this.board = new Board(arranger, actions, gestures, () => {
      this.footer.look();
      onLook();
    });
    this.footer = new Footer(this.board, history, actions);
    this.toolbar = new Toolbar(this.board, history, actions, (text) => this.footer.tell(text));
    this.triple = new Triple(actions);
    this.board.element.append(this.footer.blank);
    // In the order of the Tab key, which leads from the versions straight to the diagram. The styles place the parts.
    const parts = [this.board, this.toolbar, this.triple, this.footer].map(({ element }) => element);
    const diagram = html('section', { class: 'diagram', 'aria-label': 'Diagram' }, ...parts);
    this.element = html(
      'main',
      { class: 'explorer', hidden: true },
      this.versions.element,
      diagram,
      this.inspector.element,
      sash((height) => actions.change({ height })),
    );
    document.body.append(this.notice.element, this.element);
    new ResizeObserver(() => {
      if (diagram.clientWidth === 0) return;
      this.room = { width: diagram.clientWidth, height: diagram.clientHeight };
      // Not at once, as that would change sizes while they are being reported.
      setTimeout(() => this.view && this.arrange(this.view, this.details));
    }).observe(diagram);
    addEventListener('keydown', (event) => {
      if ((event.ctrlKey || event.metaKey) && !event.shiftKey && event.key === 'f') {
        event.preventDefault();
        this.toolbar.search.focus();
      }
    });
  }

  /** Shows and sizes the parts as a view has them. @param details Those of its selection. */
  arrange(view: View, details: Details | undefined): void {
    const { classList, style } = this.element;
    const narrow = innerWidth < NARROW;
    if (view.transformation !== this.view?.transformation) this.first = undefined;
    const columns = columnsOf(view, this.first, narrow, this.room);
    [this.view, this.details] = [view, details];
    classList.toggle('narrow', narrow);
    classList.toggle('maximized', view.maximized);
    if (view.height !== undefined) style.setProperty('--versions-height', `${view.height}px`);
    this.inspector.arrange(view, columns);
    this.toolbar.show(view, columns, narrow);
    this.triple.show(details, !narrow && columns.length < COLUMNS.length, () =>
      this.actions.change({ columns: COLUMNS }),
    );
    this.board.arrange(columns, view.allDetails ? 'nothing' : view.allBoxes ? 'rows' : 'boxes');
    this.board.select(view.selection, details?.counterparts ?? []);
  }

  showScene(scene: Scene, live: boolean): void {
    if (!this.first && this.view) {
      this.first = scene.frame;
      this.arrange(this.view, this.details);
    }
    this.toolbar.showFrame(scene.frame);
    this.footer.show(scene);
    this.board.show(scene, live);
  }
}
