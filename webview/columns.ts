import type { Frame } from '../core/view/protocol';
import type { Size } from './diagram/geometry';
import { COLUMNS, type ColumnName, type View } from './view';

/** Below this width there is room for one column. */
export const NARROW = 900;
/**
 * The square pixels of the page that a box needs in three columns, if it is to show its name, or some of its rows
 * too. Sides that are alike differ only in their rows.
 */
const AREA = { name: 40_000, rows: 90_000 };

/**
 * The columns on show: those that the user has chosen, or else all three where they fit and differ, or else the side
 * that matters.
 * @param frame The first one of the transformation, so that the columns stay as they are from version to version.
 */
export function columnsOf(view: View, frame: Frame | undefined, page: Size): readonly ColumnName[] {
  const side = (view.opened === 'output' ? frame?.outputSide : frame?.mainSide) ?? 'target';
  const one = [view.column ?? side];
  if (page.width < NARROW) return one;
  const fits = frame && frame.size * AREA[frame.alike ? 'rows' : 'name'] <= page.width * page.height;
  return view.columns ?? (fits ? COLUMNS : one);
}
