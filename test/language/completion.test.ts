import { describe, expect, it } from 'vitest';
import { complete } from '../../core/language/completion';
import { FAMILIES, pairing, SKETCH } from '../grammar/grammars';
import { editing } from './sources';

const folders = { '': ['A.ecore', 'notes.txt', 'model/', '.git/'], 'model/': ['B.ecore'] };
function completions(text: string) {
  const { source, position } = editing(text);
  return complete(source, position, (path) => folders[path] ?? []);
}
const labels = (text: string) => (completions(text)?.items ?? []).map(({ label }) => label);

/** Each text is tried as the end of the file, and with its braces closed and a rule after it. */
function expectOffered(text: string, expected: string[]) {
  const open = text.split('{').length - text.split('}').length;
  expect(labels(text)).toEqual(expected);
  expect(
    labels(`${text}\n${'}'.repeat(open)}\nabstract rule Later { }`).filter((label) => label !== 'Later'),
  ).toEqual(expected);
}

describe('half-typed text', () => {
  const sourceTypes = ['FamilyRegister', 'Family', 'FamilyMember'];
  it.each([
    ['source { ++ f: §', sourceTypes],
    ['source { f: Fam§', sourceTypes],
    ['source { f:§ -sons-> m', sourceTypes],
    ['target { p: §', ['PersonRegister', 'Person', 'Male', 'Female']],
    ['target { r: PersonRegister -persons-> p: §', ['Person', 'Male', 'Female']],
    ['source { r: FamilyRegister -families-> f: Family\n g: §', sourceTypes],
    ['source { f: Family -§', ['father', 'sons']],
    ['source { f: Family\n ++ f -so§', ['father', 'sons']],
    ['source { f: Family -fa§ther-> m: FamilyMember', ['father', 'sons']],
    ['source { r: FamilyRegister -families-> f: Family -§', ['father', 'sons']],
    ['source { f: Family, m: FamilyMember\n f -sons-> §', ['m']],
    ['source { f: Family } target { p: Male } ++ f <-> §', ['p']],
    ['source { f: Family } target { p: Male } ++ §', ['f', 'p']],
    ['source { f: Family } where f.§', ['name']],
    ['source { f: Family } target { p: Male } where p.name == upper(f.na§', ['name']],
    ['source { f: Family } where f.name == "x"\n source { f -§', ['father', 'sons']],
    ['source { f: Family } where f.name ==\n forbid { f -sons-> m: §', ['FamilyMember']],
    ['source { f: Family } default f.§', ['name']],
    ['source { f: Family } forbid { f -sons-> m: FamilyMember where m.§', ['name']],
    ['source { f: Family } forbid { f -sons-> m: FamilyMember } where m.§', []],
    ['source { f: Family } forbid §', ['source', 'target', 'when']],
    ['source { f: Family } forbid source §', ['when']],
    ['source { f: Family } forbid when true §', ['source', 'target']],
    ['source { f: Family } default §', ['f']],
    ['source { f: Family -sons-§', []],
    ['backward §', ['where', 'when', 'default', 'forbid', 'require']],
    ['source { f: Unknown -§', []],
    ['source { f: Family } // f.§', []],
    ['source { f: Family } where f.name == "f.§"', []],
  ])('%j', (body, expected) => expectOffered(`${FAMILIES}rule R { ${body}`, expected));

  it.each([
    ['§', ['grammar', 'forward', 'backward']],
    ['grammar §', []],
    ['grammar g\n§', ['source']],
    ['grammar g source §', ['java', 'classDiagram', 'ecore', 'sql']],
    ['grammar g source java target "§"', ['A.ecore', 'model/']],
    ['grammar g source "model/§', ['B.ecore']],
    [`${FAMILIES}ignore §`, ['source', 'target']],
    [`${FAMILIES}ignore source Family, §`, ['FamilyRegister', 'Family', 'FamilyMember']],
    [`${FAMILIES}ignore source Family.§`, ['father', 'sons']],
    [`${FAMILIES}constraint C on target "x" { r: §`, ['PersonRegister', 'Person', 'Male', 'Female']],
    [`${SKETCH}rule Son §`, ['extends', 'when']],
    [`${SKETCH}rule Son extends §`, ['MemberToPerson', 'Father']],
    [`${SKETCH}abstract §rule Son`, ['forward', 'backward', 'rule']],
    [`${SKETCH}prefer §`, ['MemberToPerson', 'Father', 'first']],
    [`${SKETCH}prefer Father\n§`, ['over']],
    [`${SKETCH}prefer Father\nover §`, ['MemberToPerson', 'Father']],
    [`${SKETCH}prefer Father over §`, ['MemberToPerson', 'Father']],
    [`${SKETCH}rule Son extends MemberToPerson { source { ++ §`, ['register', 'family', 'member']],
    [`${SKETCH}rule Son extends Father { source { ++ family -§`, ['father', 'sons']],
    [`${FAMILIES}rule R extends R { source { f: Family -§`, ['father', 'sons']],
  ])('case %#', expectOffered);
});

it('offers the declarations between rules, and nodes and statements in them', () => {
  for (const text of [`${SKETCH}\nru§`, `${FAMILIES}§`, `${SKETCH}prefer first Father\n§`]) {
    expect(labels(text)).toEqual(expect.arrayContaining(['rule', 'abstract', 'option']));
  }
  expect(labels(pairing('wh§ (a.b)'))).toContain('where');
  expect(labels(pairing('where a.b\n§'))).toEqual(
    expect.arrayContaining(['a', 'b', 'source', 'where', 'forbid']),
  );
});

it('offers nodes, options and functions as values, and the literals of an enumeration', () => {
  expect(labels(pairing('where b.s == §', 'option fast = true'))).toEqual(
    expect.arrayContaining(['a', 'fast', 'upper', 'true']),
  );
  expect(labels(pairing('where a.color == "§"'))).toEqual(['red', 'green']);
});

it('replaces the word at the cursor, and closes an open arrow', () => {
  const { place, items } = completions(`${FAMILIES}rule R { source { f: Family\nf -so§ } }`)!;
  expect(place).toMatchObject({ line: 5, column: 4, endColumn: 6 });
  expect(items[1]).toMatchObject({ insert: 'sons-> ', detail: 'FamilyMember [0..*], containment' });
  expect(completions('grammar g source "model/B§.eco"')!.place).toMatchObject({ column: 25, endColumn: 30 });
});
