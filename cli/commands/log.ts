import { Option, type Command } from 'commander';
import type { ElementHistory, Origin } from '../../core/analysis/element-history';
import { WORKTREE, type History } from '../../core/analysis/history';
import type { LogEntry } from '../../core/analysis/log';
import type { Side } from '../../core/grammar/grammar';
import type { Version } from '../../core/versions/graph';
import { addExamples, addHistoryFlags, addOutputFlags, type HistoryFlags, type OutputFlags } from '../flags';
import { withHistory } from '../history';
import { count, emitReport, shortName } from '../output';

interface Flags extends HistoryFlags, OutputFlags {
  readonly side?: Side;
  readonly follow: boolean;
  readonly at?: string;
  readonly all?: boolean;
}

export function registerLog(program: Command): void {
  const command = program
    .command('log')
    .description('show when and by whom an element was created, changed and deleted, and by which rule')
    .argument(
      '<element>',
      'its id, its name, or its name after those of its containers, as in Order.total or Order#total',
    )
    .addOption(
      new Option('--side <side>', 'which model (default: the target if it has the element)').choices([
        'source',
        'target',
      ]),
    )
    .option('--at <version>', 'cover this version and its ancestors (default: WORKTREE, or all of --revs)')
    .option('--all', 'cover later versions and other branches too')
    .option('--no-follow', 'stop where a rename or a move gave the element another id')
    .action(log);
  addExamples(addHistoryFlags(addOutputFlags(command)), [
    ['mvtgg log shop.Order', 'The history of a class in the diagram'],
    ['mvtgg log Order#total --at v1.0', 'The history of a field up to a release'],
    ['mvtgg log Order.total --side source --json', 'The history of a field, for a script'],
  ]);
}

async function log(query: string, flags: Flags): Promise<void> {
  const { elementHistory } = await import('../../core/analysis/element-history');
  const { findElement } = await import('../../core/analysis/lookup');
  const { unreadFiles } = await import('../../core/analysis/gaps');
  const { completeness, gapsAsLines, paragraphs } = await import('../reports/gaps');
  await withHistory(flags, async (history) => {
    const { transformation } = history;
    const selected =
      flags.at === undefined
        ? (transformation.space.graph.find(WORKTREE) ?? history.head)
        : await history.resolve(flags.at);
    const { side, ids } = findElement(transformation, query, flags.side, selected);
    const coversAll = flags.all ?? (flags.at === undefined && flags.revs !== undefined);
    const at = coversAll ? undefined : selected;
    const found = elementHistory(history, side, ids, { at, follow: flags.follow });
    const { entries, origin, elsewhere } = found;
    const gaps = unreadFiles(history, transformation.space.sets.all);
    const lines = paragraphs(
      origin ? originLines(history, origin) : [],
      await linesOf(history, entries),
      elsewhere > 0 ? [`--all lists ${count(elsewhere, 'more change')} in other versions.`] : [],
      gapsAsLines(history, gaps, 'Not read', false),
    );
    const data = {
      element: entries[0].element,
      side,
      ...dataOf(history, found),
      ...completeness(history, gaps),
    };
    await emitReport(flags, data, () => lines);
  });
}

function dataOf(history: History, { entries, origin, elsewhere }: ElementHistory): object {
  const described = ({ version, ...rest }: { version: Version }): object => {
    const { name, subject, author, date } = history.info(version);
    return { version: name, subject, author, date: date && new Date(date).toISOString(), ...rest };
  };
  return { added: origin && described(origin), entries: entries.map(described), elsewhere };
}

function originLines(history: History, { version, mayBeOlder, tag }: Origin): string[] {
  return [
    `${mayBeOlder ? 'Already in' : 'Added in'} ${headingOf(history, version)}`,
    ...(tag === undefined ? [] : [`First tag: ${tag}`]),
  ];
}

function headingOf(history: History, version: Version): string {
  const { name, subject, author, date } = history.info(version);
  const by = date === undefined ? '' : `  (${author}, ${new Date(date).toISOString().slice(0, 10)})`;
  return `${shortName(name)}  ${subject}${by}`;
}

async function linesOf(history: History, entries: readonly LogEntry[]): Promise<string[]> {
  const { fullName } = await import('../../core/notation/naming');
  const { listed, remarksOn } = await import('../../core/analysis/wording');
  const named = (element: LogEntry['element']): string => `${element.type} ${fullName(element)}`;
  return entries.flatMap(({ version, kind, element, before, changes, rule, counterparts }, i) => {
    const heading =
      version === entries[i - 1]?.version ? [] : [...(i > 0 ? [''] : []), headingOf(history, version)];
    const remarks = remarksOn({ ...element, before, changes });
    if (rule !== undefined && kind !== 'deleted' && (kind === 'created' || rule !== entries[i + 1]?.rule)) {
      remarks.push(
        `rule ${rule}${counterparts.length > 0 ? `, with ${listed(counterparts.map(named))}` : ''}`,
      );
    }
    return [...heading, `  ${kind} ${named(element)}`, ...remarks.map((remark) => `    ${remark}`)];
  });
}
