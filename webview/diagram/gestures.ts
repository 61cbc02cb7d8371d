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
    const isAt = (shape: Shape): boolean => (id === undefined ? shape.key === board.cursor : holds(shape));
    return { id, shape: board.scene?.shapes.find((it) => it.side === side && isAt(it)) };
  };
  const select = (spot: Spot): void => {
    actions.select(elementOf(spot));
    board.point(spot.id === undefined ? spot.shape?.key : undefined);
  };
  const up = (): void => {
    const crumb = board.scene?.frame.crumbs.at(-2);
    if (crumb) actions.change(inScope(crumb.scope));
  };
  const keys = new Map<string, () => void>([
    ['Enter', () => activate(selected())],
    [' ', () => selected().shape?.kind === 'box' && board.toggleRows(selected().shape!)],
    ['Escape', () => select({})],
    ['Backspace', up],
    ['+', () => board.zoom(ZOOM_STEP)],
    ['=', () => board.zoom(ZOOM_STEP)],
    ['-', () => board.zoom(1 / ZOOM_STEP)],
    ['0', () => board.fit()],
  ]);
  for (const arrow of DIRECTIONS.keys()) {
    keys.set(arrow, () => {
      const { picture } = board.panes[side];
      const next = picture && shapeToward(picture, selected().shape?.key, arrow);
      if (!next) return;
      select({ shape: next, id: next.id });
      board.showRect(picture.shapes.get(next.key)!.rect, false);
    });
  }
  return {
    click(spot) {
      if (spot.band?.kind === 'inside') enter(spot.shape!);
      else if (spot.band?.kind === 'more') board.toggleRows(spot.shape!);
      else select(spot);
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
