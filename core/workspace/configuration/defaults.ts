import { posix } from 'node:path';
import { compareIds } from '../../model/model';
import type { Declared } from './transformations';

/** All Java files in a folder of the workspace. */
export function javaSource(folder: string): string {
  return posix.join(folder, '**/*.java');
}

/** The transformations of a folder without a configuration: one for its Java files, and one an `.ecore` file. */
export function defaultTransformations(folder: string, files: readonly string[]): Declared[] {
  const ecore = files.filter((path) => path.endsWith('.ecore')).sort(compareIds);
  const uses = new Map<string, number>();
  for (const name of ecore.map((path) => posix.basename(path))) uses.set(name, (uses.get(name) ?? 0) + 1);
  const hasJava = files.some((path) => path.endsWith('.java'));
  return [
    ...(hasJava ? [{ name: 'java2uml', grammar: 'java2uml', source: javaSource(folder) }] : []),
    ...ecore.map((source) => ({
      name: uses.get(posix.basename(source)) === 1 ? posix.basename(source) : source,
      grammar: 'ecore2sql',
      source,
    })),
  ];
}

/** The built-in grammar that reads the files of a path or glob. A folder is taken to hold Java. */
export function grammarFor(source: string): string | undefined {
  if (/\.ecore$/.test(source)) return 'ecore2sql';
  return /\.(xmi|xml|json)$/.test(source) ? undefined : 'java2uml';
}
