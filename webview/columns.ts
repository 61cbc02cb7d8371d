import type { Frame } from '../core/view/protocol';
import type { Size } from './diagram/geometry';
import { COLUMNS, type ColumnName, type View } from './view';

/**
 * The square pixels of the diagram that a box needs in three columns, if it is to show its name, or some of its rows
 * too. Sides that are alike differ only in their rows.
 */
const AREA = { name: 35_000, rows: 72_000 };

/**
 * The columns on show: those that the user has chosen, or else all three where they fit and differ, or else the side
 * that matters.
 * @param frame The first one of the transformation, so that the columns stay as they are from version to version.
 */
export function columnsOf(
  view: View,
  frame: Frame | undefined,
  narrow: boolean,
  room: Size,
): readonly ColumnName[] {
  const side = (view.opened === 'output' ? frame?.outputSide : frame?.mainSide) ?? 'target';
  const one = [view.column ?? side];
  if (narrow) return one;
  const fits = frame && frame.size * AREA[frame.alike ? 'rows' : 'name'] <= room.width * room.height;
  return view.columns ?? (fits ? COLUMNS : one);
}
