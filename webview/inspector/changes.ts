import type { ChangeRow, ChangeTree, ElementRef } from '../../core/view/protocol';
import { CONTEXT, elementContext } from '../context-menus';
import { iconButton, link } from '../controls';
import { classes, fill, html, icon, span, type Child } from '../dom';
import { toggleFilter } from '../filters';
import { counted, describeTally, tallyMark } from '../text';
import type { Actions, View } from '../view';
import { letter, quiet } from './parts';

/** Deeper rows are not indented any further. */
const MAX_DEPTH = 6;

/** The tree of what a version or a comparison changes. It keeps its folds and its cursor while elements are selected. */
export class ChangeList {
  /** These stay in the page from one selection to the next, and with them the focus. */
  private readonly element = html('section', { class: 'changes', 'aria-label': 'Changes' });
  private readonly tree: HTMLElement;
  private readonly folded = new Set<string>();
  private rows: readonly ChangeRow[] = [];
  /** An index into `rows`. */
  private cursor = -1;
  private selection?: ElementRef;

  /** @param open Shows a change in the diff editor; with `ifOpen`, only if another one is shown there. */
  constructor(
    private readonly actions: Actions,
    private readonly open: (element: ElementRef, ifOpen: boolean) => void,
  ) {
    this.tree = html('div', {
      class: 'change-tree',
      role: 'tree',
      tabindex: 0,
      'aria-label': 'Changes',
      'data-control': 'changes',
      on: { mousedown: (event) => this.onPress(event), keydown: (event) => this.onKey(event) },
    });
  }

  /** Forgets the folds and the cursor, for another version. */
  reset(): void {
    this.folded.clear();
    this.cursor = -1;
  }

  /** @param extend Lists more rows. */
  section(changes: ChangeTree, view: View, extend: () => void): Child {
    const { items, total, tally, hidden, hasVisibility, input } = changes;
    if (total + hidden.tests + hidden.nonPublic === 0) return undefined;
    this.show(items, view.selection);
    const filter = iconButton('filter', 'Public API only', () =>
      this.actions.change({ publicChanges: !view.publicChanges }),
    );
    const showTests = (): void => toggleFilter(this.actions, view.filters, 'tests');
    const subject = view.publicChanges && hasVisibility ? 'public API' : input && `${input} model`;
    filter.setAttribute('aria-pressed', String(view.publicChanges === true));
    fill(
      this.element,
      html(
        'div',
        { class: 'changes-bar' },
        html('h3', {}, subject ? `Changes to the ${subject}` : 'Changes'),
        tallyMark(tally),
        span(
          'tools',
          hasVisibility && filter,
          iconButton('arrow-up', 'Previous change', () => this.step(-1)),
          iconButton('arrow-down', 'Next change', () => this.step(1)),
        ),
      ),
      this.tree,
      total > items.length &&
        link(
          'more changes',
          extend,
          `Show more (${(total - items.length).toLocaleString('en')} rows hidden)`,
        ),
      hidden.nonPublic > 0 && quiet(`${counted(hidden.nonPublic, 'change')} outside the public API hidden.`),
      hidden.tests > 0 &&
        quiet(`${counted(hidden.tests, 'change')} in tests hidden. `, link('Show tests', showTests)),
    );
    return this.element;
  }

  private show(rows: readonly ChangeRow[], selection: ElementRef | undefined): void {
    const isSelected = (row?: ChangeRow): boolean =>
      row?.id === selection?.id && row?.side === selection?.side;
    const isAnother = selection?.id !== this.selection?.id;
    const previous = this.rows[this.cursor] as ChangeRow | undefined;
    [this.rows, this.selection] = [rows, selection];
    if (rows[this.cursor]?.id !== previous?.id) this.cursor = rows.findIndex(({ id }) => id === previous?.id);
    if (isAnother && !isSelected(rows[this.cursor]) && !this.tree.matches(':focus'))
      this.cursor = rows.findIndex(isSelected);
    this.draw();
  }

  /** The indexes of the rows that no fold hides. */
  private visible(): number[] {
    let foldedAt = Infinity;
    return this.rows.flatMap(({ id, depth }, index) => {
      if (depth > foldedAt) return [];
      foldedAt = this.folded.has(id) ? depth : Infinity;
      return index;
    });
  }

  private draw(): void {
    const { tree, cursor } = this;
    fill(tree, ...this.visible().map((index) => this.rowElement(index)));
    tree.setAttribute(CONTEXT, elementContext(this.rows[cursor]));
    if (cursor < 0) tree.removeAttribute('aria-activedescendant');
    else tree.setAttribute('aria-activedescendant', `change-${cursor}`);
  }

