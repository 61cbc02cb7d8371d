import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { GitMerge } from '../../analysis/history';
import { records } from './program';
import type { Repository } from './repository';

/**
 * Has Git merge two commits, given by their hashes, with the repository's merge drivers. There is no answer if
 * Git cannot: it is older than 2.38, the histories are unrelated, or a partial clone lacks files.
 */
export async function tryMerge(
  { git, commonDirectory }: Repository,
  ours: string,
  theirs: string,
): Promise<GitMerge | undefined> {
  // Git stores the merged files as objects. They go to a temporary folder, which borrows the repository's.
  const objects = await mkdtemp(join(tmpdir(), 'mvtgg-merge-'));
  try {
    await mkdir(join(objects, 'info'));
    await writeFile(join(objects, 'info', 'alternates'), `${join(commonDirectory, 'objects')}\n`);
    const args = ['merge-tree', '--write-tree', '--name-only', '--no-messages', '-z', ours, theirs];
    const { status, output } = await git.with({ GIT_OBJECT_DIRECTORY: objects }).attempt(args);
    const [tree = '', ...files] = records(output);
    if ((status !== 0 && status !== 1) || !/^[0-9a-f]+$/.test(tree)) return undefined;
    return { clean: status === 0, files: files.filter(Boolean) };
  } finally {
    await rm(objects, { recursive: true, force: true });
  }
}
