import { join, posix } from 'node:path';
import type { Choice, Choices } from '../../analysis/findings';
import type { Labels } from '../../merge/describe';
import { InputError } from '../../errors';
import { formatOfPath, isSourceCode, mergesByDefault } from '../../formats/registry';
import { decodeText } from '../../formats/text/decode';
import { records } from '../../node/git/program';
import type { Repository } from '../../node/git/repository';
import { diskLoader } from '../grammars';
import { contentsBetween } from './contents-between';
import { FileMerge, type MergedFile } from '../../merge/file/file-merge';
import { languageOf, transformationOf } from './metamodel-lookup';
import { withoutMarkers } from '../../merge/file/lines';
import { mergeTexts } from './git-merge-file';

/** A model file that Git could not merge, merged by element. */
export interface ResolvedFile extends MergedFile {
  /** From the top of the work tree. */
  readonly path: string;
  /** Whether someone has already resolved the file on disk in another way. */
  readonly edited: boolean;
}

/**
 * Merges each model file that Git lists as unmerged, from the three contents in the index. It writes nothing.
 * @param chooserFor Gives the picks for a file.
 */
export async function resolveConflicts(
  repository: Repository,
  chooserFor: (path: string) => (id: string) => Choice | undefined,
): Promise<ResolvedFile[]> {
  const { git, workTree: root } = repository;
  if (root === undefined) throw new InputError('A bare repository has no merge in progress.');
  const blobs = new Map<string, (string | undefined)[]>();
  for (const record of records(await git.run(['ls-files', '--unmerged', '-z']))) {
    const [, blob, stage, path] = /^100\d+ (\w+) (\d)\t(.*)$/s.exec(record) ?? [];
    if (path !== undefined)
      blobs.set(path, Object.assign(blobs.get(path) ?? [], { [Number(stage) - 1]: blob }));
  }
  const labels = await labelsOf(repository);
  const resolved: ResolvedFile[] = [];
  for (const [path, [old, own, other]] of blobs) {
    const file = join(root, path);
    if (own === undefined || other === undefined || !(await isModelFile(repository, path))) continue;
    const read = async (blob?: string): Promise<Uint8Array> =>
      blob === undefined ? new Uint8Array() : git.run(['cat-file', '--filters', `--path=${path}`, blob]);
    const [base, ours, theirs] = await Promise.all([old, own, other].map(read));
    const stages = { base, ours, theirs };
    const between = contentsBetween(root, path, stages, { ours: 'HEAD', theirs: 'MERGE_HEAD' });
    const merge = new FileMerge(path, stages, await languageOf(file, ours), { mergeTexts, labels, between });
    const merged = await merge.result(chooserFor(path));
    const current = diskLoader()(file);
    const edited =
      current !== undefined &&
      ![ours, merged.bytes].some((bytes) => Buffer.compare(bytes, current) === 0) &&
      !withoutMarkers(decodeText(current, path).text);
    resolved.push({ ...merged, path, edited });
  }
  return resolved;
}

/** The branches of a merge. A rebase, a cherry-pick or a stash has just ours and theirs. */
async function labelsOf(repository: Repository): Promise<Labels> {
  const other = await repository.findCommit('MERGE_HEAD');
  if (other === undefined) return { ours: 'ours', theirs: 'theirs' };
  const { git } = repository;
  const [ours = 'HEAD'] = await git.lines(['branch', '--show-current']);
  const args = [
    'for-each-ref',
    '--format=%(refname:lstrip=2)',
    `--points-at=${other}`,
    'refs/heads',
    'refs/remotes',
  ];
  const [theirs = other.slice(0, 7)] = await git.lines(args);
  return { ours, theirs };
}

/** Whether a file can be merged by element. */
export async function isModelFile({ git, workTree }: Repository, path: string): Promise<boolean> {
  if (mergesByDefault(formatOfPath(path))) return true;
  const [, , driver] = records(await git.run(['check-attr', '-z', 'merge', '--', path]));
  return (
    driver === 'mvtgg' ||
    (!isSourceCode(path) && (await transformationOf(join(workTree!, path))) !== undefined)
  );
}

/** Looks picks up by the ids of a file's own conflicts, or by those of a preview, which can start with its name. */
export function chooser(choices: Choices, path: string): (id: string) => Choice | undefined {
  const prefixes = ['', `${path}#`, `${posix.basename(path)}#`];
  return (id) => {
    const keys = prefixes.map((prefix) => id.replace(' ', () => ` ${prefix}`));
    const key = keys.find((it) => Object.hasOwn(choices, it));
    return key === undefined ? undefined : choices[key];
  };
}
