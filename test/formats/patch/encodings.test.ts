import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { InputError } from '../../../core/errors';
import { encodeText } from '../../../core/formats/text/encode';
import { Draft, fileOf, library, read, patchModel } from './library';

const shelf = (encoding: string, word: string, name: string) =>
  `<?xml version="1.0" encoding="${encoding}"?>\n<l:Shelf xmlns:l="urn:mvtgg:lib" name="${word}"><!-- ${word} --><books name="${name}"/></l:Shelf>`;

function renamed(bytes: Uint8Array, name: string): Buffer {
  return Buffer.from(patchModel(fileOf(bytes), new Draft(read(bytes)).set('a', 'name', name), library).bytes);
}

test.each([
  ['Shift_JIS', '顧客ソ表', '&#x1f600;'],
  ['EUC-JP', '顧客', '&#x1f600;'],
  ['EUC-KR', '고객', '&#x1f600;'],
  ['GBK', '顾客', '&#x1f600;'],
  ['GB18030', '顾客', '😀'],
  ['Big5', '顧客許', '&#x1f600;'],
  ['KOI8-R', 'клиент', '&#x1f600;'],
])('%s is written as it was read', (encoding, word, emoji) => {
  const stored = (name: string) => iconv.encode(shelf(encoding, word, name), encoding);
  expect(renamed(stored('a'), `${word}😀`)).toEqual(stored(word + emoji));
});

test('a character with two spellings keeps each of them', () => {
  const stored = (name: string) =>
    Buffer.from(shelf('Shift_JIS', '\x87\x9a', name).replace('\x87\x9a', '\x81\xe6'), 'latin1');
  expect(renamed(stored('a'), 'b')).toEqual(stored('b'));
});

test('a file that declares ASCII and has UTF-8 keeps that', () => {
  expect(renamed(Buffer.from(shelf('ASCII', 'é', 'a')), 'ü').toString()).toBe(shelf('ASCII', 'é', 'ü'));
});

const inLatin1 = (text: string) =>
  Buffer.from(encodeText(text, { encoding: 'iso-8859-1', byteOrderMark: false }, 'a.xmi')).toString('latin1');

test('a character that the encoding lacks becomes a reference where XML has those', () => {
  expect(inLatin1(`<é a='>€'>€<![CDATA[<€]]></é>`)).toBe(
    `<é a='>&#x20ac;'>&#x20ac;<![CDATA[<]]>&#x20ac;<![CDATA[]]></é>`,
  );
});

test.each([
  ['<a><!-- "€" --></a>', 'a comment'],
  ['<a €="1"/>', 'a name'],
  ['<€/>', 'a name'],
  ['<?a €?><a/>', 'a declaration'],
])('%s is refused in an encoding that lacks the character', (text, where) => {
  expect(() => inLatin1(text)).toThrow(InputError);
  expect(() => inLatin1(text)).toThrow(`ISO-8859-1 has no '€', which is needed in ${where}.`);
});
