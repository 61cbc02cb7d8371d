import { existsSync, statSync } from 'node:fs';
import { posix, resolve } from 'node:path';
import { isLoss } from '../analysis/gaps';
import { InputError, ProblemsError, unlessBadInput, type Problem } from '../errors';
import { builtInMetamodel, builtInMetamodelOf, BUILT_IN_METAMODELS } from '../formats/built-in-languages';
import { loadPackages } from '../formats/ecore/load';
import { readMetamodel } from '../formats/ecore/to-metamodel';
import type { MetamodelDeclaration } from '../formats/format';
import { declaredMetamodel } from '../formats/model-files/detect';
import type { ModelFile } from '../formats/model-files/parse';
import { requireSize } from '../formats/text/decode';
import type { Metamodel } from '../model/metamodel';
import { entriesOf } from '../node/files/disk';
import { diskLoader } from './grammars';
import { realPath, withSlashes } from '../node/paths';

/** Where a metamodel is looked for, from the folder of its model. */
const NEARBY = ['.', '..', 'model', '../model'];

export function readModelFile(path: string): ModelFile {
  if (existsSync(path)) requireSize(statSync(path).size, path);
  const bytes = diskLoader()(path);
  if (!bytes) throw new InputError(`There is no file '${path}'.`);
  return { path: withSlashes(path), bytes };
}

/** Throws if the problems mean that something was left out. A reference that leads nowhere is kept. */
export function requireWhole(problems: readonly Problem[]): void {
  const losses = problems.filter(isLoss);
  if (losses.length > 0) throw new ProblemsError(losses);
}

/**
 * The metamodel of a model file.
 * @param given `.ecore` files, or the name of a built-in metamodel. Without any, it is the built-in one that
 *   the model names, the files of its `xsi:schemaLocation`, or the `.ecore` file nearby that has its namespace.
 */
export function findMetamodel(file: ModelFile, given: readonly string[] = []): Metamodel {
  const load = diskLoader();
  if (given.length === 1 && BUILT_IN_METAMODELS.includes(given[0])) return builtInMetamodel(given[0]);
  if (given.length > 0) return readMetamodel(given.map(withSlashes), load);
  const declared = declaredMetamodel(file);
  const builtIn = declared.metamodel === undefined ? undefined : builtInMetamodelOf(declared.metamodel);
  if (builtIn) return builtIn;
  const found = declared.namespaces.map(
    ({ uri, locations }) =>
      locations.find((path) => load(path)) ?? nearby(file, ({ uris }) => uris.includes(uri)),
  );
  if (found.length === 0) found.push(nearby(file, ({ name }) => name === declared.metamodel));
  if (found[0] === undefined) throw noMetamodel(file, declared);
  return readMetamodel([...new Set(found.filter((path) => path !== undefined))], load);
}

function nearby(
  { path }: ModelFile,
  fits: (own: { name: string; uris: string[] }) => boolean,
): string | undefined {
  const isFitting = (candidate: string): boolean => {
    // Without the files that it builds on, only its own packages are left.
    const packages = new Set(
      loadPackages([candidate], (it) => (it === candidate ? diskLoader()(it) : undefined)),
    );
    for (const outer of packages) for (const inner of outer.all('eSubpackages')) packages.add(inner);
    return fits({ name: [...packages][0].name, uris: [...packages].flatMap((it) => it.text('nsURI') ?? []) });
  };
  const candidates = NEARBY.flatMap((step) => ecoreFilesIn(posix.join(posix.dirname(path), step)));
  return candidates.find((candidate) => unlessBadInput(() => isFitting(candidate)));
}

function ecoreFilesIn(folder: string): string[] {
  const names = entriesOf(folder).flatMap(({ name }) => (name.endsWith('.ecore') ? name : []));
  return names.sort().map((name) => posix.join(folder, name));
}

function noMetamodel({ path }: ModelFile, { metamodel, namespaces }: MetamodelDeclaration): InputError {
  const wanted = namespaces.at(0)?.uri ?? metamodel;
  return new InputError(
    wanted === undefined
      ? 'The file does not name its metamodel.'
      : `The metamodel '${wanted}' cannot be found.`,
    { place: { file: path }, hint: 'Name its file with --metamodel M.ecore. Nothing is downloaded.' },
  );
}

/** Throws if writing to a path would replace one of the files that were read. */
export function requireOtherFile(out: string | undefined, inputs: readonly string[]): void {
  if (out === undefined || !inputs.some((path) => realPath(resolve(path)) === realPath(resolve(out)))) return;
  throw new InputError(`Writing to '${out}' would lose some of what the file holds.`, {
    hint: 'Name another file with --out.',
  });
}
