import type { Details, Scope } from '../../core/view/protocol';
import { iconButton, link } from '../controls';
import { html, span, type Child } from '../dom';
import type { History } from '../versions/history';
import { inScope, type Actions, type View } from '../view';
import { historySection } from './element-history';
import { callout, mention, title, type Page } from './parts';

/** @param version The one on show. */
export function elementPage(
  details: Details,
  view: View,
  version: string,
  history: History,
  actions: Actions,
): Page {
  const { side, id, name, type, path, owner, rule, counterparts } = details;
  const element = owner && { side: owner.side, id: owner.id };
  const go = (icon: string, label: string, scope: Scope): HTMLElement =>
    iconButton(icon, label, () => actions.change(inScope(scope)));
  return {
    heading: [...title(details.icon, name), span('quiet', path === '' ? type : `${type} in ${path}`)],
    tools: [
      iconButton('go-to-file', 'Open the file', () => actions.open({ side, id })),
      owner?.hasContents && go('folder-opened', 'Show what is inside', { kind: 'contents', element }),
      owner?.isBox &&
        go('target', 'Show the neighbourhood', { kind: 'neighbourhood', element: element!, depth: 1 }),
      iconButton('close', 'Clear the selection', () => actions.select(undefined)),
    ],
    body: [
      details.version !== version &&
        callout(
          'info',
          'It is not in this version. This is how it is in ',
          versionLink(details.version, history, actions),
          '.',
        ),
      details.untranslated !== undefined && callout('warning', `Untranslated. ${details.untranslated}`),
      ...details.findings.map((message) => callout('error', message)),
      rule !== undefined &&
        html(
          'p',
          { class: 'origin' },
          span('quiet', 'Rule'),
          html('code', {}, rule),
          counterparts.length > 0 && span('quiet', side === 'source' ? 'to' : 'from'),
          ...counterparts.map((it) => mention(it, actions)),
        ),
      html(
        'div',
        { class: 'halves' },
        historySection(details, view, version, history, actions),
        html(
          'section',
          { 'aria-label': 'Attributes' },
          html('h3', {}, 'Attributes'),
          features(details, actions),
        ),
      ),
    ],
  };
}

function features({ attributes, references }: Details, actions: Actions): HTMLElement {
  const pair = (name: string, ...value: Child[]): Child[] => [html('dt', {}, name), html('dd', {}, ...value)];
  return html(
    'dl',
    {},
    ...attributes.flatMap(({ name, value, was }) =>
      pair(name, was !== undefined && html('del', {}, was), value),
    ),
    ...references.flatMap(({ name, items, total }) =>
      pair(
        name,
        ...items.map((it) => mention(it, actions)),
        total > items.length && span('quiet', `and ${total - items.length} more`),
      ),
    ),
  );
}

function versionLink(version: string, history: History, actions: Actions): HTMLElement {
  return link('holder', () => actions.show(version), history.label(version));
}
