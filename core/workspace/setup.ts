import { InputError, type Place } from '../errors';
import { BUILT_IN_GRAMMARS, isJavaMetamodel } from '../formats/built-in';
import type { Loader } from '../formats/ecore/load';
import { openModelReader } from '../formats/models/reader';
import type { Contents, ModelReader } from '../formats/reader';
import { inputSide, type Direction, type Grammar } from '../grammar/grammar';
import { chooseOptions } from '../grammar/options';
import type { Metamodel } from '../model/metamodel';
import type { Scalar } from '../versions/values';
import { javaSource } from './configuration/defaults';
import { CONFIGURATION_FILE, type Declared } from './configuration/transformations';
import { filePattern, type FilePattern } from '../node/files/pattern';
import type { VersionedFiles } from '../node/files/versioned';
import type { Repository } from '../node/git/repository';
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
  private readonly readsJava: boolean;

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
    const isJava = isJavaMetamodel(grammar[side]);
    const input = declared[side] ?? (isJava ? javaSource(site.prefix) : undefined);
    if (input === undefined) {
      throw new InputError(`The transformation ${this.name} has no ${side} to read.`, {
        place: places?.[side],
        hint: `Name the model's files with --source GLOB, or as "${side}" in ${CONFIGURATION_FILE}.`,
      });
    }
    this.readsJava = isJava && !/\.(json|xmi)$/.test(input);
    this.pattern = filePattern(input, declared.exclude, this.readsJava ? '.java' : undefined);
  }

  /** The metamodel of the files that are read. */
  get metamodel(): Metamodel {
    return this.grammar[inputSide(this.direction)];
  }

  /** A model in one file is followed through renames. A glob holds what it matches. */
  get followsRenames(): boolean {
    return this.pattern.single !== undefined;
  }

  async openReader({ history }: VersionedFiles, contents: Contents): Promise<ModelReader> {
    if (!this.readsJava) return openModelReader(this.metamodel, history, contents);
    const { openJavaReader } = await import('../node/java/reader');
    return openJavaReader(this.metamodel, history, contents, { cacheDirectory: this.cacheDirectory });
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
