import type { Correspondence, ElementRef, Side } from '../../core/view/protocol';
import { svg } from '../dom';
import type { Viewport } from './arrangement';
import { onScreen } from './camera';
import type { Chip, CorrespondenceColumn, Level } from './correspondences';
import { clamp, overlap, type Rect } from './geometry';
import type { Pane } from './pane';
import { rectOf } from './pointing';

/** With more chips than this, only the active one has lines. */
const FEW_CHIPS = 8;

/** Keeps the chips level with what they join, and draws the lines between them. */
export class Guides {
  /** Lies behind the shapes. */
  readonly element = svg('svg', { class: 'guides', 'aria-hidden': 'true' });

  constructor(private readonly column: CorrespondenceColumn) {}

  /** @param panes Those on show. */
  draw(panes: readonly Pane[], viewport: Viewport, actives: readonly (ElementRef | undefined)[]): void {
    const { column } = this;
    const lines: SVGElement[] = [];
    if (!column.element.hidden) {
      const origin = this.element.getBoundingClientRect();
      const boundsOf = (element: Element): Rect => {
        const { x, y, width, height } = element.getBoundingClientRect();
        return { x: x - origin.x, y: y - origin.y, width, height };
      };
      const [list, windows] = [boundsOf(column.list), panes.map(({ canvas }) => boundsOf(canvas))];
      const endsOf = (correspondence: Correspondence): End[] =>
        panes.flatMap((pane, i) => endIn(pane, windows[i], viewport, correspondence) ?? []);
      const ends = new Map(column.chips.map((chip) => [chip, endsOf(chip.correspondence)]));
      const tops = column.align((chip) =>
        panes.length > 0 ? ends.get(chip)!.at(-1)?.level : { shape: 0, x: 0, own: 0 },
      );
      const isActive = ({ correspondence }: Chip): boolean =>
        actives.some((it) => it && correspondence[it.side].id === it.id);
      for (const [chip, middle] of tops) {
        const y = middle - column.list.scrollTop;
        if (y < 0 || y > list.height) continue;
        if (!isActive(chip) && (tops.size > FEW_CHIPS || chip.element.classList.contains('member'))) continue;
        const d = ends.get(chip)!.map((end) => lineOf(end, list, list.y + y));
        lines.push(svg('path', { class: isActive(chip) ? 'active' : 'faint', d: d.join('') }));
      }
    }
    this.element.replaceChildren(...lines);
  }
}

/** Where a correspondence meets an element, on the board. */
interface End {
  readonly side: Side;
  readonly x: number;
  readonly y: number;
  readonly level: Level;
}

function endIn(
  { picture, side }: Pane,
  window: Rect,
  viewport: Viewport,
  correspondence: Correspondence,
): End | undefined {
  const { id, shape } = correspondence[side];
  const [whole, rect] = [picture?.shapes.get(shape)?.rect, picture && rectOf(picture, id)];
  if (!whole || !rect) return undefined;
  const { zoom } = viewport;
  const seen = { ...onScreen(viewport, whole), width: whole.width * zoom, height: whole.height * zoom };
  if (!overlap(seen, { ...window, x: 0, y: 0 })) return undefined;
  const point = onScreen(viewport, {
    x: rect.x + (side === 'source' ? rect.width : 0),
    y: rect.y + rect.height / 2,
  });
  const [x, y] = [clamp(point.x, 0, window.width), clamp(point.y, 0, window.height)];
  return { side, x: window.x + x, y: window.y + y, level: { shape: seen.y, x: seen.x, own: y } };
}

function lineOf({ side, x, y }: End, list: Rect, chipY: number): string {
  const inward = side === 'source' ? 1 : -1;
  const border = side === 'source' ? list.x : list.x + list.width;
  const [bend, chip] = [border + 7 * inward, border + 14 * inward];
  return `M${x} ${y}H${border}C${bend} ${y} ${bend} ${chipY} ${chip} ${chipY}`;
}
