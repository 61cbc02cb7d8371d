import { checkHistory, type VersionFinding } from '../../core/analysis/check';
import type { Finding } from '../../core/analysis/findings';
import { WORKTREE, type History } from '../../core/analysis/history';
import { branchTips, checkMerges } from '../../core/analysis/merges';
import { listed, versionLabel } from '../../core/analysis/wording';
import { inputSide, type Side } from '../../core/grammar/grammar';
import type { Version } from '../../core/versions/graph';
import type { OpenedHistory } from '../history';
import { count, note, numeral } from '../output';
import { findingAsLines, indented } from './findings';
import { code, oneLine } from './style';

export interface CheckFlags {
  readonly side?: Side;
  readonly open?: boolean;
  readonly into?: string;
}

export interface Report {
  readonly data: { readonly findings: readonly Finding[] } & Record<string, unknown>;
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
  const all = checkHistory(history, { side: flags.side })
    .map((finding) => ({ ...finding, open: tips.filter((tip) => sets.has(finding.versions, tip)) }))
    .filter(({ open }) => !flags.open || open.length > 0);
  const findings = await located(history, all, worktree ?? history.head);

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
  const summary =
    findings.length === 0
      ? `No ${flags.open ? 'open ' : ''}findings in ${versions}.`
      : `${count(findings.length, 'finding')} in ${versions}, ${still === 0 ? 'none' : numeral(still)} still open.`;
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
    },
    lines: [...lines, ...(lines.length > 0 ? [''] : []), summary],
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
  const findings = checkMerges(history, { side: flags.side, tips, into });
  const label = (version: Version): string => versionLabel(history, version);
  if (tips.length < 2) {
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
  const summary =
    broken === 0
      ? `No findings in any merge ${among}.`
      : `${count(findings.length, 'finding')} in ${count(broken, 'merge')} ${among}.`;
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
    },
    lines: [...lines, ...(lines.length > 0 ? [''] : []), summary],
  };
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
