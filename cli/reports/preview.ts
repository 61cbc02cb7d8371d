import type { Finding } from '../../core/analysis/findings';
import { uncomparedFiles, type Gap } from '../../core/analysis/gaps';
import type { GitMerge, History } from '../../core/analysis/history';
import { mergeGaps } from '../../core/merge/check/gaps';
import { describeGitMerge, type MergePreview } from '../../core/merge/preview';
import { diffSide } from '../../core/analysis/diff/sides';
import { listed, versionLabel } from '../../core/analysis/wording';
import type { ProjectedSide } from '../../core/workspace/output-choices';
import { withGaps } from '../../core/workspace/sync/out-of-step/versions';
import { count } from '../output';
import { waysOf } from '../picks';
import type { Report } from './check';
import { differencesAsMarkdown, differencesAsText, summaryOf } from './differences';
import { findingAsLines, indented } from './findings';
import { completeness, gapsAsLines } from './gaps';
import { capitalized, code, oneLine, prose } from './style';

interface FurtherChecks {
  /** Whether the merge would leave a stored file out of step. */
  readonly steps?: { readonly findings: readonly Finding[]; readonly gaps: readonly Gap[] };
  readonly git?: GitMerge;
}

/**
 * What a merge changes in ours, and what is wrong with it.
 * @param numbers Those of the conflicts, by their ids. Further conflicts are added.
 */
export function reportPreview(
  history: History,
  preview: MergePreview,
  numbers: Map<string, number>,
  side: ProjectedSide,
  markdown: boolean,
  { steps, git }: FurtherChecks = {},
): Report & { readonly findingLines: readonly string[] } {
  const { transformation } = history;
  const { graph } = transformation.space;
  const { conflicts, bases } = preview;
  const violations = [
    ...preview.violations,
    ...(steps?.findings ?? []).map(({ kind, message, side, elements, place }) => ({
      kind,
      message,
      side,
      elements,
      place,
    })),
  ];
  const differences = diffSide(transformation, side, graph.get(preview.ours), graph.get(preview.version), {
    signatures: true,
  });
  const open = conflicts.filter(({ chosen }) => !chosen);
  const sides = [graph.get(preview.ours), graph.get(preview.theirs)] as const;
  const isFastForward = bases.includes(preview.ours);
  const unseen = isFastForward ? uncomparedFiles(history, ...sides) : mergeGaps(history, sides).gaps;
  const gaps = withGaps(unseen, steps?.gaps ?? []);

  const numberOf = (id: string): number =>
    (numbers.has(id) ? numbers : numbers.set(id, numbers.size + 1)).get(id)!;
  const conflictLines = conflicts.flatMap((conflict) => {
    const options = waysOf(conflict).map(({ word, choice, meaning }) => {
      const state =
        (conflict.choice ?? conflict.shown) !== choice ? '' : conflict.chosen ? '  (picked)' : '  (shown)';
      return `${word}: ${meaning}${state}`;
    });
    return findingAsLines(
      { ...conflict, message: `${markdown ? '' : `${numberOf(conflict.id)}. `}${conflict.message}` },
      markdown,
      options,
    );
  });
  const section = (title: string, lines: readonly string[]): string[] =>
    lines.length === 0
      ? []
      : markdown
        ? ['', `**${title}**`, '', ...lines]
        : ['', `${title}:`, ...indented(lines)];
  const findingLines = [
    ...section('Conflicts', conflictLines),
    ...section(
      'Wrong only in the merge',
      violations.flatMap((violation) => findingAsLines(violation, markdown)),
    ),
    ...section(
      'Files in which Git has conflicts',
      (git?.files ?? []).map((file) => (markdown ? `- ${code(file)}` : file)),
    ),
    ...(gaps.length > 0 ? ['', ...gapsAsLines(history, gaps, 'Not checked', markdown)] : []),
  ];

  const [ours, theirs] = [preview.ours, preview.theirs].map((name) => versionLabel(history, graph.get(name)));
  const since = listed(bases.map((base) => oneLine(history, graph.get(base))));
  const faults = [
    ...(open.length > 0 ? [count(open.length, 'open conflict')] : []),
    ...(violations.length > 0 ? [count(violations.length, 'violation')] : []),
  ];
  const clean = git?.clean === false ? 'The model merges cleanly.' : 'The merge is clean.';
  const fine = conflicts.length > 0 ? 'No conflict is open.' : clean;
  const summary = [
    ...(gaps.length === 0 || differences.length > 0 ? [`${capitalized(summaryOf(differences))}.`] : []),
    ...(faults.length > 0 ? [`${listed(faults)}.`] : gaps.length === 0 ? [fine] : []),
    ...(gaps.length > 0 ? ['Not all could be checked.'] : []),
    ...(git && (!git.clean || faults.length > 0) ? [`${describeGitMerge(git)}.`] : []),
  ].join(' ');
  const model = side === 'corr' ? 'correspondences' : side;
  const lines = markdown
    ? [
        `### Merging ${code(theirs)} into ${code(ours)}`,
        '',
        `Since ${prose(since)}. ${summary}`,
        ...findingLines,
        ...differencesAsMarkdown(differences),
      ]
    : [
        `Merging ${theirs} into ${ours}, since ${since}`,
        ...section(`Changes to the ${model} of ${ours}`, differencesAsText(differences)),
        ...findingLines,
        '',
        summary,
      ];
  const data = {
    ours: preview.ours,
    theirs: preview.theirs,
    bases,
    side,
    findings: [...open, ...violations],
    conflicts,
    differences,
    git,
    ...completeness(history, gaps),
  };
  return { data, lines, findingLines: findingLines.slice(1) };
}
