import type { Command } from 'commander';
import { formatOfFile, FORMATS, type Format } from '../../core/workspace/output-choices';
import { addExamples, addOutputFlags, type OutputFlags } from '../flags';
import { emit, warn } from '../output';

type Flags = OutputFlags & { readonly metamodel?: string[]; readonly format?: Format };

export function registerConvert(program: Command): void {
  const command = program
    .command('convert')
    .description('read a model and write it unchanged, in the same or another format')
    .argument('<file>', 'an Ecore, XMI or JSON model')
    .option(
      '--metamodel <file>',
      'its .ecore file; can be repeated (default: the one that the model names)',
      (file: string, earlier: string[] = []) => [...earlier, file],
    )
    .action(convert);
  addExamples(addOutputFlags(command, FORMATS), [
    ['mvtgg convert families.xmi --metamodel Families.ecore --format json', 'An XMI model as JSON'],
    ['mvtgg convert shop.ecore --out shop.puml', 'The class diagram of a metamodel'],
  ]);
}

async function convert(path: string, flags: Flags): Promise<void> {
  const { findMetamodel, readModelFile, requireOtherFile, requireWhole } =
    await import('../../core/workspace/model-files');
  const { readModel, sniffFormat } = await import('../../core/formats/model-files');
  const { renderModel } = await import('../../core/workspace/render');
  const file = readModelFile(path);
  const metamodel = findMetamodel(file, flags.metamodel);
  const { model, problems } = readModel([file], metamodel);
  requireWhole(problems);
  if (problems.some(({ code }) => code === 'tool-data')) requireOtherFile(flags.out, [path]);
  for (const problem of problems) warn({ ...problem, severity: 'warning' });
  const format = flags.format ?? (flags.json ? 'json' : formatOfFile(flags.out)) ?? sniffFormat(file);
  await emit(flags, renderModel(model, metamodel, format, flags.out));
}
