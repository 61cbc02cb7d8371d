import { join } from 'node:path';
import type { Command } from 'commander';
import type { Choice } from '../../core/analysis/findings';
import { InputError } from '../../core/errors';
import type { ResolvedFile } from '../../core/workspace/merge/resolve';
import { addExamples } from '../flags';
import { count, emitReport, reportFindings } from '../output';
import { addPickFlags, numberConflicts, waysOf, type PickFlags } from '../picks';

interface Flags extends PickFlags {
  readonly force?: boolean;
  readonly json?: boolean;
}

export function registerResolve(program: Command): void {
  const command = program
    .command('resolve')
    .description('settle the conflicts that Git has left in model files, by element')
    .action(resolve);
  addPickFlags(command)
    .option('--force', 'also replace a file that was resolved by hand')
    .option('--json', 'write the result as JSON');
  addExamples(command, [
    ['mvtgg resolve', 'List the conflicts, and write the files that have none'],
    ['mvtgg resolve --pick 1=theirs --pick 2=same', 'Settle two conflicts, and write their files'],
  ]);
}

const keyOf = (path: string, id: string): string => JSON.stringify([path, id]);

async function resolve(flags: Flags): Promise<void> {
  const { Repository } = await import('../../core/node/git/repository');
  const { resolveConflicts } = await import('../../core/workspace/merge/resolve');
  const { writeAtomically } = await import('../../core/node/write');
  const repository = await Repository.find('.');
  if (!repository)
    throw new InputError('This folder is not in a Git repository, so it has no merge to resolve.');
  const merge = (choices: ReadonlyMap<string, Choice>, fallback?: Choice): Promise<ResolvedFile[]> =>
    resolveConflicts(repository, (path) => (id) => choices.get(keyOf(path, id)) ?? fallback);
  let files: ResolvedFile[] = [];
  const { numbers, choices } = await numberConflicts(flags.pick, async (picked) => {
    files = await merge(picked);
    return new Map(files.flatMap(({ path, open }) => open.map((it) => [keyOf(path, it.id), it] as const)));
  });
  if (flags.prefer) files = await merge(choices, flags.prefer);

  const ready = files.filter(({ open, edited }) => open.length === 0 && (!edited || flags.force));
  for (const { path, bytes } of ready) await writeAtomically(join(repository.workTree!, path), bytes);
  const findings = files.flatMap(({ path, open, violations }) => [
    ...open.map((it) => ({ path, number: numbers.get(keyOf(path, it.id)), ...it })),
    ...violations.map((it) => ({ path, ...it })),
  ]);
  if (findings.length > 0 || ready.length < files.length) reportFindings();
  const describe = (file: ResolvedFile): string[] => {
    const { path, open, violations } = file;
    if (ready.includes(file)) {
      const faults = violations.map(
        ({ message, constraint, kind }) => `  ${message}  [${constraint ?? kind}]`,
      );
      return [`Wrote ${path}${faults.length > 0 ? ', which is not well-formed yet:' : '.'}`, ...faults];
    }
    if (open.length === 0)
      return [`${path} was resolved by hand, and stays as it is. Replace it with --force.`];
    const lines = open.flatMap((conflict) => {
      const number = numbers.get(keyOf(path, conflict.id));
      const ways = waysOf(conflict).map(({ word, meaning }) => `      --pick ${number}=${word}  ${meaning}`);
      return [`  ${number}. ${conflict.message}  [${conflict.kind}]`, ...ways];
    });
    return [`${path} has ${count(open.length, 'open conflict')}:`, ...lines];
  };
  await emitReport(flags, { written: ready.map(({ path }) => path), findings }, () => {
    if (files.length === 0) return ['Git lists no XMI, Ecore or JSON model as unmerged.'];
    const isOpen = files.some(({ open }) => open.length > 0);
    const advice = [
      ...(ready.length > 0 ? ['Look at what was written, and mark it as resolved with git add.'] : []),
      ...(isOpen ? ['Run the command again with a pick for each conflict, or with --prefer.'] : []),
    ];
    return [...files.flatMap(describe), ...advice];
  });
}
