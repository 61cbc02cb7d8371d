import { WORKTREE } from '../../analysis/history';
import { InputError } from '../../errors';
import type { Task } from '../../task';
import { BlobStore } from '../../node/files/contents';
import { FileSelection } from '../../node/files/selection';
import { statesBetween, VersionedFiles } from '../../node/files/versioned';
import { WorkTree } from '../../node/files/work-tree';
import { listHistories } from '../../node/git/commits';
import { checkedOut, defaultTips } from '../../node/git/refs';
import { Pipeline } from './pipeline';
import type { Setup } from '../setup';
import type { VersionList } from './versions';

/** The files of all versions, ready to be read. */
export interface LoadedFiles {
  readonly files: VersionedFiles;
  readonly contents: BlobStore;
  readonly workTree?: WorkTree;
}

export interface Loaded {
  readonly versions: VersionList;
  readonly pipeline: Pipeline;
  readonly workTree?: WorkTree;
  readonly ms: { readonly read: number; readonly transform: number };
}

/** Finds out which files make the model. Renames are looked for in all branches, whichever versions are loaded. */
export async function selectFiles(
  setup: Setup,
  versions: VersionList,
  task: Task = {},
): Promise<FileSelection> {
  const selection = new FileSelection(setup.pattern);
  const { repository } = setup;
  if (!repository || !setup.followsRenames) return selection;
  task.onProgress?.({ phase: 'Following renames' });
  const tips = [...defaultTips(versions.refs), ...versions.commits.map(({ id }) => id)];
  const all = versions.complete ? versions.commits : await listHistories(repository, tips, [], task.signal);
  await selection.follow(repository, { commits: all, all, head: versions.refs.head }, task.signal);
  return selection;
}

/** Asks Git, and the disk, which content each of the model's files has in which versions. */
export async function loadFiles(setup: Setup, versions: VersionList, task: Task = {}): Promise<LoadedFiles> {
  const { repository, root } = setup;
  const selection = await selectFiles(setup, versions, task);
  const files = new VersionedFiles(repository, selection);
  const contents = new BlobStore(repository);
  const workTree = versions.worktree ? new WorkTree(root, repository, selection, contents) : undefined;
  await Promise.all([files.load(versions.commits, task), workTree?.scan()]);
  if (workTree) {
    const { graph } = files.space;
    const parents = checkedOut(versions.refs).flatMap((id) => graph.find(id) ?? []);
    const version = graph.add(WORKTREE, parents);
    files.set(version, statesBetween(files.listing(version), workTree.listing()));
  }
  return { files, contents, workTree };
}

/**
 * Loads, reads and transforms the versions jointly.
 * @param check Sees the files before they are read, and throws if they will not do.
 */
export async function load(
  setup: Setup,
  listing: Promise<VersionList>,
  task: Task,
  check: (files: VersionedFiles) => Promise<void>,
): Promise<Loaded> {
  const start = performance.now();
  const versions = await listing;
  if (versions.commits.length === 0 && !versions.worktree) {
    throw versions.complete
      ? new InputError('The repository has no commits yet.', { hint: 'Push a branch to it first.' })
      : new InputError('The range holds no commits.', {
          hint: 'A..B means the commits that B has and A lacks.',
        });
  }
  const { files, contents, workTree } = await loadFiles(setup, versions, task);
  try {
    await check(files);
    const pipeline = await Pipeline.run(setup, files, contents, task);
    const transform = pipeline.transformTime;
    return { versions, pipeline, workTree, ms: { read: performance.now() - start - transform, transform } };
  } catch (error) {
    await contents.close();
    throw error;
  }
}
