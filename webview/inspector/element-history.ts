import type { Details, HistoryEntry } from '../../core/view/protocol';
import { CONTEXT, versionContext } from '../context-menus';
import { link } from '../controls';
import { html, icon, span, type Child } from '../dom';
import { counted, formatDay, shortName } from '../text';
import type { History } from '../versions/history';
import type { Actions, View } from '../view';
import { letter, quiet } from './parts';

const MAX_ENTRIES = 200;

/**
 * Who added an element and when, and what has happened to it since.
 * @param version The one on show.
 */
export function historySection(
  details: Details,
  { wholeHistory }: View,
  version: string,
  history: History,
  actions: Actions,
): HTMLElement {
  const { flips, elsewhere, history: entries } = details;
  const holders = [...history.members(flips)].filter((key) => history.get(key)!.kind !== 'preview');
  const ancestry = history.ancestry(version);
  const count = (!wholeHistory && holders.filter((key) => ancestry.has(key)).length) || holders.length;
  const older = entries.length - MAX_ENTRIES;
  const toggle = (text: string): HTMLElement =>
    link('whole history', () => actions.change({ wholeHistory: !wholeHistory }), text);
  return html(
    'section',
    { class: 'history', 'aria-label': 'History', tabindex: -1, 'data-control': 'history' },
    html('h3', {}, `History, in ${counted(count, 'version')}`),
    originOf(details, history, actions),
    html('ul', {}, ...entries.slice(0, MAX_ENTRIES).map((it) => entryOf(it, history, actions))),
    older > 0 && quiet(`${older} earlier ones are listed by “mvtgg log”.`),
    elsewhere > 0 && toggle(`Show ${elsewhere} more from later versions and other branches`),
    wholeHistory && toggle('Show only this version and its ancestors'),
  );
}

function originOf({ origin }: Details, history: History, actions: Actions): Child {
  const row = history.get(origin?.version);
  if (!origin || !row) return undefined;
  const { key, kind, author, date, subject } = row;
  if (kind !== 'commit') return html('p', { class: 'lead' }, 'Not committed yet.');
  const commit = link('origin', () => actions.show(key), shortName(key));
  commit.title = subject;
  commit.setAttribute(CONTEXT, versionContext(row));
  return html(
    'p',
    { class: 'lead' },
    origin.mayBeOlder ? 'Already in ' : 'Added in ',
    commit,
    ` by ${author} on ${formatDay(date ?? NaN)}. `,
    origin.tag !== undefined && span('first-tag', 'First tag: ', icon('tag'), origin.tag),
  );
}

function entryOf(
  { version, change, summary }: HistoryEntry,
  history: History,
  actions: Actions,
): HTMLElement {
  const row = history.get(version);
  const { subject = shortName(version), author, date } = row ?? {};
  const by = date === undefined ? '' : `${author}, ${formatDay(date)}`;
  return html(
    'li',
    {
      class: 'entry',
      title: [subject, by, summary].filter(Boolean).join('\n'),
      [CONTEXT]: versionContext(row),
    },
    letter(change),
    link(`version ${version}`, () => actions.show(version), span('', subject)),
    span('by', by),
    change === 'changed' && span('summary', summary),
  );
}