  private rowElement(index: number): HTMLElement {
    const row = this.rows[index];
    const { id, name, detail = '', type, depth, change, summary, tally } = row;
    const isFolded = this.folded.has(id);
    const element = html(
      'div',
      {
        class: classes('change', change, index === this.cursor && 'cursor'),
        id: `change-${index}`,
        role: 'treeitem',
        title: [`${type} ${name}${detail}`, summary].filter(Boolean).join('\n'),
        'data-index': index,
        'aria-level': depth + 1,
        'aria-selected': String(index === this.cursor),
        'aria-expanded': tally && String(!isFolded),
        'aria-label': [name + detail, change, summary, tally && describeTally(tally)]
          .filter(Boolean)
          .join(', '),
        [CONTEXT]: elementContext(row),
      },
      span('twistie', tally && icon(isFolded ? 'chevron-right' : 'chevron-down')),
      icon(row.icon),
      span(
        classes('words', depth === 0 && detail === '' && 'outermost'),
        html('bdi', { class: 'name' }, name),
        span('quiet', detail),
      ),
      html('span', { class: 'open', title: 'Open Changes' }, icon('diff')),
      tally && tallyMark(tally),
      change ? letter(change) : span('letter'),
      summary !== '' && span('summary', summary),
    );
    element.style.setProperty('--depth', String(Math.min(depth, MAX_DEPTH)));
    return element;
  }

  /** On the press and not the click, as selecting makes the rows anew. */
  private onPress(event: MouseEvent): void {
    const target = event.target as Element;
    const index = Number(target.closest<HTMLElement>('[data-index]')?.dataset.index ?? -1);
    if (index < 0 || event.button !== 0) return;
    event.preventDefault();
    this.tree.focus({ preventScroll: true });
    if (target.closest('.twistie') && this.rows[index].tally) return this.toggle(index);
    const element = refOf(this.rows[index]);
    const open = (): void => this.open(element, false);
    this.goTo(index);
    if (target.closest('.open')) return open();
    // The selection's details may take the row's place, so the second press of a double click counts anywhere.
    const onNextPress = (next: MouseEvent): void => {
      if (next.detail !== 2) return;
      next.preventDefault();
      next.stopPropagation();
      open();
    };
    addEventListener('mousedown', onNextPress, { once: true, capture: true });
  }

  private onKey(event: KeyboardEvent): void {
    const { rows, cursor } = this;
    const visible = this.visible();
    const row = rows[cursor] as ChangeRow | undefined;
    const isOpen = row?.tally !== undefined && !this.folded.has(row.id);
    const next = (): void => this.goTo(visible.find((index) => index > cursor));
    const keys: Record<string, () => void> = {
      ArrowDown: next,
      ArrowUp: () => this.goTo(visible.findLast((index) => index < cursor)),
      Home: () => this.goTo(visible.at(0)),
      End: () => this.goTo(visible.at(-1)),
      ArrowRight: () => (row?.tally && !isOpen ? this.toggle(cursor) : next()),
      ArrowLeft: () =>
        isOpen
          ? this.toggle(cursor)
          : this.goTo(visible.findLast((index) => index < cursor && rows[index].depth < row!.depth)),
      Enter: () => row && this.open(refOf(row), false),
    };
    if (!Object.hasOwn(keys, event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    keys[event.key]();
  }

  private toggle(index: number): void {
    const { id } = this.rows[index];
    if (!this.folded.delete(id)) this.folded.add(id);
    if (!this.visible().includes(this.cursor)) this.cursor = index;
    this.draw();
  }

  /** Goes to the next or the previous row that is a change itself, and round at the ends. */
  private step(direction: 1 | -1): void {
    const changes = this.rows.flatMap(({ change }, index) => (change ? index : []));
    if (direction < 0) changes.reverse();
    this.goTo(changes.find((index) => direction * (index - this.cursor) > 0) ?? changes.at(0));
  }

  private goTo(index: number | undefined): void {
    if (index === undefined) return;
    const { rows } = this;
    for (let i = index, { depth } = rows[index]; depth > 0; i--) {
      if (rows[i].depth >= depth) continue;
      this.folded.delete(rows[i].id);
      depth = rows[i].depth;
    }
    this.cursor = index;
    this.draw();
    this.showCursor();
    this.actions.reveal(refOf(rows[index]));
    // Whoever walks through the changes needs room for them, and for the details of each.
    this.actions.change({ tallDetails: true });
    if (rows[index].change) this.open(refOf(rows[index]), true);
  }

  /** Scrolls the row at the cursor into view. */
  showCursor(): void {
    this.tree.querySelector('.cursor')?.scrollIntoView({ block: 'nearest' });
  }
}

function refOf({ side, id }: ChangeRow): ElementRef {
  return { side, id };
}
