import type { Problem } from '../errors';
import type { Metamodel, MetamodelSpec, NodeType } from '../model/metamodel';
import type { Model } from '../model/model';
import type { FileHistory } from './file-history';
import type { Outlines } from './java/reader';
import type { ModelDocument } from './model-files/document';
import type { Contents, ModelReader } from './reader';
import type { Lines } from './text/lines';
import type { Validator } from './validity-error';
import type { Remarks } from './xmi/patch/remarks';
import type { Schema } from './xmi/schema';

/** A kind of file. One that can be read has either a `syntax` or `openReader`. */
export interface FileFormat {
  /** As `--format` takes it. */
  readonly name: string;
  /** With the dot. */
  readonly extension: string;
  /** Further extensions that its files often have. A `--source` with one of them is not taken for a folder. */
  readonly otherExtensions?: readonly string[];
  /** The built-in metamodels and the texts of the built-in grammars that it brings, by name. */
  readonly metamodels?: Readonly<Record<string, MetamodelSpec>>;
  readonly grammars?: Readonly<Record<string, string>>;
  /** The built-in grammar that transforms its files where nothing is configured. */
  readonly defaultGrammar?: string;
  /** Whether a metamodel is the one of its files. A format without this, such as XMI, holds models of any. */
  readonly owns?: (metamodel: Metamodel) => boolean;
  /** For files that list a model's elements. Their history, and the references between them, are read by shared code. */
  readonly syntax?: ModelSyntax;
  /** For source code. All such files of a folder make one model, and they are never written or merged by element. */
  readonly openReader?: (metamodel: Metamodel, files: FileHistory, host: ReaderHost) => Promise<ModelReader>;
  /** Writes a new file. The path names it in a `WriteMismatch`. */
  readonly write?: (model: Model, metamodel: Metamodel, path?: string) => string;
  /** Whether a warning of its reader means that a part of the file is not in the model. */
  readonly isLoss?: (problem: Problem) => boolean;
  /** Its rules of validity for the models of a metamodel, if it has any. The first format with rules decides. */
  readonly validator?: (schema: Schema) => Validator | undefined;
  /** Set if its files refer to elements by name, so that a rename breaks what another branch has added. */
  readonly namedReferences?: {
    /** Whether the name of a root is a part of them. */
    readonly includeRoot: boolean;
    /** Whether two siblings of a type must not have the same name. */
    readonly isUnique: (type: NodeType) => boolean;
  };
}

/** What a reader needs of the platform. */
interface ReaderHost {
  /** Parses Java files, with a cache and worker threads. */
  javaOutlines(): Promise<Outlines>;
  readonly contents: Contents;
}

/** How a file is detected, read and changed in place. */
export interface ModelSyntax {
  /** Judges by the text, or by the path in `lines.file`. */
  readonly detects: (lines: Lines) => boolean;
  /** Reads what it can, and lists the rest as problems. With `ranges`, it notes what its patcher needs. */
  readonly read: (lines: Lines, schema: Schema, ranges?: boolean) => ModelDocument;
  /** Needs no metamodel. Throws an `InputError` if the file is broken before it names one. */
  readonly declaration: (lines: Lines) => MetamodelDeclaration;
  /** Whether every id is written in the file. Otherwise ids may follow from names and positions. */
  readonly declaresIds: boolean;
  /** Prepares changes to a document that was read with `ranges`, and holds `model`. */
  readonly patcher?: (document: ModelDocument, model: Model, schema: Schema) => Patcher;
  /** How a model that is read back is compared with the wanted one, if not by id. */
  readonly expect?: (wanted: Model, schema: Schema) => Expectation;
  /** The comments in a text, if they are not tied to elements as `remarks` are. */
  readonly comments?: (text: string) => string[];
}

export interface Patcher {
  /** The text with another model in it, and how to check that text. */
  patch(model: Model): { text: string; expected: Expectation };
  /** The comments and tools' data, each with its element. */
  readonly remarks?: () => Remarks;
}

/** Gives the first difference between a model that was read back and the wanted one, in words. */
export type Expectation = (found: Model, document: ModelDocument) => string | undefined;

/** What a model file says about its metamodel. */
export interface MetamodelDeclaration {
  /** The name in a JSON file, or that of a metamodel without an `.ecore` file, such as `Ecore` or `SQL`. */
  readonly metamodel?: string;
  /**
   * The namespace of the first root, and then the others that are declared there. Each has the paths at which
   * `xsi:schemaLocation`, or else the namespace itself, may have its `.ecore` file, the likeliest first.
   */
  readonly namespaces: readonly { readonly uri: string; readonly locations: readonly string[] }[];
}
