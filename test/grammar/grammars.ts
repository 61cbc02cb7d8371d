import { InputError } from '../../core/errors';
import { classDiagramMetamodel, javaMetamodel } from '../../core/formats/java/metamodels';
import { checkGrammar, compileGrammar, type MetamodelResolver } from '../../core/grammar/compile';
import { Metamodel, type MetamodelSpec } from '../../core/model/metamodel';

const many = { containment: true, upper: Infinity };
const name = { name: 'name', kind: 'string' } as const;
const values = [
  ...['s', 't'].map((name) => ({ name, kind: 'string' }) as const),
  ...['i', 'j'].map((name) => ({ name, kind: 'int' }) as const),
  { name: 'f', kind: 'float' },
  { name: 'b', kind: 'boolean' },
  { name: 'color', kind: 'string', literals: ['red', 'green'] },
  { name: 'tags', kind: 'string', upper: Infinity },
  { name: 'preset', kind: 'int', default: 7 },
] as const;

const specs: Record<string, MetamodelSpec> = {
  java: javaMetamodel,
  classDiagram: classDiagramMetamodel,
  'Families.ecore': {
    name: 'Families',
    types: [
      { name: 'FamilyRegister', references: [{ name: 'families', target: 'Family', ...many }] },
      {
        name: 'Family',
        attributes: [name],
        references: [
          { name: 'father', target: 'FamilyMember', containment: true, opposite: 'fatherInverse' },
          { name: 'sons', target: 'FamilyMember', ...many },
        ],
      },
      { name: 'FamilyMember', attributes: [name], references: [{ name: 'fatherInverse', target: 'Family' }] },
    ],
  },
  'Persons.ecore': {
    name: 'Persons',
    types: [
      { name: 'PersonRegister', references: [{ name: 'persons', target: 'Person', ...many }] },
      { name: 'Person', abstract: true, attributes: [name] },
      { name: 'Male', supertypes: ['Person'] },
      { name: 'Female', supertypes: ['Person'] },
    ],
  },
  left: {
    name: 'Left',
    types: [{ name: 'A', attributes: values, references: [{ name: 'next', target: 'A' }] }],
  },
  keyed: { name: 'Keyed', types: [{ name: 'K', attributes: [{ name: 'key', kind: 'string', lower: 1 }] }] },
  right: {
    name: 'Right',
    types: [{ name: 'B', attributes: values, references: [{ name: 'next', target: 'B' }] }],
  },
};

export const resolve: MetamodelResolver = ({ name }) => {
  if (!Object.hasOwn(specs, name)) throw new InputError(`There is no ${name}.`, { hint: 'Create it.' });
  return new Metamodel(specs[name]);
};

export const compile = (text: string) => compileGrammar(text, 'g.tgg', resolve);
export const problemsOf = (text: string) => checkGrammar(text, 'g.tgg', resolve).problems;

export const FAMILIES = 'grammar families2persons\nsource "Families.ecore"\ntarget "Persons.ecore"\n';
export const VALUES = 'grammar values source left target right ignore source A.next ignore target B.next\n';

export const SKETCH = `${FAMILIES}
abstract rule MemberToPerson {
  source { register: FamilyRegister -families-> family: Family
           ++ member: FamilyMember }
  target { people: PersonRegister
           ++ people -persons-> person: Person }
  register <-> people
  ++ member <-> person
  where person.name == family.name + ", " + member.name
}

rule Father extends MemberToPerson {
  source { ++ family -father-> member }
  target { ++ person: Male }
}
`;

/** A grammar of one rule that pairs `a: A` with `b: B`, which have the same attributes. */
export const pairing = (body: string, declarations = '') =>
  `${VALUES}${declarations}\nrule R { source { ++ a: A } target { ++ b: B } ++ a <-> b\n${body}\n}`;

/** Takes the `§` out of a text, and gives the line and column where it was. */
export function marked(text: string) {
  const lines = text.slice(0, text.indexOf('§')).split('\n');
  return { text: text.replace('§', ''), line: lines.length, column: lines.at(-1)!.length + 1 };
}
