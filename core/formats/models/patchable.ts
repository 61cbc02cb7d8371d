import { InputError, WriteMismatch, type Place } from '../../errors';
import type { Metamodel } from '../../model/metamodel';
import type { Model, ModelEdge } from '../../model/model';
import { normalized } from '../../model/typing';
import type { ModelDocument } from './document';
import { readDocument, type ModelFile } from './parse';
import { checkWritten, differenceFrom, modelIn } from './read-back';
import { decodeText, type DecodedText } from '../text/decode';
import { encodeText } from '../text/encode';
import { XmiLayout } from '../xmi/layout';
import { Schema } from '../xmi/schema';
import { patchJson } from '../json/patch';
import { Remarks } from '../xmi/patch/remarks';
import { patchXmi } from '../xmi/patch';

export interface PatchedFile {
  /** Without a byte-order mark. */
  readonly text: string;
  /** Encoded as the file was. */
  readonly bytes: Uint8Array;
}

/** A model file, read so that a changed model can be written into it with no more changes than it takes. */
export class PatchableFile {
  readonly model: Model;
  readonly schema: Schema;
  readonly document: ModelDocument;
  private decoded?: DecodedText;
  private arranged?: XmiLayout;

  /** Throws an `InputError` if a part of the file cannot be read, since that part would count as deleted. */
  constructor(
    readonly file: ModelFile,
    readonly metamodel: Metamodel,
  ) {
    this.schema = new Schema(metamodel);
    this.document = readDocument(file, this.schema, true);
    const error = this.document.problems.find(({ severity }) => severity === 'error');
    if (error) throw new InputError(error.message, error);
    this.model = modelIn(this.document, this.schema);
  }

  get format(): ModelDocument['format'] {
    return this.document.format;
  }

  get storage(): DecodedText {
    return (this.decoded ??= decodeText(this.file.bytes, this.file.path));
  }

  private get layout(): XmiLayout {
    return (this.arranged ??= new XmiLayout(this.model, this.schema));
  }

  /** The comments and tools' data of an XMI file. */
  remarks(): Remarks {
    return new Remarks(this.document, this.layout);
  }

  /** Where a node of `model` is written. */
  place(id: string): Place | undefined {
    const node = this.document.byId.get(id);
    return node && this.document.place(node);
  }

  /**
   * The file with another model in it. A node with the id of one in `this.model` is that element, even with
   * another name, type or container. Any other node is new.
   *
   * The result is read back, and a `WriteMismatch` is thrown unless it holds the model.
   */
  patched(model: Model): PatchedFile {
    const { document, schema, file } = this;
    const stored = (edge: ModelEdge): ModelEdge => {
      const reference = document.byId.get(edge.source)?.type.references.get(edge.type);
      return reference?.mirrored
        ? { type: reference.opposite!.name, source: edge.target, target: edge.source }
        : edge;
    };
    const wanted = document.format === 'xmi' ? new XmiLayout(model, schema) : model;
    const text =
      wanted instanceof XmiLayout
        ? patchXmi(document, this.layout, wanted)
        : patchJson(document.lines, this.model, normalized(model, schema.metamodel), stored);
    if (text === document.lines.text) {
      const difference = differenceFrom(document, schema, wanted);
      if (difference !== undefined) throw new WriteMismatch(file.path, difference);
      return { text, bytes: file.bytes };
    }
    const bytes = encodeText(text, this.storage, file.path);
    checkWritten({ path: file.path, bytes }, schema, wanted);
    return { text: decodeText(bytes, file.path).text, bytes };
  }
}

/** Writes a model into an XMI or JSON file: see `PatchableFile`. */
export function patchModel(file: ModelFile, model: Model, metamodel: Metamodel): PatchedFile {
  return new PatchableFile(file, metamodel).patched(model);
}
