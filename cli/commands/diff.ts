import type { Command } from 'commander';
import type { Difference } from '../../core/analysis/diff';
import { InputError } from '../../core/errors';
import type { Version } from '../../core/versions/graph';
import { addExamples, addHistoryFlags, addOutputFlags, addSideFlag } from '../flags';
import type { HistoryFlags, SideFlags } from '../flags';
import { warnOfProblems, withHistory, type OpenedHistory } from '../history';
import { emitReport, reportFindings, shortName } from '../output';
import { capitalized, code, REPORT_FORMATS, reportFormat, type ReportFlags } from '../reports/style';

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
  const { diffSide } = await import('../../core/analysis/sides');
  const { versionsBetween } = await import('../../core/node/merge/bases');
  const report = await import('../reports/differences');
  const [, from, dots, to] = (second === undefined && /^(.*?)(\.\.\.?)(.*)$/.exec(first)) || [];
  const [a, b] = dots ? [from || 'HEAD', to || 'HEAD'] : [first, second ?? 'WORKTREE'];
  const versions = dots === '...' && !flags.exported ? await versionsBetween('.', a, b) : { only: [a, b] };
  const compare = async (history: OpenedHistory): Promise<{ names: string[]; differences: Difference[] }> => {
    const { graph } = history.transformation.space;
    const [start, after] = [await history.resolve(a), await history.resolve(b)];
    const before: Version | undefined =
      dots === '...' ? graph.latestCommonAncestors(start, after).at(0) : start;
    if (before === undefined) {
      throw new InputError(`'${a}' and '${b}' have no common ancestor.`, {
        hint: `Compare them as ${a}..${b}.`,
      });
    }
    warnOfProblems(history, [before, after]);
    const differences = diffSide(history.transformation, flags.side, before, after);
    return { names: [graph.name(before), graph.name(after)], differences };
  };
  const { names, differences } = await withHistory(flags, compare, versions);

  const format = reportFormat(flags);
  const data = { from: names[0], to: names[1], side: flags.side, ...report.tally(differences), differences };
  await emitReport({ ...flags, json: format === 'json' }, data, () => {
    const [old, now] = [dots === '...' ? names[0] : a, b].map(shortName);
    const summary = report.summaryOf(differences);
    if (format === 'text')
      return [...report.differencesAsText(differences), `From ${old} to ${now}: ${summary}.`];
    const title = `### Model changes from ${code(old)} to ${code(now)}`;
    return [title, '', `${capitalized(summary)}.`, ...report.differencesAsMarkdown(differences)];
  });
  if (flags.exitCode && differences.length > 0) reportFindings();
}
