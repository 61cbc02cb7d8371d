import type { ElementRef, Shape, Side } from '../../core/view/protocol';
import { inScope, type Actions } from '../view';
import type { Board } from './board';
import type { PaneEvents, Spot } from './pane';
import { DIRECTIONS, shapeToward } from './pointing';

const ZOOM_STEP = 1.25;

/** What the mouse and the keys do in the pane of one side. */
export function gestures(side: Side, board: Board, actions: Actions): PaneEvents {
  const elementOf = ({ id }: Spot): ElementRef | undefined => (id === undefined ? undefined : { side, id });
  const enter = ({ inside }: Shape): void => inside && actions.change(inScope(inside.scope));
  const activate = (spot: Spot): void => {
    const element = elementOf(spot);
    if (spot.shape?.kind === 'folder') enter(spot.shape);
    else if (element) actions.open(element);
  };
  const selected = (): Spot => {
    const id = board.selection?.side === side ? board.selection.id : undefined;
    const holds = (shape: Shape): boolean => shape.id === id || shape.rows.some((row) => row.id === id);
    return id === undefined
      ? {}
      : { id, shape: board.scene?.shapes.find((it) => it.side === side && holds(it)) };
  };
  const up = (): void => {
    const crumb = board.scene?.frame.crumbs.at(-2);
    if (crumb) actions.change(inScope(crumb.scope));
  };
  const keys = new Map<string, () => void>([
    ['Enter', () => activate(selected())],
    ['Escape', () => actions.select(undefined)],
    ['Backspace', up],
    ['+', () => board.zoom(ZOOM_STEP)],
    ['=', () => board.zoom(ZOOM_STEP)],
    ['-', () => board.zoom(1 / ZOOM_STEP)],
    ['0', () => board.fit()],
  ]);
  for (const arrow of DIRECTIONS.keys()) {
    keys.set(arrow, () => {
      const { picture } = board.panes[side];
      const next =
        picture && shapeToward(picture, selected().shape?.key, arrow, ({ id }) => id !== undefined);
      if (!next) return;
      actions.select({ side, id: next.id! });
      board.bringIntoView({ side, id: next.id! }, false);
    });
  }
  return {
    click(spot) {
      if (spot.band?.kind === 'inside') enter(spot.shape!);
      else if (spot.band?.kind === 'more') board.toggleRows(spot.shape!);
      else actions.select(elementOf(spot));
    },
    doubleClick: activate,
    hover: (spot) => board.hover(elementOf(spot)),
    key(event) {
      if (event.ctrlKey || event.metaKey || event.altKey || !keys.has(event.key)) return;
      event.preventDefault();
      keys.get(event.key)!();
    },
    move: (viewport) => board.look(viewport),
    drag: (key, corner, done) => board.drag(key, corner, done),
  };
}
