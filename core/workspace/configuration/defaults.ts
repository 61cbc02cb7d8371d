import { posix } from 'node:path';
import type { FileFormat } from '../../formats/format';
import { FILE_FORMATS } from '../../formats/registry';
import { compareIds } from '../../model/model';
import type { Declared } from './transformations';

/** The glob for all files of a format in a folder of the workspace. */
export function allFilesOf({ extension }: FileFormat, folder: string): string {
  return posix.join(folder, `**/*${extension}`);
}

/** The transformations of a folder without a configuration: one for a language's source code, and one a model file. */
export function defaultTransformations(
  folder: string,
  files: readonly string[],
): (Declared & { source: string })[] {
  return FILE_FORMATS.flatMap((format) => {
    const grammar = format.defaultGrammar;
    const own = files.filter((path) => path.endsWith(format.extension));
    if (grammar === undefined || own.length === 0) return [];
    if (format.openReader) return { name: grammar, grammar, source: allFilesOf(format, folder) };
    const uses = new Map<string, number>();
    for (const name of own.map((path) => posix.basename(path))) uses.set(name, (uses.get(name) ?? 0) + 1);
    return own.sort(compareIds).map((source) => ({
      name: uses.get(posix.basename(source)) === 1 ? posix.basename(source) : source,
      grammar,
      source,
    }));
  });
}
