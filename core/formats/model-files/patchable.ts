import { InputError, WriteMismatch, type Place } from '../../errors';
import type { Metamodel } from '../../model/metamodel';
import type { Model } from '../../model/model';
import type { Expectation, ModelSyntax, Patcher } from '../format';
import { decodeText, type DecodedText } from '../text/decode';
import { encodeText } from '../text/encode';
import type { Remarks } from '../xmi/patch/remarks';
import { Schema } from '../xmi/schema';
import { readAny, readDocument, syntaxOf } from './detect';
import type { ModelDocument } from './document';
import type { ModelFile } from './parse';
import { checkWritten, differenceFrom, expectIds, modelIn } from './read-back';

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
  readonly syntax: ModelSyntax;
  private decoded?: DecodedText;
  private prepared?: Patcher;

  /** Throws an `InputError` if a part of the file cannot be read, since that part would count as deleted. */
  constructor(
    readonly file: ModelFile,
    readonly metamodel: Metamodel,
  ) {
    this.schema = new Schema(metamodel);
    this.document = readDocument(file, this.schema, true);
    const error = this.document.problems.find(({ severity }) => severity === 'error');
    if (error) throw new InputError(error.message, error);
    this.syntax = syntaxOf(this.document.lines);
    this.model = modelIn(this.document, this.schema);
  }

  get storage(): DecodedText {
    return (this.decoded ??= decodeText(this.file.bytes, this.file.path));
  }

  private get patcher(): Patcher | undefined {
    return (this.prepared ??= this.syntax.patcher?.(this.document, this.model, this.schema));
  }

  /** The comments and tools' data. Only for a document that has `remarks`, or another of its syntax. */
  remarks(): Remarks {
    return this.patcher!.remarks!();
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
    if (!this.patcher && !this.holds(file.bytes, model))
      throw new InputError('A file of this format cannot be changed.', { place: { file: file.path } });
    const { text, expected } = this.patcher?.patch(model) ?? {
      text: document.lines.text,
      expected: this.expect(model),
    };
    if (text === document.lines.text) {
      const difference = differenceFrom(document, schema, expected);
      if (difference !== undefined) throw new WriteMismatch(file.path, difference);
      return { text, bytes: file.bytes };
    }
    const bytes = encodeText(text, this.storage, file.path);
    checkWritten({ path: file.path, bytes }, schema, readAny, expected);
    return { text: decodeText(bytes, file.path).text, bytes };
  }

  /** Whether other bytes for this file, in any format, hold a model. */
  holds(bytes: Uint8Array, model: Model): boolean {
    const document = readDocument({ path: this.file.path, bytes }, this.schema);
    return differenceFrom(document, this.schema, this.expect(model)) === undefined;
  }

  /** As `holds`, but throws a `WriteMismatch` if they do not. */
  check(bytes: Uint8Array, model: Model): void {
    checkWritten({ path: this.file.path, bytes }, this.schema, readAny, this.expect(model));
  }

  private expect(model: Model): Expectation {
    return (found, document) =>
      (syntaxOf(document.lines).expect ?? expectIds)(model, this.schema)(found, document);
  }
}
