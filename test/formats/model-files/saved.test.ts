import { describe, expect, it } from 'vitest';
import { writeModel } from '../../../core/formats/model-files';
import { decodeText } from '../../../core/formats/text/decode';
import { encodeText } from '../../../core/formats/text/encode';
import {
  MAX_FILE_BYTES,
  MAX_JSON_DEPTH,
  MAX_XML_DEPTH,
  MAX_XML_ELEMENTS,
} from '../../../core/formats/text/limits';
import { FULL_SHOP, read, shop, shopMetamodel } from './fixtures';

const clean = read(FULL_SHOP).model;
const json = writeModel(clean, shopMetamodel(), 'json');
const declared = (encoding: string, text = FULL_SHOP) =>
  `<?xml version="1.0" encoding="${encoding}"?>\n${text}`;
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

describe('a file as people save it gives the clean model', () => {
  it.each([
    ['a byte-order mark', `\ufeff${declared('UTF-8')}`],
    ['UTF-16', utf16(`\ufeff${declared('UTF-16')}`)],
    ['UTF-16, big-endian', utf16(`\ufeff${declared('UTF-16')}`).swap16()],
    ['UTF-16 without a mark', utf16(declared('UTF-16'))],
    ['UTF-16 that declares UTF-8', utf16(`\ufeff${declared('UTF-8')}`)],
    ['UTF-8 that declares UTF-16', declared('UTF-16')],
    ['UTF-8 that declares ASCII', declared('ASCII')],
    ['ISO-8859-1', Buffer.from(declared('ISO-8859-1'), 'latin1')],
    ['windows-1252', Buffer.from(declared('Cp1252'), 'latin1')],
    ['CRLF', FULL_SHOP.replaceAll('\n', '\r\n')],
    ['CR', FULL_SHOP.replaceAll('\n', '\r')],
    ['blank lines before the declaration', `\n\n${declared('UTF-8')}`],
    [
      'comments',
      `<!-- <a> -->${FULL_SHOP.replace('<sign/>', '<!-- x --><?tool y?><sign/>').replace('a &amp;', 'a<!-- z --> &amp;')}`,
    ],
    ['CDATA', FULL_SHOP.replace('a &amp; b', 'a <![CDATA[&]]> b')],
    ['character references', FULL_SHOP.replace('é', '&#233;')],
    ['single quotes', FULL_SHOP.replaceAll('"', "'")],
    ['other prefixes', FULL_SHOP.replace(/\b(xsi|xmi|shop|gifts)(?=[:=])/g, 'my$1')],
    ['a DTD, which is not loaded', `<!DOCTYPE shop SYSTEM "missing.dtd">${FULL_SHOP}`],
    ['JSON with a byte-order mark', `\ufeff${json}`],
    ['JSON in UTF-16 with CRLF', utf16(`\ufeff${json.replaceAll('\n', '\r\n')}`)],
    ['JSON with comments and a trailing comma', `// a shop\n${json.replace(/\]\n\}/, '], /* end */\n}')}`],
  ])('%s', (_, saved) => {
    const { model, problems } = read(saved);
    expect([model, problems]).toEqual([clean, []]);
  });
});

describe('a refusal names the cause and the place', () => {
  const conflict = '<<<<<<< HEAD\nA\n=======\nB\n>>>>>>> other\n';

  it.each([
    ['conflict markers in XML', shop(conflict), 'Git conflict markers', 2],
    [
      'conflict markers with CRLF',
      shop(`<items\n${conflict}/>`).replaceAll('\n', '\r\n'),
      'Git conflict markers',
      3,
    ],
    ['conflict markers in JSON', `{ "nodes": [\n${conflict}] }`, 'Git conflict markers', 2],
    ['conflict markers in the first line', conflict, 'Git conflict markers', 1],
    [
      'an external entity',
      `<!DOCTYPE a [\n<!ENTITY e SYSTEM "secret.txt">]>${shop('<name>&e;</name>', '')}`,
      'never expanded',
      2,
    ],
    ['an undeclared code page', Buffer.from(FULL_SHOP, 'latin1'), 'not valid UTF-8', 2],
    ['an unknown encoding', declared('EBCDIC-9'), "unknown encoding 'EBCDIC-9'", 1],
    ['a bare ampersand', shop('<items name="a & b;"/>'), 'not well-formed', 2],
    ['an empty file', '', 'empty', 1],
    ['a Git LFS pointer', 'version https://git-lfs.github.com/spec/v1\n', 'Git LFS pointer', 1],
    ['other text', '\nname,price', 'neither XMI nor JSON', 2],
    ['deep XML', `\n${'<a>'.repeat(MAX_XML_DEPTH + 1)}`, `more than ${MAX_XML_DEPTH} deep`, 2],
    ['too many elements', '<a/>'.repeat(MAX_XML_ELEMENTS + 1), `more than ${MAX_XML_ELEMENTS} elements`, 1],
    ['deep JSON', '['.repeat(100_000), `more than ${MAX_JSON_DEPTH} deep`, 1],
    ['a huge file', new Uint8Array(MAX_FILE_BYTES + 1), 'the limit is 256 MB', undefined],
  ])('%s', (_, saved, cause, line) => {
    const [{ code, message, place }] = read(saved).problems;
    expect([code, message, place?.file, place?.line]).toEqual([
      'unreadable-file',
      expect.stringContaining(cause),
      'model.xmi',
      line,
    ]);
  });
});

it.each(['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'])(
  'stores a text again as it was found in %s',
  (encoding) => {
    const stored = { text: '<a b="é😀"/>', encoding, byteOrderMark: true };
    expect(decodeText(encodeText(stored.text, stored), 'a.xmi')).toEqual(stored);
  },
);

it('escapes what a code page lacks', () => {
  const stored = encodeText('é€😀', { encoding: 'iso-8859-1', byteOrderMark: false });
  expect(Buffer.from(stored).toString('latin1')).toBe('é&#x20ac;&#x1f600;');
});
