import { resolve } from 'node:path';
import type { Party } from '../../analysis/findings';
import type { Labels } from '../../merge/describe';
import { formatPlace, InputError } from '../../errors';
import { diskLoader } from '../grammars';
import { writeAtomically } from '../../node/write';
import { contentsBetween } from './contents-between';
import { mergeWithExtended, nonconformitiesAfterMerge } from './changed-metamodel';
import { FileMerge, type MergedFile, type Stages } from '../../merge/file/file-merge';
import { languageOf } from './metamodel-lookup';
import { mergeBytes, mergeTexts } from './git-merge-file';
import { mergedCommit } from './origins';

/** What Git hands a merge driver: three temporary files, and the path that they stand for. */
export interface DriverRequest extends Readonly<Record<Party | 'base' | 'path', string>> {
  readonly metamodels?: readonly string[];
  readonly markerSize?: number;
  /** The side to pick in every conflict. */
  readonly prefer?: Party;
}

export interface DriverResult extends MergedFile {
  /** Set if the file could not be merged by element: why not, and how many conflicts its lines have. */
  readonly byLine?: { readonly reason: string; readonly conflicts: number };
}

/**
 * Merges as Git's driver, and leaves the result in the file `ours`. What cannot be merged by element, for whatever
 * reason, is merged by line. It throws, and leaves `ours` as it is, only where Git's own merge would give up too.
 */
export async function driveMerge(request: DriverRequest): Promise<DriverResult> {
  const { markerSize, prefer } = request;
  const [base, ours, theirs] = [request.base, request.ours, request.theirs].map((file) => {
    const bytes = diskLoader()(file);
    if (!bytes) throw new InputError(`There is no file '${file}'.`);
    return bytes;
  });
  const stages = { base, ours, theirs };
  const other = mergedCommit();
  const labels = other ? { ours: 'HEAD', theirs: other.name } : { ours: 'ours', theirs: 'theirs' };
  let result: DriverResult;
  try {
    result = await mergeByElement(request, stages, labels);
  } catch (error) {
    const reason = reasonFor(error, request.path);
    const { bytes, conflicts } = await mergeBytes(stages, { labels, markerSize, prefer }).catch(
      (second: unknown) => {
        throw second instanceof InputError ? new InputError(`${reason} ${second.message}`) : second;
      },
    );
    result = { bytes, open: [], violations: [], byLine: { reason, conflicts } };
  }
  await writeAtomically(request.ours, result.bytes);
  return result;
}

async function mergeByElement(request: DriverRequest, stages: Stages, labels: Labels): Promise<MergedFile> {
  const { path, metamodels, markerSize, prefer } = request;
  const language = await languageOf(resolve(path), stages.ours, metamodels);
  const finish = (merge: FileMerge): Promise<MergedFile> => merge.result(() => prefer, markerSize);
  const between = contentsBetween('.', path, stages, { ours: 'HEAD', theirs: mergedCommit()?.commit });
  let merge: FileMerge;
  try {
    merge = new FileMerge(path, stages, language, { mergeTexts, labels, between });
  } catch (error) {
    const merged =
      error instanceof InputError &&
      (await mergeWithExtended(path, stages, language, labels, finish, between));
    if (!merged) throw error;
    return merged;
  }
  const merged = await finish(merge);
  const misfits =
    merged.open.length > 0 ? [] : await nonconformitiesAfterMerge(path, stages, language, merged.bytes);
  return { ...merged, violations: [...merged.violations, ...misfits] };
}

/** An error on one line, with its place unless that is just the merged file. */
function reasonFor(error: unknown, path: string): string {
  let reason = `mvtgg has a bug: ${String(error)}`;
  if (error instanceof InputError) {
    const { place, message } = error;
    const isOwn = place !== undefined && resolve(place.file) === resolve(path);
    const where = isOwn ? place.line && `line ${place.line}` : place && formatPlace(place);
    reason = where ? `${message.replace(/\.$/, '')} (${where}).` : message;
  }
  return reason.replace(/\s*[\r\n]\s*/g, ' ');
}
