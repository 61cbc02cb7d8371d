import { dirname, resolve } from 'node:path';
import { SIDES } from '../../analysis/check/check';
import { constraintsOn } from '../../analysis/check/constraints';
import { InputError } from '../../errors';
import type { Loader } from '../../formats/ecore/load';
import { readMetamodel } from '../../formats/ecore/to-metamodel';
import type { FileFormat } from '../../formats/format';
import { declaredMetamodel } from '../../formats/model-files/detect';
import { formatBringing, mergesByDefault } from '../../formats/registry';
import type { Side } from '../../grammar/grammar';
import type { Metamodel } from '../../model/metamodel';
import type { Declared } from '../configuration/transformations';
import { isFolder } from '../../node/files/disk';
import { filePattern } from '../../node/files/pattern';
import { NoGitError } from '../../node/git/program';
import { loadGrammar } from '../grammars';
import { findMetamodel } from '../model-files';
import { pathWithin, realPath, withSlashes } from '../../node/paths';
import { Workspace } from '../workspace';
import type { Language } from '../../merge/file/file-merge';

/** A metamodel with its constraints, which can be read again from other versions of its files. */
export interface StoredLanguage extends Language {
  /** The absolute paths of the metamodel's files. A built-in metamodel has none. */
  readonly files: readonly string[];
  /** @param load Takes absolute paths. */
  readonly readWith: (load: Loader) => Language;
}

/** The transformation in the nearest `mvtgg.json` that has a file as its source or target, if any does. */
export async function transformationOf(
  file: string,
): Promise<{ workspace: Workspace; declared: Declared; side: Side } | undefined> {
  let folder = dirname(file);
  while (!isFolder(folder)) folder = dirname(folder);
  const workspace = await Workspace.open(folder).catch((error: unknown) => {
    if (error instanceof NoGitError) return Workspace.withoutGit(folder);
    throw error;
  });
  const path = pathWithin(workspace.root, realPath(file));
  if (workspace.configurationFile === undefined || path === undefined) return undefined;
  for (const declared of await workspace.transformations()) {
    const side = SIDES.find(
      (it) => declared[it] && filePattern(declared[it], declared.exclude).matches(path),
    );
    if (side) return { workspace, declared, side };
  }
  return undefined;
}

/**
 * The metamodel and the constraints of a model file: those of its transformation, or else those that it names.
 * @param file An absolute path. The file need not exist.
 * @param metamodels `.ecore` files that overrule both.
 */
export async function languageOf(
  file: string,
  bytes: Uint8Array,
  metamodels: readonly string[] = [],
): Promise<StoredLanguage> {
  try {
    const role = metamodels.length > 0 ? undefined : await transformationOf(file);
    if (role) {
      const { workspace, declared, side } = role;
      const read = (load: Loader): Language => {
        const grammar = loadGrammar(declared.grammar, load);
        return {
          metamodel: grammar[side],
          constraints: constraintsOn(grammar, side, declared.options),
          side,
        };
      };
      const language = read(workspace.load);
      return {
        ...language,
        files: filesOf(language.metamodel, workspace.root),
        readWith: (load) => read((path) => load(resolve(workspace.root, path))),
      };
    }
  } catch (error) {
    // In the middle of a merge, the configuration or the grammar may have a conflict of its own.
    if (!(error instanceof InputError)) throw error;
  }
  const model = { path: withSlashes(file), bytes };
  const format = metamodels.length > 0 ? undefined : formatBringing(declaredMetamodel(model).metamodel);
  if (mergesByDefault(format)) {
    return { ...defaultLanguage(format), files: [], readWith: () => defaultLanguage(format) };
  }
  const language: Language = { metamodel: findMetamodel(model, metamodels), constraints: [], side: 'source' };
  const files = filesOf(language.metamodel, '.');
  return {
    ...language,
    files,
    readWith: (load) => ({
      ...language,
      metamodel: readMetamodel(files.map(withSlashes), (path) => load(resolve(path))),
    }),
  };
}

/** The source side of a format's default grammar. */
export function defaultLanguage({ defaultGrammar }: FileFormat): Language {
  const grammar = loadGrammar(defaultGrammar!);
  return { metamodel: grammar.source, constraints: constraintsOn(grammar, 'source'), side: 'source' };
}

function filesOf({ types }: Metamodel, root: string): string[] {
  return [...new Set(types.flatMap(({ spec }) => (spec.place ? resolve(root, spec.place.file) : [])))];
}
