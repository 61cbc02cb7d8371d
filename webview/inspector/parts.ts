/** What the inspector's pages are made of. */
import type { Change, Mention } from '../../core/view/protocol';
import { link } from '../controls';
import { html, icon, span, type Child } from '../dom';
import { LETTERS } from '../text';
import type { Actions } from '../view';

export interface Page {
  readonly heading: Child[];
  readonly tools: Child[];
  readonly body: Child[];
}

export function title(iconName: string, text: string): Child[] {
  return [icon(iconName), html('h2', { title: text }, text)];
}

export function section(heading: string, items: readonly Child[]): Child {
  const entries = items.filter(Boolean).map((item) => html('li', {}, item));
  return (
    entries.length > 0 &&
    html('section', { 'aria-label': heading }, html('h3', {}, heading), html('ul', {}, ...entries))
  );
}

export function quiet(...children: Child[]): HTMLElement {
  return html('p', { class: 'quiet' }, ...children);
}

export function callout(iconName: 'error' | 'warning' | 'info', ...children: Child[]): HTMLElement {
  return html('div', { class: `callout ${iconName}` }, icon(iconName), span('', ...children));
}

export function letter(change: Change): HTMLElement {
  return html(
    'span',
    { class: `letter ${change}`, role: 'img', 'aria-label': change, title: change },
    LETTERS[change],
  );
}

export function mention(
  { side, id, name, type, path, icon: symbol }: Mention,
  actions: Actions,
): HTMLElement {
  const element = link(`${side} ${id}`, () => actions.reveal({ side, id }), icon(symbol), span('', name));
  element.title = `${type} ${path === '' ? name : `${path}.${name}`}`;
  return element;
}
