import { InputError } from '../../errors';
import { readJson } from '../json/read';
import { conflictIn } from '../text/conflict';
import { decodeText } from '../text/decode';
import { Lines } from '../text/lines';
import { readXmi } from '../xmi/read';
import type { Schema } from '../xmi/schema';
import { ModelDocument, type ModelFormat } from './document';

export interface ModelFile {
  readonly path: string;
  readonly bytes: Uint8Array;
}

/** Tells the formats apart by the first character. Throws an `InputError` for a text that is neither. */
export function formatOf(lines: Lines): ModelFormat {
  const start = lines.text.search(/\S/);
  if (lines.text[start] === '<') return 'xmi';
  if (/[{[/]/.test(lines.text.charAt(start))) return 'json';
  const place = lines.place(Math.max(0, start));
  if (start < 0) throw new InputError('The file is empty.', { place });
  if (lines.text.startsWith('version https://git-lfs')) {
    throw new InputError('The file is a Git LFS pointer, and not the model itself.', {
      place,
      hint: 'Models in Git LFS can be read only from the working tree, after `git lfs pull`.',
    });
  }
  throw (
    conflictIn(lines) ??
    new InputError('The file is neither XMI nor JSON.', { place, hint: "A model starts with '<' or '{'." })
  );
}

/**
 * Reads one file. It never throws for bad input: the document has what could be read, and the problems.
 * @param ranges Whether to note where each node's parts are written.
 */
export function readDocument({ path, bytes }: ModelFile, schema: Schema, ranges = false): ModelDocument {
  try {
    const lines = new Lines(decodeText(bytes, path).text, path);
    return formatOf(lines) === 'xmi'
      ? readXmi(lines, schema, ranges)
      : readJson(lines, schema.metamodel, ranges);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return unreadable(path, error);
  }
}

export function unreadable(path: string, error: InputError): ModelDocument {
  const document = new ModelDocument('xmi', new Lines('', path));
  document.breakOff(error);
  return document;
}

/** The format of a file that could be read. It looks at no more than it must. */
export function sniffFormat({ bytes }: ModelFile): ModelFormat {
  const first = bytes.find((byte) => byte > 0x20 && byte < 0x80);
  return first === '<'.charCodeAt(0) ? 'xmi' : 'json';
}
