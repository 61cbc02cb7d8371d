import { InputError } from '../../errors';
import type { MetamodelDeclaration, ModelSyntax } from '../format';
import { FILE_FORMATS } from '../registry';
import { conflictIn } from '../text/conflict';
import type { Lines } from '../text/lines';
import type { Schema } from '../xmi/schema';
import type { ModelDocument } from './document';
import { linesOf, parseFile, type ModelFile } from './parse';

/** Throws an `InputError` for a text that no format detects. */
export function syntaxOf(lines: Lines): ModelSyntax {
  for (const { syntax } of FILE_FORMATS) if (syntax?.detects(lines)) return syntax;
  const start = lines.text.search(/\S/);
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

export const readAny: ModelSyntax['read'] = (lines, schema, ranges) =>
  syntaxOf(lines).read(lines, schema, ranges);

/** Reads a file of any format. See `parseFile` and `ModelSyntax`. */
export function readDocument(file: ModelFile, schema: Schema, ranges = false): ModelDocument {
  return parseFile(file, (lines) => readAny(lines, schema, ranges));
}

export function declaredMetamodel(file: ModelFile): MetamodelDeclaration {
  const lines = linesOf(file);
  return syntaxOf(lines).declaration(lines);
}

/** The format in which a file that could be read is written again by default. It decodes nothing. */
export function sniffFormat({ bytes }: ModelFile): 'xmi' | 'json' {
  const first = bytes.find((byte) => byte > 0x20 && byte < 0x80);
  return first === '<'.charCodeAt(0) ? 'xmi' : 'json';
}
