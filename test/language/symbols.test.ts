import fc from 'fast-check';
import { expect, it } from 'vitest';
import { complete } from '../../core/language/completion';
import { diagnose } from '../../core/language/diagnostics';
import { pictureAt } from '../../core/language/picture';
import { meaningAt, outline } from '../../core/language/symbols';
import { damaged } from '../grammar/damaged';
import { FAMILIES, pairing, resolve, SKETCH } from '../grammar/grammars';
import { editing } from './sources';

function meaning(text: string) {
  const { source, position } = editing(text);
  return meaningAt(source, position);
}
const inSketch = (piece: string) => meaning(SKETCH.replace(piece.replace('§', ''), piece));

it.each([
  ['person: Ma§le', 'Male extends Person\n  name: string'],
  [
    'family: §Family\n',
    'Family\n  name: string\n  -father-> FamilyMember, containment\n  -sons-> FamilyMember [0..*], containment',
  ],
  ['-fa§ther->', 'Family -father-> FamilyMember, containment'],
  ['person.name§ ==', 'Person.name: string'],
  ['+ §member.name', 'member: FamilyMember'],
  ['"Per§sons.ecore"', 'Persons'],
])('explains %j', (piece, code) => expect(inSketch(piece)?.code).toBe(code));

it('explains keywords, functions, options and enumerations', () => {
  expect(inSketch('wh§ere')?.note).toContain('An equation is solved');
  expect(meaning(pairing('where b.s == up§per(a.s)'))?.code).toBe('upper(text)');
  expect(meaning(pairing('when §fast', 'option fast = true'))).toMatchObject({
    code: 'option fast = true',
    definition: { line: 2, column: 8 },
  });
  expect(meaning(pairing('where a.§color == "red"'))?.code).toBe('A.color: "red" | "green"');
  expect(meaning(pairing('where a.§nothing'))).toBeUndefined();
});

it('finds an inherited node and a rule where they are declared', () => {
  expect(inSketch('++ §family -father')).toMatchObject({
    definition: { line: 6, column: 49, endColumn: 55 },
    note: 'A node of the source, from the rule MemberToPerson.',
  });
  expect(inSketch('extends §MemberToPerson')?.definition).toMatchObject({ line: 5, column: 15 });
});

it.each([
  'prefer MemberToPerson\nover §Father',
  'prefer\nMemberToPerson\nover\nMemberToPerson\nover\n§Father',
  'prefer MemberToPerson,\n§Father over Father',
  'prefer first\n§Father',
  'prefer first over §Father',
  'rule Son\nextends MemberToPerson,\n§Father { }',
])('finds the rule in %j', (text) => {
  expect(meaning(SKETCH + text)?.definition).toMatchObject({ line: 15, column: 6 });
});

it.each([
  ['option x = up§per("a")', 'upper(text)'],
  ['option x = 1 option y = (2 * §x)', 'option x = 1'],
  ['option x = 1 rule R { source { f: Family } where -§x < 0 }', 'option x = 1'],
  ['rule R { source { target: Family\n§target -sons-> m: FamilyMember } }', 'target: Family'],
])('reads %j as the compiler does', (text, code) => expect(meaning(FAMILIES + text)?.code).toBe(code));

it.each([
  'rule R source { f: Family } target { p: Male } where §f.name == "" }',
  'rule R { source f: Family } target { p: Male } where §f.name == "" }',
  'rule R { source { f: Family\ntarget { p: Male } where §f.name == ""',
  'rule R extend S { source { f: Family } where §f.name == "" }',
  'rule R { source { r:\nf: Family } where §f.name == "" }',
  'rule R { source { r: FamilyRegister -families- f: Family } where §f.name == "" }',
  'rule R { where x ==\nsource { f: Family } where §f.name == "" }',
  'rule R { source { f: Family } where upper(f. = §f.name }',
  'rule R { source { f: Family } §f.name == "" }',
])('recovers from the error in %j', (text) => {
  expect(meaning(FAMILIES + text)).toMatchObject({ code: 'f: Family', note: 'A node of the source.' });
});

it('outlines a grammar, also a half-typed one', () => {
  const items = outline({
    text: `${SKETCH}option x = 1\nrule Son extends MemberToPerson { source { m: `,
    file: 'g.tgg',
    resolve,
  });
  expect(
    items.map(
      ({ name, detail, children }) => `${name} (${detail}) ${children.map((child) => child.name).join()}`,
    ),
  ).toEqual([
    'families2persons (grammar) ',
    'MemberToPerson (abstract rule) register,family,member,people,person',
    'Father (rule extends MemberToPerson) person',
    'x (option) ',
    'Son (rule extends MemberToPerson) ',
  ]);
});

it('answers every question about a damaged grammar', () => {
  const ask = (text: string, offset: number) => {
    const source = { text, file: 'g.tgg', resolve };
    const lines = text.slice(0, offset % (text.length + 1)).split(/\r\n?|\n/);
    const position = { line: lines.length, column: lines.at(-1)!.length + 1 };
    // An editor refuses a completion whose range is not around the cursor, and a symbol without a name.
    const place = complete(source, position, () => [])?.place;
    if (place)
      expect([
        place.line,
        place.endLine,
        place.column <= position.column && position.column <= place.endColumn,
      ]).toEqual([position.line, position.line, true]);
    expect(outline(source).map(({ name }) => name)).not.toContain('');
    expect(meaningAt(source, position)?.code ?? '').not.toContain('undefined');
    const { picture, notice } = pictureAt(source, position.line);
    expect(picture ?? notice).toBeTruthy();
    for (const problem of diagnose(source)) expect(problem.place.file).toBe('g.tgg');
  };
  fc.assert(fc.property(damaged, fc.nat(), ask), { seed: 6, numRuns: Number(process.env.MVTGG_RUNS ?? 250) });
});
