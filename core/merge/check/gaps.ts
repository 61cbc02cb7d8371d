import type { Version } from '../../versions/graph';
import { unreadFiles, type Gap } from '../../analysis/gaps';
import type { History } from '../../analysis/history';
import { append } from '../../lists';
import { forEachCommonAncestor } from '../three-way/ancestors';
import { versionLabel } from '../../analysis/wording';

export interface MergeGaps {
  readonly gaps: Gap[];
  /** The pairs whose whole histories are there and share no commit. Git refuses to merge those. */
  readonly unrelated: [Version, Version][];
}

const DEEPEN = 'Run git fetch --unshallow. With actions/checkout, set fetch-depth: 0.';
const WIDEN = 'Choose the versions so that their common ancestor is among them.';

/**
 * What keeps the merges of pairs of tips from being checked in full: a base that is missing or in doubt, and
 * files that a side or a base has not read in full.
 * @param into The one tip that has a part in all merges. It comes first among the tips.
 */
export function mergeGaps(history: History, tips: readonly Version[], into?: Version): MergeGaps {
  const { graph, sets } = history.transformation.space;
  const found = new Map<number, Version[]>();
  forEachCommonAncestor(graph, tips, (first, second, base) =>
    append(found, first * tips.length + second, base),
  );
  const cuts = cutsBelow(history);
  const date = (version: Version): number => history.info(version).date ?? 0;
  const result: MergeGaps = { gaps: [], unrelated: [] };
  const report = (versions: [Version, Version], words: string, hint: string): void => {
    const [ours, theirs] = versions.map((version) => versionLabel(history, version));
    const message = `The merge base of ${ours} and ${theirs} ${words}.`;
    result.gaps.push({ kind: 'merge-base', message, hint, versions });
  };

  const involved = new Set<Version>();
  for (const [first, ours] of (into === undefined ? tips : [into]).entries()) {
    for (let second = first + 1; second < tips.length; second++) {
      const theirs = tips[second];
      const bases = found.get(first * tips.length + second) ?? [];
      if (bases.includes(ours) || bases.includes(theirs)) continue;
      const open = [...cuts.get(ours)!, ...cuts.get(theirs)!];
      const shallow = open.filter((cut) => history.cutAt?.(cut) === 'shallow');
      // Missing history can hide a later merge base only if it is neither behind the known base nor older.
      const mayHideBase = (cut: Version): boolean =>
        bases.every((base) => !cuts.get(base)!.includes(cut) && date(cut) >= date(base));
      if (bases.length > 0) {
        for (const version of [ours, theirs, ...bases]) involved.add(version);
        if (shallow.some(mayHideBase))
          report([ours, theirs], 'may be a commit that this shallow clone lacks', DEEPEN);
      } else if (shallow.length > 0) report([ours, theirs], 'is not in this shallow clone', DEEPEN);
      else if (open.length > 0 || !history.cutAt) report([ours, theirs], 'is not among the versions', WIDEN);
      else result.unrelated.push([ours, theirs]);
    }
  }
  if (tips.length === 1 && cuts.get(tips[0])!.some((cut) => history.cutAt?.(cut) === 'shallow')) {
    const message = 'This shallow clone has only one branch, so no merge is checked.';
    result.gaps.push({
      kind: 'merge-base',
      message,
      hint: `Fetch the other branches. ${DEEPEN}`,
      versions: [],
    });
  }
  result.gaps.push(...unreadFiles(history, sets.of([...involved])));
  return result;
}

/** For each version, those of it and its ancestors that have parents which are not among the versions. */
function cutsBelow(history: History): Map<Version, readonly Version[]> {
  const { graph } = history.transformation.space;
  const cuts = new Map<Version, readonly Version[]>();
  for (const version of graph.list()) {
    const lists = graph.parents(version).map((parent) => cuts.get(parent)!);
    if (history.cutAt?.(version)) lists.push([version]);
    cuts.set(version, lists.length === 1 ? lists[0] : [...new Set(lists.flat())]);
  }
  return cuts;
}
