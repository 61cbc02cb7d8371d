import { Option, type Command } from 'commander';
import type { History } from '../../core/analysis/history';
import type { LogEntry } from '../../core/analysis/log';
import type { Side } from '../../core/grammar/grammar';
import { addExamples, addHistoryFlags, addOutputFlags, type HistoryFlags, type OutputFlags } from '../flags';
import { withHistory } from '../history';
import { emitReport, shortName } from '../output';

type Flags = HistoryFlags & OutputFlags & { readonly side?: Side; readonly follow: boolean };

export function registerLog(program: Command): void {
  const command = program
    .command('log')
    .description('show where an element was created, changed and deleted, and by which rule')
    .argument('<element>', 'its id, its name, or its name after those of its containers, as in Order.total')
    .addOption(
      new Option('--side <side>', 'which model (default: the target if it has the element)').choices([
        'source',
        'target',
      ]),
    )
    .option('--no-follow', 'stop where a rename or a move gave the element another id')
    .action(log);
  addExamples(addHistoryFlags(addOutputFlags(command)), [
    ['mvtgg log shop.Order', 'The history of a class in the diagram'],
    ['mvtgg log Order.total --side source --json', 'The history of a field, for a script'],
  ]);
}

async function log(query: string, flags: Flags): Promise<void> {
  const { elementLog } = await import('../../core/analysis/log');
  const { findElement } = await import('../../core/analysis/lookup');
  const { unreadFiles } = await import('../../core/analysis/gaps');
  const { completeness, gapsAsLines, paragraphs } = await import('../reports/gaps');
  await withHistory(flags, async (history) => {
    const { transformation } = history;
    const { side, ids } = findElement(transformation, query, flags.side);
    const entries = elementLog(transformation, side, ids, flags);
    const listed = entries.map(({ version, ...entry }) => {
      const { name, subject, author, date } = history.info(version);
      return { version: name, subject, author, date: date && new Date(date).toISOString(), ...entry };
    });
    const gaps = unreadFiles(history, transformation.space.sets.all);
    const lines = paragraphs(await linesOf(history, entries), gapsAsLines(history, gaps, 'Not read', false));
    const data = { element: entries[0].element, side, entries: listed, ...completeness(history, gaps) };
    await emitReport(flags, data, () => lines);
  });
}

async function linesOf(history: History, entries: readonly LogEntry[]): Promise<string[]> {
  const { fullName } = await import('../../core/notation/naming');
  const { listed, remarksOn } = await import('../../core/analysis/wording');
  const named = (element: LogEntry['element']): string => `${element.type} ${fullName(element)}`;
  return entries.flatMap(({ version, kind, element, before, changes, rule, counterparts }, i) => {
    const { name, subject, author, date } = history.info(version);
    const by = date === undefined ? '' : `  (${author}, ${new Date(date).toISOString().slice(0, 10)})`;
    const heading =
      version === entries[i - 1]?.version
        ? []
        : [...(i > 0 ? [''] : []), `${shortName(name)}  ${subject}${by}`];
    const remarks = remarksOn({ ...element, before, changes });
    if (rule !== undefined && kind !== 'deleted' && (kind === 'created' || rule !== entries[i + 1]?.rule)) {
      remarks.push(
        `rule ${rule}${counterparts.length > 0 ? `, with ${listed(counterparts.map(named))}` : ''}`,
      );
    }
    return [...heading, `  ${kind} ${named(element)}`, ...remarks.map((remark) => `    ${remark}`)];
  });
}
