import { existsSync, statSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { Option, type Command } from 'commander';
import { InputError } from '../../core/errors';
import { MAX_FILE_BYTES } from '../../core/formats/text/limits';
import { addExamples, addHistoryFlags, type HistoryFlags } from '../flags';
import { openRepository, warnOfProblems } from '../history';
import { count, emit, note, warn } from '../output';

type Flags = HistoryFlags & { readonly out?: string; readonly format?: 'xmi' | 'ecore' };

const DEFAULT_NAME = 'history';

export function registerExport(program: Command): void {
  const command = program
    .command('export')
    .description("write all versions as one model in the paper's encoding, as XMI and Ecore")
    .option(
      '--out <file|dir>',
      `write FILE.xmi and FILE.ecore, or ${DEFAULT_NAME}.xmi and ${DEFAULT_NAME}.ecore in a folder`,
    )
    .addOption(
      new Option('--format <format>', 'which of the two to print without --out').choices(['xmi', 'ecore']),
    )
    .action(exportHistory);
  addExamples(addHistoryFlags(command), [
    ['mvtgg export --out /tmp/shop.xmi', 'The model in /tmp/shop.xmi, and its metamodel in /tmp/shop.ecore'],
    ['mvtgg show v1.0 -C /tmp/shop.xmi', 'Use the export in place of the repository'],
  ]);
}

async function exportHistory(flags: Flags): Promise<void> {
  const { encodeHistory, requireReplaceable } = await import('../../core/workspace/export/file');
  if (flags.exported !== undefined) throw new InputError(`${flags.exported} already is an export.`);
  const paths = flags.out === undefined || flags.out === '-' ? undefined : pathsFor(flags.out);
  for (const path of Object.values(paths ?? {})) requireReplaceable(path);
  const history = await openRepository(flags);
  try {
    warnOfProblems(history);
    const files = await encodeHistory(history, paths ? basename(paths.ecore) : `${DEFAULT_NAME}.ecore`);
    if (files.xmi.length > MAX_FILE_BYTES) {
      warn({
        severity: 'warning',
        message: 'The export is too large for mvtgg to open it again.',
        hint: 'Choose fewer versions with --revs, or fewer files with --source.',
      });
    }
    if (!paths) return await emit({}, files[flags.format ?? 'xmi']);
    await emit({ out: paths.ecore }, files.ecore);
    await emit({ out: paths.xmi }, files.xmi);
    note(
      `Wrote ${count(history.transformation.space.graph.size, 'version')} to ${paths.xmi}, and its metamodel to ${paths.ecore}.`,
    );
  } finally {
    await history.dispose();
  }
}

function pathsFor(out: string): Record<'xmi' | 'ecore', string> {
  const isFolder = existsSync(out) ? statSync(out).isDirectory() : extname(out) === '';
  const file = isFolder ? join(out, `${DEFAULT_NAME}.xmi`) : out;
  const stem = file.slice(0, file.length - extname(file).length);
  return { xmi: extname(file) === '.ecore' ? `${stem}.xmi` : file, ecore: `${stem}.ecore` };
}
