import { Option, type Command } from 'commander';
import { addExamples, addHistoryFlags, addOutputFlags, type HistoryFlags, type OutputFlags } from '../flags';
import { withHistory } from '../history';
import { reportFindings } from '../output';
import { printSummary } from '../summary';

type Flags = HistoryFlags & OutputFlags & { readonly watch?: boolean; readonly strict?: boolean };

export function registerTransform(program: Command): void {
  const command = program
    .command('transform')
    .description('transform all versions jointly and print a summary')
    .addOption(new Option('--watch', 'go on, and follow the files and Git').conflicts(['out', 'strict']))
    .option('--strict', 'exit with 1 if anything is untranslated, ambiguous or unreadable')
    .action(transform);
  addHistoryFlags(addOutputFlags(command));
  addExamples(command, [
    ['mvtgg transform', 'Every commit of every branch, and the working tree'],
    ['mvtgg transform --revs v1.0..main --source src/main/java', 'Some commits of some files'],
    ["mvtgg transform --grammar a2b.tgg --source 'models/*.xmi' --watch", 'Work on a grammar of your own'],
  ]);
}

async function transform(flags: Flags): Promise<void> {
  if (flags.watch) return (await import('../watch')).watch(flags);
  const { untranslated, ambiguities, warnings } = await withHistory(flags, (history) =>
    printSummary(history, flags),
  );
  if (flags.strict && untranslated + ambiguities.length + warnings.length > 0) reportFindings();
}
