import { checkHistoryWith, type VersionFinding } from '../../core/analysis/check/check';
import type { Finding } from '../../core/analysis/findings';
import { unreadFiles, type Gap } from '../../core/analysis/gaps';
import { WORKTREE, type History } from '../../core/analysis/history';
import { mergeGaps } from '../../core/merge/check/gaps';
import { branchTips, checkMerges } from '../../core/merge/check/check-merges';
import { listed, versionLabel } from '../../core/analysis/wording';
import { inputSide, type Side } from '../../core/grammar/grammar';
import { InStepCheck } from '../../core/workspace/sync/out-of-step/check';
import { checkMergesInStep } from '../../core/workspace/sync/out-of-step/merges';
import { checkVersionsInStep, withGaps } from '../../core/workspace/sync/out-of-step/versions';
import type { Version } from '../../core/versions/graph';
import type { OpenedHistory } from '../history';
import { count, note, numeral } from '../output';
import { findingAsLines, indented } from './findings';
import { completeness, gapsAsLines, paragraphs, type Completeness } from './gaps';
import { code, oneLine, prose } from './style';

export interface CheckFlags {
  readonly side?: Side;
  readonly open?: boolean;
  readonly into?: string;
}

export interface Report {
  readonly data: { readonly findings: readonly Finding[] } & Completeness & Record<string, unknown>;
  readonly lines: readonly string[];
}

export async function reportVersions(
  history: History,
  flags: CheckFlags,
  markdown: boolean,
): Promise<Report> {
  const { graph, sets } = history.transformation.space;
  const worktree = graph.find(WORKTREE);
  const tips = [...branchTips(history), ...(worktree === undefined ? [] : [worktree])];
  const check = stepCheck(history, flags);
  const steps = check && (await checkVersionsInStep(check, tips, { onlyOpen: flags.open }));
  const all = checkHistoryWith(history, { side: flags.side }, steps?.faults ?? [])
    .map((finding) => ({ ...finding, open: tips.filter((tip) => sets.has(finding.versions, tip)) }))
    .filter(({ open }) => !flags.open || open.length > 0);
  const findings = await located(history, all, worktree ?? history.head);
  const gaps = withGaps(unreadFiles(history, flags.open ? sets.of(tips) : sets.all), steps?.gaps ?? []);
  const unreadable = new Set(
    findings.flatMap(({ kind, place }) => (kind === 'unreadable' ? place?.file : [])),
  );
  const untold = gaps.filter(({ place }) => !unreadable.has(place?.file));

  const warnings = history.problems().filter(({ severity }) => severity === 'warning').length;
  if (warnings > 0) note(`The files have ${count(warnings, 'warning')}, which 'mvtgg transform' lists.`);

  const names = (versions: readonly Version[]): string[] => versions.map((version) => graph.name(version));
  const lines = findings.flatMap((finding) => {
    const { introduced, fixed, open } = finding;
    const remark = (words: string, items: string[]): string[] =>
      items.length > 0 ? [`${words} ${listed(items, 2)}`] : [];
    return findingAsLines(finding, markdown, [
      ...remark(
        'introduced in',
        introduced.map((version) => oneLine(history, version)),
      ),
      ...remark(
        'fixed in',
        fixed.map((version) => oneLine(history, version)),
      ),
      ...remark(
        'still in',
        open.map((version) => versionLabel(history, version)),
      ),
    ]);
  });
  const still = findings.filter(({ open }) => open.length > 0).length;
  const versions = count(graph.size, 'version');
  const summary = verdict(
    findings.length > 0 &&
      `${count(findings.length, 'finding')} in ${versions}, ${still === 0 ? 'none' : numeral(still)} still open.`,
    `No ${flags.open ? 'open ' : ''}findings in ${versions}.`,
    untold,
  );
  return {
    data: {
      versions: graph.size,
      findings: findings.map(({ versions: set, introduced, fixed, open, ...finding }) => ({
        ...finding,
        introduced: names(introduced),
        fixed: names(fixed),
        open: names(open),
        versions: sets.members(set).length,
      })),
      ...completeness(history, gaps),
    },
    lines: paragraphs(lines, gapsAsLines(history, untold, 'Not checked', markdown), [summary]),
  };
}

