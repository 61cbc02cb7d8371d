import type { Details, Merge, Side } from '../../core/view/protocol';
import { html } from '../dom';
import type { History } from '../versions/history';
import { SIDES, type Actions, type ColumnName, type View } from '../view';
import { ChangeList } from './changes';
import { elementPage } from './element';
import { mergePage } from './merge';
import { Panel } from './parts';
import { comparisonPage, versionPage, type Review } from './version';

const FIRST_ENTRIES = { changes: 200, findings: 50 };

/** What is on show, as far as the inspector tells of it. */
export interface Subject {
  readonly view: View;
  readonly version: string;
  readonly base?: string;
  readonly merge?: Merge;
}

/** The details of the version, comparison or merge on show, and next to them those of the selected element. */
export class Inspector {
  readonly element: HTMLElement;
  private readonly versionPanel = new Panel('of-version', 'Version');
  private readonly elementPanel = new Panel('of-element', 'Selected element');
  private readonly changes: ChangeList;
  /** The side whose changes are listed, if the diagram shows just that. */
  private side?: Side;
  private subject?: Subject;
  /** How many times the first entries the lists hold. */
  private factor = 1;
  private seeksHistory = false;

  constructor(
    private readonly history: History,
    private readonly actions: Actions,
  ) {
    this.changes = new ChangeList(actions, (element, ifOpen) => {
      const { version, base } = this.subject!;
      actions.host.post({ type: 'openChanges', version, base, element, ifOpen });
    });
    this.elementPanel.hide();
    const panels = html('div', { class: 'panels' }, this.versionPanel.element, this.elementPanel.element);
    this.element = html('section', { class: 'inspector', 'aria-label': 'Details' }, panels);
  }

  /** Takes more of the page where there is much to list. @param columns Those of the diagram. */
  arrange({ tallDetails, base, merge }: View, columns: readonly ColumnName[]): void {
    const sides = SIDES.filter((side) => columns.includes(side));
    this.side = sides.length === 1 ? sides[0] : undefined;
    this.element.classList.toggle('tall', tallDetails === true || base !== undefined || merge !== undefined);
  }

  /** Has the next `show` turn to the history of the selected element. */
  seekHistory(): void {
    this.seeksHistory = true;
  }

  /** Asks for what it tells, and gives the details of the selected element. */
  async show(subject: Subject): Promise<Details | undefined> {
    const hadElement = !this.elementPanel.element.hidden;
    const details = await this.showElement(subject);
    await this.showVersion(subject);
    // The element's panel has taken room from the list.
    if (details && !hadElement) this.changes.showCursor();
    return details;
  }

  private async showElement({ view, version, base }: Subject): Promise<Details | undefined> {
    const { history, actions, elementPanel } = this;
    const { selection: element, wholeHistory } = view;
    const details = element && (await actions.host.ask('details', { version, base, element, wholeHistory }));
    if (details)
      elementPanel.draw(JSON.stringify(element), elementPage(details, view, version, history, actions));
    else elementPanel.hide();
    if (this.seeksHistory) elementPanel.element.querySelector<HTMLElement>('.history')?.focus();
    this.seeksHistory = false;
    return details ?? undefined;
  }

  private async showVersion(subject: Subject): Promise<void> {
    const { history, actions, versionPanel } = this;
    const { view, version, base, merge } = subject;
    if (version !== this.subject?.version || base !== this.subject.base) {
      this.factor = 1;
      this.changes.reset();
    }
    const review = await this.review(subject);
    if (!history.get(version)) return;
    const topic = JSON.stringify([version, base]);
    if (merge) versionPanel.draw(topic, mergePage(view.merge!, merge, review, history, actions));
    else if (base !== undefined)
      versionPanel.draw(topic, comparisonPage(version, base, review, history, actions));
    else versionPanel.draw(topic, versionPage(version, view, review, history, actions));
  }

  private async review(subject: Subject): Promise<Review> {
    const { factor, actions, side } = this;
    const { view, version, base } = subject;
    const filter = { publicOnly: view.publicChanges, noTests: view.filters.includes('tests') };
    const [changes, unread, findings] = await Promise.all([
      actions.host.ask('changes', { version, base, side, filter, limit: factor * FIRST_ENTRIES.changes }),
      actions.host.ask('unread', { version, base }),
      actions.host.ask('findings', { version, limit: factor * FIRST_ENTRIES.findings }),
    ]);
    const extend = (): void => {
      this.factor *= 4;
      actions.change({});
    };
    this.subject = subject;
    return { changes: this.changes.section(changes, view, extend), unread, findings, extend };
  }
}
