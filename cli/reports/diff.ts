import { SIDES } from '../../core/analysis/check/check';
import { uncomparedFiles } from '../../core/analysis/gaps';
import type { History } from '../../core/analysis/history';
import { mergeGaps } from '../../core/merge/check/gaps';
import { diffSide } from '../../core/analysis/diff/sides';
import type { Difference } from '../../core/analysis/diff/diff';
import type { ProjectedSide } from '../../core/workspace/output-choices';
import type { Version } from '../../core/versions/graph';
import { changeDiagram, changesColumn, type ChangeDiagram } from '../../core/view/change-diagram';
import { remembered } from '../../core/lists';
import type { Side } from '../../core/grammar/grammar';
import { count } from '../output';
import { diagramAsMarkdown } from './diff-diagram';
import { differencesAsMarkdown, differencesAsText, summaryOf, tally } from './differences';
import { completeness, gapsAsLines, paragraphs, type Completeness } from './gaps';
import { capitalized, code } from './style';

export interface Comparison {
  readonly before: Version;
  readonly after: Version;
  /** What the user calls the two. */
  readonly labels: readonly string[];
  readonly side: ProjectedSide;
  /** Set if `before` stands for the merge base of this version and `after`. */
  readonly fork?: Version;
  readonly hidesTests: boolean;
  readonly draws: boolean;
}

export interface DiffReport {
  readonly data: { readonly differences: readonly Difference[] } & Completeness & Record<string, unknown>;
  readonly lines: readonly string[];
  /** The end of the lines: what was not compared, and the totals. */
  readonly conclusion: readonly string[];
  readonly diagram?: ChangeDiagram;
}

/** The differences of one side. If it has none, the report says what else the versions differ in. */
export function reportDiff(history: History, comparison: Comparison, markdown: boolean): DiffReport {
  const { before, after, labels, side, fork, hidesTests, draws } = comparison;
  const { transformation } = history;
  const { graph } = transformation.space;
  const columnOf = remembered((it: Side) => changesColumn(history, it, [before, after], hidesTests));
  const withoutTests = (it: ProjectedSide, all: Difference[]): Difference[] => {
    if (!hidesTests) return all;
    const column = columnOf(it === 'corr' ? 'source' : it);
    return all.filter(({ id }) => {
      // A correspondence has the ids of both its ends.
      const node = column.find(it === 'corr' ? id.split(' <-> ')[0] : id);
      const owner = node && column.owner(node);
      return owner === undefined || !column.outline.isHidden(owner);
    });
  };
  const all = diffSide(transformation, side, before, after, { signatures: true });
  const differences = withoutTests(side, all);
  const inTests = all.length - differences.length;
  const diagram = draws && side !== 'corr' ? changeDiagram(columnOf(side)) : undefined;
  const forkGaps = fork === undefined || fork === after ? [] : mergeGaps(history, [fork, after]).gaps;
  const gaps = [
    ...forkGaps.filter(({ kind }) => kind === 'merge-base'),
    ...uncomparedFiles(history, before, after),
  ];
  const other = (differences.length > 0 ? [] : SIDES.filter((it) => it !== side))
    .map((it) => ({ side: it, differences: withoutTests(it, diffSide(transformation, it, before, after)) }))
    .find((it) => it.differences.length > 0);
  const changedFiles = history.changedFiles?.(before, after).length;

  let summary = summaryOf(differences);
  const remarks: string[] = [];
  if (other) {
    const flag = `--side ${other.side}`;
    const shown = side === 'corr' ? 'correspondences are' : `${side} is`;
    summary = `the ${shown} the same, but the ${other.side} differs (${summaryOf(other.differences)})`;
    remarks.push(`To list that, add ${markdown ? code(flag) : flag}.`);
  } else if (differences.length === 0 && gaps.length === 0 && inTests === 0 && changedFiles) {
    const files = count(changedFiles, 'file differs', 'files differ');
    remarks.push(`${files} only in what is not compared, such as layout, comments, order or method bodies.`);
  }
  if (inTests > 0) remarks.push(`Left out: ${count(inTests, 'difference')} in tests.`);
  if (gaps.length > 0) {
    summary =
      differences.length > 0 || other
        ? `${summary}, but not all could be compared`
        : 'not all could be compared';
  }

  const section = gapsAsLines(history, gaps, 'Not compared', markdown);
  const conclusion = [...section, `From ${labels[0]} to ${labels[1]}: ${summary}.`, ...remarks];
  const lines = markdown
    ? [
        ...paragraphs(
          [`### Model changes from ${code(labels[0])} to ${code(labels[1])}`],
          [[`${capitalized(summary)}.`, ...remarks].join(' ')],
          section,
        ),
        ...(diagram ? diagramAsMarkdown(diagram) : []),
        ...differencesAsMarkdown(differences),
      ]
    : [...differencesAsText(differences), ...conclusion];
  const data = {
    from: graph.name(before),
    to: graph.name(after),
    side,
    ...tally(differences),
    differences,
    ...(other && { otherSide: { side: other.side, ...tally(other.differences) } }),
    changedFiles,
    ...(hidesTests && { inTests }),
    ...completeness(history, gaps),
  };
  return { data, lines, conclusion, diagram };
}
