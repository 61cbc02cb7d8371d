import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Loader } from '../../core/formats/ecore/load';
import type { MetamodelResolver } from '../../core/grammar/compile';
import type { Metamodel } from '../../core/model/metamodel';
import { diskLoader, metamodelResolver } from '../../core/workspace/grammars';

const MAX_CACHED = 8;

/** Where the metamodels of a grammar in an editor are read from. */
export interface MetamodelFiles {
  /** The folder that paths start at. Without one, only the built-in metamodels are found. */
  readonly directory?: string;
  /** The text of the `.ecore` files that an editor has changed, by their absolute paths. */
  readonly unsaved: Readonly<Record<string, string>>;
}

interface CachedMetamodel {
  readonly metamodel: Metamodel;
  /** The content of each file that was tried in reading it, or nothing for a missing one. */
  readonly files: ReadonlyMap<string, Uint8Array | undefined>;
}

export function editorLoader({ directory, unsaved }: MetamodelFiles): Loader {
  if (directory === undefined) return () => undefined;
  const fromDisk = diskLoader(directory);
  return (file) => {
    const path = resolve(directory, file);
    // The byte order mark overrules the encoding that the text declares.
    if (Object.hasOwn(unsaved, path)) return Buffer.from(`\ufeff${unsaved[path]}`);
    return isFile(path) ? fromDisk(file) : undefined;
  };
}

/** A half-typed path may name a folder, and reading a device or a pipe might never end. */
function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Keeps the metamodels of the grammars being edited, so that a keystroke does not parse them again. */
export class MetamodelCache {
  private readonly cache = new Map<string, CachedMetamodel>();

  resolver(where: MetamodelFiles, grammarFile: string): MetamodelResolver {
    const load = editorLoader(where);
    const isCurrent = ([file, before]: [string, Uint8Array | undefined]): boolean => {
      const now = load(file);
      return now && before ? Buffer.compare(now, before) === 0 : now === before;
    };
    return (ref) => {
      const key = JSON.stringify([where.directory, grammarFile, ref.builtIn, ref.name]);
      let cached = this.cache.get(key);
      this.cache.delete(key);
      if (!cached || ![...cached.files].every(isCurrent)) {
        const files = new Map<string, Uint8Array | undefined>();
        const metamodel = metamodelResolver(grammarFile, (file) => files.set(file, load(file)).get(file))(
          ref,
        );
        cached = { metamodel, files };
      }
      this.cache.set(key, cached);
      if (this.cache.size > MAX_CACHED) this.cache.delete([...this.cache.keys()][0]);
      return cached.metamodel;
    };
  }
}
