import type { ChangeEntry, HostCommand, Listing, Remark } from '../../core/view/protocol';
import { button, iconButton, link } from '../controls';
import { html, span, type Child } from '../dom';
import { counted, formatMoment, shortName } from '../text';
import type { History } from '../versions/history';
import { WORKTREE, type Actions } from '../view';
import { callout, letter, mention, quiet, section, title, type Page } from './parts';

/** What the explorer says of a version. */
export interface Review {
  readonly changes: Listing<ChangeEntry>;
  /** The files that are not read in full, so that there may be more changes. */
  readonly unread: readonly string[];
  readonly findings: Listing<Remark>;
  /** Lists more of both. */
  readonly extend: () => void;
}

export function versionPage(version: string, review: Review, history: History, actions: Actions): Page {
  const { kind, subject, author, date, parents, outOfStep } = history.get(version)!;
  const command = (icon: string, label: string, command: HostCommand): HTMLElement =>
    iconButton(icon, label, () => actions.host.post({ type: 'command', command, version }));
  const isCommit = kind === 'commit';
  const facts = [isCommit && shortName(version), author, date !== undefined && formatMoment(date)].filter(
    Boolean,
  );
  const unchanged = isCommit
    ? 'This commit leaves the model as it is.'
    : 'The model has no uncommitted changes.';
  return {
    heading: title(isCommit ? (parents.length > 1 ? 'git-merge' : 'git-commit') : 'edit', subject),
    tools: [
      isCommit &&
        iconButton('copy', 'Copy the hash', () => actions.host.post({ type: 'copy', text: version })),
      isCommit && command('git-branch', 'Create a branch here…', 'createBranch'),
      isCommit && command('check', 'Check out…', 'checkOut'),
      command('export', 'Export the whole model…', 'exportProjection'),
    ],
    body: [
      facts.length > 0 && quiet(facts.join(' · ')),
      outOfStep && callout(outOfStep.introduced ? 'error' : 'warning', outOfStep.reason),
      ...reviewParts(review, actions, unchanged),
      review.changes.total === 0 &&
        quiet(
          'Select an element for its rule and history. Shift-click a second version to compare or merge the two.',
        ),
    ],
  };
}

export function comparisonPage(
  version: string,
  base: string,
  review: Review,
  history: History,
  actions: Actions,
): Page {
  const [ours, theirs] = [version, base].map((it) => (it === WORKTREE ? history.head : it));
  const mergeable =
    ours && theirs && !history.ancestry(ours).has(theirs) && !history.ancestry(theirs).has(ours);
  const preview = (): void =>
    theirs === history.head ? actions.preview(theirs!, ours!) : actions.preview(ours!, theirs!);
  return {
    heading: title('git-compare', `From ${history.label(base)} to ${history.label(version)}`),
    tools: [
      mergeable && button('Preview Merge', preview, 'primary'),
      iconButton('arrow-swap', 'Compare the other way round', () => actions.show(base, version)),
      iconButton('close', 'Stop comparing', () => actions.show(version)),
    ],
    body: reviewParts(review, actions, 'The model is the same in both.'),
  };
}

export function reviewParts(
  { changes, unread, findings, extend }: Review,
  actions: Actions,
  unchanged: string,
): Child[] {
  const more = ({ items, total }: Listing<unknown>, control: string): Child =>
    total > items.length &&
    link(control, extend, `Show more (${(total - items.length).toLocaleString('en')} hidden)`);
  const finding = ({ message, element, introduced }: Remark): HTMLElement =>
    callout(
      introduced ? 'error' : 'warning',
      element ? link(message, () => actions.reveal(element)) : message,
    );
  const found = (introduced: boolean): Child[] =>
    findings.items.filter((it) => it.introduced === introduced).map(finding);
  return [
    section('New findings', found(true)),
    unread.length > 0 && callout('warning', unreadNotice(unread)),
    changes.total + unread.length === 0 && html('p', {}, unchanged),
    section('Changes', [
      ...changes.items.map((it) => changeEntry(it, actions)),
      more(changes, 'more changes'),
    ]),
    section('Earlier findings', found(false)),
    more(findings, 'more findings'),
  ];
}

function unreadNotice([first, ...rest]: readonly string[]): string {
  const more = rest.length > 0 ? ` and ${counted(rest.length, 'other file')}` : '';
  return `${first}${more} cannot be read in full, so this list may be incomplete.`;
}

function changeEntry(entry: ChangeEntry, actions: Actions): HTMLElement {
  const { kind, summary } = entry;
  const change = kind === 'moved' || kind === 'renamed' ? 'changed' : kind;
  return html(
    'div',
    { class: 'entry', title: summary || undefined },
    letter(change),
    mention(entry, actions),
    span('quiet', entry.container),
    span('summary', summary),
  );
}
