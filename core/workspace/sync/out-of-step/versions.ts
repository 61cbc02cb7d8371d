import type { Fault } from '../../../analysis/check/check';
import type { Gap } from '../../../analysis/gaps';
import { WORKTREE } from '../../../analysis/history';
import { append } from '../../../lists';
import type { Version, VersionGraph } from '../../../versions/graph';
import type { InStepCheck } from './check';
import type { Verdict } from './verdict';

const PAST_LIMIT: Verdict = {
  kind: 'unknown',
  gap: {
    kind: 'limit',
    message: 'The history has too many large models to tell for the older commits whether they are in step.',
    hint: 'Check fewer commits at a time, with --revs.',
  },
};

/**
 * One fault for each stretch of versions that are out of step, and the versions that could not be judged.
 * @param tips Are judged whatever the limit.
 * @param onlyOpen Whether only the tips matter, and the stretches that reach them.
 */
export async function checkVersionsInStep(
  check: InStepCheck,
  tips: readonly Version[],
  { onlyOpen = false, limit }: { onlyOpen?: boolean; limit?: number } = {},
): Promise<{ faults: Fault[]; gaps: Gap[] }> {
  const { graph, sets } = check.pairs.history.transformation.space;
  const worktree = graph.find(WORKTREE);
  const working = worktree === undefined ? undefined : await check.working();
  const verdictAt = (version: Version): Verdict =>
    (version === worktree ? working : check.known(version)) ?? PAST_LIMIT;
  const judgeUpTo = async (elements: number | undefined): Promise<void> => {
    for (const pair of await check.agenda(tips, elements)) await check.verdict(pair);
  };
  const isOut = (version: Version): boolean => verdictAt(version).kind === 'out-of-step';
  if (onlyOpen) await judgeUpTo(0);
  if (!onlyOpen || tips.some(isOut)) await judgeUpTo(limit);

  const gaps = new Map<string, Gap & { versions: Version[] }>();
  for (const version of onlyOpen ? tips : graph.list()) {
    const verdict = verdictAt(version);
    if (verdict.kind !== 'unknown') continue;
    const key = `${verdict.gap.place?.file}\0${verdict.gap.message}`;
    if (!gaps.has(key)) gaps.set(key, { ...verdict.gap, versions: [] });
    gaps.get(key)!.versions.push(version);
  }
  const judged = sets.of(graph.list().filter((version) => verdictAt(version).kind !== 'unknown'));
  const faults = stretches(graph, isOut).map((versions): Fault => ({
    versions: sets.of(versions),
    judged,
    word: (version) => check.finding((verdictAt(version) as Verdict & { kind: 'out-of-step' }).reason),
  }));
  return { faults, gaps: [...gaps.values()] };
}

/** Adds gaps to the known ones, except in the versions where a known one names the same file. */
export function withGaps(known: readonly Gap[], further: readonly Gap[]): Gap[] {
  const untold = further.map((gap) => {
    const alike = known.filter(({ place }) => place && place.file === gap.place?.file);
    const versions = new Set(alike.flatMap((it) => it.versions));
    return { ...gap, versions: gap.versions.filter((version) => !versions.has(version)) };
  });
  return [...known, ...untold.filter(({ versions }) => versions.length > 0)];
}

/** The members, in groups that hang together by parents and children. */
function stretches(graph: VersionGraph, isMember: (version: Version) => boolean): Version[][] {
  const seen = new Set<Version>();
  const groups = new Map<Version, Version[]>();
  for (const first of graph.list()) {
    const waiting = [first];
    for (let version; (version = waiting.pop()) !== undefined;) {
      if (seen.has(version) || !isMember(version)) continue;
      seen.add(version);
      append(groups, first, version);
      waiting.push(...graph.parents(version), ...graph.children(version));
    }
  }
  return [...groups.values()];
}
