import { InputError } from '../../errors';
import { charset, type Charset } from './charsets';
import { MAX_FILE_BYTES } from './limits';
import { Lines, quoted } from './lines';

/** How a text is stored as bytes. */
export interface Storage {
  /** In lower case, such as `utf-8`, `utf-16le`, `ascii` or `iso-8859-1`. */
  readonly encoding: string;
  readonly byteOrderMark: boolean;
  /** Files in this encoding. What a text has in common with them is stored with the same bytes. */
  readonly originals?: readonly Uint8Array[];
}

export interface DecodedText extends Storage {
  /** Without the byte-order mark, and with the file's own line ends. */
  readonly text: string;
}

/** The encodings that show in a file's first bytes: the mark, or else which bytes of ASCII text are zero. */
const UNICODE_FORMS = [
  { encoding: 'utf-32le', mark: [0xff, 0xfe, 0, 0], zeros: 'x000' },
  { encoding: 'utf-32be', mark: [0, 0, 0xfe, 0xff], zeros: '000x' },
  { encoding: 'utf-16le', mark: [0xff, 0xfe], zeros: 'x0x0' },
  { encoding: 'utf-16be', mark: [0xfe, 0xff], zeros: '0x0x' },
  { encoding: 'utf-8', mark: [0xef, 0xbb, 0xbf] },
];

/** Decodes a file by its byte-order mark, else by its XML declaration, else as UTF-8. */
export function decodeText(bytes: Uint8Array, file: string): DecodedText {
  requireSize(bytes.length, file);
  const marked = UNICODE_FORMS.find(({ mark }) => mark.every((byte, i) => bytes[i] === byte));
  const zeros = Array.from(bytes.subarray(0, 4), (byte) => (byte === 0 ? '0' : 'x')).join('');
  const form = marked ?? UNICODE_FORMS.find((other) => other.zeros === zeros);
  const encoding = form ? charset(form.encoding)! : declaredCharset(bytes, file);
  const body = bytes.subarray(marked?.mark.length ?? 0);
  const text = encoding.decode(body);
  if (text.includes('\ufffd')) requireValid(body, encoding, new Lines(text, file));
  const name = encoding.name === 'ascii' && text.length < body.length ? 'utf-8' : encoding.name;
  const storage = { encoding: name, byteOrderMark: marked !== undefined };
  // A tool that takes the mark for text adds a second one.
  return {
    text: text.replace(/^\ufeff+/, ''),
    ...storage,
    ...(!name.startsWith('utf') && { originals: [bytes] }),
  };
}

/** Throws if a file of so many bytes is too large to be read. */
export function requireSize(size: number, file: string): void {
  if (size <= MAX_FILE_BYTES) return;
  const [actual, max] = [size, MAX_FILE_BYTES].map((bytes) => Math.ceil(bytes / 2 ** 20));
  throw new InputError(`The file has ${actual} MB, and the limit is ${max} MB.`, {
    place: { file },
    hint: 'Split the model into several files.',
  });
}

function declaredCharset(bytes: Uint8Array, file: string): Charset {
  const head = String.fromCharCode(...bytes.subarray(0, 256));
  const label = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']*)["']/.exec(head)?.[1] ?? 'utf-8';
  // A declaration that can be read byte by byte is not in UTF-16, whatever it says.
  const declared = charset(/^utf-?(16|32)/i.test(label) ? 'utf-8' : label);
  if (declared) return declared;
  throw new InputError(`The file declares the unknown encoding ${quoted(label)}.`, {
    place: { file, line: 1, column: head.indexOf('encoding') + 1 },
    hint: 'Save the file as UTF-8, and declare that.',
  });
}

/** Tells a U+FFFD that the file spells out from one that stands for bytes without a meaning. */
function requireValid(bytes: Uint8Array, { name }: Charset, lines: Lines): void {
  if (name.startsWith('utf-32')) return;
  try {
    new TextDecoder(name === 'ascii' ? 'utf-8' : name, { fatal: true }).decode(bytes);
  } catch {
    throw new InputError(`The file is not valid ${name.toUpperCase()}.`, {
      place: lines.place(lines.text.indexOf('\ufffd')),
      hint: 'Save it as UTF-8. An XML file can also declare its encoding: <?xml version="1.0" encoding="ISO-8859-1"?>.',
    });
  }
}
