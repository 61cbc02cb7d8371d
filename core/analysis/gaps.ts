import type { Place, Problem } from '../errors';
import { FILE_FORMATS } from '../formats/registry';
import type { Version } from '../versions/graph';
import { NO_VERSIONS, type VersionSet } from '../versions/sets';
import type { History } from './history';
import { append } from '../lists';

/** Something that an analysis could not look at. A result with a gap is no all-clear. */
export interface Gap {
  readonly kind: 'unreadable' | 'absent' | 'merge-base' | 'limit';
  readonly message: string;
  readonly place?: Place;
  readonly hint?: string;
  /** The versions that have the file, or the two sides of the merge. */
  readonly versions: readonly Version[];
}

/** Whether a problem means that a part of a file, or all of it, is not in the model. */
export function isLoss(problem: Problem): boolean {
  const { severity, code } = problem;
  // A proxy keeps a reference that leads nowhere.
  if (severity === 'error') return code !== 'unresolved-reference';
  return code === 'missing-blob' || code === 'unreadable' || FILE_FORMATS.some((it) => it.isLoss?.(problem));
}

/** The files that some versions have not read in full. Each content of a file gives its first problem. */
export function unreadFiles(history: History, within: VersionSet): Gap[] {
  const { sets } = history.transformation.space;
  const byFile = new Map<string | undefined, ReturnType<History['problems']>>();
  for (const problem of history.problems()) if (isLoss(problem)) append(byFile, problem.place?.file, problem);
  return [...byFile.values()].flatMap((problems) => {
    const gaps = new Map<string, Gap>();
    let rest = within;
    // A reader also reports a file as unreadable that is not there at all.
    problems.sort((a, b) => Number(b.code === 'missing-blob') - Number(a.code === 'missing-blob'));
    for (const { code, message, place, hint, versions } of problems) {
      const own = sets.intersect(versions, rest);
      if (own === NO_VERSIONS) continue;
      rest = sets.subtract(rest, own);
      const kind = code === 'missing-blob' ? 'absent' : 'unreadable';
      const earlier = gaps.get(message)?.versions ?? [];
      gaps.set(message, { kind, message, place, hint, versions: [...earlier, ...sets.members(own)] });
    }
    return [...gaps.values()];
  });
}

/** The files that two versions differ in, or may, and that are not read in full. */
export function uncomparedFiles(history: History, before: Version | undefined, after: Version): Gap[] {
  const versions = before === undefined ? [after] : [before, after];
  const gaps = unreadFiles(history, history.transformation.space.sets.of(versions));
  const changed = gaps.length > 0 && before !== undefined ? history.changedFiles?.(before, after) : undefined;
  if (!changed) return gaps;
  return gaps.filter((gap) => gap.versions.length < 2 || !gap.place || changed.includes(gap.place.file));
}
