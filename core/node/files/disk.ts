import { readdirSync, statSync, type Dirent } from 'node:fs';
import { join } from 'node:path';
import { records } from '../git/program';
import type { Repository } from '../git/repository';
import { isRegular } from '../git/trees';
import { isWithin } from './pattern';

/** The files of a work tree: each with its blob where Git vouches for it, and otherwise to be read. */
export type DiskFiles = Map<string, string | undefined>;

/**
 * Lists the files that Git does not ignore, or those of a folder without Git. A file that has to be read may
 * turn out to be deleted, or to be a link.
 * @param paths Files or folders to look at; everything if there are none.
 */
export async function listDisk(
  root: string,
  repository: Repository | undefined,
  paths: readonly string[] = [],
): Promise<DiskFiles> {
  const files: DiskFiles = new Map();
  if (!repository) {
    walk(root, paths, (path, entry) => entry.isFile() && files.set(path, undefined));
    return files;
  }
  const kinds = ['--stage', '--cached', '--modified', '--others', '--exclude-standard'];
  // With -v, a tag comes first. H is an index entry, and S one that a sparse checkout leaves out. C repeats an
  // entry that differs on disk, M is unmerged, ? is untracked, and lower case says that Git does not look.
  for (const record of records(
    await repository.git.run(['ls-files', '-z', '-v', ...kinds, '--', ...paths]),
  )) {
    const tag = record[0];
    if (tag === '?') {
      if (!record.endsWith('/')) files.set(record.slice(2), undefined);
      continue;
    }
    const tab = record.indexOf('\t');
    const [, mode, blob] = record.slice(0, tab).split(' ');
    if (!'HSs'.includes(tag)) files.set(record.slice(tab + 1), undefined);
    else if (isRegular(mode)) files.set(record.slice(tab + 1), blob);
  }
  return files;
}

/** Those of the files that Git stores as something else than they are on disk, as with Git LFS. */
export async function filteredFiles({ git }: Repository, paths: readonly string[]): Promise<string[]> {
  if (paths.length === 0) return [];
  const input = `${paths.join('\0')}\0`;
  // The answer for a path is three records: the path, the attribute and its value.
  const answers = records(await git.run(['check-attr', '-z', '--stdin', 'filter'], { input }));
  return paths.filter((_, i) => !['unspecified', 'unset'].includes(answers[3 * i + 2]));
}

/** The folders in which a file that counts can appear, the root included. */
export async function listFolders(root: string, repository: Repository | undefined): Promise<string[]> {
  const args = ['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory'];
  const ignored = repository && new Set(records(await repository.git.run(args)));
  const folders = [''];
  const skips = ignored && ((path: string): boolean => ignored.has(`${path}/`) || /(^|\/)\.git$/.test(path));
  walk(root, [], (path, entry) => entry.isDirectory() && folders.push(path), skips);
  return folders;
}

/** What a folder without Git leaves out, having no one to ask: hidden folders and installed packages. */
export function isSkippedWithoutGit(folder: string): boolean {
  return /(^|\/)(\.[^/]+|node_modules)(\/|$)/.test(folder);
}

function walk(
  root: string,
  paths: readonly string[],
  visit: (path: string, entry: Dirent) => unknown,
  skips = isSkippedWithoutGit,
): void {
  const wanted = (path: string): boolean =>
    paths.length === 0 || paths.some((other) => isWithin(path, other) || isWithin(other, path));
  for (const folders = ['']; folders.length > 0;) {
    const folder = folders.pop()!;
    for (const entry of entriesOf(join(root, folder))) {
      const path = folder ? `${folder}/${entry.name}` : entry.name;
      if (!wanted(path) || (entry.isDirectory() && skips(path))) continue;
      visit(path, entry);
      if (entry.isDirectory()) folders.push(path);
    }
  }
}

/** Like Git, passes over a folder that has just gone or may not be read. */
export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}
