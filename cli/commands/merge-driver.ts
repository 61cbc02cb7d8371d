import { realpathSync } from 'node:fs';
import { Option, type Command } from 'commander';
import type { Party } from '../../core/analysis/findings';
import { InputError } from '../../core/errors';
import { addExamples, positiveInteger } from '../flags';
import { emitReport, note, reportFindings } from '../output';

interface Flags {
  readonly install?: boolean;
  readonly metamodel?: string[];
  readonly markerSize?: number;
  readonly prefer?: Party;
  readonly json?: boolean;
}

export function registerMergeDriver(program: Command): void {
  const command = program
    .command('merge-driver')
    .description('merge XMI, Ecore and JSON models by element, for Git')
    .usage('[options] BASE OURS THEIRS PATH\n       mvtgg merge-driver --install [PATTERN...]')
    .argument('[files...]', "Git's %O %A %B %P. The result replaces OURS")
    .option(
      '--install',
      'set the driver up in this repository, for .ecore files, the models in mvtgg.json and any patterns given',
    )
    .option(
      '--metamodel <file>',
      'the .ecore file of the model; can be repeated (default: from mvtgg.json or the model)',
      (file: string, earlier: string[] = []) => [...earlier, file],
    )
    .addOption(new Option('--prefer <side>', 'settle all conflicts for one side').choices(['ours', 'theirs']))
    .option('--marker-size <n>', 'the length of conflict markers (default: 7)', positiveInteger)
    .option('--json', 'write the result as JSON')
    .action((files: string[], flags: Flags) => (flags.install ? install(files, flags) : drive(files, flags)));
  addExamples(command, [
    ['mvtgg merge-driver --install', 'Let git merge use the driver from now on'],
    ['mvtgg merge-driver old.ecore mine.ecore yours.ecore shop.ecore', 'Merge three files into mine.ecore'],
  ]);
}

async function install(patterns: string[], flags: Flags): Promise<void> {
  const { installDriver } = await import('../../core/workspace/merge/install');
  const launch = {
    runtime: process.execPath,
    script: realpathSync(process.argv[1]),
    isElectron: 'electron' in process.versions,
  };
  const installation = await installDriver('.', launch, patterns);
  await emitReport(flags, installation, () => [
    `Git now merges ${installation.patterns.join(', ')} by element.`,
    `${installation.added.length > 0 ? 'Commit .gitattributes. ' : ''}Each clone has to run this command once.`,
  ]);
}

async function drive(files: string[], flags: Flags): Promise<void> {
  if (files.length !== 3 && files.length !== 4) {
    throw new InputError(
      'The merge driver takes the files BASE, OURS and THEIRS, and the PATH that they stand for.',
      {
        hint: 'Git calls it. To set that up, run: mvtgg merge-driver --install',
      },
    );
  }
  const { driveMerge } = await import('../../core/workspace/merge/driver');
  const [base, ours, theirs, path = ours] = files;
  const { metamodel: metamodels, markerSize, prefer } = flags;
  const { open, violations, byLine } = await driveMerge({
    base,
    ours,
    theirs,
    path,
    metamodels,
    markerSize,
    prefer,
  }).catch((error: unknown) => {
    if (error instanceof InputError) note(`${path} is not merged, and stays as ours has it.`);
    throw error;
  });
  const findings = [...open, ...violations];
  for (const { message, constraint, kind } of findings) note(`${path}: ${message}  [${constraint ?? kind}]`);
  if (open.length > 0)
    note(
      `  hint: Both sides are in the file, between conflict markers. To settle them by element, run 'mvtgg resolve', or in VS Code 'MVTGG: Resolve Model Conflicts'.`,
    );
  else if (violations.length > 0)
    note('  hint: The file has the changes of both sides, which do not fit together.');
  if (byLine) note(`${path} is merged by line, not by element. ${byLine.reason}`);
  await emitReport(flags, { path, findings, byLine }, () => []);
  if (findings.length > 0 || byLine?.conflicts) reportFindings();
}
