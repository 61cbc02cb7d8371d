import type { Hit } from '../core/view/protocol';
import { textField } from './controls';
import { classes, fill, html, icon, span } from './dom';
import type { Actions } from './view';

const PAUSE_MS = 100;

/** The field that finds an element by name, in any version, with its list of hits. */
export class ElementSearch {
  readonly element: HTMLElement;
  /** The version whose elements come first. */
  version?: string;
  private readonly field = textField('Find an element', () => this.schedule());
  private readonly list = html('div', {
    class: 'popup hits',
    role: 'listbox',
    'aria-label': 'Elements',
    hidden: true,
  });
  private hits: readonly Hit[] = [];
  private total = 0;
  private index = 0;
  private timer?: number;

  constructor(private readonly actions: Actions) {
    this.element = html('span', { class: 'holder search' }, this.field, this.list);
    this.field.addEventListener('keydown', (event) => this.onKey(event));
    this.field.addEventListener('focusout', () => (this.list.hidden = true));
  }

  focus(): void {
    this.field.focus();
  }

  private schedule(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.actions.attempt(() => this.search()), PAUSE_MS);
  }

  private async search(): Promise<void> {
    const { version, field } = this;
    const text = field.value;
    this.list.hidden ||= text.trim() === '';
    if (version === undefined || text.trim() === '') return;
    const { items, total } = await this.actions.host.ask('search', { version, text });
    if (text !== field.value) return;
    [this.hits, this.total, this.index] = [items, total, 0];
    this.list.hidden = document.activeElement !== field;
    this.draw();
  }

  private draw(): void {
    const rest = this.total - this.hits.length;
    const rows = this.hits.map((hit, index) =>
      html(
        'div',
        {
          class: classes('hit', hit.lastSeen && 'gone'),
          role: 'option',
          'aria-selected': String(index === this.index),
          // On the press, before the field loses the focus.
          on: { mousedown: () => this.pick(hit) },
        },
        icon(hit.icon),
        span('name', hit.name),
        span('path', hit.path),
        span('type', hit.lastSeen ? 'in other versions' : hit.type),
      ),
    );
    fill(
      this.list,
      ...rows,
      this.total === 0 && html('p', {}, 'No element of any version has this name.'),
      rest > 0 && html('p', {}, `${rest.toLocaleString('en')} more. Type on to narrow them down.`),
    );
    rows.at(this.index)?.scrollIntoView({ block: 'nearest' });
  }

  private onKey(event: KeyboardEvent): void {
    const step = event.key === 'ArrowDown' ? 1 : event.key === 'ArrowUp' ? -1 : 0;
    if (event.key === 'Escape') this.list.hidden = true;
    else if (this.list.hidden && (step !== 0 || event.key === 'Enter')) this.schedule();
    else if (event.key === 'Enter' && this.hits.length > 0) this.pick(this.hits[this.index]);
    else if (step !== 0 && this.hits.length > 0) {
      this.index = (this.index + step + this.hits.length) % this.hits.length;
      this.draw();
    } else return;
    event.preventDefault();
  }

  private pick({ side, id, lastSeen }: Hit): void {
    this.list.hidden = true;
    this.actions.reveal({ side, id }, lastSeen);
  }
}
