import { describe, expect, test } from 'vitest';
import { Pair, type Script } from './families';

/** The Oaks and the Elms through files without ids. Josephine and Tom have birthdays. */
function town(oaks = 'd:Ann d:Josephine d:Beth'): Pair {
  return new Pair('files')
    .source((it) => it.families(`Oak ${oaks}`, 'Elm f:Tom'))
    .target((it) => it.set('Oak, Josephine', 'birthday', '2001').set('Elm, Tom', 'birthday', '1950'));
}

function done(pair: Pair, script: Script, settings = {}) {
  const result = pair.attempt(script, settings);
  if (!result.state) throw new Error(result.conflicts[0].message);
  pair.state = result.state;
  const [dropped, presumed] = [result.dropped, result.presumed].map((it) => it.map(({ message }) => message));
  return { persons: pair.persons, dropped, presumed };
}

const renameBesideDeletion: Script = { source: (it) => it.rename('Josephine', 'Jo').delete('Beth') };

describe('an element that cannot be recognized for sure', () => {
  test('is a conflict that names the candidates, if its counterpart has an unmapped value', () => {
    const [conflict, ...others] = town().attempt(renameBesideDeletion).conflicts;
    expect(others).toEqual([]);
    expect(conflict).toMatchObject({ kind: 'identity', subject: "FamilyMember 'Josephine'" });
    expect(conflict.target.change).toBe(`has the birthday "2001" for Female 'Oak, Josephine'`);
    expect(conflict.answers!.map(({ meaning }) => meaning)).toEqual([
      "It is now FamilyMember 'Jo' in Family 'Oak'",
      'It is deleted',
    ]);
  });

  test('goes by the answer', () => {
    const [same, deleted] = town().attempt(renameBesideDeletion).conflicts[0].answers!;
    expect(done(town(), renameBesideDeletion, { answers: [same.key] })).toMatchObject({
      persons: expect.arrayContaining(['F Oak, Jo *2001']),
      dropped: [],
    });
    expect(done(town(), renameBesideDeletion, { answers: [deleted.key] })).toMatchObject({
      persons: expect.arrayContaining(['F Oak, Jo']),
      dropped: [`Dropped with Female 'Oak, Josephine': the birthday "2001"`],
    });
  });

  test('needs no answer where nothing is at stake', () => {
    const script: Script = { source: (it) => it.rename('Beth', 'Bess').members('Oak', 'd:Zoe') };
    expect(done(town(), script)).toMatchObject({ dropped: [], presumed: [] });
  });

  test.each<[string, Script['source']]>([
    ['a rename with a new role', (it) => it.move('Josephine', 'Oak', 'mother').rename('Josephine', 'Mia')],
    ['a rename with a move', (it) => it.move('Josephine', 'Elm', 'daughters').rename('Josephine', 'Mia')],
    [
      'a deletion while a sibling of the counterpart is created',
      (it) => it.delete('Tom').members('Oak', 's:Ted'),
    ],
  ])('is asked about after %s', (_, source) => {
    expect(town().attempt({ source }).conflicts).toMatchObject([{ kind: 'identity' }]);
  });

  test('is asked about if the other side has edited it', () => {
    const script: Script = {
      source: (it) => it.rename('Beth', 'Bess').members('Oak', 'd:Zoe'),
      target: (it) => it.delete('Oak, Beth'),
    };
    expect(town().attempt(script).conflicts).toMatchObject([
      { kind: 'identity', subject: "FamilyMember 'Beth'" },
    ]);
  });

  test('is one of two equal ones, when one of them is gone', () => {
    const pair = town('d:Josephine d:Josephine');
    const [conflict] = pair.attempt({ source: (it) => it.delete('Josephine') }).conflicts;
    const key = conflict.answers!.at(-1)!.key;
    const { persons } = done(pair, { source: (it) => it.delete('Josephine') }, { answers: [key] });
    expect(persons.filter((it) => it.includes('Josephine'))).toEqual(['F Oak, Josephine']);
  });

  test('keeps its guess under a preferred side, which says so', () => {
    const script: Script = { source: (it) => it.delete('Tom').members('Oak', 's:Ted') };
    expect(done(town(), script, { prefer: 'source' }).dropped).toEqual([
      `Dropped with Male 'Elm, Tom': the birthday "1950"`,
    ]);
    expect(done(town(), script, { prefer: 'target' }).persons).toEqual(
      expect.arrayContaining(['M Elm, Tom *1950', 'M Oak, Ted']),
    );
  });
});

test('elements that are replaced one for one were renamed, and the result says so', () => {
  const script: Script = {
    source: (it) => it.rename('Ann', 'X').rename('Josephine', 'Y').rename('Beth', 'Z'),
  };
  expect(done(town(), script)).toMatchObject({
    persons: expect.arrayContaining(['F Oak, X', 'F Oak, Y *2001', 'F Oak, Z']),
    presumed: ["Took FamilyMember 'Y' for the former FamilyMember 'Josephine', since it is in its place"],
  });
});

test.each(['files', 'edits'] as const)('a plain deletion names the values that go with it, by %s', (mode) => {
  const pair = Object.assign(new Pair(mode), { state: town().state });
  expect(done(pair, { source: (it) => it.delete('Elm') }).dropped).toEqual([
    `Dropped with Male 'Elm, Tom': the birthday "1950"`,
  ]);
});
