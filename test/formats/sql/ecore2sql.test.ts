import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { checkHistory } from '../../../core/analysis/check/check';
import { discrepancies } from '../../../core/engine/compare-with-reference';
import { transformModel } from '../../../core/engine/transform-model';
import { builtInMetamodel } from '../../../core/formats/built-in-languages';
import { writeDiagram } from '../../../core/notation';
import text from '../../../core/formats/sql/ecore2sql.tgg';
import { writeSql } from '../../../core/formats/sql/write';
import { compileGrammar } from '../../../core/grammar/compile';
import { asHistory } from '../../analysis/boxes';
import { seeded } from '../../engine/histories';
import {
  eAttribute,
  eClass,
  ECORE,
  eEnum,
  ePackage,
  eReference,
  eSubpackage,
  MANY,
  opposite,
  PARTS,
  read,
  SHOP_ECORE,
} from '../model-files/fixtures';
import { hasSqlite, sqlite } from './sqlite';

const compile = (source: string) =>
  compileGrammar(source, 'ecore2sql.tgg', ({ name }) => builtInMetamodel(name));
// Without its preferences, the engine reports any two rules that the conditions do not keep apart.
const grammar = compile(text.replace(/^prefer .*/gm, ''));

function transform(ecore: string, options = {}) {
  const { model } = read(ecore, grammar.source);
  const { transformation, version } = transformModel(grammar, model, { options });
  expect([transformation.untranslated(), transformation.ambiguities()]).toEqual([[], []]);
  const schema = transformation.project(version, 'target');
  return { transformation, version, model, schema, sql: writeSql(schema) };
}

const sqlOf = (...content: string[]) => transform(ePackage('p', ...content)).sql;

/** The lines of each table, without quotes, its own key, and when its foreign keys are checked. */
function tablesOf(...content: string[]): Record<string, string[]> {
  const sql = sqlOf(...content).replace(
    /"| DEFERRABLE INITIALLY DEFERRED|FOREIGN KEY | \("_id"\)(?= [DO])/g,
    '',
  );
  return Object.fromEntries(
    [...sql.matchAll(/CREATE TABLE (\S+) \(\n {2}(.*?)\n\);/gs)].map(([, name, body]) => [
      name,
      body.split(',\n  ').filter((line) => !/^_id INT|^PRIMARY KEY \(_id\)/.test(line)),
    ]),
  );
}

const list = (owner: string, column: string, ...keys: string[]) => [
  'owner_id INTEGER NOT NULL',
  'position INTEGER NOT NULL',
  `${column} NOT NULL`,
  'PRIMARY KEY (owner_id, position)',
  ...[`(owner_id) REFERENCES ${owner} ON DELETE CASCADE`, ...keys],
];

it('has no warnings', () => {
  expect(compile(text).warnings).toEqual([]);
});

