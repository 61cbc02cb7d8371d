import { dirname, resolve } from 'node:path';
import { SIDES } from '../../analysis/check';
import { constraintsOn } from '../../analysis/constraints';
import { InputError } from '../../errors';
import { readMetamodel } from '../../formats/ecore/to-metamodel';
import { declaredMetamodel } from '../../formats/models/declared';
import type { Side } from '../../grammar/grammar';
import type { Declared } from '../configuration/transformations';
import { isFolder } from '../files/disk';
import { filePattern } from '../files/pattern';
import type { Repository } from '../git/repository';
import { loadGrammar } from '../grammars';
import { findMetamodel } from '../model-files';
import { pathWithin, realPath } from '../paths';
import { Workspace } from '../workspace';
import type { Language } from './file';

/** The transformation in the nearest `mvtgg.json` that has a file as its source or target, if any does. */
export async function roleOf(
  file: string,
): Promise<{ workspace: Workspace; declared: Declared; side: Side } | undefined> {
  let folder = dirname(file);
  while (!isFolder(folder)) folder = dirname(folder);
  const workspace = await Workspace.open(folder);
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
): Promise<Language> {
  const model = { path: file, bytes };
  const named = (): Language => {
    const isEcore = metamodels.length === 0 && declaredMetamodel(model).metamodel === 'Ecore';
    if (!isEcore) return { metamodel: findMetamodel(model, metamodels), constraints: [], side: 'source' };
    const grammar = loadGrammar('ecore2sql');
    return { metamodel: grammar.source, constraints: constraintsOn(grammar, 'source'), side: 'source' };
  };
  if (metamodels.length > 0) return named();
  try {
    const role = await roleOf(file);
    if (role) {
      const { workspace, declared, side } = role;
      const grammar = loadGrammar(declared.grammar, workspace.load);
      return { metamodel: grammar[side], constraints: constraintsOn(grammar, side, declared.options), side };
    }
  } catch (error) {
    // In the middle of a merge, the configuration or the grammar may have a conflict of its own.
    if (!(error instanceof InputError)) throw error;
  }
  return named();
}

/** The language with its metamodel as a commit has it, if it comes from files of the repository. */
export function languageAt(
  { metamodel, side }: Language,
  repository: Repository,
  commit: string,
): Language | undefined {
  const root = repository.workTree;
  if (root === undefined) return undefined;
  const files = new Set(metamodel.types.flatMap(({ spec }) => spec.place?.file ?? []));
  const load = (file: string): Uint8Array | undefined => {
    const path = pathWithin(root, resolve(root, file));
    return path === undefined
      ? undefined
      : repository.git.attemptNow(['cat-file', 'blob', `${commit}:${path}`]);
  };
  const found = [...files].filter(load);
  return found.length === 0 ? undefined : { metamodel: readMetamodel(found, load), constraints: [], side };
}
