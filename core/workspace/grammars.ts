import { readFileSync } from 'node:fs';
import { posix, resolve } from 'node:path';
import { InputError } from '../errors';
import { BUILT_IN_GRAMMARS, builtInMetamodel } from '../formats/built-in-languages';
import type { Loader } from '../formats/ecore/load';
import { readMetamodel } from '../formats/ecore/to-metamodel';
import { decodeText } from '../formats/text/decode';
import { compileGrammar, type MetamodelResolver } from '../grammar/compile';
import type { Grammar } from '../grammar/grammar';
import { nearest } from '../suggest';
import { withSlashes } from '../node/paths';
import { reasonOf } from '../node/system-error';

/** Reads files from the disk, with relative paths taken from a directory. */
export function diskLoader(directory = '.'): Loader {
  return (file) => {
    try {
      return readFileSync(resolve(directory, file));
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'ENOENT' || code === 'ENOTDIR') return undefined;
      throw new InputError(`The file cannot be read: ${reasonOf(error)}.`, { place: { file } });
    }
  };
}

/** Finds the metamodels of the grammar in a file. Their paths start at its folder. */
export function metamodelResolver(grammarFile: string, load: Loader): MetamodelResolver {
  return ({ builtIn, name }) => {
    if (builtIn) return builtInMetamodel(name);
    const path = withSlashes(name);
    return readMetamodel(posix.isAbsolute(path) ? path : posix.join(posix.dirname(grammarFile), path), load);
  };
}

/** Compiles a built-in grammar, or the one in a `.tgg` file. */
export function loadGrammar(nameOrFile: string, load: Loader = diskLoader()): Grammar {
  const builtIn = BUILT_IN_GRAMMARS.get(nameOrFile);
  if (builtIn !== undefined) return compileGrammar(builtIn, `${nameOrFile}.tgg`, metamodelResolver('', load));
  const file = withSlashes(nameOrFile);
  const bytes = load(file);
  if (!bytes) throw noGrammar(file, load);
  return compileGrammar(decodeText(bytes, file).text, file, metamodelResolver(file, load));
}

function noGrammar(file: string, load: Loader): InputError {
  const names = [...BUILT_IN_GRAMMARS.keys()];
  const meant = load(`${file}.tgg`) ? `${file}.tgg` : nearest(posix.basename(file), names);
  return new InputError(`There is no grammar '${file}'.`, {
    hint: meant ? `Did you mean '${meant}'?` : `Give the path of a .tgg file, or ${names.join(' or ')}.`,
  });
}
