import type { Problem } from '../../errors';
import type { Metamodel } from '../../model/metamodel';
import type { Model } from '../../model/model';
import { FILE_FORMATS } from '../registry';
import { Schema } from '../xmi/schema';
import { modelOf } from './assemble';
import { readDocument } from './detect';
import { FileSet } from './file-set';
import type { ModelFile } from './parse';

export { declaredMetamodel, sniffFormat } from './detect';
export type { ModelFile };

/**
 * Reads a model from its files, each of them XMI, Ecore or JSON. Bad input does not throw: the model has what
 * could be read. An error among the problems means that something was left out, unless its code is
 * `unresolved-reference`: a proxy keeps such a reference.
 */
export function readModel(
  files: readonly ModelFile[],
  metamodel: Metamodel,
): { model: Model; problems: Problem[] } {
  const schema = new Schema(metamodel);
  const set = new FileSet(schema);
  set.change(new Map(files.map((file) => [file.path, readDocument(file, schema)])));
  const pieces = set.pieces();
  return { model: modelOf(pieces, metamodel.name), problems: pieces.flatMap(({ problems }) => problems) };
}

/** Writes a model as one file, and checks it. The path names that file in a `WriteMismatch`. */
export function writeModel(model: Model, metamodel: Metamodel, format: string, path?: string): string {
  return FILE_FORMATS.find(({ name }) => name === format)!.write!(model, metamodel, path);
}
