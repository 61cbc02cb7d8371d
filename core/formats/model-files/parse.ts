import { InputError } from '../../errors';
import { decodeText } from '../text/decode';
import { Lines } from '../text/lines';
import { ModelDocument } from './document';

export interface ModelFile {
  readonly path: string;
  readonly bytes: Uint8Array;
}

export function linesOf({ path, bytes }: ModelFile): Lines {
  return new Lines(decodeText(bytes, path).text, path);
}

/** Decodes and reads a file. It never throws for bad input: the document has what could be read, and the problems. */
export function parseFile(file: ModelFile, read: (lines: Lines) => ModelDocument): ModelDocument {
  try {
    return read(linesOf(file));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return unreadable(file.path, error);
  }
}

export function unreadable(path: string, error: InputError): ModelDocument {
  const document = new ModelDocument(new Lines('', path));
  document.breakOff(error);
  return document;
}
