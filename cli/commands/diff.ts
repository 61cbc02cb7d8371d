import type { Command } from 'commander';
import { InputError } from '../../core/errors';
import type { Version } from '../../core/versions/graph';
import { addExamples, addHistoryFlags, addOutputFlags, addSideFlag } from '../flags';
import type { HistoryFlags, SideFlags } from '../flags';
import { warnOfProblems, withHistory, type OpenedHistory } from '../history';
import { emitReport, reportVerdict, shortName } from '../output';
import type { DiffReport } from '../reports/diff';
import { REPORT_FORMATS, reportFormat, type ReportFlags } from '../reports/style';

type Flags = HistoryFlags & ReportFlags & SideFlags & { readonly exitCode?: boolean };

export function registerDiff(program: Command): void {
  const command = program
    .command('diff')
    .description('list the elements that two versions differ in')
    .argument('[a]', 'the earlier version, or A...B for what B has changed since it left A', 'HEAD')
    .argument('[b]', 'the later version (default: WORKTREE)')
    .option('--exit-code', 'exit with 1 if there are differences')
    .action(diff);
  addExamples(addHistoryFlags(addOutputFlags(addSideFlag(command), REPORT_FORMATS)), [
    ['mvtgg diff', 'What the uncommitted changes do to the model'],
    ['mvtgg diff v1.0 main --side source', 'What has changed in the source since a release'],
    ['mvtgg diff main...HEAD --format markdown', 'The changes of a branch, for its pull request'],
  ]);
}

async function diff(first: string, second: string | undefined, flags: Flags): Promise<void> {
  const { versionsBetween } = await import('../../core/workspace/merge/bases');
  const { reportDiff } = await import('../reports/diff');
  const format = reportFormat(flags);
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
    return reportDiff(history, { before, after, labels, side: flags.side, fork }, format === 'markdown');
  };
  const { data, lines } = await withHistory(flags, compare, versions);
  await emitReport({ ...flags, json: format === 'json' }, data, () => lines);
  reportVerdict(flags.exitCode === true && data.differences.length > 0, data.complete);
}