describe('attributes', () => {
  it('become columns', () => {
    const count = eAttribute('count', 'EInt', 'lowerBound="1" defaultValueLiteral="-3"');
    const unstored = [eAttribute('a', 'EInt', 'derived="true"'), eAttribute('b', 'EInt', 'transient="true"')];
    expect(
      sqlOf(
        eClass('A', eAttribute('id', 'EString', `iD="true" defaultValueLiteral="it's"`), count, ...unstored),
      ),
    ).toBe(`CREATE TABLE "A" (
  "_id" INTEGER NOT NULL,
  "id" TEXT UNIQUE DEFAULT 'it''s',
  "count" INTEGER NOT NULL DEFAULT -3,
  PRIMARY KEY ("_id")
);
`);
  });

  it('have the type that fits their data type', () => {
    const types = {
      EBooleanObject: 'BOOLEAN',
      EShort: 'INTEGER',
      EIntegerObject: 'INTEGER',
      ELong: 'BIGINT',
      EFloat: 'DOUBLE PRECISION',
      EBigDecimal: 'NUMERIC',
      EDate: 'TIMESTAMP',
      EByteArray: 'BLOB',
      EChar: 'TEXT',
      '#//Bytes': 'BLOB',
      '#//Real': 'TEXT',
      'ecore:EDataType http://www.eclipse.org/emf/2003/XMLType#//Int': 'INTEGER',
    };
    const own = (name: string, java: string) =>
      `<eClassifiers xsi:type="ecore:EDataType" name="${name}" instanceClassName="${java}"/>`;
    const attributes = Object.keys(types).map((type, i) => eAttribute(`a${i}`, type));
    expect(tablesOf(eClass('A', ...attributes), own('Bytes', 'byte[]'), own('Real', 'x.Real')).A).toEqual(
      Object.values(types).map((type, i) => `a${i} ${type}`),
    );
  });

  it('with several values get a table, and an enumeration one with its literals', () => {
    const content = [
      eClass('A', eAttribute('sizes', '#//Size', MANY)),
      eEnum('Size', 'name="s"', 'name="l" value="4" literal="X L"'),
    ];
    expect(tablesOf(...content).A_sizes.toSorted()).toEqual(
      list('A', 'value TEXT', '(value) REFERENCES Size (literal)').toSorted(),
    );
    expect(sqlOf(...content)).toContain(
      `INSERT INTO "Size" ("literal", "value") VALUES\n  ('s', 0),\n  ('X L', 4);`,
    );
  });
});

describe('references', () => {
  const pair = (first: string, second: string) =>
    tablesOf(
      eClass('A', eReference('b', 'B', `${first} ${opposite('B/a')}`)),
      eClass('B', eReference('a', 'A', `${second} ${opposite('A/b')}`)),
    );

  it('to one become a column, also to their own class', () => {
    expect(tablesOf(eClass('A', eReference('next', 'A', 'lowerBound="1"')))).toEqual({
      A: ['next_id INTEGER NOT NULL', '(next_id) REFERENCES A'],
    });
  });

  it('to many become a table', () => {
    expect(tablesOf(eClass('A', eReference('peers', 'A', MANY))).A_peers.toSorted()).toEqual(
      list('A', 'target_id INTEGER', '(target_id) REFERENCES A').toSorted(),
    );
  });

  it('that contain put the container into the part', () => {
    const cascade = '(A_b_id) REFERENCES A ON DELETE CASCADE';
    expect(pair(PARTS, '')).toEqual({ A: [], B: ['A_b_id INTEGER', 'A_b_position INTEGER', cascade] });
    expect(pair('containment="true"', '')).toEqual({ A: [], B: ['A_b_id INTEGER UNIQUE', cascade] });
  });

  it('that are opposites are stored once', () => {
    expect(pair('', MANY)).toEqual({ A: ['b_id INTEGER', '(b_id) REFERENCES B'], B: [] });
    expect(pair('', '')).toEqual({ A: [], B: ['a_id INTEGER UNIQUE', '(a_id) REFERENCES A'] });
    expect(Object.keys(pair(MANY, MANY))).toEqual(['A', 'B', 'B_a']);
    expect(Object.keys(pair(MANY, 'transient="true"'))).toEqual(['A', 'A_b', 'B']);
  });

  it('to another file have no foreign key', () => {
    expect(
      tablesOf(eClass('A', eReference('it', `ecore:EClass ${ECORE}#//EObject`, 'containment="true"'))),
    ).toEqual({ A: ['it_id INTEGER'] });
  });
});

it("makes each supertype's key that of the subtype", () => {
  const { C, D } = tablesOf(
    eClass('A'),
    eClass('B'),
    eClass('C', 'eSuperTypes="#//A other.ecore#//X #//B"'),
    eClass('D', '<eGenericSuperTypes eClassifier="#//A"/>'),
  );
  const inherits = (name: string) => `(_id) REFERENCES ${name} ON DELETE CASCADE`;
  expect([C, D]).toEqual([[inherits('A'), inherits('B')], [inherits('A')]]);
});

it('takes the name of the key as an option', () => {
  expect(transform(ePackage('p', eClass('A')), { key: 'oid' }).sql).toContain('PRIMARY KEY ("oid")');
});

