import { InputError } from '../../errors';
import { charset } from './charsets';
import type { Storage } from './decode';
import { quoted } from './lines';

declare const require: (name: 'iconv-lite') => {
  encode(text: string, encoding: string): Uint8Array;
};

/** The encodings with several bytes to a character, other than Unicode's, by the names that `charset` gives. */
const MULTI_BYTE = /^(shift_jis|euc-jp|euc-kr|gbk|gb18030|big5)$/;

/** The parts of XML in which no character reference is recognised, and the tags, which have them in quotes only. */
const MARKUP = /<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>|<\?[^]*?\?>|<[^\s<](?:"[^"]*"|'[^']*'|[^<>"'])*>/;

/** A stretch between blanks and punctuation. Their bytes are never a part of another character. */
const RUN = /[^\0-/:-?]+/g;

/**
 * Stores a text the way that `decodeText` found a file stored. Only XML can declare an encoding that lacks
 * characters. These become character references, and cause an `InputError` where XML has none.
 * @param file For messages.
 */
export function encodeText(text: string, storage: Storage, file = ''): Uint8Array {
  const { encoding, byteOrderMark } = storage;
  const whole = byteOrderMark ? `\ufeff${text}` : text;
  if (encoding === 'utf-8') return new TextEncoder().encode(whole);
  if (/^utf-(16|32)/.test(encoding)) return encodeWide(whole, encoding);
  const known = spellingsIn(storage);
  const bytesOf = encoder(encoding);
  const isStored = (character: string): boolean => bytesOf(character) !== undefined;
  const binary = withReferences(text, isStored, storage, file).replace(RUN, (run) => {
    const spellings = known.get(run);
    if (spellings) return spellings.length > 1 ? spellings.pop()! : spellings[0];
    return run.replace(/\P{ASCII}/gu, (character) => bytesOf(character)!);
  });
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < binary.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

/** Gives the bytes of a character outside ASCII, each as a code unit, if the file's reader would get it back. */
function encoder(encoding: string): (character: string) => string | undefined {
  const decoder = charset(encoding)!;
  const known = new Map<string, string | undefined>();
  if (!MULTI_BYTE.test(encoding)) {
    for (let byte = 0x80; byte <= 0xff; byte++)
      known.set(decoder.decode(Uint8Array.of(byte)), String.fromCharCode(byte));
    known.delete('\ufffd');
    return (character) => known.get(character);
  }
  // Its tables are large, and few files need them.
  const iconv = require('iconv-lite');
  return (character) => {
    if (!known.has(character)) {
      const bytes = iconv.encode(character, encoding);
      known.set(character, decoder.decode(bytes) === character ? String.fromCharCode(...bytes) : undefined);
    }
    return known.get(character);
  };
}

/** Some characters can be encoded in two ways. This gives the originals' bytes for each run, the last first. */
function spellingsIn({ encoding, originals = [] }: Storage): Map<string, string[]> {
  const known = new Map<string, string[]>();
  if (!MULTI_BYTE.test(encoding)) return known;
  const decoder = charset(encoding)!;
  for (const bytes of originals) {
    for (const { 0: binary, index } of charset('latin1')!.decode(bytes).matchAll(RUN)) {
      if (!/\P{ASCII}/u.test(binary)) continue;
      const run = decoder.decode(bytes.subarray(index, index + binary.length));
      if (!known.get(run)?.push(binary)) known.set(run, [binary]);
    }
  }
  for (const spellings of known.values()) spellings.reverse();
  return known;
}

function withReferences(
  xml: string,
  isStored: (character: string) => boolean,
  { encoding }: Storage,
  file: string,
): string {
  const replaced = (text: string, spell: (character: string) => string): string =>
    text.replace(/\P{ASCII}/gu, (character) => (isStored(character) ? character : spell(character)));
  if (replaced(xml, () => '') === xml) return xml;
  const reference = (character: string): string => `&#x${character.codePointAt(0)!.toString(16)};`;
  const refusal =
    (where: string) =>
    (character: string): never => {
      throw new InputError(
        `${encoding.toUpperCase()} has no ${quoted(character)}, which is needed in ${where}.`,
        {
          place: { file },
          hint: 'Save the file as UTF-8, and declare that.',
        },
      );
    };
  const spelled = (part: string, index: number): string => {
    if (index % 2 === 0) return replaced(part, reference);
    if (part.startsWith('<![CDATA[')) return replaced(part, (it) => `]]>${reference(it)}<![CDATA[`);
    if (/^<[!?]/.test(part))
      return replaced(part, refusal(part.startsWith('<!--') ? 'a comment' : 'a declaration'));
    return replaced(
      part.replace(/"[^"]*"|'[^']*'/g, (value) => replaced(value, reference)),
      refusal('a name'),
    );
  };
  return xml
    .split(new RegExp(`(${MARKUP.source})`))
    .map(spelled)
    .join('');
}

function encodeWide(text: string, encoding: string): Uint8Array {
  const littleEndian = encoding.endsWith('le');
  const width = encoding.startsWith('utf-16') ? 2 : 4;
  const view = new DataView(new ArrayBuffer(text.length * width));
  let length = 0;
  for (let i = 0; i < text.length; i++, length += width) {
    if (width === 2) view.setUint16(length, text.charCodeAt(i), littleEndian);
    else {
      const code = text.codePointAt(i)!;
      view.setUint32(length, code, littleEndian);
      if (code > 0xffff) i++;
    }
  }
  return new Uint8Array(view.buffer, 0, length);
}
