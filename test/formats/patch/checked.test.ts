import { afterEach, expect, test, vi } from 'vitest';
import { InputError, WriteMismatch } from '../../../core/errors';
import { writeModel } from '../../../core/formats/model-files';
import { PatchableFile } from '../../../core/formats/model-files/patchable';
import { OriginalText } from '../../../core/formats/text/splices';
import { Remarks } from '../../../core/formats/xmi/patch/remarks';
import { MarkupWriter } from '../../../core/formats/xmi/markup';
import { FileMerge } from '../../../core/merge/file/file-merge';
import { mergeTexts } from '../../../core/workspace/merge/git-merge-file';
import { Draft, fileOf, library, read, patchModel } from './library';

const XMI = `<l:Shelf xmlns:l="urn:mvtgg:lib" xmlns:xmi="http://www.omg.org/XMI" name="all">
  <books name="a" pages="1" cites="//@books.1 c"><tags>x</tags><tags>y</tags></books>
  <books name="b"><cites href="other.xmi#far"/></books>
  <books xmi:id="c" name="c"/>
</l:Shelf>`;
const JSON_TEXT = writeModel(read(XMI), library, 'json');

afterEach(() => vi.restoreAllMocks());

test.each([
  [XMI, 'pages="1"', 'pages="2"', "the 'pages' of 'all/a' is 2 and should be 1"],
  [XMI, ' pages="1"', '', "the 'pages' of 'all/a' is unset and should be 1"],
  [XMI, 'x</tags><tags>y', 'y</tags><tags>x', `the 'tags' of 'all/a' is ["y","x"] and should be ["x","y"]`],
  [
    XMI,
    '//@books.1 c',
    'c //@books.1',
    `the 'cites' of 'all/a' is ["c","all/b"] and should be ["all/b","c"]`,
  ],
  [XMI, '#far', '#near', `is ["other.xmi#near"] and should be ["other.xmi#far"]`],
  [XMI, 'name="b"', 'name="b" xmi:id="b"', `the xmi:id of 'all/b' is "b" and should be unset`],
  [XMI, 'name="b"', 'name="b" xmi:type="l:Novel"', `the type of 'all/b' is "Novel" and should be "Book"`],
  [XMI, '<books xmi:id', '<archive xmi:id', "'c' is missing from its place"],
  [XMI, '</l:Shelf>', '<books name="d"/>$&', "'all/d' is there and should not be"],
  [
    XMI,
    'name="c"/>',
    'name="c"><pages xsi:nil="true"/></books>',
    "the 'pages' of 'c' is null and should be unset",
  ],
  [XMI, '</l:Shelf>', '', 'line 4 cannot be read'],
  [JSON_TEXT, '"pages": 1', '"pages": 2', "the 'pages' of 'all/a' is 2 and should be 1"],
  [JSON_TEXT, '"all/a", "target": "c"', '"all/b", "target": "c"', "the 'cites' of 'all/a' is"],
])('a wrong text is found out: %#', (text, right, wrong, difference) => {
  const check = (written: string) =>
    new PatchableFile(fileOf(text), library).check(Buffer.from(written), read(text));
  check(text);
  expect(() => check(text.replace(right, wrong))).toThrow(difference);
});

function expectMismatch(error: unknown): void {
  expect(error).toBeInstanceOf(WriteMismatch);
  expect(error).not.toBeInstanceOf(InputError);
  expect((error as Error).message).toMatch(
    /^library\.xmi is not written.*'pages' of 'all\/a'.*a bug in mvtgg/,
  );
}

const failureOf = (write: () => unknown) =>
  Promise.resolve()
    .then(write)
    .catch((error: unknown) => error);

test.each([
  ['XMI', XMI, '8'],
  ['XMI', XMI, '1'],
  ['JSON', JSON_TEXT, '8'],
  ['JSON', JSON_TEXT, '1'],
])('a faulty patch of %s is stopped, also if it changes nothing: %#', async (_, text, wrong) => {
  const { spliced } = OriginalText.prototype;
  vi.spyOn(OriginalText.prototype, 'spliced').mockImplementation(function (this: OriginalText, ...args) {
    return spliced.apply(this, args).replace('777', wrong);
  });
  expectMismatch(
    await failureOf(() => patchModel(fileOf(text), new Draft(read(text)).set('a', 'pages', 777), library)),
  );
});

test('faulty new XMI is stopped', async () => {
  const { addFeature } = MarkupWriter.prototype;
  vi.spyOn(MarkupWriter.prototype, 'addFeature').mockImplementation(function (this: MarkupWriter, ...args) {
    if (args[1].name !== 'pages') addFeature.apply(this, args);
  });
  expectMismatch(await failureOf(() => writeModel(read(XMI), library, 'xmi', 'library.xmi')));
});

test('faulty new JSON is stopped', async () => {
  const [model, { stringify }] = [read(XMI), JSON];
  vi.spyOn(JSON, 'stringify').mockImplementation((value) => stringify(value === 'pages' ? 'page' : value));
  expectMismatch(await failureOf(() => writeModel(model, library, 'json', 'library.xmi')));
});

test('a fault in the last step of a merge is stopped', async () => {
  const { textWith } = Remarks.prototype;
  vi.spyOn(Remarks.prototype, 'textWith').mockImplementation(function (this: Remarks, wanted) {
    return textWith.call(this, wanted).replace('pages="1"', 'pages="2"');
  });
  const [base, theirs] = [XMI, `<!-- new -->\n${XMI}`].map((text) => Buffer.from(text));
  const language = { metamodel: library, constraints: [], side: 'source' } as const;
  const merge = new FileMerge('library.xmi', { base, ours: base, theirs }, language, { mergeTexts });
  expectMismatch(await failureOf(() => merge.result()));
});
