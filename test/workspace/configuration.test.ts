import { readFileSync, symlinkSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { formatProblem, InputError, Workspace, type Overrides } from '../../core';
import { readsFile } from '../../core/workspace/configuration/choice';
import { CONFIGURATION, ENTRY } from '../../core/workspace/configuration/shape';
import { readConfiguration } from '../../core/workspace/configuration/transformations';
import { derived, ecore, NOTES, open, refusal, things } from './histories';
import { temporaryFolder, TestRepository, type Files } from '../node/repository';

const ENTRIES = [{ name: 'cards', grammar: 'notes.tgg', source: 'notes.xmi', target: 'cards.xmi' }];
const configuration = (...transformations: object[]) => JSON.stringify({ transformations });
const read = (text: string | Uint8Array) => readConfiguration(Buffer.from(text), 'mvtgg.json');
const folder = (files: Files) =>
  new TestRepository().write({ ...NOTES, 'notes.xmi': things('Note', 'a'), ...files });
const setup = async ({ root }: { root: string }, overrides?: Overrides) =>
  (await Workspace.open(root)).setup(overrides);

function faultIn(text: string) {
  try {
    read(text);
  } catch (error) {
    if (error instanceof InputError) return formatProblem(error);
    throw error;
  }
  return undefined;
}

describe('reading', () => {
  const text = configuration(...ENTRIES);
  test.each([
    ['a byte-order mark', `\uFEFF${text}`],
    ['UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['comments and CRLF', `// Cards\r\n${text.replace('[', '[ /* one */\r\n')}\r\n`],
    ['a trailing comma', text.replace(']', ',]')],
    [
      'Windows and dotted paths',
      text.replace('notes.xmi', '.\\\\notes.xmi').replace('"notes.tgg', '"./notes.tgg'),
    ],
  ])('takes %s', (_, saved) => expect(read(saved)).toMatchObject(ENTRIES));

  test.each([
    ['', '1:1: The file is not valid JSON'],
    ['{ "transformations": [\n{ "grammar" "a" } ] }', '2:13: The file is not valid JSON: colon expected.'],
    ['[]', '1:1: The file must be an object'],
    ['{}', "1:1: 'transformations' is missing."],
    ['{ "transformations": ["a.tgg"] }', "1:23: Each item of 'transformations' must be an object"],
    [
      '{ "transformations": [\n { "gramar": "a" }] }',
      "2:4: There is no setting 'gramar'.\n  hint: Did you mean 'grammar'?",
    ],
    ['{ "transformations": [\n { "source": "a" }] }', "2:2: 'grammar' is missing."],
    ['{ "transformations": [\n { "grammar": "" }] }', "2:15: 'grammar' must be the path"],
    [
      configuration({ grammar: 'a', direction: 'both' }),
      '1:48: \'direction\' must be "forward" or "backward".',
    ],
    [
      configuration({ grammar: 'a', options: { x: [] } }),
      "1:51: 'x' must be a text, a number, true or false.",
    ],
    [configuration({ grammar: 'a' }, { grammar: 'a' }), "1:37: Two transformations have the name 'a'."],
    [
      configuration({ grammar: 'a', source: 'm', target: './m' }),
      '1:58: The source and the target are the same',
    ],
    ['{\n<<<<<<< HEAD\n=======\n>>>>>>> topic\n}', '2:1: The file has Git conflict markers'],
  ])('locates the fault in %j', (broken, message) =>
    expect(faultIn(broken)).toContain(`mvtgg.json:${message}`),
  );

  test('damaged text is read or refused with a place', () => {
    const piece = fc.constantFrom(
      '',
      '"',
      '{',
      '}',
      '[',
      ']',
      ',',
      ':',
      'null',
      '1',
      '\\',
      '/*',
      '"__proto__":{},',
    );
    const property = fc.property(fc.nat(text.length), fc.nat(12), piece, (at, length, put) => {
      const fault = faultIn(text.slice(0, at) + put + text.slice(at + length));
      return fault === undefined || /^mvtgg\.json:1:\d+: /.test(fault);
    });
    fc.assert(property, { seed: 4, numRuns: 1000 });
  });

  test('the JSON schema has the settings that are read', () => {
    const { properties } = JSON.parse(
      readFileSync(new URL('../../schemas/mvtgg.schema.json', import.meta.url), 'utf8'),
    );
    expect(Object.keys(properties)).toEqual(Object.keys(CONFIGURATION.shape));
    expect(Object.keys(properties.transformations.items.properties)).toEqual(Object.keys(ENTRY.shape));
  });
});

describe('paths', () => {
  test.each(['../x.xmi', 'a/../../x.xmi', '..\\x.xmi', '/x.xmi', 'C:\\x.xmi', '.git/config', 'a/.GIT/x'])(
    '%s is refused',
    (path) => {
      for (const key of ['grammar', 'source', 'target']) {
        expect(faultIn(configuration({ grammar: 'a', [key]: path }))).toMatch(/^mvtgg.json:1:\d+: The path/);
      }
    },
  );

  test.skipIf(process.platform === 'win32')(
    'do not leave through a link, even one to nothing yet',
    async () => {
      for (const [link, tail] of [
        ['out', ''],
        ['out/cards.xmi', '/new.xmi'],
      ]) {
        const workspace = folder({ 'mvtgg.json': configuration({ ...ENTRIES[0], target: 'out/cards.xmi' }) });
        if (tail) workspace.write({ 'out/other': '' });
        symlinkSync(temporaryFolder() + tail, workspace.path(link));
        expect((await refusal(setup(workspace))).message).toContain('through a symbolic link');
      }
    },
  );

  test('start at the nearest configuration, which may be above the opened folder', async () => {
    const files = {
      ...NOTES,
      'mvtgg.json': configuration(...ENTRIES),
      'notes.xmi': things('Note', 'a'),
      'deep/x': '',
    };
    const repository = TestRepository.create(
      Object.fromEntries(Object.entries(files).map(([path, text]) => [`sub/${path}`, text])),
    );
    const history = await open({ root: repository.path('sub/deep') });
    expect(derived(history, 'WORKTREE', 'Card')).toEqual(['a!']);
    expect([...history.setup.files]).toEqual(['sub/notes.tgg', 'sub/Note.ecore', 'sub/Card.ecore']);
    expect(history.affects('sub/Card.ecore')).toBe('configuration');
  });

  test('come from HEAD in a bare repository', async () => {
    const files = { ...NOTES, 'mvtgg.json': configuration(...ENTRIES), 'notes.xmi': things('Note', 'a') };
    const bare = TestRepository.create(files).clone('--bare');
    expect(derived(await open(bare), bare.git('rev-parse', 'HEAD'), 'Card')).toEqual(['a!']);
  });
});

describe('choosing', () => {
  const second = { name: 'loud', grammar: 'notes.tgg', source: 'loud.xmi', options: { mark: '!!!' } };
  const two = () => folder({ 'mvtgg.json': configuration(...ENTRIES, second), 'm.ecore': ecore('m') });

  test.each<[Overrides, string, string, string?]>([
    [{}, 'cards', 'notes.xmi', '!'],
    [{ name: 'loud' }, 'loud', 'loud.xmi', '!!!'],
    [{ source: 'loud.xmi' }, 'loud', 'loud.xmi', '!!!'],
    [{ source: 'new.xmi', options: { mark: '?' } }, 'cards', 'new.xmi', '?'],
    [{ grammar: './notes.tgg', direction: 'backward' }, 'cards', 'cards.xmi', '!'],
    [{ source: 'm.ecore' }, 'ecore2sql', 'm.ecore'],
    [{ grammar: 'java2uml' }, 'java2uml', '**/*.java'],
    [{ source: 'src' }, 'java2uml', 'src'],
  ])('%j', async (overrides, ...expected) => {
    const { name, pattern, options } = await setup(two(), overrides);
    expect([name, pattern.text, options.mark].slice(0, expected.length)).toEqual(expected);
  });

  test.each<[object, Overrides, string]>([
    [{}, { name: 'crads' }, "There is no transformation 'crads'.\n  hint: Did you mean 'cards'?"],
    [
      { grammar: 'notes' },
      {},
      "mvtgg.json:1:47: There is no grammar 'notes'.\n  hint: Did you mean 'notes.tgg'?",
    ],
    [{ options: { mrak: 1 } }, {}, "mvtgg.json:1:111: The grammar notes has no option 'mrak'."],
    [{ source: undefined }, {}, 'mvtgg.json:1:21: The transformation cards has no source to read.'],
    [
      { source: 'note.xmi' },
      {},
      "mvtgg.json:1:68: No file matches 'note.xmi' in any version.\n  hint: Did you mean 'notes.xmi'?",
    ],
    [{}, { source: '../x.xmi' }, 'is outside the workspace'],
    [{}, { grammar: 'ecore2sql', direction: 'backward' }, 'The grammar ecore2sql runs only forward.'],
  ])('refuses %j with %j', async (entry, overrides, message) => {
    const workspace = folder({ 'mvtgg.json': configuration({ ...ENTRIES[0], ...entry }) });
    expect(formatProblem(await refusal(open(workspace, overrides)))).toContain(message);
  });

  test('without a configuration: Java, and each Ecore file that is not ignored', async () => {
    const files = { 'A.java': '', 'a/m.ecore': '', 'b/m.ecore': '', 'b/n.ecore': '', 'bin/n.ecore': '' };
    const { root } = TestRepository.create({ ...files, '.gitignore': 'bin' });
    const listed = await (await Workspace.open(root)).transformations();
    expect(listed.map(({ name }) => name)).toEqual(['java2uml', 'a/m.ecore', 'b/m.ecore', 'n.ecore']);
    const readers = (path: string) => listed.filter((it) => readsFile(it, path)).map(({ name }) => name);
    expect(['x/B.java', 'b/n.ecore', 'x.txt'].map(readers)).toEqual([['java2uml'], ['n.ecore'], []]);
  });
});