export async function reportMerges(
  history: OpenedHistory,
  flags: CheckFlags,
  markdown: boolean,
): Promise<Report> {
  const into = flags.into === undefined ? undefined : await history.resolve(flags.into);
  const { graph } = history.transformation.space;
  const tips = [...new Set([...(into === undefined ? [] : [into]), ...branchTips(history)])];
  const { gaps: unseen, unrelated } = mergeGaps(history, tips, into);
  const findings = checkMerges(history, { side: flags.side, tips, into, onGap: (gap) => unseen.push(gap) });
  const check = stepCheck(history, flags);
  const steps = check && (await checkMergesInStep(check, tips, { into }));
  const gaps = withGaps(unseen, steps?.gaps ?? []);
  findings.push(...(steps?.findings ?? []));
  findings.sort(
    (a, b) => tips.indexOf(a.ours) - tips.indexOf(b.ours) || tips.indexOf(a.theirs) - tips.indexOf(b.theirs),
  );
  const label = (version: Version): string => versionLabel(history, version);
  if (tips.length < 2 && gaps.length === 0) {
    note('warning: There are no two branches to merge. In CI, fetch all branches with their history.');
  }
  let broken = 0;
  const lines = findings.flatMap((finding, i) => {
    const { ours, theirs } = finding;
    const own = markdown ? findingAsLines(finding, true) : indented(findingAsLines(finding, false));
    if (ours === findings[i - 1]?.ours && theirs === findings[i - 1].theirs) return own;
    const heading = markdown
      ? [`**${code(label(ours))} + ${code(label(theirs))}**`, '']
      : [`${label(ours)} + ${label(theirs)}`];
    return [...(broken++ > 0 ? [''] : []), ...heading, ...own];
  });
  const among = `among ${count(tips.length, 'branch tip')}`;
  const summary = verdict(
    broken > 0 && `${count(findings.length, 'finding')} in ${count(broken, 'merge')} ${among}.`,
    `No findings in any merge ${among}.`,
    gaps,
  );
  const pairs = listed(unrelated.map((pair) => pair.map(label).join(' + ')));
  const aside = pairs
    ? [`Left out, as Git refuses unrelated histories: ${markdown ? prose(pairs) : pairs}.`]
    : [];
  return {
    data: {
      tips: tips.map((tip) => ({ version: graph.name(tip), label: label(tip) })),
      findings: findings.map(({ ours, theirs, bases, ...finding }) => ({
        ...finding,
        ours: graph.name(ours),
        theirs: graph.name(theirs),
        branches: [label(ours), label(theirs)],
        bases: bases.map((base) => graph.name(base)),
      })),
      unrelated: unrelated.map((pair) => pair.map(label)),
      ...completeness(history, gaps),
    },
    lines: paragraphs(lines, gapsAsLines(history, gaps, 'Not checked', markdown), [...aside, summary]),
  };
}

/** Being out of step is a finding of the stored side. */
function stepCheck(history: History, { side }: CheckFlags): InStepCheck | undefined {
  return side === inputSide(history.transformation.direction) ? undefined : InStepCheck.of(history);
}

/** The last line of a report, which is the all-clear only if nothing was found and nothing left out. */
function verdict(found: string | false, allClear: string, gaps: readonly Gap[]): string {
  if (gaps.length === 0) return found || allClear;
  return found ? `${found} Not all could be checked.` : 'Not all could be checked. The rest is in order.';
}

/** Adds the places in the files to the findings that a version has. */
async function located<F extends VersionFinding>(
  history: History,
  findings: F[],
  version: Version | undefined,
): Promise<F[]> {
  const { space, direction } = history.transformation;
  if (version === undefined) return findings;
  const present = findings.filter(
    ({ side, elements, versions }) =>
      side === inputSide(direction) && elements.length > 0 && space.sets.has(versions, version),
  );
  const ids = present.map(({ elements }) => elements[0]);
  const places = ids.length > 0 ? await history.locate(version, ids) : [];
  const known = new Map(present.map((finding, i) => [finding, places[i]]));
  return findings.map((finding) => ({ ...finding, place: known.get(finding) ?? finding.place }));
}
