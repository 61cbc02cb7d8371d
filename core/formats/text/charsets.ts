/** Turns bytes into text. Bytes that mean nothing in the encoding come out as U+FFFD. */
export interface Charset {
  readonly name: string;
  decode(bytes: Uint8Array): string;
}

const CHUNK = 8192;
const INVALID = 0xfffd;
/** What windows-1252 has from 0x80 to 0x9f. Some releases of Node decode it as ISO-8859-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Finds an encoding by one of its names, as XML means them: ISO-8859-1 is not windows-1252. */
export function charset(label: string): Charset | undefined {
  const name = label.toLowerCase();
  if (/^(iso[-_]?8859[-_]1|latin-?1)$/.test(name)) return singleByte('iso-8859-1', (byte) => byte);
  if (/^(windows-|cp)1252$/.test(name)) {
    return singleByte('windows-1252', (byte) => WINDOWS_1252.charCodeAt(byte - 0x80) || byte);
  }
  if (/^utf-32[lb]e$/.test(name)) return { name, decode: (bytes) => decodeUtf32(bytes, name === 'utf-32le') };
  // EMF declares ASCII by default, and editors then add UTF-8 to the file.
  const ascii = /^(us-)?ascii$/.test(name);
  try {
    const decoder = new TextDecoder(ascii ? 'utf-8' : name, { ignoreBOM: true });
    return { name: ascii ? 'ascii' : decoder.encoding, decode: (bytes) => decoder.decode(bytes) };
  } catch {
    return undefined;
  }
}

function singleByte(name: string, codeOf: (byte: number) => number): Charset {
  const codes = Array.from({ length: 256 }, (_, byte) => codeOf(byte));
  return { name, decode: (bytes) => fromCodePoints(bytes.length, (i) => codes[bytes[i]]) };
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return fromCodePoints(Math.ceil(bytes.length / 4), (i) => {
    const code = 4 * i + 4 <= bytes.length ? view.getUint32(4 * i, littleEndian) : INVALID;
    return code <= 0x10ffff ? code : INVALID;
  });
}

function fromCodePoints(count: number, codeAt: (index: number) => number): string {
  const pieces: string[] = [];
  for (let start = 0; start < count; start += CHUNK) {
    const codes: number[] = [];
    for (let i = start; i < Math.min(start + CHUNK, count); i++) codes.push(codeAt(i));
    pieces.push(String.fromCodePoint(...codes));
  }
  return pieces.join('');
}
