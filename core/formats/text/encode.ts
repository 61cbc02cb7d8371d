import { charset } from './charsets';
import type { Storage } from './decode';

/**
 * Stores a text the way that `decodeText` found a file stored.
 * @param escape Spells in ASCII a character that the encoding lacks; as an XML reference unless given.
 *   Of an encoding other than Unicode, only the characters that take one byte are used.
 */
export function encodeText(
  text: string,
  { encoding, byteOrderMark }: Storage,
  escape = (character: string): string => `&#x${character.codePointAt(0)!.toString(16)};`,
): Uint8Array {
  const whole = byteOrderMark ? `\ufeff${text}` : text;
  if (encoding === 'utf-8') return new TextEncoder().encode(whole);
  if (/^utf-(16|32)/.test(encoding)) return encodeWide(whole, encoding);
  const decoder = charset(encoding)!;
  const byteOf = new Map<string, number>();
  for (let byte = 0x80; byte <= 0xff; byte++) byteOf.set(decoder.decode(Uint8Array.of(byte)), byte);
  byteOf.delete('\ufffd');
  const narrow = text.replace(/\P{ASCII}/gu, (character) =>
    byteOf.has(character) ? character : escape(character),
  );
  const bytes = new Uint8Array(narrow.length);
  for (let i = 0; i < narrow.length; i++) bytes[i] = byteOf.get(narrow[i]) ?? narrow.charCodeAt(i);
  return bytes;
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
