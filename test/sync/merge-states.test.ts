import { expect, test } from 'vitest';
import { ModelMerge } from '../../core/merge/model-merge';
import { synchronize, synchronizeEdits, type SyncResult, type SyncState } from '../../core/sync';
import { mergeStates } from '../../core/sync/state/merge-states';
import { bySide } from '../../core/grammar/grammar';
import { forSeeds } from '../engine/random';
import { families, familiesIn, Pair, personsIn, ROLES, throughFile } from './families';

const identifiers = bySide(() => () => undefined);

/** Some edits of either side, each synchronized. No first name or birthday comes twice. */
function branch(state: SyncState, random: (bound: number) => number, initial: string): SyncState {
  const pair = Object.assign(new Pair('edits'), { state, count: initial.charCodeAt(0) * 100 });
  for (let count = 1 + random(4); count > 0; count--) {
    const word = `${initial}${count}`;
    const any = (side: 'source' | 'target', type: RegExp) => {
      const nodes = pair.state[side].nodes.filter((it) => type.test(it.type));
      return nodes[random(nodes.length)];
    };
    const [family, member, person] = [
      any('source', /^Family$/),
      any('source', /Member/),
      any('target', /ale$/),
    ];
    const [surname, first] = String(person.attrs.name).split(', ');
    const role = ROLES[2 + random(2)];
    [
      () => pair.source((it) => it.rename(family.id, `F${word}`)),
      () => pair.source((it) => it.add(family.id, role, 'FamilyMember', word)),
      () => pair.source((it) => it.rename(member.id, word)),
      () => pair.source((it) => it.move(member.id, family.id, role)),
      () => pair.source((it) => it.delete(member.id)),
      () =>
        pair.target((it) =>
          it.add('/', 'persons', 'Male', { name: `${surname}, ${word}`, birthday: `19${word}` }),
        ),
      () => pair.target((it) => it.set(person.id, 'birthday', `20${word}`)),
      () => pair.target((it) => it.rename(person.id, `${family.attrs.name}, ${first}`)),
    ][random(8)]();
  }
  return pair.state;
}

test('after a merge no element is doubled and no birthday is lost, whichever branch is merged into which', () => {
  const start = new Pair('edits')
    .source((it) => it.families('Oak f:Sam d:Ann d:Josephine s:Ben', 'Elm m:Liz s:Tom d:Sue'))
    .target((it) => it.set('Oak, Ann', 'birthday', '1990').set('Elm, Tom', 'birthday', '1950')).state;
  const tally = { mended: 0, conflicts: 0 };
  forSeeds(100, (dice) => {
    const random = (bound: number) => dice.below(bound);
    const parents = [branch(start, random, 'M'), branch(start, random, 'T')];
    // As the driver would, with ours picked in each conflict, which can leave the two sides far apart.
    const models = bySide((side) => {
      const [base, ours, theirs] = [start, ...parents].map((it) => throughFile(it[side], families[side]));
      const { model } = new ModelMerge(families[side], { base, ours, theirs }).outcome({
        choose: () => 'ours',
      });
      return throughFile(model, families[side]);
    });
    const [result, reversed] = [parents, parents.toReversed()].map((it) =>
      synchronize(families, {
        ...models,
        identifiers,
        ...mergeStates(families, { models, identifiers }, { parents: it }),
      }),
    );
    const summary = ({ state }: SyncResult) =>
      state && [familiesIn(state.source, true), personsIn(state.target).sort()];
    expect(summary(reversed)).toEqual(summary(result));
    if (!result.state) return void tally.conflicts++;
    if (result.changes.length > 0) tally.mended++;
    const names = (persons: string[]) => persons.map((it) => /, (\w+)/.exec(it)![1]);
    const birthdays = (persons: string[]) => persons.flatMap((it) => it.match(/\*.*/) ?? []).sort();
    const [before, after] = [models.target, result.state.target].map(personsIn);
    expect(names(after).length - new Set(names(after)).size).toBeLessThanOrEqual(
      before.length - new Set(names(before)).size,
    );
    expect(birthdays(after)).toEqual(birthdays(before));
    expect(synchronizeEdits(families, result.state, {})).toMatchObject({ changes: [] });
  });
  expect(tally.mended).toBeGreaterThan(tally.conflicts);
});
