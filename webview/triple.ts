import type { Details, Mention, Side } from '../core/view/protocol';
import { link } from './controls';
import { fill, html, icon, span, type Child } from './dom';
import { same, type Actions } from './view';

/** The line below the diagram with the selection's source, rule and target, whichever columns are on show. */
export class Triple {
  readonly element = html('div', { class: 'triple', role: 'group', 'aria-label': 'Source, rule and target' });
  private shown: unknown = null;

  constructor(private readonly actions: Actions) {}

  /** @param offersColumns Whether there is room for all three columns, and they are not on show. */
  show(details: Details | undefined, offersColumns: boolean, showColumns: () => void): void {
    const shown = [details?.id, details?.name, details?.rule, details?.counterparts, offersColumns];
    if (same(shown, this.shown)) return;
    this.shown = shown;
    fill(
      this.element,
      ...(details
        ? this.partsOf(details)
        : [span('quiet hint', 'Select an element to see its source, rule and target.')]),
      offersColumns && span('columns', link('Show three columns', showColumns)),
    );
  }

  private partsOf(details: Details): Child[] {
    const { rule, untranslated } = details;
    const end = (side: Side): HTMLElement => {
      const [first, ...others] = details.side === side ? [details] : details.counterparts;
      const more = others.length > 0 && span('quiet', `and ${others.length} more`);
      return span(`end ${side}`, first ? this.mention(first) : span('quiet', `no ${side}`), more);
    };
    const middle = rule ?? (untranslated === undefined ? 'no rule' : 'untranslated');
    const title = rule === undefined ? untranslated : `Rule ${rule}`;
    return [end('source'), html('span', { class: 'rule', title }, span('', middle)), end('target')];
  }

  private mention({ side, id, name, type, icon: glyph }: Mention): HTMLElement {
    const properties = {
      class: 'link',
      title: `${type} ${name} in the ${side}`,
      on: { click: () => this.actions.select({ side, id }) },
    };
    return html('button', properties, icon(glyph), name, span('quiet', type));
  }
}
