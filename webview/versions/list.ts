import type { VersionRow } from '../../core/view/protocol';
import { CONTEXT, versionContext } from '../context-menus';
import { classes, html, icon, span, svg } from '../dom';
import { counted } from '../text';
import type { History } from './history';
import { lanesOf, type Lanes } from './lanes';
import type { Line } from './lines';
import { describeVersion, versionCells } from './row';
import { colourClass, drawTracks, indentOf, LINE_HEIGHT } from './tracks';

/** How many lines are drawn beyond each end of the window. */
const SPARE_LINES = 8;

/** How versions stand out. */
export interface Emphasis {
  readonly version?: string;
  /** Those that it is compared with, or merges. */
  readonly others: readonly string[];
  /** Those that hold the selected element. */
  readonly holders?: ReadonlySet<string>;
  readonly matches: ReadonlySet<string>;
}

interface Row {
  readonly data: VersionRow;
  readonly element: HTMLElement;
}

export interface ListEvents {
  /** @param second Whether the version joins the selected one. */
  choose(version: string, second: boolean): void;
  unfold(versions: readonly string[]): void;
}

/** The lines of the version graph. Only those in the window are in the page. */
export class VersionList {
  readonly element: HTMLElement;
  private readonly sheet = html('div', { class: 'sheet', role: 'presentation' });
  private readonly window = html('div', { class: 'window', role: 'presentation' });
  private lines: readonly Line[] = [];
  private lanes: Lanes = lanesOf([]);
  private emphasis: Emphasis = { others: [], matches: new Set() };
  private rows = new Map<Line, Row>();
  private drawn = { first: 0, end: 0 };
  /** Where the arrow keys go on from. */
  private cursor?: string;

  constructor(
    private readonly history: History,
    private readonly events: ListEvents,
  ) {
    this.sheet.append(this.window);
    this.element = html(
      'div',
      {
        class: 'version-list',
        role: 'listbox',
        tabindex: 0,
        'aria-label': 'Versions',
        'aria-multiselectable': 'true',
        on: {
          scroll: () => this.follow(),
          keydown: (event) => this.onKey(event),
          mousedown: (event) => this.onPress(event),
        },
      },
      this.sheet,
    );
    new ResizeObserver(() => this.follow()).observe(this.element);
  }

  /** Takes other lines. Unless the list is at its top, the first line in the window stays where it is. */
  setLines(lines: readonly Line[]): void {
    const { scrollTop } = this.element;
    const top = Math.floor(scrollTop / LINE_HEIGHT);
    const anchor = this.lines.at(top)?.key;
    [this.lines, this.lanes] = [lines, lanesOf(lines)];
    this.sheet.style.height = `${lines.length * LINE_HEIGHT}px`;
    const index = this.indexOf(anchor);
    if (scrollTop > 0 && index >= 0) this.element.scrollTop = scrollTop + (index - top) * LINE_HEIGHT;
  }

  show(emphasis: Emphasis): void {
    if (emphasis.version !== this.emphasis.version && emphasis.others.length === 0) this.cursor = undefined;
    this.emphasis = emphasis;
    // The menu key acts on the list, which has the focus, and not on a row.
    this.element.setAttribute(CONTEXT, versionContext(this.history.get(emphasis.version)));
    this.draw();
  }

  /** The versions in the lines below and above one, past any folds. */
  neighbours(version: string): string[] {
    const { lines } = this;
    const index = this.indexOf(version);
    const below = lines.find((line, i) => i > index && !line.folded);
    const above = lines.findLast((line, i) => i < index && !line.folded);
    return [below, above].flatMap((line) => line?.key ?? []);
  }

  /** The versions in and near the window. */
  nearby(): VersionRow[] {
    return [...this.rows].flatMap(([line, { data }]) => (line.folded ? [] : data));
  }

  scrollTo(version: string | undefined): void {
    const { element } = this;
    const top = this.indexOf(version) * LINE_HEIGHT;
    if (top < 0 || element.clientHeight === 0) return;
    const nearest = Math.max(Math.min(element.scrollTop, top), top + LINE_HEIGHT - element.clientHeight);
    const isFar = Math.abs(nearest - element.scrollTop) > 3 * LINE_HEIGHT;
    element.scrollTop = isFar
      ? top - Math.floor(element.clientHeight / LINE_HEIGHT / 2) * LINE_HEIGHT
      : nearest;
    this.follow();
  }

  private indexOf(version: string | undefined): number {
    return version === undefined
      ? -1
      : this.lines.findIndex(({ key, folded }) => key === version || folded?.includes(version));
  }

