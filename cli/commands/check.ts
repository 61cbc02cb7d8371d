import { Option, type Command } from 'commander';
import { InputError } from '../../core/errors';
import { addExamples, addHistoryFlags, addOutputFlags, type HistoryFlags } from '../flags';
import { withHistory } from '../history';
import { emitReport, reportVerdict } from '../output';
import type { CheckFlags } from '../reports/check';
import { REPORT_FORMATS, reportFormat, type ReportFlags } from '../reports/style';

type Flags = HistoryFlags & ReportFlags & CheckFlags & { readonly merges?: boolean };

export function registerCheck(program: Command): void {
  const command = program
    .command('check')
    .description('find what is wrong with any version, or would be with a merge')
    .option('--merges', 'check the merge of each pair of branches instead')
    .option('--into <rev>', 'with --merges: only the merges into this branch')
    .addOption(new Option('--open', 'only what a branch or the working tree still has').conflicts('merges'))
    .addOption(new Option('--side <side>', 'which model (default: both)').choices(['source', 'target']))
    .action(check);
  addExamples(addHistoryFlags(addOutputFlags(command, REPORT_FORMATS)), [
    ['mvtgg check', 'Every broken constraint, with the commits that introduced and fixed it'],
    ["mvtgg check --revs 'HEAD^!'", 'Only the commit that is checked out, as in CI'],
    ['mvtgg check --merges --into main', 'The branches that would break main'],
  ]);
}

async function check(flags: Flags): Promise<void> {
  if (flags.into !== undefined && !flags.merges) {
    throw new InputError('--into is for the check of merges.', { hint: 'Add --merges.' });
  }
  const { reportMerges, reportVersions } = await import('../reports/check');
  const format = reportFormat(flags);
  const { data, lines } = await withHistory(flags, (history) =>
    (flags.merges ? reportMerges : reportVersions)(history, flags, format === 'markdown'),
  );
  await emitReport({ ...flags, json: format === 'json' }, data, () => lines);
  reportVerdict(data.findings.length > 0, data.complete);
}
