import { resolve } from 'node:path';
import type { Party } from '../../analysis/findings';
import { InputError } from '../../errors';
import { Repository } from '../git/repository';
import { readModelFile } from '../model-files';
import { writeAtomically } from '../write';
import { FileMerge, type MergedFile } from './file';
import { languageAt, languageOf } from './language';

/** What Git hands a merge driver: three temporary files, and the path that they stand for. */
export interface DriverRequest extends Readonly<Record<Party | 'base' | 'path', string>> {
  readonly metamodels?: readonly string[];
  readonly markerSize?: number;
  /** The side to pick in every conflict. */
  readonly prefer?: Party;
}

/** Merges as Git's driver, and leaves the result in the file `ours`. Bad input leaves that file as it is. */
export async function driveMerge(request: DriverRequest): Promise<MergedFile> {
  const { path, metamodels, markerSize, prefer } = request;
  const [base, ours, theirs] = [request.base, request.ours, request.theirs].map(
    (it) => readModelFile(it).bytes,
  );
  const stages = { base, ours, theirs };
  const other = mergedCommit();
  const labels = { ours: 'ours', theirs: 'theirs', ...(other && { ours: 'HEAD', theirs: other.name }) };
  const language = await languageOf(resolve(path), ours, metamodels);
  let merge: FileMerge;
  try {
    merge = new FileMerge(path, stages, language, labels);
  } catch (error) {
    // The work tree still has our metamodel, and their side may have extended it.
    const repository = other && error instanceof InputError ? await Repository.find('.') : undefined;
    const extended = repository && languageAt(language, repository, other!.commit);
    if (!extended) throw error;
    try {
      merge = new FileMerge(path, stages, extended, labels);
    } catch (second) {
      throw second instanceof InputError ? error : second;
    }
  }
  const merged = await merge.result(() => prefer, markerSize);
  await writeAtomically(request.ours, merged.bytes);
  return merged;
}

/** The commit that `git merge` brings in, which it names in the environment. */
function mergedCommit(): { commit: string; name: string } | undefined {
  const heads = Object.entries(process.env).filter(([key]) => /^GITHEAD_[0-9a-f]{40,}$/.test(key));
  if (heads.length !== 1) return undefined;
  const [[key, name = 'theirs']] = heads;
  return { commit: key.slice('GITHEAD_'.length), name: name.replace(/^([0-9a-f]{7})[0-9a-f]{33,}$/, '$1') };
}
