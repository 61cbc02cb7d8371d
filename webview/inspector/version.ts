import type { HostCommand, Listing, Remark } from '../../core/view/protocol';
import { button, iconButton, link } from '../controls';
import { html, type Child } from '../dom';
import { counted, formatMoment, shortName } from '../text';
import type { History } from '../versions/history';
import { WORKTREE, type Actions, type View } from '../view';
import { callout, quiet, section, title, type Page } from './parts';

/** What the explorer says of a version. */
export interface Review {
  /** The tree of changes, if there are any. */
  readonly changes: Child;
  /** The files that are not read in full, so that there may be more changes. */
  readonly unread: readonly string[];
  readonly findings: Listing<Remark>;
  /** Lists more of both. */
  readonly extend: () => void;
}

export function versionPage(
  version: string,
  { tallDetails }: View,
  review: Review,
  history: History,
  actions: Actions,
): Page {
  const { kind, subject, author, date, parents, outOfStep } = history.get(version)!;
  const command = (icon: string, label: string, command: HostCommand): HTMLElement =>
    iconButton(icon, label, () => actions.host.post({ type: 'command', command, version }));
  const enlarge = iconButton('layout-sidebar-right', 'More room for the details', () =>
    actions.change({ tallDetails: !tallDetails }),
  );
  enlarge.setAttribute('aria-pressed', String(tallDetails === true));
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
      enlarge,
    ],
    body: [
      facts.length > 0 && quiet(facts.join(' · ')),
      kind === 'worktree' &&
        parents.length === 2 &&
        callout(
          'info',
          `Git is merging ${history.label(parents[1])} into ${history.label(parents[0])}. `,
          history.staleFiles.length > 0 && 'Files with conflict markers are shown as they were before. ',
          link('Show the merge', () => actions.preview(parents[0], parents[1])),
        ),
      outOfStep && callout(outOfStep.introduced ? 'error' : 'warning', outOfStep.reason),
      ...reviewParts(review, actions, unchanged),
      !review.changes &&
        quiet(
          'Select an element for its rule and history. Right-click a commit to review its branch, or to compare or merge it.',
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
    !changes && unread.length === 0 && html('p', {}, unchanged),
    changes,
    section('Earlier findings', found(false)),
    more(findings, 'more findings'),
  ];
}

function unreadNotice([first, ...rest]: readonly string[]): string {
  const more = rest.length > 0 ? ` and ${counted(rest.length, 'other file')}` : '';
  return `${first}${more} cannot be read in full, so this list may be incomplete.`;
}
