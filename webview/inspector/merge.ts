import type { Choice, GitMerge, Merge, MergeConflict, MergeQuery } from '../../core/view/protocol';
import { button, iconButton, link } from '../controls';
import { classes, html, icon, span, type Child } from '../dom';
import { counted } from '../text';
import type { History } from '../versions/history';
import { same, WORKTREE, type Actions } from '../view';
import { callout, quiet, section, title, type Page } from './parts';
import { reviewParts, type Review } from './version';

const FEW_FILES = 3;
const MAX_FILES = 30;

/** The preview of a merge. If Git has this very merge under way, its result can be written. */
export function mergePage(
  query: MergeQuery,
  { conflicts, git }: Merge,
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
      quiet(isReal ? 'Git has this merge under way.' : 'This is a preview, and nothing is written.'),
      verdict('Model', open === 0, state),
      gitVerdict(git, conflicts.length > 0),
      section(
        'Conflicts',
        conflicts.map((conflict) => conflictEntry(conflict, query, history, actions)),
      ),
      ...reviewParts(review, actions, `The merge leaves the model as ${history.label(ours)} has it.`),
    ],
  };
}

/** What one of the two merges finds: that of the model's elements, or Git's of all lines. */
function verdict(name: string, isClean: boolean, ...text: Child[]): HTMLElement {
  const element = callout(isClean ? 'pass' : 'error', html('b', {}, `${name}: `), ...text);
  element.classList.add('verdict');
  return element;
}

/** @param isBrief Lists only a few files, to leave room for the model's conflicts. */
function gitVerdict(git: GitMerge | undefined, isBrief: boolean): Child {
  if (!git)
    return quiet('Git could not try this merge, so the files may have other conflicts. That takes Git 2.38.');
  const { clean, files } = git;
  if (files.length === 0) return verdict('Git', clean, clean ? 'No conflicts in the files.' : 'Conflicts.');
  const names = files.slice(0, isBrief ? FEW_FILES : MAX_FILES).map(fileEntry);
  const rest = files.length - names.length;
  return verdict(
    'Git',
    false,
    `Conflicts in ${counted(files.length, 'file')}.`,
    html('ul', { class: 'files' }, ...names, rest > 0 && html('li', {}, `and ${rest} more`)),
  );
}

function fileEntry(path: string): HTMLElement {
  const slash = path.lastIndexOf('/');
  return html(
    'li',
    { title: path },
    path.slice(slash + 1),
    ' ',
    span('quiet', path.slice(0, Math.max(0, slash))),
  );
}

function conflictEntry(
  conflict: MergeConflict,
  query: MergeQuery,
  history: History,
  actions: Actions,
): HTMLElement {
  const { key, message, element, choice, base, answers = [] } = conflict;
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
    base !== undefined && html('p', { class: 'base' }, span('quiet', 'Before both: '), base),
    html(
      'div',
      { class: 'choices' },
      answers.length > 0 && quiet('What has become of it?'),
      ...answers.map((it) => option(it.choice, it.choice === 'deleted' ? 'Deleted' : 'The same', it.meaning)),
      answers.length > 0 && quiet('Or take a side:'),
      ...(['ours', 'theirs'] as const).map((side) =>
        option(side, history.label(query[side]), conflict[side]),
      ),
    ),
  );
}
