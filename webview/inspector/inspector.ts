import type { Details, Merge } from '../../core/view/protocol';
import { fill, html, span } from '../dom';
import type { History } from '../versions/history';
import type { Actions, View } from '../view';
import { elementPage } from './element';
import { mergePage } from './merge';
import type { Page } from './parts';
import { comparisonPage, versionPage, type Review } from './version';

const FIRST_ENTRIES = 50;

/** What is on show, as far as the inspector tells of it. */
export interface Subject {
  readonly view: View;
  readonly version: string;
  readonly base?: string;
  readonly merge?: Merge;
}

/** The details of the selected element, or else of the version, comparison or merge on show. */
export class Inspector {
  readonly element: HTMLElement;
  private readonly header = html('div', { class: 'bar', 'aria-live': 'polite' });
  private readonly body = html('div', { class: 'body' });
  private topic = '';
  private limit = FIRST_ENTRIES;

  constructor(
    private readonly history: History,
    private readonly actions: Actions,
  ) {
    this.element = html('section', { class: 'inspector', 'aria-label': 'Details' }, this.header, this.body);
  }

  /** Asks for what it tells, and gives the details of the selected element. */
  async show(subject: Subject): Promise<Details | undefined> {
    const { history, actions } = this;
    const { view, version, base, merge } = subject;
    const element = view.selection;
    const details = (element && (await actions.host.ask('details', { version, base, element }))) ?? undefined;
    // The conflicts of a merge stay at hand while the user looks at their elements.
    if (details && !merge) {
      this.draw(JSON.stringify(element), elementPage(details, version, history, actions));
      return details;
    }
    const topic = JSON.stringify([version, base]);
    if (topic !== this.topic) this.limit = FIRST_ENTRIES;
    const review = await this.review(subject);
    if (!history.get(version)) return details;
    if (merge) this.draw(topic, mergePage(view.merge!, merge, review, history, actions));
    else if (base !== undefined) this.draw(topic, comparisonPage(version, base, review, history, actions));
    else this.draw(topic, versionPage(version, review, history, actions));
    return details;
  }

  private async review({ version, base }: Subject): Promise<Review> {
    const { limit, actions } = this;
    const [changes, unread, findings] = await Promise.all([
      actions.host.ask('changes', { version, base, limit }),
      actions.host.ask('unread', { version, base }),
      actions.host.ask('findings', { version, limit }),
    ]);
    const extend = (): void => {
      this.limit *= 4;
      actions.change({});
    };
    return { changes, unread, findings, extend };
  }

  private draw(topic: string, { heading, tools, body }: Page): void {
    fill(this.header, ...heading, span('tools', ...tools));
    fill(this.body, ...body);
    if (topic !== this.topic) this.body.scrollTop = 0;
    this.topic = topic;
  }
}
