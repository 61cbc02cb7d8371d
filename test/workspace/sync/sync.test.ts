import { chmodSync, existsSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { applySync } from '../../../core/workspace/sync';
import { readRecord, writeRecord } from '../../../core/sync/state/record';
import { EXAMPLE } from '../../sync/families';
import { TestRepository } from '../../node/repository';
import { FILES, plan, replace, STATE, sync, unversioned, versioned } from './project';

const [FAMILIES, PERSONS] = [FILES['families.xmi'], FILES['persons.xmi']];
const renameJo = (folder: TestRepository, name = 'Josy') =>
  replace(folder, 'families.xmi', '"Jo"', `"${name}"`);
const configure = (folder: TestRepository, transformation: object) =>
  folder.write({ 'mvtgg.json': JSON.stringify({ transformations: [transformation] }) });
const PEOPLE = JSON.parse(FILES['mvtgg.json']).transformations[0];

describe('the files', () => {
  test('that are in step are not written, and the state is kept from Git', async () => {
    const folder = versioned();
    expect(await sync(folder)).toMatchObject({ files: [], changes: [] });
    expect(JSON.parse(folder.read(STATE)).format).toBe(1);
    expect(folder.git('status', '--porcelain')).toBe('');
  });

  test('change in the lines that must, and a second run writes nothing at all', async () => {
    const crlf = (text: string) =>
      `\ufeff${text.replace('  <persons', '  <!-- ü -->\n  <persons').replaceAll('\n', '\r\n')}`;
    const folder = unversioned().write({ 'persons.xmi': crlf(PERSONS) });
    chmodSync(folder.path('persons.xmi'), 0o640);
    const { mode } = statSync(folder.path('persons.xmi'));
    await sync(folder);
    await sync(renameJo(folder));
    expect(folder.read('persons.xmi')).toBe(crlf(PERSONS.replace('Jo"', 'Josy"')));
    expect(statSync(folder.path('persons.xmi')).mode).toBe(mode);
    const stamps = () => [STATE, 'persons.xmi'].map((file) => statSync(folder.path(file)).ino);
    const before = stamps();
    await sync(folder);
    expect(stamps()).toEqual(before);
  });

  test('are created where missing, by the options and in the format of their name', async () => {
    const folder = configure(unversioned(), {
      ...PEOPLE,
      source: 'new/families.json',
      options: { preferParent: false },
    });
    await sync(folder);
    expect(JSON.parse(folder.read('new/families.json')).edges.map(({ type }) => type)).not.toContain(
      'father',
    );
    await sync(replace(folder, 'new/families.json', '"March"', '"Alcott"'));
    expect(folder.read('persons.xmi')).toBe(PERSONS.replaceAll('March', 'Alcott'));
  });

  test('are matched by xmi:id before their names', async () => {
    const folder = unversioned().write({
      'families.xmi': FAMILIES.replace(/name="(Meg|Jo)"/g, 'xmi:id="_$1" $&'),
    });
    await sync(folder);
    await sync(replace(folder, 'families.xmi', /name="Meg"([^]*)name="Jo"/, 'name="Jo"$1name="Meg"'));
    expect(folder.read('persons.xmi')).toContain('name="March, Jo" birthday="1845-03-16"');
  });

  test('stay as they are if there is a conflict, which has its places', async () => {
    const folder = replace(renameJo(versioned()), 'persons.xmi', 'Jo"', 'Louisa"');
    const places = { source: { file: 'families.xmi', line: 9 }, target: { file: 'persons.xmi', line: 8 } };
    expect(await sync(folder)).toMatchObject({ files: [], conflicts: [{ kind: 'change', places }] });
    expect(existsSync(folder.path('.mvtgg'))).toBe(false);
  });

  test('are refused if a part cannot be read, which would count as deleted', async () => {
    const folder = replace(versioned(), 'families.xmi', '<daughters', '<daugthers');
    await expect(sync(folder)).rejects.toMatchObject({ place: { file: 'families.xmi', line: 8 } });
  });

  test('are not overwritten once they have changed', async () => {
    const folder = renameJo(versioned());
    const planned = await plan(folder);
    replace(folder, 'persons.xmi', '1846', '1847');
    await expect(applySync(planned)).rejects.toThrow('has changed during the synchronization');
    await sync(folder);
    expect(folder.read('persons.xmi')).toContain('"March, Josy" birthday="1847');
  });
});

describe('the state', () => {
  test('comes from the last commit that was in step, in a fresh clone', async () => {
    const origin = renameJo(versioned());
    origin.commit();
    const clone = replace(origin.clone(), 'families.xmi', /.*"Amy".*\n/, '');
    await sync(clone);
    expect(clone.read('persons.xmi')).toBe(PERSONS.replace('Jo"', 'Josy"').replace(/.*Amy.*\n/, ''));
  });

  test('is not trusted after a checkout', async () => {
    const folder = versioned();
    folder.git('switch', '--create', 'other');
    await sync(renameJo(folder));
    folder.commit();
    folder.git('switch', 'main');
    expect(await sync(renameJo(folder, 'Louisa'))).toMatchObject({ conflicts: [] });
    expect(folder.read('persons.xmi')).toBe(PERSONS.replace('Jo"', 'Louisa"'));
  });

  test('is not trusted after what it wrote was discarded', async () => {
    const folder = renameJo(versioned());
    folder.commit();
    await sync(folder);
    folder.git('restore', '.');
    expect(await sync(folder)).toMatchObject({ files: [{ side: 'target' }] });
    expect(folder.read('persons.xmi')).toBe(PERSONS.replace('Jo"', 'Josy"'));
  });

  test('still tells namesakes apart after a commit', async () => {
    const folder = versioned();
    await sync(replace(folder, 'families.xmi', '<mother name="Margaret"/>', '<mother name="Jo"/>'));
    await sync(replace(folder, 'persons.xmi', /(.*"March, Jo"\/>\n)([^]*)(<\/Persons)/, '$2$1$3'));
    folder.commit();
    await sync(replace(folder, 'families.xmi', '<mother name="Jo"/>', '<mother name="Abby"/>'));
    expect(folder.read('persons.xmi')).toContain('"March, Jo" birthday="1846');
  });

  test('is passed over if both files are replaced by a pair that is in step', async () => {
    const folder = unversioned();
    await sync(folder);
    replace(
      folder,
      'families.xmi',
      /.*"Jo".*\n([^]*)(.*<daughters name="Amy"\/>)/,
      '$1$2<daughters name="Zoe"/>',
    );
    expect(await sync(replace(folder, 'persons.xmi', 'Jo"', 'Zoe"'))).toMatchObject({
      files: [],
      conflicts: [],
    });
  });

  test.each(['', 'null', '{"format":1}', '{"format":1,"files":{"source":{}'])(
    'is worked out again if it is %j',
    async (text) => {
      const folder = renameJo(versioned()).write({ [STATE]: text });
      expect(await sync(folder)).toMatchObject({
        warnings: [{ code: 'damaged-state' }],
        changes: [{ kind: 'changed' }],
      });
    },
  );

  test('of a later release is left alone', async () => {
    await expect(sync(versioned().write({ [STATE]: '{"format":2}' }))).rejects.toThrow('has format 2');
  });

  test('holds numbers that JSON lacks', async () => {
    const record = readRecord((await plan(unversioned())).record!, STATE)!;
    Object.assign(record.state.source.nodes[0].attrs, { odd: [NaN, -Infinity], text: '"$number"' });
    expect(readRecord(writeRecord(record), STATE)).toEqual(record);
  });
});

// On Windows, a symbolic link takes a privilege.
describe.skipIf(process.platform === 'win32')('links', () => {
  test('within the workspace stay links', async () => {
    const folder = unversioned().write({ 'persons.xmi': null, 'data/persons.xmi': PERSONS });
    symlinkSync('data/persons.xmi', folder.path('persons.xmi'));
    await sync(replace(folder, 'families.xmi', '<daughters', '<sons name="Tom"/><daughters'));
    expect(lstatSync(folder.path('persons.xmi')).isSymbolicLink()).toBe(true);
    expect(folder.read('data/persons.xmi')).toContain('March, Tom');
  });

  test.each([
    ['persons.xmi', 'new.xmi'],
    ['.mvtgg', ''],
  ])('from %s out of the workspace are not followed', async (link, name) => {
    const [folder, outside] = [unversioned().write({ 'persons.xmi': null }), new TestRepository()];
    symlinkSync(outside.path(name), folder.path(link));
    await expect(sync(folder)).rejects.toThrow('leads out of the work');
    expect(readdirSync(outside.root)).toEqual([]);
  });

  test('that come after the plan are not followed either', async () => {
    const [folder, outside] = [unversioned().write({ 'persons.xmi': null }), new TestRepository()];
    const planned = await plan(folder);
    symlinkSync(outside.path('new.xmi'), folder.path('persons.xmi'));
    await expect(applySync(planned)).rejects.toThrow('leads out of the work');
    expect(readdirSync(outside.root)).toEqual([]);
  });
});

describe('other grammars', () => {
  test('a metamodel keeps its SQL schema current, and what is added to that', async () => {
    const ecore = readFileSync(join(EXAMPLE, '../ecore/library.ecore'), 'utf8');
    const folder = configure(TestRepository.create({ 'library.ecore': ecore }), {
      grammar: 'ecore2sql',
      source: 'library.ecore',
      target: 'schema.xmi',
    });
    await sync(folder);
    const schema = replace(
      folder,
      'schema.xmi',
      /<columns name="isbn".*/,
      '$& <!-- mine -->\n    <columns name="extra"/>',
    ).read('schema.xmi');
    await sync(folder);
    folder.commit();
    const clone = replace(folder.clone(), 'library.ecore', /\bBook\b/g, 'Volume');
    await sync(clone);
    expect(clone.read('schema.xmi')).toBe(schema.replace(/"Book(?=["_])/g, '"Volume'));
  });

  test('Java is read and never written', async () => {
    const folder = TestRepository.create({
      'src/A.java': 'class A { int size; B b; }',
      'src/B.java': 'class B {}',
    });
    await sync(configure(folder, { grammar: 'java2uml', source: 'src', target: 'classes.json' }));
    folder.commit();
    const clone = replace(folder.clone(), 'src/A.java', 'int size; ', '');
    expect(await sync(clone)).toMatchObject({ changes: [{ message: "Deleted Attribute 'size'" }] });
    replace(clone, 'classes.json', '"name": "b"', '"name": "c"');
    expect(await sync(clone)).toMatchObject({ conflicts: [{ kind: 'one-way' }] });
  });
});
