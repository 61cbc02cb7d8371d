import type { Crumb, Frame, Side } from '../core/view/protocol';
import { Dropdown, iconButton, link, type Option } from './controls';
import type { Board } from './diagram/board';
import { pngOf, svgOf } from './diagram/export';
import { fill, html, icon, span } from './dom';
import { FilterMenu } from './filters';
import { menuButton, type MenuItem } from './menu';
import { ElementSearch } from './search';
import type { History } from './versions/history';
import { COLUMNS, inScope, SIDES, type Actions, type ColumnName, type View } from './view';

const MODES: readonly Option[] = [
  ['marked', 'Mark changes'],
  ['changes', 'Changes only'],
  ['plain', 'No marks'],
  ['overlay', 'All versions'],
];
const LABELS = { source: 'Source', correspondence: 'Correspondence', target: 'Target' };

/** The bar above the diagram. */
export class Toolbar {
  readonly element: HTMLElement;
  readonly search: ElementSearch;
  private readonly crumbs = html('nav', { class: 'crumbs', 'aria-label': 'Scope' });
  private readonly mode: Dropdown;
  private readonly filters: FilterMenu;
  private frame?: Frame;
  private readonly toggles = new Map<ColumnName, HTMLElement>();
  private readonly maximize: HTMLElement;
  private shown?: { readonly view: View; readonly columns: readonly ColumnName[]; readonly narrow: boolean };

  /** @param tell Says in passing that something is done. */
  constructor(
    private readonly board: Board,
    private readonly history: History,
    private readonly actions: Actions,
    private readonly tell: (text: string) => void,
  ) {
    this.search = new ElementSearch(actions);
    this.filters = new FilterMenu(actions);
    this.mode = new Dropdown('What to show', actions, (mode) =>
      actions.change({ mode: mode as View['mode'] }),
    );
    for (const column of COLUMNS) {
      const label = column === 'correspondence' ? icon('arrow-both') : LABELS[column];
      const properties = { 'aria-label': LABELS[column], title: `Show or hide the ${column}` };
      this.toggles.set(
        column,
        html('button', { ...properties, on: { click: () => this.toggle(column) } }, label),
      );
    }
    this.maximize = iconButton('layout-panel-off', 'Hide the versions and details', () =>
      actions.change({ maximized: !this.shown?.view.maximized }),
    );
    this.element = html(
      'div',
      { class: 'bar toolbar' },
      this.crumbs,
      this.filters.element,
      this.search.element,
      this.mode.element,
      html('span', { class: 'toggles', role: 'group', 'aria-label': 'Columns' }, ...this.toggles.values()),
      span(
        'tools',
        iconButton('screen-full', 'Fit to window', () => board.fit()),
        iconButton('type-hierarchy-sub', 'Lay out anew', () => board.tidy()),
        menuButton('export', 'Export', () => this.exports()),
        this.maximize,
      ),
    );
  }

  show(view: View, columns: readonly ColumnName[], narrow: boolean): void {
    this.shown = { view, columns, narrow };
    this.mode.show(MODES, view.mode);
    this.filters.show(view, this.frame);
    this.maximize.setAttribute('aria-pressed', String(view.maximized));
    for (const [column, toggle] of this.toggles)
      toggle.setAttribute('aria-pressed', String(columns.includes(column)));
  }

  showFrame(frame: Frame): void {
    const { crumbs, query, prefix } = (this.frame = frame);
    const { scope } = query;
    if (this.shown) this.filters.show(this.shown.view, frame);
    this.search.version = query.version;
    const steps = abridged(crumbs).flatMap(({ label, scope }, index) =>
      index === crumbs.length - 1
        ? [html('span', { 'aria-current': 'location', title: label }, label)]
        : [link(`crumb ${index}`, () => this.actions.change(inScope(scope)), label), icon('chevron-right')],
    );
    const deepen = (name: string, label: string, depth: number): HTMLElement | false =>
      scope.kind === 'neighbourhood' &&
      depth > 0 &&
      iconButton(name, label, () => this.actions.change(inScope({ ...scope, depth })));
    const depth = scope.kind === 'neighbourhood' ? scope.depth : 0;
    fill(
      this.crumbs,
      ...steps,
      prefix !== '' &&
        !crumbs.some(({ label }) => label.startsWith(prefix)) &&
        html('span', { class: 'quiet', title: prefix }, prefix),
      deepen('remove', 'One step fewer', depth - 1),
      deepen('add', 'One step further', depth + 1),
    );
  }

  private toggle(column: ColumnName): void {
    const { columns: shown, narrow } = this.shown!;
    if (narrow) return this.actions.change({ column });
    const columns = COLUMNS.filter((it) => shown.includes(it) !== (it === column));
    if (columns.length > 0) this.actions.change({ columns });
  }

  private exports(): [string, MenuItem[]][] {
    const { actions, board } = this;
    const { host } = actions;
    const drawn = SIDES.filter((side) => this.shown!.columns.includes(side));
    const item = (label: string, run: () => Promise<void>): MenuItem => ({
      label,
      run: () => actions.attempt(run),
    });
    const save = (side: Side, format: 'svg' | 'png'): MenuItem =>
      item(`Save as ${format.toUpperCase()}…`, async () => {
        const { picture, sheet } = board.panes[side];
        const image = svgOf(picture!, sheet);
        const { frame } = board.scene!;
        const name = pictureName(frame, side, this.history.label(frame.query.version));
        host.post({ type: 'save', name, format, data: format === 'svg' ? image.text : await pngOf(image) });
      });
    const copy = (side: Side, format: 'mermaid' | 'plantuml', name: string): MenuItem =>
      item(`Copy as ${name}`, async () => {
        host.post({ type: 'copy', text: await host.ask('text', { side, format }) });
        this.tell(`Copied the ${side} as ${name}`);
      });
    return (board.scene ? SIDES.toReversed() : []).map((side) => [
      LABELS[side],
      [
        ...(drawn.includes(side) ? [save(side, 'svg'), save(side, 'png')] : []),
        copy(side, 'mermaid', 'Mermaid'),
        copy(side, 'plantuml', 'PlantUML'),
      ],
    ]);
  }
}

/** Such as `org.jsoup.nodes-ClassDiagram-main`: what a picture shows, in which notation, and of which version. */
function pictureName({ crumbs, prefix, metamodels, query }: Frame, side: Side, version: string): string {
  const scope = crumbs.length > 1 || prefix === '' ? crumbs.at(-1)!.label : prefix;
  return [scope, metamodels[side], ...(query.mode === 'changes' ? ['changes'] : []), version]
    .map((part) =>
      part
        .replace(/[^\p{L}\p{N}._]+/gu, '-')
        .replace(/^[-.]+|[-.]+$/g, '')
        .slice(0, 60),
    )
    .filter(Boolean)
    .join('-');
}

/** Leaves out of each label what the one before has said, as of `a.b.c` after `a.b.*`. */
function abridged(crumbs: readonly Crumb[]): Crumb[] {
  return crumbs.map(({ label, scope }, index) => {
    const before = crumbs[index - 1]?.label ?? '';
    const prefix = before.endsWith('.*') ? before.slice(0, -1) : '';
    return { label: label.startsWith(prefix) ? label.slice(prefix.length) : label, scope };
  });
}
