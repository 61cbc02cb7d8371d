import type { Command } from 'commander';
import { InputError } from '../../core/errors';
import type { Version } from '../../core/versions/graph';
import { addExamples, addHistoryFlags, addOutputFlags, addSideFlag } from '../flags';
import type { HistoryFlags, SideFlags } from '../flags';
import { warnOfProblems, withHistory, type OpenedHistory } from '../history';
import { emit, emitReport, note, reportVerdict, shortName } from '../output';
import type { DiffReport } from '../reports/diff';
import {
  DIAGRAM_FORMATS,
  diagramFormat,
  REPORT_FORMATS,
  reportFormat,
  type ReportFlags,
} from '../reports/style';

type Flags = HistoryFlags &
  ReportFlags &
  SideFlags & { readonly exitCode?: boolean; readonly tests: boolean; readonly diagram?: boolean };

export function registerDiff(program: Command): void {
  const command = program
    .command('diff')
    .description('list the elements that two versions differ in')
    .argument('[a]', 'the earlier version, or A...B for what B has changed since it left A', 'HEAD')
    .argument('[b]', 'the later version (default: WORKTREE)')
    .option('--exit-code', 'exit with 1 if there are differences')
    .option('--no-tests', 'leave out what test files declare')
    .option('--diagram', 'add a diagram of the changes to a Markdown report')
    .action(diff);
  addExamples(
    addHistoryFlags(addOutputFlags(addSideFlag(command), [...REPORT_FORMATS, ...DIAGRAM_FORMATS])),
    [
      ['mvtgg diff', 'What the uncommitted changes do to the model'],
      ['mvtgg diff v1.0 main --side source', 'What has changed in the source since a release'],
      ['mvtgg diff main...HEAD --format markdown --diagram', 'The changes of a branch, for its pull request'],
      [
        'mvtgg diff v1.0 main --no-tests --out changes.svg',
        'A picture of what has changed, and its neighbours',
      ],
    ],
  );
}

async function diff(first: string, second: string | undefined, flags: Flags): Promise<void> {
  const { versionsBetween } = await import('../../core/workspace/merge/bases');
  const { reportDiff } = await import('../reports/diff');
  const [format, drawnAs] = [reportFormat(flags), diagramFormat(flags)];
  if (flags.diagram && format !== 'markdown' && !drawnAs) {
    throw new InputError('--diagram is for a Markdown report.', {
      hint: 'Add --format markdown, or use --format svg.',
    });
  }
  const draws = drawnAs !== undefined || flags.diagram === true;
  if (draws && flags.side === 'corr') {
    throw new InputError('A diagram of changes shows the source or the target.', {
      hint: 'Leave out --side corr.',
    });
  }
  const [, from, dots, to] = (second === undefined && /^(.*?)(\.\.\.?)(.*)$/.exec(first)) || [];
  const [a, b] = dots ? [from || 'HEAD', to || 'HEAD'] : [first, second ?? 'WORKTREE'];
  const versions = dots === '...' && !flags.exported ? await versionsBetween('.', a, b) : { only: [a, b] };
  const compare = async (history: OpenedHistory): Promise<DiffReport> => {
    const { graph } = history.transformation.space;
    const [start, after] = [await history.resolve(a), await history.resolve(b)];
    const before: Version | undefined =
      dots === '...' ? graph.latestCommonAncestors(start, after).at(0) : start;
    if (before === undefined) {
      throw new InputError(`'${a}' and '${b}' have no common ancestor.`, {
        hint: `In a shallow clone, fetch more history. Or compare them as ${a}..${b}.`,
      });
    }
    warnOfProblems(history, [before, after]);
    const labels = [dots === '...' ? graph.name(before) : a, b].map(shortName);
    const fork = dots === '...' ? start : undefined;
    const comparison = { before, after, labels, side: flags.side, fork, hidesTests: !flags.tests, draws };
    return reportDiff(history, comparison, format === 'markdown');
  };
  const { data, lines, conclusion, diagram } = await withHistory(flags, compare, versions);
  if (drawnAs) {
    const { diagramAsText, omissionIn } = await import('../reports/diff-diagram');
    await emit(flags, await diagramAsText(diagram!, drawnAs));
    for (const line of conclusion.concat(omissionIn(diagram!) ?? [])) note(line);
  } else await emitReport({ ...flags, json: format === 'json' }, data, () => lines);
  reportVerdict(flags.exitCode === true && data.differences.length > 0, data.complete);
}
