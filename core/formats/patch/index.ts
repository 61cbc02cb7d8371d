import { InputError, type Place } from '../../errors';
import type { Metamodel } from '../../model/metamodel';
import type { Model, ModelEdge } from '../../model/model';
import { normalized } from '../../model/typing';
import { modelOf } from '../models/assemble';
import type { ModelDocument } from '../models/document';
import { FileSet } from '../models/file-set';
import { readDocument, type ModelFile } from '../models/parse';
import { decodeText } from '../text/decode';
import { encodeText } from '../text/encode';
import { Schema } from '../xmi/schema';
import { patchJson } from './json';
import { patchXmi } from './xmi';

export interface PatchedFile {
  /** Without a byte-order mark. */
  readonly text: string;
  /** Encoded as the file was. */
  readonly bytes: Uint8Array;
}

/** A model file, read so that a changed model can be written into it with no more changes than it takes. */
export class PatchableFile {
  readonly model: Model;
  private readonly schema: Schema;
  private readonly document: ModelDocument;

  /** Throws an `InputError` if a part of the file cannot be read, since that part would count as deleted. */
  constructor(
    readonly file: ModelFile,
    readonly metamodel: Metamodel,
  ) {
    this.schema = new Schema(metamodel);
    this.document = readDocument(file, this.schema, true);
    const error = this.document.problems.find(({ severity }) => severity === 'error');
    if (error) throw new InputError(error.message, error);
    const set = new FileSet(this.schema);
    set.change([[file.path, this.document]]);
    this.model = modelOf(set.pieces(), metamodel.name);
  }

  get format(): ModelDocument['format'] {
    return this.document.format;
  }

  /** Where a node of `model` is written. */
  place(id: string): Place | undefined {
    const node = this.document.byId.get(id);
    return node && this.document.place(node);
  }

  /**
   * The file with another model in it. A node with the id of one in `this.model` is that element, even with
   * another name, type or container. Any other node is new.
   */
  patched(model: Model): PatchedFile {
    const { document, schema, file } = this;
    const stored = (edge: ModelEdge): ModelEdge => {
      const reference = document.byId.get(edge.source)?.type.references.get(edge.type);
      return reference?.mirrored
        ? { type: reference.opposite!.name, source: edge.target, target: edge.source }
        : edge;
    };
    const text =
      document.format === 'xmi'
        ? patchXmi(document, schema, this.model, model)
        : patchJson(document.lines, this.model, normalized(model, schema.metamodel), stored);
    if (text === document.lines.text) return { text, bytes: file.bytes };
    return { text, bytes: encodeText(text, decodeText(file.bytes, file.path)) };
  }
}

/** Writes a model into an XMI or JSON file: see `PatchableFile`. */
export function patchModel(file: ModelFile, model: Model, metamodel: Metamodel): PatchedFile {
  return new PatchableFile(file, metamodel).patched(model);
}
