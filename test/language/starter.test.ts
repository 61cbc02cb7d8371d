import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { transformAlone } from '../../core/engine/reference';
import { BUILT_IN_METAMODELS, builtInMetamodel } from '../../core/formats/built-in-languages';
import { readModel } from '../../core/formats/model-files';
import { compileGrammar } from '../../core/grammar/compile';
import { deriveRules } from '../../core/grammar/derive';
import { diagnose } from '../../core/language/diagnostics';
import { meaningAt } from '../../core/language/symbols';
import { starterGrammar } from '../../core/language/starter';
import { diskLoader, metamodelResolver } from '../../core/workspace/grammars';
import { MetamodelCache } from '../../extension/language/metamodels';
import { planTransformation, sortModels } from '../../extension/language/new-transformation';
import { temporaryFolder } from '../node/repository';

const read = (name: string) => readFileSync(join('examples/families', name), 'utf8');
const file = (name: string) => ({ builtIn: false, name });

function folder() {
  const directory = temporaryFolder();
  mkdirSync(join(directory, 'model'));
  for (const name of ['Families.ecore', 'Persons.ecore', 'families.xmi', 'persons.xmi']) {
    writeFileSync(join(directory, 'model', name), read(name));
  }
  return { directory, unsaved: {} };
}

function plan(changes = {}, site = folder()) {
  const wish = { ...site, name: 'start', grammar: 'start.tgg', model: 'model/families.xmi' };
  const planned = planTransformation({
    ...wish,
    source: file('model/Families.ecore'),
    target: file('model/Persons.ecore'),
    ...changes,
  });
  const compile = (text: string) =>
    compileGrammar(text, 'start.tgg', metamodelResolver('', diskLoader(site.directory)));
  const run = (text = planned.grammar) => {
    const grammar = compile(text);
    const { model } = readModel(
      [{ path: 'families.xmi', bytes: Buffer.from(read('families.xmi')) }],
      grammar.source,
    );
    return { model, grammar, ...transformAlone(grammar, model, {}) };
  };
  return { ...planned, run };
}

describe('a starter grammar', () => {
  it('pairs the roots, and has a next rule that compiles once it is uncommented', () => {
    const { grammar, run } = plan();
    expect(run().output.nodes.map(({ type }) => type)).toEqual(['PersonRegister']);
    const uncommented = grammar.replace(/^\/\/ (rule| |})/gm, '$1');
    expect(run(uncommented).output.nodes).toHaveLength(3);
  });

  it('translates everything whose names agree', () => {
    const { model, grammar, output, untranslated } = plan({ target: file('model/Families.ecore') }).run();
    const contents = ({ nodes }) => nodes.map(({ type, attrs }) => `${type} ${attrs.name}`).sort();
    expect(contents(output)).toEqual(contents(model));
    expect(output.edges).toHaveLength(model.edges.length);
    expect(untranslated).toEqual([]);
    expect(grammar.warnings).toEqual([]);
  });

  it.each(BUILT_IN_METAMODELS)('runs both ways from %s to any built-in metamodel', (from) => {
    for (const to of BUILT_IN_METAMODELS) {
      const [source, target] = [from, to].map((written) => ({
        written,
        metamodel: builtInMetamodel(written),
      }));
      const grammar = compileGrammar(starterGrammar('g', { source, target }), 'g.tgg', ({ name }) =>
        builtInMetamodel(name),
      );
      expect(deriveRules(grammar, 'forward').filter(({ implicit }) => !implicit)).toHaveLength(
        grammar.rules.length,
      );
      expect(deriveRules(grammar, 'backward').filter(({ implicit }) => !implicit)).toHaveLength(
        grammar.rules.length,
      );
    }
  });
});

describe('the configuration', () => {
  it('names a target that does not exist yet', () => {
    expect(JSON.parse(plan().configuration)).toEqual({
      transformations: [
        { name: 'start', grammar: 'start.tgg', source: 'model/families.xmi', target: 'model/persons2.xmi' },
      ],
    });
  });

  it('keeps what is there', () => {
    const before =
      '{\r\n\t// Ours\r\n\t"transformations": [\r\n\t\t{ "grammar": "java2uml" } // first\r\n\t]\r\n}\r\n';
    const { configuration } = plan({ configuration: before });
    expect(configuration).toMatch(
      /^{\r\n\t\/\/ Ours\r\n[^]*\{ "grammar": "java2uml" \}, \/\/ first\r\n\t\t{\r\n\t\t\t"name": "start"/,
    );
  });

  it.each([
    [{ configuration: '{ "transformations": [ }' }, { place: { file: 'mvtgg.json', line: 1 } }],
    [
      { configuration: '{ "transformations": [{ "grammar": "start.tgg" }] }' },
      { message: expect.stringContaining('Two transformations') },
    ],
    [{ model: 'model/persons.xmi' }, { place: { file: 'model/persons.xmi' } }],
    [{ target: file('model/persons.xmi') }, { place: { file: 'model/persons.xmi' } }],
  ])('is not planned on %j', (changes, error) => {
    expect(() => plan(changes)).toThrow(
      expect.toSatisfy((thrown) => (expect(thrown).toMatchObject(error), true)),
    );
  });
});

it('knows the models of a metamodel', () => {
  const files = ['model/persons.xmi', 'model/families.xmi', 'model/Persons.ecore'];
  expect(sortModels({ ...folder(), metamodel: file('model/Families.ecore'), files })).toEqual({
    own: [files[1]],
    others: [files[0]],
  });
});

describe('the metamodels of an open grammar', () => {
  const text =
    'forward grammar g source "model/Families.ecore" target sql\nrule R { source { ++ f: Family } }';

  it('are read again only when they change, on the disk or in an editor', () => {
    const [site, cache] = [folder(), new MetamodelCache()];
    const path = join(site.directory, 'model/Families.ecore');
    const load = (unsaved = {}) =>
      cache.resolver({ ...site, unsaved }, 'g.tgg')(file('model/Families.ecore') as never);
    expect(load()).toBe(load());
    expect(load({ [path]: read('Persons.ecore') }).name).toBe('Persons');
    expect(load().name).toBe('Families');
    writeFileSync(path, read('Persons.ecore'));
    expect(load().name).toBe('Persons');
  });

  it('have the definitions of types, and their errors show in the grammar', () => {
    const site = folder();
    const source = { text, file: 'g.tgg', resolve: new MetamodelCache().resolver(site, 'g.tgg') };
    const line =
      read('Families.ecore')
        .split('\n')
        .findIndex((row) => row.includes('name="Family"')) + 1;
    expect(meaningAt(source, { line: 2, column: 26 })?.definition).toMatchObject({
      file: 'model/Families.ecore',
      line,
    });
    writeFileSync(
      join(site.directory, 'model/Families.ecore'),
      read('Families.ecore').replace('name="Family"', 'name=Family'),
    );
    expect(diagnose(source)).toMatchObject([
      { place: { file: 'g.tgg', line: 1, column: 26 }, cause: { file: 'model/Families.ecore', line } },
    ]);
  });
});
