import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { transformModel } from '../../../core/engine/transform-model';
import { readModel, writeModel } from '../../../core/formats/model-files';
import { writeSql } from '../../../core/formats/sql/write';
import { loadGrammar } from '../../../core/workspace/grammars';
import { findMetamodel, readModelFile, requireWhole } from '../../../core/workspace/model-files';
import { mvtgg } from '../../cli/run';
import { temporaryFolder, TestRepository } from '../../node/repository';
import { FULL_SHOP, SHOP_ECORE } from '../model-files/fixtures';
import { hasSqlite, sqlite } from '../sql/sqlite';

/** See docs/conformance.md. */
const { MVTGG_EMF_CHECK: judge, MVTGG_ECORE_CORPUS: corpus, MVTGG_BENCHMARX: benchmarx } = process.env;

/** Families, and the persons that the suite expects for them. */
const FORWARD_PAIRS = {
  RootElementFamilies: 'RootElementPersons',
  NameChangeFamilyEmpty: 'NameChangePersonEmpty',
  OneFamily: 'PersonsForOneFamily',
  OneFamilyWithOneFamilyMember: 'PersonOneMaleMember',
  OneFamilyWithOneFamilyMemberSon: 'PersonOneMaleMember',
  FamilyWithParentsOnly: 'PersonsMultiDeterministic',
  FamilyWithChildrenOnly: 'PersonsMultiDeterministic',
  NewFamilyWithMembers: 'PersonsMulti',
  MultiFamiliesParents: 'PersonsMulti',
  MultiFamiliesChildren: 'PersonsMulti',
  FamiliesWithSameName: 'PersonWithSameName',
  FamilyWithDuplicateMember: 'PersonWithSameName',
  MultiFamiliesWithDuplicateNamesParents: 'PersonsDuplicateMulti',
  MultiFamiliesWithDuplicateNamesChildren: 'PersonsDuplicateMulti',
};

function expectVerdict(metamodels: string[], verb: 'valid' | 'same' | 'alike', files: string[]) {
  const args = [...metamodels.flatMap((file) => ['--ecore', file]), verb, ...files];
  const count = verb === 'valid' ? files.length : files.length / 2;
  expect(count).toBeGreaterThan(0);
  expect(spawnSync(judge!, args, { encoding: 'utf8' }).stdout.trim()).toBe(`${count} passed, 0 failed`);
}

function filesIn(folder: string, extension: string): string[] {
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((path) => join(folder, path));
  return paths.filter((path) => path.endsWith(extension) && statSync(path).isFile());
}

function modelIn(path: string, metamodel = findMetamodel(readModelFile(path))) {
  const { model, problems } = readModel([readModelFile(path)], metamodel);
  requireWhole(problems);
  return { model, metamodel };
}

/** Each path, and that of a copy which has been read and written. */
function withCopies(paths: string[]): string[] {
  const folder = temporaryFolder();
  return paths.flatMap((path, i) => {
    const { model, metamodel } = modelIn(path);
    const copy = join(folder, `${i}.${path.split('.').at(-1)}`);
    writeFileSync(copy, writeModel(model, metamodel, 'xmi'));
    return [path, copy];
  });
}

describe.skipIf(!judge)('EMF', () => {
  it('finds a model with one of everything unchanged', () => {
    const folder = new TestRepository().write({ 'shop.ecore': SHOP_ECORE, 'shop.xmi': FULL_SHOP });
    expectVerdict(
      [folder.path('shop.ecore')],
      'same',
      withCopies([folder.path('shop.ecore'), folder.path('shop.xmi')]),
    );
  });

  it.each(['java', 'ecore', 'families'])('validates the export of the example %s', (name) => {
    const cwd = temporaryFolder();
    expect(mvtgg(['example', name, 'example'], { cwd }).status).toBe(0);
    expect(mvtgg(['export', '-C', 'example', '--out', cwd], { cwd }).status).toBe(0);
    expectVerdict([], 'valid', [join(cwd, 'history.ecore'), join(cwd, 'history.xmi')]);
  });

  it.skipIf(!corpus)('finds each .ecore file of a corpus unchanged', () => {
    expectVerdict([], 'same', withCopies(filesIn(corpus!, '.ecore')));
  });

  describe.skipIf(!benchmarx)('with the models of Benchmarx', () => {
    it('finds each unchanged', () => {
      expectVerdict(filesIn(benchmarx!, '.ecore'), 'same', withCopies(filesIn(benchmarx!, '.xmi')));
    });

    it('finds the persons that the suite expects', () => {
      const file = fileURLToPath(new URL('../../../examples/families/families2persons.tgg', import.meta.url));
      const folder = new TestRepository().write({ 'g.tgg': readFileSync(file) });
      for (const name of ['Families.ecore', 'Persons.ecore'])
        folder.write({ [name]: readFileSync(join(benchmarx!, name)) });
      const grammar = loadGrammar(folder.path('g.tgg'));
      const pairs = Object.entries(FORWARD_PAIRS).flatMap(([families, persons]) => {
        const { transformation, version } = transformModel(
          grammar,
          modelIn(join(benchmarx!, `${families}.xmi`), grammar.source).model,
        );
        folder.write({
          [`${families}.xmi`]: writeModel(transformation.project(version, 'target'), grammar.target, 'xmi'),
        });
        return [folder.path(`${families}.xmi`), join(benchmarx!, `${persons}.xmi`)];
      });
      expectVerdict(filesIn(benchmarx!, '.ecore'), 'alike', pairs);
    });
  });
});

it.skipIf(!corpus || !hasSqlite)(
  'ecore2sql translates all of each file of a corpus, and SQLite runs the result',
  () => {
    const grammar = loadGrammar('ecore2sql');
    for (const path of filesIn(corpus!, '.ecore')) {
      const { transformation, version } = transformModel(grammar, modelIn(path, grammar.source).model);
      expect([path, transformation.untranslated()]).toEqual([path, []]);
      expect(
        sqlite(`${writeSql(transformation.project(version, 'target'))}PRAGMA foreign_key_check;`),
      ).toEqual([]);
    }
  },
);
