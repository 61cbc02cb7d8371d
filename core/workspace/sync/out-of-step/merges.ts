import type { Gap } from '../../../analysis/gaps';
import { versionLabel } from '../../../analysis/wording';
import { ignoreBadInput } from '../../../errors';
import { isSourceCode } from '../../../formats/registry';
import { otherSide, type Side } from '../../../grammar/grammar';
import type { MergeFinding } from '../../../merge/check/check-merges';
import { FileMerge } from '../../../merge/file/file-merge';
import type { FileState } from '../../../node/files/versioned';
import type { Version } from '../../../versions/graph';
import { mergeBytes, mergeTexts } from '../../merge/git-merge-file';
import { MAX_ELEMENTS, unknown, type InStepCheck } from './check';
import type { Verdict } from './verdict';

/** The name of the temporary version that holds the merged input files. */
const MERGED = 'MERGED FILES';

type Three<T> = Readonly<Record<'base' | 'ours' | 'theirs', T>>;

/** Git stops at a conflict, so what the merge comes to is up to whoever resolves it. */
const CONFLICT = Symbol('conflict');

/**
 * The merges of two tips in step that would be out of step.
 * @param into Leaves out the merges that this tip has no part in. It must come first among the tips.
 */
export async function checkMergesInStep(
  check: InStepCheck,
  tips: readonly Version[],
  { into, limit = MAX_ELEMENTS }: { into?: Version; limit?: number } = {},
): Promise<{ findings: MergeFinding[]; gaps: Gap[] }> {
  const { pairs } = check;
  const { history } = pairs;
  const { graph } = history.pipeline;
  await pairs.refresh();
  const [findings, gaps]: [MergeFinding[], Gap[]] = [[], []];
  const verdicts = new Map<string, Verdict | undefined>();
  const commits = tips.filter((tip) => pairs.at(tip));
  const unread = new Set<Version>();
  const isInStep = async (tip: Version): Promise<boolean> => {
    const verdict = await check.verdict(pairs.at(tip)!);
    if (verdict.kind === 'unknown' && !unread.has(tip)) gaps.push({ ...verdict.gap, versions: [tip] });
    if (verdict.kind === 'unknown') unread.add(tip);
    return verdict.kind === 'in-step';
  };
  for (const [i, ours] of commits.entries()) {
    for (const theirs of into === undefined || into === ours ? commits.slice(i + 1) : []) {
      const labels = `${versionLabel(history, ours)} and ${versionLabel(history, theirs)}`;
      const bases: Version[] = [];
      let reason: string | undefined;
      for (const base of graph.latestCommonAncestors(ours, theirs)) {
        const keys = [base, ours, theirs].map((version) => pairs.at(version)?.key);
        // Where two of the three are equal, the merge has the contents of a tip.
        if (new Set(keys).size < keys.length) continue;
        const key = keys.join();
        if (!verdicts.has(key) && check.elements >= limit) {
          const message = `There are too many large merges to tell whether that of ${labels} is in step.`;
          const hint = 'Check fewer merges at a time, with --into or --revs.';
          gaps.push({ kind: 'limit', message, hint, versions: [ours, theirs] });
          break;
        }
        if ([await isInStep(ours), await isInStep(theirs)].includes(false)) break;
        if (!verdicts.has(key))
          verdicts.set(key, await judgeMerge(check, { base, ours, theirs }).catch(unknown));
        const verdict = verdicts.get(key);
        if (verdict?.kind === 'unknown') {
          const message = `In the merge of ${labels}: ${verdict.gap.message}`;
          gaps.push({ ...verdict.gap, message, versions: [ours, theirs] });
        } else if (verdict?.kind === 'out-of-step') {
          reason ??= verdict.reason;
          bases.push(base);
        }
      }
      if (reason !== undefined) findings.push({ ...check.finding(reason, 'would be'), ours, theirs, bases });
    }
  }
  return { findings, gaps };
}

/** Nothing if the merge has a conflict, or lacks a side. */
async function judgeMerge(check: InStepCheck, versions: Three<Version>): Promise<Verdict | undefined> {
  const { pairs } = check;
  const { pipeline, setup } = pairs.history;
  const { graph, files, contents } = pipeline;
  const storedBlobs = each(versions, (version) => pairs.at(version)!.stored);
  const stored = await mergeFile(check, pairs.stored, pairs.storedSide, storedBlobs);
  if (stored === CONFLICT || stored === undefined) return undefined;

  const listings = each(versions, (version) => files.history.list(version));
  // A single file may have another name in each version.
  const single = setup.pattern.single === undefined ? undefined : listings.ours[0].path;
  const blobs = each(listings, (list) => new Map(list.map(({ path, blob }) => [single ?? path, blob])));
  const states: FileState[] = [];
  for (const path of new Set([...blobs.ours.keys(), ...blobs.theirs.keys()])) {
    const three = each(blobs, (byPath) => byPath.get(path));
    const blob = await mergeFile(check, path, otherSide(pairs.storedSide), three);
    if (blob === CONFLICT) return undefined;
    if (blob !== three.ours) states.push([path, blob]);
  }
  pipeline.create(MERGED, [graph.name(versions.ours)]);
  try {
    await pipeline.fill(MERGED, states);
    const sides = await pairs.sides(graph.get(MERGED), await pairs.bytes(pairs.stored, stored));
    return (await check.judge(sides, () => check.stateSince(pairs.at(versions.ours)!))).verdict;
  } finally {
    pipeline.drop(MERGED);
    const merged = new Set([stored, ...states.map(([, blob]) => blob)]);
    const worktree = graph.list().filter((version) => !pairs.at(version));
    contents.prune(
      (path, blob) => !merged.has(blob) || worktree.some((it) => files.blobAt(it, path) === blob),
    );
  }
}

/** The blob of a file that is merged by line or, where lines conflict, by element. Nothing if it is deleted. */
async function mergeFile(
  { pairs }: InStepCheck,
  path: string,
  side: Side,
  { base, ours, theirs }: Three<string | undefined>,
): Promise<string | undefined | typeof CONFLICT> {
  if (theirs === base || theirs === ours) return ours;
  if (ours === base) return theirs;
  if (ours === undefined || theirs === undefined) return CONFLICT;
  const { setup, pipeline } = pairs.history;
  const stages = {
    base: base === undefined ? new Uint8Array() : await pairs.bytes(path, base),
    ours: await pairs.bytes(path, ours),
    theirs: await pairs.bytes(path, theirs),
  };
  // Git takes a file in UTF-16 for binary, and leaves all of it in conflict.
  const byLine = await mergeBytes(stages, {}).catch(ignoreBadInput);
  if (byLine?.conflicts === 0) return pipeline.contents.hold(path, byLine.bytes);
  if (isSourceCode(path)) return CONFLICT;
  const language = { metamodel: setup.grammar[side], constraints: [], side };
  const { bytes, open } = await new FileMerge(path, stages, language, { mergeTexts }).result();
  return open.length > 0 ? CONFLICT : pipeline.contents.hold(path, bytes);
}

function each<A, B>({ base, ours, theirs }: Three<A>, map: (value: A) => B): Three<B> {
  return { base: map(base), ours: map(ours), theirs: map(theirs) };
}
