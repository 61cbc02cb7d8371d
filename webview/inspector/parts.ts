/** What the inspector's pages are made of. */
import type { Change, Mention } from '../../core/view/protocol';
import { CONTEXT, elementContext } from '../context-menus';
import { link } from '../controls';
import { fill, html, icon, span, type Child } from '../dom';
import { LETTERS } from '../text';
import type { Actions } from '../view';

export interface Page {
  readonly heading: Child[];
  readonly tools: Child[];
  readonly body: Child[];
}

/** Shows one page at a time, with its heading in a bar. */
export class Panel {
  readonly element: HTMLElement;
  private readonly header = html('div', { class: 'bar', 'aria-live': 'polite' });
  private readonly body = html('div', { class: 'body' });
  private topic = '';

  constructor(className: string, label: string) {
    this.element = html(
      'section',
      { class: `panel ${className}`, 'aria-label': label },
      this.header,
      this.body,
    );
  }

  /** @param topic A page on the same topic as the last one keeps its scroll position. */
  draw(topic: string, { heading, tools, body }: Page): void {
    const { scrollTop } = this.body;
    this.element.hidden = false;
    fill(this.header, ...heading, span('tools', ...tools));
    fill(this.body, ...body);
    this.body.scrollTop = topic === this.topic ? scrollTop : 0;
    this.topic = topic;
  }

  hide(): void {
    this.element.hidden = true;
    fill(this.header);
    fill(this.body);
  }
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

export function callout(iconName: 'error' | 'warning' | 'info' | 'pass', ...children: Child[]): HTMLElement {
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
  element.setAttribute(CONTEXT, elementContext({ side, id }));
  return element;
}
