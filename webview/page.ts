import type { Scene } from '../core/view/protocol';
import type { SavedArrangement } from './diagram/arrangement';
import { Arranger } from './diagram/arranger';
import { Board } from './diagram/board';
import { gestures } from './diagram/gestures';
import { Elk } from './diagram/elk';
import { html } from './dom';
import { Footer } from './footer';
import { Inspector } from './inspector/inspector';
import { Notice } from './notice';
import { sash } from './sash';
import { Toolbar } from './toolbar';
import { VersionGraph } from './versions/graph';
import type { History } from './versions/history';
import type { Actions, View } from './view';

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
  private view?: View;

  /** @param onLook Is told whenever the arrangement or the viewport has changed. */
  constructor(
    history: History,
    actions: Actions,
    arrangement: SavedArrangement | undefined,
    onLook: () => void,
  ) {
    const arranger = new Arranger(new Elk(document.body.dataset.elkWorker!), arrangement);
    this.notice = new Notice(actions.host);
    this.versions = new VersionGraph(history, actions);
    this.inspector = new Inspector(history, actions);
    this.board = new Board(arranger, actions, gestures, () => {
      this.footer.look();
      onLook();
    });
    this.footer = new Footer(this.board, history, actions);
    this.toolbar = new Toolbar(this.board, actions, (text) => this.footer.tell(text));
    this.board.element.append(this.footer.blank);
    this.element = html(
      'main',
      { class: 'explorer', hidden: true },
      this.versions.element,
      this.inspector.element,
      sash((height) => actions.change({ height })),
      html(
        'section',
        { class: 'diagram', 'aria-label': 'Diagram' },
        this.toolbar.element,
        this.board.element,
        this.footer.element,
      ),
    );
    document.body.append(this.notice.element, this.element);
    addEventListener('resize', () => this.view && this.arrange(this.view));
    addEventListener('keydown', (event) => {
      if ((event.ctrlKey || event.metaKey) && !event.shiftKey && event.key === 'f') {
        event.preventDefault();
        this.toolbar.search.focus();
      }
    });
  }

  /** Shows and sizes the parts as a view has them. */
  arrange(view: View): void {
    const { classList, style } = this.element;
    const narrow = innerWidth < NARROW;
    const columns = narrow ? [view.column] : view.columns;
    this.view = view;
    classList.toggle('narrow', narrow);
    classList.toggle('maximized', view.maximized);
    if (view.height !== undefined) style.setProperty('--versions-height', `${view.height}px`);
    this.toolbar.show(view, columns, narrow);
    this.board.setColumns(columns);
  }

  showScene(scene: Scene, live: boolean): void {
    this.toolbar.showFrame(scene.frame);
    this.footer.show(scene);
    this.board.show(scene, live);
  }
}
