import { readlinkSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve } from 'node:path';

/** Ends the search in a circle of links. */
const MAX_LINKS = 8;

/** A path that may have been written on Windows. */
export function withSlashes(path: string): string {
  return path.replaceAll('\\', '/');
}

/** The path from a folder to a file, or nothing if the file is not in it. The folder itself is ''. */
export function pathWithin(folder: string, file: string): string | undefined {
  const path = withSlashes(relative(folder, resolve(folder, file)));
  return path === '..' || path.startsWith('../') || isAbsolute(path) ? undefined : path;
}

/** A path with its symbolic links followed, also those that point to nothing yet. */
export function realPath(path: string, linksLeft = MAX_LINKS): string {
  try {
    return realpathSync.native(path);
  } catch {
    if (dirname(path) === path || linksLeft === 0) return path;
    const file = join(realPath(dirname(path), linksLeft), basename(path));
    const target = linkTarget(file);
    return target === undefined ? file : realPath(resolve(dirname(file), target), linksLeft - 1);
  }
}

function linkTarget(file: string): string | undefined {
  try {
    return readlinkSync(file);
  } catch {
    return undefined;
  }
}
