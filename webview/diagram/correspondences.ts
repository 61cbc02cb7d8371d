import type { Anchor, Correspondence, ElementRef, Scene, Shape } from '../../core/view/protocol';
import { classes, html, span } from '../dom';
import { LETTERS } from '../text';
import type { Actions } from '../view';

/** A chip has two lines, or one where there is too little room for that. */
const CHIP = { height: 32, low: 19, gap: 3 };

const BETWEEN = ' ↔ ';

export interface Chip {
  readonly correspondence: Correspondence;
  readonly element: HTMLElement;
}

/** Where a chip belongs in the window: by the corner of its shape, and then by the height of its own element. */
export interface Level {
  readonly shape: number;
  readonly x: number;
  readonly own: number;
}

/** The column between source and target: a chip for each correspondence, level with what it joins. */
export class CorrespondenceColumn {
  readonly list = html('div', {
    class: 'chips',
    role: 'toolbar',
    'aria-orientation': 'vertical',
    'aria-label': 'Correspondences',
    on: { keydown: (event) => this.onKey(event) },
  });
  readonly element = html(
    'section',
    { class: 'column correspondence' },
    html('h2', {}, 'Correspondence'),
    this.list,
  );
  chips: Chip[] = [];
  private selected?: Chip;
  /** Those on show, from the top. */
  private listed: HTMLElement[] = [];
  private byKey = new Map<string, Chip>();

  constructor(
    private readonly actions: Actions,
    private readonly hover: (element: ElementRef | undefined) => void,
  ) {}

  /** Lists the correspondences of all shapes, and of the selected member or the selected shape's members. */
  show({ shapes, links, correspondences }: Scene, selection: ElementRef | undefined): void {
    const byKey = new Map(shapes.map((shape) => [shape.key, shape]));
    const isWhole = ({ id, shape }: Anchor): boolean => byKey.get(shape)!.id === id;
    const isSelected = (it: Correspondence): boolean =>
      selection !== undefined && it[selection.side].id === selection.id;
    const opened = new Set(
      correspondences.flatMap((it) => (isSelected(it) && isWhole(it.target) ? it.target.shape : [])),
    );
    const nameOf = ({ id, shape }: Anchor): string => {
      const { rows, title, id: own }: Shape = byKey.get(shape)!;
      return id === own
        ? title
        : (rows.find((row) => row.id === id)?.name ?? links.find((it) => it.id === id)?.label ?? title);
    };
    const listed = correspondences.filter(
      (it) => isWhole(it.target) || isSelected(it) || opened.has(it.target.shape),
    );
    const chips = new Map(
      listed.map((correspondence) => {
        const names = [...new Set([nameOf(correspondence.source), nameOf(correspondence.target)])].join(
          BETWEEN,
        );
        const key = JSON.stringify([correspondence, names]);
        const chip = this.byKey.get(key) ?? this.chip(correspondence, names, isWhole(correspondence.target));
        chip.element.classList.toggle('selected', isSelected(correspondence));
        return [key, chip];
      }),
    );
    for (const [key, { element }] of this.byKey) if (!chips.has(key)) element.remove();
    [this.byKey, this.chips] = [chips, [...chips.values()]];
  }

  /**
   * Puts each chip as near to its level as the others allow, and gives the heights of their middles. The list
   * scrolls if they do not all fit.
   * @param levelOf Gives no level for a chip whose ends are out of view.
   */
  align(levelOf: (chip: Chip) => Level | undefined): Map<Chip, number> {
    const room = this.list.clientHeight;
    const shown = this.chips
      .flatMap((chip) => {
        const level = levelOf(chip);
        chip.element.hidden = !level;
        return level ? [{ ...level, chip }] : [];
      })
      .sort((a, b) => a.shape - b.shape || a.x - b.x || a.own - b.own);
    const height = shown.length * (CHIP.height + CHIP.gap) <= room ? CHIP.height : CHIP.low;
    const pitch = height + CHIP.gap;
    this.list.classList.toggle('crowded', height === CHIP.low);
    let floor = CHIP.gap;
    const middles = new Map(
      shown.map(({ chip, own }, i) => {
        const ceiling = room - (shown.length - i) * pitch;
        const top = Math.round(Math.max(floor, Math.min(ceiling, own - height / 2)));
        floor = top + pitch;
        chip.element.style.top = `${top}px`;
        return [chip, top + height / 2];
      }),
    );
    const selected = shown.find(({ chip }) => chip.element.classList.contains('selected'))?.chip;
    if (selected !== this.selected) selected?.element.scrollIntoView({ block: 'nearest' });
    this.selected = selected;
    this.listed = shown.map(({ chip }) => chip.element);
    // The column is one stop for the Tab key, and the arrow keys move within it.
    const stop =
      this.listed.find((it) => it === document.activeElement) ?? selected?.element ?? this.listed.at(0);
    for (const element of this.listed) element.tabIndex = element === stop ? 0 : -1;
    return middles;
  }

  private onKey(event: KeyboardEvent): void {
    const step = event.key === 'ArrowDown' ? 1 : event.key === 'ArrowUp' ? -1 : 0;
    const next = step !== 0 && this.listed[this.listed.indexOf(event.target as HTMLElement) + step];
    if (!next) return;
    event.preventDefault();
    for (const element of this.listed) element.tabIndex = element === next ? 0 : -1;
    next.focus();
  }

  private chip(correspondence: Correspondence, names: string, isWhole: boolean): Chip {
    const { rule, change, absent, target } = correspondence;
    const end: ElementRef = { side: 'target', id: target.id };
    const element = html(
      'button',
      {
        class: classes(
          'chip',
          !isWhole && 'member',
          names.includes(BETWEEN) && 'renaming',
          change,
          absent && 'absent',
        ),
        tabindex: -1,
        title: `${names}\nRule ${rule}`,
        on: {
          click: () => this.actions.select(end),
          dblclick: () => this.actions.open(end),
          mouseenter: () => this.hover(end),
          mouseleave: () => this.hover(undefined),
        },
      },
      span('names', names),
      span('rule', rule),
      change && span(`letter ${change}`, LETTERS[change]),
    );
    return { correspondence, element: this.list.appendChild(element) };
  }
}
