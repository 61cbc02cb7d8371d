import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { synchronize, synchronizeEdits } from '../../core/sync';
import { readRecord } from '../../core/sync/state/record';
import { families, familiesIn, personsIn } from './families';

// Written by mvtgg 0.1.0, for the March family of the families example.
const file = new URL('state-format-1.json', import.meta.url);
const { state } = readRecord(readFileSync(file, 'utf8'), 'sync-people.json')!;

test('a state in format 1 is in step, and is kept as it is', () => {
  expect(synchronize(families, { ...state, state }).state).toEqual(state);
});

test('a state in format 1 carries a deletion and a rename over, and keeps the birthdays', () => {
  const idOf = (name: string) => state.source.nodes.find(({ attrs }) => attrs.name === name)!.id;
  const { source, target } = synchronizeEdits(families, state, {
    source: [
      { kind: 'deleteNode', id: idOf('Beth') },
      { kind: 'setAttribute', id: idOf('Meg'), name: 'name', value: 'Daisy' },
    ],
  }).state!;
  expect(familiesIn(source)).toEqual(['March f:Robert m:Margaret d:Daisy d:Josephine d:Amy']);
  expect(personsIn(target)).toHaveLength(5);
  expect(target.nodes.map(({ attrs }) => attrs)).toContainEqual({
    name: 'March, Daisy',
    birthday: '1845-03-16',
  });
});
