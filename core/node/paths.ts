import { realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve } from 'node:path';

/** A path that may have been written on Windows. */
export function withSlashes(path: string): string {
  return path.replaceAll('\\', '/');
}

/** The path from a folder to a file, or nothing if the file is not in it. The folder itself is ''. */
export function pathWithin(folder: string, file: string): string | undefined {
  const path = withSlashes(relative(folder, resolve(folder, file)));
  return path === '..' || path.startsWith('../') || isAbsolute(path) ? undefined : path;
}

/** A path with its symbolic links followed, as far as it exists. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path));
  }
}
