import { expect, it } from 'vitest';
import type { Frame } from '../../core/view/protocol';
import { columnsOf } from '../../webview/columns';
import { COLUMNS, FIRST_VIEW, restored, type View } from '../../webview/view';

const columns = (frame: Partial<Frame>, view: Partial<View> = {}, narrow = false) =>
  columnsOf(
    { ...FIRST_VIEW, ...view },
    { mainSide: 'source', outputSide: 'target', ...frame } as Frame,
    narrow,
    { width: 1250, height: 700 },
  );

it('has three columns where they fit and differ, and otherwise the side that matters', () => {
  expect(columns({ size: 20 })).toEqual(COLUMNS);
  expect(columns({ size: 20, alike: true, mainSide: 'target' })).toEqual(['target']);
  expect(columns({ size: 60 })).toEqual(['source']);
  expect(columns({ size: 60 }, { opened: 'output' })).toEqual(['target']);
  expect(columns({ size: 60 }, { columns: COLUMNS })).toEqual(COLUMNS);
  expect(columns({ size: 2 }, { columns: COLUMNS }, true)).toEqual(['source']);
});

it('keeps the columns that were chosen in a view from before there were filters, and no others', () => {
  expect(restored({ columns: COLUMNS, column: 'target', version: 'a' })).toEqual({
    ...FIRST_VIEW,
    version: 'a',
  });
  expect(restored({ columns: ['source'], column: 'source' })).toMatchObject({
    columns: ['source'],
    column: 'source',
  });
  expect(restored({ columns: COLUMNS, filters: [] })).toMatchObject({ columns: COLUMNS, filters: [] });
});
