import { formatPlace } from '../core/errors';
import type { Extent, ModelSize, Summary } from '../core/workspace/summary';
import type { OutputFlags } from './flags';
import { MAX_LISTED, type OpenedHistory } from './history';
import { count, duration, emitReport, note, numeral, shortName, warn } from './output';

/** Prints what a transformation has come to, and its warnings. */
export async function printSummary(history: OpenedHistory, flags: OutputFlags): Promise<Summary> {
  const { summarize } = await import('../core/workspace/summary');
  const summary = await summarize(history, flags.json ? undefined : MAX_LISTED);
  const { warnings } = summary;
  for (const warning of history.transformation.grammar.warnings) {
    if (warning.severity === 'warning') warn(warning);
  }
  for (const warning of warnings.slice(0, MAX_LISTED)) {
    warn({ ...warning, severity: 'warning', message: `${warning.message} (${where(warning)})` });
  }
  for (const line of remainder(warnings.length)) note(line.trim());
  const ms = { read: Math.round(history.ms.read), transform: Math.round(history.ms.transform) };
  await emitReport(flags, { ...summary, ms }, () => [
    ...overview(summary, ms),
    ...untranslated(summary),
    ...ambiguities(summary),
  ]);
  return summary;
}

function overview(summary: Summary, ms: OpenedHistory['ms']): string[] {
  const { source, target, versions, ruleApplications } = summary;
  const [input, output] = summary.direction === 'forward' ? [source, target] : [target, source];
  const size = ({ nodes, edges }: ModelSize): string => `${count(nodes, 'node')}, ${count(edges, 'edge')}`;
  const types = Object.entries(output.current).map(([type, nodes]) => `${numeral(nodes)} ${type}`);
  const rows = [
    ['Read', `${size(input)} in ${duration(ms.read)}`],
    [
      'Derived',
      `${size(output)} by ${count(ruleApplications, 'rule application')} in ${duration(ms.transform)}`,
    ],
    [shortName(summary.current), types.join(', ') || 'is empty'],
  ];
  return [
    `${summary.name}: ${input.metamodel} to ${output.metamodel} in ${count(versions, 'version')}`,
    ...rows.map(([label, text]) => `  ${label.padEnd(9)} ${text}`),
  ];
}

function untranslated({
  untranslated: total,
  untranslatedElements,
  untranslatedByVersion,
}: Summary): string[] {
  if (total === 0) return ['Nothing is left untranslated.'];
  const versions = Object.keys(untranslatedByVersion).length;
  return [
    '',
    `Untranslated: ${count(total, 'element')} in ${count(versions, 'version')}`,
    ...untranslatedElements.flatMap((element) => {
      const { place, kind, type, id, reason } = element;
      const subject = `${place ? `${formatPlace(place)}: ` : ''}${kind === 'node' ? type : 'edge'} ${id}`;
      return [`  ${subject} (${where(element)})`, `    ${reason}`];
    }),
    ...remainder(total),
  ];
}

function ambiguities({ ambiguities: all }: Summary): string[] {
  if (all.length === 0) return [];
  return [
    '',
    `Ambiguous: ${count(all.length, 'match', 'matches')} won by order alone. State the choice with 'prefer'.`,
    ...all.slice(0, MAX_LISTED).map((ambiguity) => {
      const { id, winner, loser } = ambiguity;
      const rival = winner === loser ? 'another match of itself' : loser;
      return `  ${id}: ${winner} wins over ${rival} (${where(ambiguity)})`;
    }),
    ...remainder(all.length),
  ];
}

function where({ version, versions }: Extent): string {
  return `in ${shortName(version)}${versions > 1 ? ` and ${count(versions - 1, 'other version')}` : ''}`;
}

function remainder(total: number): string[] {
  return total > MAX_LISTED ? [`  … and ${numeral(total - MAX_LISTED)} more. See --json.`] : [];
}
