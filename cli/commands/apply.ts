import type { Command } from 'commander';
import type { Transformation } from '../../core/engine/transformation';
import type { ModelReader } from '../../core/formats/reader';
import { formatOfFile, FORMATS, type Format } from '../../core/workspace/output-choices';
import type { Version } from '../../core/versions/graph';
import { addExamples, addGrammarFlags, addOutputFlags, overridesOf } from '../flags';
import type { GrammarFlags, OutputFlags } from '../flags';
import { MAX_LISTED } from '../history';
import { count, emit, note, reportFindings, warn } from '../output';

type Flags = GrammarFlags & OutputFlags & { readonly format?: Format; readonly strict?: boolean };

export function registerApply(program: Command): void {
  const command = program
    .command('apply')
    .description('transform one model, without Git')
    .argument('<file...>', 'an Ecore, XMI, JSON or Java file, or all the files of a model')
    .option('--backward', 'transform from the target to the source')
    .option('--strict', 'exit with 1 if there is a warning about the model')
    .action(apply);
  addExamples(addOutputFlags(addGrammarFlags(command), FORMATS), [
    ['mvtgg apply families.xmi --grammar families2persons.tgg --out persons.xmi', 'Derive the target'],
    ['mvtgg apply persons.xmi --grammar families2persons.tgg --backward', 'Derive the source'],
    ['mvtgg apply shop.ecore --format sql | sqlite3 shop.db', 'Create a database for a metamodel'],
  ]);
}

async function apply(paths: string[], flags: Flags): Promise<void> {
  const { withTransformedFiles } = await import('../../core/workspace/apply');
  const { readModelFile, requireOtherFile } = await import('../../core/workspace/model-files');
  const { sniffFormat } = await import('../../core/formats/model-files');
  const { render } = await import('../../core/workspace/render');
  const files = paths.map(readModelFile);
  requireOtherFile(flags.out, paths);
  await withTransformedFiles(files, overridesOf(flags), async (transformation, version, reader) => {
    const { output, direction } = transformation;
    // A metamodel that has a namespace comes from Ecore, and so is meant for XMI.
    const usual = 'namespace' in output.metamodel.spec ? sniffFormat(files[0]) : 'json';
    const format = flags.format ?? (flags.json ? 'json' : formatOfFile(flags.out)) ?? usual;
    for (const it of transformation.grammar.warnings) if (it.severity === 'warning') warn(it);
    await emit(
      flags,
      render(transformation, version, direction === 'forward' ? 'target' : 'source', format, flags.out),
    );
    if ((await report(transformation, version, reader)) > 0 && flags.strict) reportFindings();
  });
}

/** Warns of what the result lacks, and of where the grammar had a choice. Returns the number of warnings. */
async function report(
  transformation: Transformation,
  version: Version,
  reader: ModelReader,
): Promise<number> {
  const problems = reader.problems();
  for (const problem of problems) warn({ ...problem, severity: 'warning' });
  const [untranslated, ambiguities] = [transformation.untranslated(), transformation.ambiguities()];
  const remarks = [
    ...untranslated.slice(0, MAX_LISTED).map((it) => ({
      node: it.node,
      message: `The ${it.kind === 'node' ? it.type : 'edge'} '${it.id}' is not translated.`,
      hint: transformation.explain(it, version).reason,
    })),
    ...ambiguities.slice(0, MAX_LISTED).map(({ node, id, winner, loser }) => ({
      node,
      message: `For '${id}', a match of ${winner} has won over one of ${loser}.`,
      hint: "Tell them apart with 'where' or 'forbid', or state the order with 'prefer'.",
    })),
  ];
  const ids = remarks.map(({ node }) => transformation.input.nodes.id(node));
  const places = ids.length > 0 ? await reader.locate(version, ids) : [];
  remarks.forEach(({ message, hint }, i) => warn({ severity: 'warning', message, hint, place: places[i] }));
  const unlisted = untranslated.length + ambiguities.length - remarks.length;
  if (unlisted > 0) note(`… and ${count(unlisted, 'more', 'more')}.`);
  return problems.length + remarks.length;
}
