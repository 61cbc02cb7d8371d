import { InputError, WriteMismatch } from '../../errors';
import type { Model } from '../../model/model';
import { normalized } from '../../model/typing';
import { differenceById } from '../json/compare';
import { MAX_XML_ELEMENTS } from '../text/limits';
import { requireSize } from '../text/decode';
import { differenceByStructure } from '../xmi/compare';
import { XmiLayout } from '../xmi/layout';
import type { Schema } from '../xmi/schema';
import { modelOf } from './assemble';
import type { ModelDocument } from './document';
import { FileSet } from './file-set';
import { readDocument, type ModelFile } from './parse';

/** The model that one file holds by itself. */
export function modelIn(document: ModelDocument, schema: Schema): Model {
  const set = new FileSet(schema);
  set.change([[document.lines.file, document]]);
  return modelOf(set.pieces(), schema.metamodel.name);
}

/** The first difference between a document and the model that it should hold, in words. */
export function differenceFrom(
  document: ModelDocument,
  schema: Schema,
  wanted: Model | XmiLayout,
): string | undefined {
  const error = document.problems.find(({ severity }) => severity === 'error');
  if (error) return `line ${error.place?.line ?? 1} cannot be read: ${error.message.replace(/\.$/, '')}`;
  const found = modelIn(document, schema);
  if (wanted instanceof XmiLayout || document.format === 'xmi') {
    const layout = wanted instanceof XmiLayout ? wanted : new XmiLayout(wanted, schema);
    return differenceByStructure(layout, new XmiLayout(found, schema), document);
  }
  return differenceById(normalized(wanted, schema.metamodel), found);
}

/** Reads bytes that are about to be written, and throws a `WriteMismatch` unless they hold the model. */
export function checkWritten(file: ModelFile, schema: Schema, wanted: Model | XmiLayout): void {
  requireSize(file.bytes.length, file.path);
  if (wanted instanceof XmiLayout && wanted.elements.length > MAX_XML_ELEMENTS) {
    throw new InputError(
      `The model has more than ${MAX_XML_ELEMENTS} elements, which one file cannot hold.`,
      {
        place: { file: file.path },
      },
    );
  }
  const difference = differenceFrom(readDocument(file, schema), schema, wanted);
  if (difference !== undefined) throw new WriteMismatch(file.path, difference);
}