it('keeps names apart that SQL would confuse', () => {
  const tables = tablesOf(
    eClass('A', eAttribute('b', 'EInt', MANY), eAttribute('x'), eAttribute('X')),
    eClass('A_b'),
    eClass('sqlite_master'),
    eSubpackage('sub', eClass('a'), eClass('User', eReference('a', 'sub/a'))),
  );
  expect(Object.keys(tables)).toEqual(['A', 'p_A_b', 'A_b', '_sqlite_master', 'sub_a', 'User']);
  expect([tables.A, tables.User[1]]).toEqual([['x TEXT', 'X_2 TEXT'], '(a_id) REFERENCES sub_a']);
});

it('is drawn as tables', () => {
  const { schema } = transform(
    ePackage('p', eClass('A', eReference('b', 'B', 'lowerBound="1"')), eClass('B')),
  );
  const diagram = writeDiagram(schema, grammar.target, 'plantuml');
  expect(diagram).toMatch(/_id: INTEGER «PK»\n.* b_id: INTEGER NOT NULL «FK»\n/);
  expect(diagram).toMatch(/--> .*b_id/);
});

it.each([
  ['ClassifierDeclaredTwice', eClass('A') + eEnum('A')],
  ['SubpackageDeclaredTwice', eSubpackage('s') + eSubpackage('s')],
  ['FeatureDeclaredTwice', eClass('A', eAttribute('x'), eReference('x', 'A'))],
  [
    'FeatureHidesInherited',
    eClass('A', eAttribute('x')) + eClass('B', 'eSuperTypes="#//A"', eAttribute('x')),
  ],
  ['LiteralDeclaredTwice', eEnum('E', 'name="a"', 'name="a"')],
  ['InheritsFromItself', eClass('A', 'eSuperTypes="#//A"')],
  ['InheritFromEachOther', eClass('A', 'eSuperTypes="#//B"') + eClass('B', 'eSuperTypes="#//A"')],
  ['FeatureWithoutType', eClass('A', '<eStructuralFeatures xsi:type="ecore:EAttribute" name="x"/>')],
  ['BoundsCrossed', eClass('A', eAttribute('x', 'EInt', 'lowerBound="2"'))],
  ['OppositeNotMutual', eClass('A', eReference('a', 'A', opposite('A/b')), eReference('b', 'A'))],
  [
    'OppositeOfOtherType',
    eClass('A', eReference('a', 'C', opposite('B/b'))) +
      eClass('B', eReference('b', 'A', opposite('A/a'))) +
      eClass('C'),
  ],
  [
    'ContainEachOther',
    eClass(
      'A',
      ...['ab', 'ba'].map(([a, b]) => eReference(a, 'A', `containment="true" ${opposite(`A/${b}`)}`)),
    ),
  ],
  [
    'SeveralContainers',
    eClass(
      'A',
      eReference('a', 'A', `${PARTS} ${opposite('A/b')}`),
      eReference('b', 'A', `${MANY} ${opposite('A/a')}`),
    ),
  ],
  [undefined, undefined],
])('finds %s, and nothing else', (constraint, content) => {
  const { transformation } = transform(content === undefined ? SHOP_ECORE : ePackage('p', content));
  expect([...new Set(checkHistory(asHistory(transformation)).map((it) => it.constraint))]).toEqual(
    constraint ? [constraint] : [],
  );
});

