import { InputError, type Place } from '../errors';
import { BUILT_IN_GRAMMARS } from '../formats/built-in-languages';
import type { Loader } from '../formats/ecore/load';
import type { FileFormat } from '../formats/format';
import type { Contents, ModelReader } from '../formats/reader';
import { formatOfMetamodel, formatOfPath } from '../formats/registry';
import { inputSide, type Direction, type Grammar } from '../grammar/grammar';
import { chooseOptions } from '../grammar/options';
import type { Metamodel } from '../model/metamodel';
import type { Scalar } from '../versions/values';
import { allFilesOf } from './configuration/defaults';
import { CONFIGURATION_FILE, type Declared } from './configuration/transformations';
import { filePattern, type FilePattern } from '../node/files/pattern';
import type { VersionedFiles } from '../node/files/versioned';
import type { Repository } from '../node/git/repository';
import { openReader } from '../node/readers';
import { loadGrammar } from './grammars';

/** Where a transformation runs. */
export interface Site {
  /** The top of the work tree, a bare repository, or the folder of a workspace without Git. */
  readonly root: string;
  /** The path from the root to the folder that was opened. */
  readonly prefix: string;
  readonly repository: Repository | undefined;
  /** Reads a grammar or a metamodel: from the disk or, in a bare repository, from HEAD. */
  readonly load: Loader;
}

/** A transformation that is ready to run: its grammar is checked, and its files are chosen. */
export class Setup {
  readonly name: string;
  readonly root: string;
  /** @internal The path from the root to the folder that was opened. */
  readonly prefix: string;
  readonly repository: Repository | undefined;
  readonly grammar: Grammar;
  /** Nothing for a built-in grammar. */
  readonly grammarFile: string | undefined;
  readonly direction: Direction;
  readonly options: Readonly<Record<string, Scalar>>;
  /** The files of the grammar and its metamodels. */
  readonly files = new Set<string>();
  /** The files that are read: the source's, or the target's in the backward direction. */
  readonly pattern: FilePattern;
  /** @internal Set if they are source code. */
  readonly codeFormat: FileFormat | undefined;

  constructor(
    site: Site,
    readonly declared: Declared,
    /** Without one, nothing is cached. */
    private readonly cacheDirectory: string | undefined,
    /** @internal Whether the workspace lists it with this grammar and these files. */
    readonly isListed = false,
  ) {
    this.prefix = site.prefix;
    const { places } = declared;
    [this.name, this.root, this.repository] = [declared.name, site.root, site.repository];
    const load: Loader = (file) => (this.files.add(file), site.load(file));
    const grammar = (this.grammar = located(places?.grammar, () => loadGrammar(declared.grammar, load)));
    this.grammarFile = BUILT_IN_GRAMMARS.has(declared.grammar) ? undefined : declared.grammar;
    this.direction = declared.direction ?? grammar.direction ?? 'forward';
    if (grammar.direction !== undefined && grammar.direction !== this.direction) {
      throw new InputError(`The grammar ${grammar.name} runs only ${grammar.direction}.`, {
        place: places?.direction,
      });
    }
    const options = located(places?.options, () => chooseOptions(grammar, declared.options ?? {}));
    this.options = Object.fromEntries(options);

    const side = inputSide(this.direction);
    const format = formatOfMetamodel(grammar[side]);
    const input = declared[side] ?? (format?.openReader ? allFilesOf(format, site.prefix) : undefined);
    if (input === undefined) {
      throw new InputError(`The transformation ${this.name} has no ${side} to read.`, {
        place: places?.[side],
        hint: `Name the model's files with --source GLOB, or as "${side}" in ${CONFIGURATION_FILE}.`,
      });
    }
    // The model of source code can also be given as a file that holds any model.
    const named = formatOfPath(input);
    this.codeFormat = format?.openReader && (!named || named.owns) ? format : undefined;
    this.pattern = filePattern(input, declared.exclude, this.codeFormat?.extension);
  }

  /** The metamodel of the files that are read. */
  get metamodel(): Metamodel {
    return this.grammar[inputSide(this.direction)];
  }

  /** A model in one file is followed through renames. A glob holds what it matches. */
  get followsRenames(): boolean {
    return this.pattern.single !== undefined;
  }

  openReader({ history }: VersionedFiles, contents: Contents): Promise<ModelReader> {
    return openReader(this.codeFormat, this.metamodel, history, contents, this.cacheDirectory);
  }
}

/** Gives a place to bad input that has none. */
function located<T>(place: Place | undefined, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError) || error.place || !place) throw error;
    throw new InputError(error.message, { place, hint: error.hint });
  }
}
