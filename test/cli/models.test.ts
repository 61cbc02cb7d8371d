import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { eClass, ePackage, FULL_SHOP, shop, SHOP_ECORE } from '../formats/model-files/fixtures';
import { TestRepository } from '../node/repository';
import { mvtgg } from './run';

const FAMILIES = Object.fromEntries(
  [
    'Families.ecore',
    'Persons.ecore',
    'families2persons.tgg',
    'families.xmi',
    'persons.xmi',
    'mvtgg.json',
  ].map((name) => [name, readFileSync(new URL(`../../examples/families/${name}`, import.meta.url), 'utf8')]),
);
const SOLO = '<p:PersonRegister xmlns:p="p"><persons xsi:type="p:Male" name="Kim, Al"/></p:PersonRegister>';

const inFolder = (folder: TestRepository) => (line: string) => mvtgg(line.split(' '), { cwd: folder.root });

describe('convert', () => {
  it('finds the metamodel by its namespace, and goes to JSON and back', () => {
    const folder = new TestRepository().write({
      'a.xmi': FULL_SHOP,
      'a.ecore': ePackage('other'),
      'model/b.ecore': SHOP_ECORE,
    });
    const run = inFolder(folder);
    expect(run('convert a.xmi --out a.json')).toEqual({ status: 0, stdout: '', stderr: '' });
    expect(run('convert a.json --format xmi').stdout).toBe(run('convert a.xmi').stdout);
    expect(JSON.parse(folder.read('a.json')).nodes).toHaveLength(8);
  });

  it('joins the metamodels that xsi:schemaLocation or --metamodel name', () => {
    const more = 'xmlns:x="urn:x" xsi:schemaLocation="urn:shop far/s.ecore urn:x far/x.ecore"';
    const folder = new TestRepository().write({
      'a.xmi': shop('<items xsi:type="x:Extra"/>', more),
      'far/s.ecore': SHOP_ECORE,
      'far/x.ecore': ePackage('x', eClass('Extra', 'eSuperTypes="s.ecore#//Item"')),
    });
    for (const flags of ['', ' --metamodel far/s.ecore --metamodel far/x.ecore'])
      expect(inFolder(folder)(`convert a.xmi${flags}`).stdout).toContain('<items xsi:type="x:Extra"/>');
  });

  it('warns of a reference that it keeps, and writes nothing if it would lose something', () => {
    const files = {
      'kept.xmi': shop('<items next="gone"/>'),
      'lossy.xmi': shop('<items nmae="a"/>'),
      's.ecore': SHOP_ECORE,
    };
    const folder = new TestRepository().write(files);
    const run = inFolder(folder);
    expect(run('convert kept.xmi')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('next="gone"'),
      stderr: expect.stringMatching(/^warning: kept.xmi:2:1/),
    });
    expect(run('convert lossy.xmi --out lossy.xmi')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^error: lossy.xmi:2:8/),
    });
    expect(folder.read('lossy.xmi')).toBe(files['lossy.xmi']);
  });

  it('asks for a metamodel that it cannot find', () => {
    const { status, stderr } = inFolder(new TestRepository().write({ 'a.xmi': FULL_SHOP }))('convert a.xmi');
    expect([status, stderr]).toEqual([2, expect.stringMatching(/'urn:shop' cannot be found.*--metamodel/s)]);
  });
});

describe('apply', () => {
  it('runs a grammar both ways, with options', () => {
    const folder = new TestRepository().write({ ...FAMILIES, 'mvtgg.json': '', 'solo.xmi': SOLO });
    const run = (line: string) => inFolder(folder)(`apply ${line} --grammar families2persons.tgg`);
    expect(run('solo.xmi --backward --out f.xmi')).toEqual({ status: 0, stdout: '', stderr: '' });
    expect(folder.read('f.xmi')).toContain('<father name="Al"/>');
    expect(run('f.xmi').stdout).toContain('Male" name="Kim, Al"/>');
    expect(run('solo.xmi --backward --option preferParent=false').stdout).toContain('<sons name="Al"/>');
    expect(run('solo.xmi')).toMatchObject({ status: 2, stderr: expect.stringContaining('Add --backward') });
    expect(run('f.xmi --out f.xmi')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('would lose'),
    });
  });

  it('takes the grammar from mvtgg.json, and tells what it leaves untranslated', () => {
    const folder = new TestRepository().write({ ...FAMILIES, 'solo.xmi': SOLO.replace('Kim, Al', 'Al') });
    const { status, stdout, stderr } = inFolder(folder)('apply solo.xmi --backward --json --strict');
    expect([status, JSON.parse(stdout).nodes.length]).toEqual([1, 1]);
    expect(stderr).toMatch(
      /^warning: solo.xmi:1:31: The Male 'PersonRegister\/Al' is not translated.\n {2}hint: The rule/,
    );
  });

  it('needs no grammar for Ecore and Java', () => {
    const run = inFolder(
      new TestRepository().write({
        's.ecore': SHOP_ECORE,
        'A.java': 'class A { B b; }',
        'B.java': 'class B {}',
      }),
    );
    expect(run('apply s.ecore --format sql').stdout).toContain('CREATE TABLE "gifts_Tag"');
    expect(run('apply A.java B.java --format plantuml').stdout).toMatch(/-->.* b$/m);
  });
});

describe('export', () => {
  it('writes two files, which stand in for the repository and its grammar', () => {
    const repository = TestRepository.create(FAMILIES, {
      'families.xmi': FAMILIES['families.xmi'].replace(/name="/, 'name="Old '),
    });
    const elsewhere = new TestRepository();
    const run = (...args: string[]) => mvtgg(args, { cwd: repository.root });
    expect(run('export', '--out', elsewhere.root).status).toBe(0);
    expect(elsewhere.read('history.xmi')).toBe(run('export').stdout);
    expect(elsewhere.read('history.ecore')).toContain('name="Source_Family_father"');
    for (const revision of ['HEAD~1', 'main'])
      expect(inFolder(elsewhere)(`show ${revision} -C history.xmi`)).toEqual(run('show', revision));
  });

  it("does not write over the user's own files", () => {
    const repository = TestRepository.create(FAMILIES);
    expect(inFolder(repository)('export --out Persons.xmi')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('not from an earlier export'),
    });
    expect(repository.git('status', '--short')).toBe('');
  });
});