  private visible(spare: number): { first: number; end: number } {
    const { scrollTop, clientHeight } = this.element;
    return {
      first: Math.max(0, Math.floor(scrollTop / LINE_HEIGHT) - spare),
      end: Math.min(this.lines.length, Math.ceil((scrollTop + clientHeight) / LINE_HEIGHT) + spare),
    };
  }

  private follow(): void {
    const { first, end } = this.visible(1);
    if (first < this.drawn.first || end > this.drawn.end) this.draw();
  }

  /** Makes only the rows that are new to the window, or whose version has changed. */
  private draw(): void {
    const { first, end } = this.visible(SPARE_LINES);
    const { lines, lanes, history, rows: old } = this;
    const rows = new Map<Line, Row>();
    lines.slice(first, end).forEach((line, offset) => {
      const data = history.get(line.key)!;
      const row =
        old.get(line)?.data === data
          ? old.get(line)!
          : { data, element: this.row(line, data, first + offset) };
      this.emphasize(row.element, line);
      rows.set(line, row);
    });
    this.rows = rows;
    this.drawn = { first, end };
    if (rows.size !== old.size || [...rows].some(([line, row]) => old.get(line) !== row)) {
      const tracks = svg(
        'svg',
        { class: 'tracks', 'aria-hidden': 'true' },
        ...drawTracks(history, lines, lanes, first, end),
      );
      this.window.replaceChildren(...[...rows.values()].map(({ element }) => element), tracks);
      this.window.style.top = `${first * LINE_HEIGHT}px`;
    }
    const active = this.window.querySelector('.cursor');
    if (active) this.element.setAttribute('aria-activedescendant', active.id);
    else this.element.removeAttribute('aria-activedescendant');
  }

  private row({ key, folded }: Line, data: VersionRow, index: number): HTMLElement {
    const foldText = folded && `${counted(folded.length, 'commit')} without model changes`;
    const row = html(
      'div',
      {
        class: classes(folded ? 'fold' : `version ${data.kind}`, colourClass(this.lanes.dots[index].colour)),
        id: `line-${index}`,
        role: 'option',
        'data-version': key,
        [CONTEXT]: versionContext(folded ? undefined : data),
        'aria-label': foldText ?? describeVersion(data),
        'aria-posinset': index + 1,
        'aria-setsize': this.lines.length,
      },
      ...(folded ? [icon('unfold'), span('summary', foldText)] : versionCells(data)),
    );
    row.style.paddingLeft = `${indentOf(this.lanes, index)}px`;
    return row;
  }

  private emphasize(row: HTMLElement, { key }: Line): void {
    const { version, others, holders, matches } = this.emphasis;
    const states = {
      selected: key === version,
      other: others.includes(key),
      match: matches.has(key),
      holds: holders?.has(key) === true,
      lacks: holders?.has(key) === false,
      cursor: key === (this.cursor ?? version),
    };
    for (const [state, holds] of Object.entries(states)) row.classList.toggle(state, holds);
    row.ariaSelected = String(states.selected || states.other);
  }

  /** On the press and not the click, as a row can be made anew in between. */
  private onPress(event: MouseEvent): void {
    const key = (event.target as Element).closest<HTMLElement>('[data-version]')?.dataset.version;
    if (key === undefined || event.button !== 0) return;
    event.preventDefault();
    this.element.focus({ preventScroll: true });
    this.activate(this.lines[this.indexOf(key)], event.ctrlKey || event.metaKey || event.shiftKey);
  }

  private onKey(event: KeyboardEvent): void {
    const from = this.indexOf(this.cursor ?? this.emphasis.version);
    const page = Math.max(1, Math.floor(this.element.clientHeight / LINE_HEIGHT) - 1);
    const steps = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: page,
      PageUp: -page,
      End: Infinity,
      Home: -Infinity,
    };
    if (Object.hasOwn(steps, event.key)) {
      const step = steps[event.key as keyof typeof steps];
      const line = this.lines.at(Math.max(0, Math.min(this.lines.length - 1, from + step)));
      if (line?.folded) this.rest(line);
      else if (line) this.activate(line, event.shiftKey);
      this.scrollTo(line?.key);
    } else if (['Enter', ' ', 'ArrowRight'].includes(event.key) && this.lines[from]?.folded) {
      this.events.unfold(this.lines[from].folded);
      this.activate(this.lines[from], false);
    } else return;
    event.preventDefault();
  }

  private rest(line: Line): void {
    this.cursor = line.key;
    this.draw();
  }

  private activate(line: Line, second: boolean): void {
    if (line.folded) return this.events.unfold(line.folded);
    this.cursor = line.key;
    this.events.choose(line.key, second);
  }
}
