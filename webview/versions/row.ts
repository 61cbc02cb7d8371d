import type { Ref, VersionRow } from '../../core/view/protocol';
import { classes, html, icon, span, type Child } from '../dom';
import { counted, describeTally, formatDay, formatMoment, shortName, tallyMark } from '../text';

const REF_ICONS = { branch: 'git-branch', remote: 'cloud', tag: 'tag' };
const MAX_REFS = 3;

export function versionCells(row: VersionRow): Child[] {
  const { key, kind, subject, author, date, refs, tally } = row;
  const sorted = refs.toSorted((a, b) => Number(b.current ?? false) - Number(a.current ?? false));
  const rest = sorted.slice(MAX_REFS).map(({ name }) => name);
  return [
    ...sorted.slice(0, MAX_REFS).map(refLabel),
    rest.length > 0 && html('span', { class: 'ref', title: rest.join('\n') }, `+${rest.length}`),
    html('span', { class: 'subject', title: subject }, subject),
    stepMark(row),
    findingsMark(row),
    tallyMark(tally),
    html('span', { class: 'author', title: author }, author),
    date === undefined
      ? span('date')
      : html('span', { class: 'date', title: formatMoment(date) }, formatDay(date)),
    span('hash', kind === 'commit' && shortName(key)),
  ];
}

/** A row as a screen reader says it. */
export function describeVersion({
  subject,
  refs,
  tally,
  findings,
  outOfStep,
  author,
  date,
}: VersionRow): string {
  return [
    subject,
    ...refs.map(({ kind, name }) => `${kind} ${name}`),
    describeTally(tally),
    findings && counted(findings.total, 'finding'),
    outOfStep && 'out of step',
    author,
    date === undefined ? '' : formatDay(date),
  ]
    .filter(Boolean)
    .join(', ');
}

function refLabel({ name, kind, current }: Ref): HTMLElement {
  const title = current ? `${name} is checked out` : name;
  return html(
    'span',
    { class: classes('ref', current && 'current'), title },
    icon(REF_ICONS[kind]),
    span('', name),
  );
}

function stepMark({ outOfStep }: VersionRow): Child {
  if (!outOfStep) return undefined;
  const names = classes('findings', 'out-of-step', outOfStep.introduced && 'introduced');
  return html('span', { class: names, title: outOfStep.reason }, icon('sync-ignored'));
}

function findingsMark({ findings }: VersionRow): Child {
  if (!findings) return undefined;
  const { total, introduced } = findings;
  const title = counted(total, 'finding') + (introduced > 0 ? `, ${introduced} new in this version` : '');
  const mark = icon(introduced > 0 ? 'error' : 'warning');
  return html(
    'span',
    { class: classes('findings', introduced > 0 && 'introduced'), title },
    mark,
    String(total),
  );
}
