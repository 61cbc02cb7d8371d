import type { Choice, Merge, MergeConflict, MergeQuery } from '../../core/view/protocol';
import { button, iconButton, link } from '../controls';
import { classes, html, icon, span } from '../dom';
import { counted } from '../text';
import type { History } from '../versions/history';
import { same, WORKTREE, type Actions } from '../view';
import { quiet, section, title, type Page } from './parts';
import { reviewParts, type Review } from './version';

/** The preview of a merge. If Git has this very merge under way, its result can be written. */
export function mergePage(
  query: MergeQuery,
  { conflicts }: Merge,
  review: Review,
  history: History,
  actions: Actions,
): Page {
  const { ours, theirs } = query;
  const isReal = same(history.get(WORKTREE)?.parents, [ours, theirs]);
  const open = conflicts.filter(({ choice }) => !choice).length;
  const write = button(
    'Write Resolved Files',
    () => actions.host.post({ type: 'resolve', ...query }),
    'primary',
  );
  write.toggleAttribute('disabled', open > 0);
  const state =
    conflicts.length === 0
      ? `No conflicts${review.unread.length > 0 ? ' in what can be read' : ''}.`
      : `${counted(conflicts.length, 'conflict')}, ${open === 0 ? 'none' : open} open.`;
  return {
    heading: title('git-merge', `Merge ${history.label(theirs)} into ${history.label(ours)}`),
    tools: [
      isReal && write,
      iconButton('close', 'Close the preview', () => actions.change({ merge: undefined })),
    ],
    body: [
      quiet(
        `${state} ${isReal ? 'Git has this merge under way.' : 'This is a preview, and nothing is written.'}`,
      ),
      section(
        'Conflicts',
        conflicts.map((conflict) => conflictEntry(conflict, query, history, actions)),
      ),
      ...reviewParts(review, actions, `The merge leaves the model as ${history.label(ours)} has it.`),
    ],
  };
}

function conflictEntry(
  conflict: MergeConflict,
  query: MergeQuery,
  history: History,
  actions: Actions,
): HTMLElement {
  const { key, message, element, choice, answers = [] } = conflict;
  const option = (value: Choice, heading: string, meaning?: string): HTMLElement => {
    const click = (): void =>
      actions.change({ merge: { ...query, choices: { ...query.choices, [key]: value } } });
    return html(
      'button',
      {
        class: `choice ${value.split(' ')[0]}`,
        'aria-pressed': String(choice === value),
        'data-control': `${value} ${key}`,
        on: { click },
      },
      icon(choice === value ? 'pass-filled' : 'circle-large'),
      span('side', heading),
      span('', meaning),
    );
  };
  return html(
    'div',
    { class: classes('conflict', choice && 'settled'), role: 'group', 'aria-label': message },
    html(
      'div',
      { class: 'callout error' },
      icon(choice ? 'check' : 'error'),
      span('', element ? link(key, () => actions.reveal(element), message) : message),
    ),
    html(
      'div',
      { class: 'choices' },
      ...answers.map((it) => option(it.choice, it.choice === 'deleted' ? 'Deleted' : 'The same', it.meaning)),
      ...(['ours', 'theirs'] as const).map((side) =>
        option(side, history.label(query[side]), conflict[side]),
      ),
    ),
  );
}