describe('any metamodel, even an invalid one', () => {
  const some = (...choices: string[]) => fc.constantFrom(...choices);
  const type = some('#//A', '#//B', '#//s/a', '#//Gone', `${ECORE}#//EObject`);
  const flags = fc.tuple(some('', MANY), some('', '', '', 'derived="true"')).map((all) => all.join(' '));
  const typed = (kind: string, name: string, more: string, target: string) =>
    some(
      `eType="${target}"/>`,
      `eType="${target}"/>`,
      `><eGenericType eClassifier="${target}"/></eStructuralFeatures>`,
    ).map((end) => `<eStructuralFeatures xsi:type="ecore:${kind}" name="${name}" ${more} ${end}`);
  const attribute = fc
    .tuple(some('x', 'X', '_id', '&quot;);--'), flags, some('#//E', `${ECORE}#//EInt`))
    .chain((it) => typed('EAttribute', ...it));
  const reference = fc
    .tuple(
      some('', 'containment="true"'),
      flags,
      some('', opposite('A/r'), opposite('B/r'), opposite('A/r'), opposite('B/r')),
      type,
    )
    .chain(([containment, more, other, target]) =>
      typed('EReference', 'r', `${containment} ${more} ${other}`, target),
    );
  const classNamed = (name: string) =>
    fc
      .tuple(
        fc.uniqueArray(type, { maxLength: 2 }),
        fc.array(attribute, { maxLength: 2 }),
        reference,
        some('', '<eGenericSuperTypes eClassifier="#//B"/>'),
      )
      .map(([supertypes, attributes, own, generic]) =>
        eClass(name, `eSuperTypes="${supertypes.join(' ')}"`, ...attributes, own, generic),
      );
  const note = '<eAnnotations><contents xsi:type="ecore:EAttribute" name="n"/></eAnnotations>';
  const packages = fc
    .tuple(classNamed('A'), classNamed('B'), classNamed('a'))
    .map(([a, b, c]) => ePackage('p', note, a, b, eEnum('E', 'name="e"'), eSubpackage('s', c)));

  it('is translated wholly, by one rule for each element, as the reference does it', () => {
    const used = new Set<string>();
    fc.assert(
      fc.property(packages, (ecore) => {
        const { transformation, version, model } = transform(ecore);
        expect(discrepancies(transformation, version, model)).toEqual([]);
        const { applications, rules } = transformation.triple;
        for (let row = 1; row < applications.end; row++) used.add(rules[applications.rule[row]].name);
      }),
      seeded(40),
    );
    expect(grammar.rules.map(({ name }) => name).filter((name) => !used.has(name))).toEqual([]);
  });

  it.skipIf(!hasSqlite)('gives statements that SQLite runs', () => {
    const scripts = fc
      .sample(packages, seeded(10))
      .map((ecore) => `BEGIN;\n${transform(ecore).sql}PRAGMA foreign_key_check;\nROLLBACK;`);
    expect(sqlite(`${scripts.join('\n')}\nSELECT 'done';`)).toEqual(['done']);
  });
});

describe.skipIf(!hasSqlite)('in SQLite', () => {
  it('the keys hold a model together', () => {
    const filled = `${transform(SHOP_ECORE).sql}
      INSERT INTO Named VALUES (1, 's'), (2, 'a'); INSERT INTO Priced (_id) VALUES (2); INSERT INTO Shop (_id) VALUES (1);
      INSERT INTO Item (_id, Shop_items_id, size) VALUES (2, 1, 'X L'); INSERT INTO Item_notes VALUES (2, 0, 'n');`;
    expect(sqlite(`${filled} SELECT price, label FROM Item JOIN Priced USING (_id);`)).toEqual(['1.5|none']);
    expect(sqlite(`${filled} DELETE FROM Named WHERE _id = 1; SELECT count(*) FROM Item_notes;`)).toEqual([
      '0',
    ]);
    expect(() => sqlite(`${filled} UPDATE Item SET size = 'huge';`)).toThrow('FOREIGN KEY constraint failed');
  });

  it("users' text stays text", () => {
    const sql = sqlOf(
      eClass(
        'a&quot;); DROP TABLE b;--&#xA;.quit',
        eAttribute('select', 'EInt', `defaultValueLiteral="1);'&#xD;&#xA;"`),
      ),
    );
    const name = 'a"); DROP TABLE b;-- .quit';
    const table = `"${name.replace('"', '""')}"`;
    expect(
      sqlite(
        `${sql} SELECT name FROM sqlite_master; INSERT INTO ${table} (_id) VALUES (1); SELECT hex("select") FROM ${table};`,
      ),
    ).toEqual([name, Buffer.from("1);'\r\n").toString('hex').toUpperCase()]);
  });
});
