import { WriteMismatch } from '../../errors';
import type { Model } from '../../model/model';
import { normalized } from '../../model/typing';
import type { Expectation, ModelSyntax } from '../format';
import { requireSize } from '../text/decode';
import type { Schema } from '../xmi/schema';
import { modelOf } from './assemble';
import { differenceById } from './compare';
import type { ModelDocument } from './document';
import { FileSet } from './file-set';
import { parseFile, type ModelFile } from './parse';

/** The model that one file holds by itself. */
export function modelIn(document: ModelDocument, schema: Schema): Model {
  const set = new FileSet(schema);
  set.change([[document.lines.file, document]]);
  return modelOf(set.pieces(), schema.metamodel.name);
}

export function expectIds(wanted: Model, { metamodel }: Schema): Expectation {
  return (found) => differenceById(normalized(wanted, metamodel), found);
}

/** The first difference between a document and the model that it should hold, in words. */
export function differenceFrom(
  document: ModelDocument,
  schema: Schema,
  expected: Expectation,
): string | undefined {
  const error = document.problems.find(({ severity }) => severity === 'error');
  if (error) return `line ${error.place?.line ?? 1} cannot be read: ${error.message.replace(/\.$/, '')}`;
  return expected(modelIn(document, schema), document);
}

/** Reads bytes that are about to be written, and throws a `WriteMismatch` unless they hold the model. */
export function checkWritten(
  file: ModelFile,
  schema: Schema,
  read: ModelSyntax['read'],
  expected: Expectation,
): void {
  requireSize(file.bytes.length, file.path);
  const difference = differenceFrom(
    parseFile(file, (lines) => read(lines, schema)),
    schema,
    expected,
  );
  if (difference !== undefined) throw new WriteMismatch(file.path, difference);
}
