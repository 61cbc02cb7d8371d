import type { Command } from 'commander';
import type { MergePreview } from '../../core/merge/preview';
import { InputError } from '../../core/errors';
import { formatOfFile, FORMATS, type Format } from '../../core/workspace/output-choices';
import { addExamples, addHistoryFlags, addOutputFlags, addSideFlag } from '../flags';
import type { HistoryFlags, OutputFlags, SideFlags } from '../flags';
import { warnOfProblems, withHistory, type OpenedHistory } from '../history';
import { emit, emitReport, note, reportVerdict } from '../output';
import { addPickFlags, numberConflicts, type PickFlags } from '../picks';
import { reportFormat } from '../reports/style';

interface Flags extends HistoryFlags, OutputFlags, SideFlags, PickFlags {
  readonly format?: Format | 'text' | 'markdown';
}

export function registerMerge(program: Command): void {
  const command = program
    .command('merge')
    .description('preview the merge of two versions; writes nothing')
    .argument('<a>', 'ours: the version to merge into; or, given alone, the one to merge into HEAD')
    .argument('[b]', 'theirs: the version to merge')
    .action(merge);
  addExamples(
    addHistoryFlags(addOutputFlags(addSideFlag(addPickFlags(command)), ['text', 'markdown', ...FORMATS])),
    [
      ['mvtgg merge main loyalty', 'What the merge changes, and its conflicts'],
      [
        'mvtgg merge main loyalty --pick 1=ours --format mermaid',
        'The merged diagram, with a conflict settled',
      ],
    ],
  );
}

async function merge(first: string, second: string | undefined, flags: Flags): Promise<void> {
  const { versionsBetween } = await import('../../core/workspace/merge/bases');
  const [a, b] = second === undefined ? ['HEAD', first] : [first, second];
  const versions = flags.exported ? {} : await versionsBetween('.', a, b);
  await withHistory(flags, (history) => preview(history, a, b, flags), versions);
}

async function preview(history: OpenedHistory, a: string, b: string, flags: Flags): Promise<void> {
  const { previewMerge } = await import('../../core/merge/preview');
  const { reportPreview } = await import('../reports/preview');
  const { InStepCheck } = await import('../../core/workspace/sync/out-of-step/check');
  const { checkMergesInStep } = await import('../../core/workspace/sync/out-of-step/merges');
  const { transformation } = history;
  const { graph } = transformation.space;
  const versions = [await history.resolve(a), await history.resolve(b)] as const;
  if (graph.latestCommonAncestors(...versions).length === 0) {
    throw new InputError(`'${a}' and '${b}' have no common ancestor.`, {
      hint:
        flags.revs === undefined ? 'In a shallow clone, fetch more history.' : 'It has to be among --revs.',
    });
  }
  warnOfProblems(history, versions);
  const [ours, theirs] = versions.map((version) => graph.name(version));
  const check = InStepCheck.of(history);
  const steps = check && (await checkMergesInStep(check, versions));
  let result: MergePreview | undefined;
  const { numbers, choices } = await numberConflicts(flags.pick, (picked) => {
    result = previewMerge(history, ours, theirs, Object.fromEntries(picked));
    return new Map(result.conflicts.map((conflict) => [conflict.id, conflict]));
  });
  if (!result || flags.prefer)
    result = previewMerge(history, ours, theirs, Object.fromEntries(choices), flags.prefer);

  const style = reportFormat(flags);
  const { data, lines, findingLines } = reportPreview(
    history,
    result,
    numbers,
    flags.side,
    style === 'markdown',
    { steps, git: await history.gitMerge?.(...versions) },
  );
  const format = flags.format ?? (flags.json ? undefined : formatOfFile(flags.out));
  if (format === undefined || format === 'text' || format === 'markdown')
    await emitReport(flags, data, () => lines);
  else {
    const { render } = await import('../../core/workspace/render');
    await emit(flags, render(transformation, graph.get(result.version), flags.side, format));
    for (const line of findingLines) note(line);
  }
  reportVerdict(data.findings.length > 0, data.complete);
}
