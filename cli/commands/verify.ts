import type { Command } from 'commander';
import type { Verification } from '../../core/workspace/verify';
import { addExamples, addHistoryFlags, addOutputFlags, positiveInteger } from '../flags';
import type { HistoryFlags, OutputFlags } from '../flags';
import { withHistory } from '../history';
import { count, emitReport, note, numeral, reportFindings, shortName } from '../output';
import { withProgress } from '../progress';

type Flags = HistoryFlags & OutputFlags & { readonly sample?: number; readonly replay?: boolean };

const MANY_VERSIONS = 500;

export function registerVerify(program: Command): void {
  const command = program
    .command('verify')
    .description('check that the joint result equals that of each version alone')
    .option('--sample <n>', 'check this many versions, spread over the history', positiveInteger)
    .option('--replay', 'also build the history commit by commit through edits, and compare')
    .action(run);
  addHistoryFlags(addOutputFlags(command));
  addExamples(command, [
    ['mvtgg verify', 'Every version of a small history'],
    ['mvtgg verify --sample 25 --replay', 'A large history, and the incremental engine too'],
  ]);
}

async function run(flags: Flags): Promise<void> {
  const { verify } = await import('../../core/workspace/verify');
  const { sample, replay } = flags;
  const result = await withHistory(flags, (history) => {
    const { size } = history.transformation.space.graph;
    if (!sample && size > MANY_VERSIONS) note(`Checking ${count(size, 'version')}. --sample N is quicker.`);
    return withProgress((task) => verify(history, { ...task, sample, replay }));
  });
  await emitReport(flags, result, () => inWords(result));
  if (result.findings.length > 0) reportFindings();
}

function inWords({ versions, checked, replayed, findings }: Verification): string[] {
  const failed = new Set(findings.map(({ version }) => version)).size;
  const scope = `Checked ${numeral(checked.length)} of ${count(versions, 'version')}.`;
  if (failed > 0) {
    const lines = findings.map(({ version, message }) => `${shortName(version)}: ${message}`);
    return [...lines, `${scope} The results differ in ${numeral(failed)}.`];
  }
  return [
    `${scope} In each, the joint result equals that of the version alone.`,
    ...(replayed ? [`Replaying ${count(versions, 'version')} through edits gives the same result.`] : []),
  ];
}
