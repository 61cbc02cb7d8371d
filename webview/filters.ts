import type { Filter, Frame } from '../core/view/protocol';
import { span } from './dom';
import { menuButton, type MenuItem } from './menu';
import type { Actions, View } from './view';

const NAMES: Readonly<Record<Filter, string>> = {
  tests: 'Tests',
  nonPublic: 'Non-public members',
  constants: 'Constants',
  accessors: 'Accessors',
  uses: 'Uses in signatures',
};
const FILTERS = Object.keys(NAMES) as Filter[];

/** Turns a filter on or off, here and for the workspace's next explorer. */
export function toggleFilter(actions: Actions, active: readonly Filter[], filter: Filter): void {
  const filters = FILTERS.filter((it) => active.includes(it) !== (it === filter));
  actions.host.post({ type: 'filters', filters });
  actions.change({ filters });
}

/** The toolbar's menu of what to show. Its button says what is hidden. */
export class FilterMenu {
  readonly element: HTMLElement;
  private readonly summary = span('summary');
  private view?: View;

  constructor(private readonly actions: Actions) {
    this.element = menuButton('filter', 'Filters', () => this.sections(this.view!));
    this.element.querySelector('button')!.append(this.summary);
  }

  show(view: View, frame: Frame | undefined): void {
    this.view = view;
    const tests = frame?.tests.hidden ?? 0;
    const hidden = view.filters
      .filter((it) => (it !== 'tests' || tests > 0) && (it !== 'uses' || view.scope.kind === 'neighbourhood'))
      .map((it) => NAMES[it]);
    const text =
      hidden.length === 0
        ? ''
        : `${hidden[0]}${hidden.length > 1 ? ` and ${hidden.length - 1} more` : ''} hidden`;
    if (this.summary.textContent !== text) this.summary.textContent = text;
  }

  private sections({ filters, allDetails }: View): [string, MenuItem[]][] {
    const { actions } = this;
    const items = FILTERS.map((filter) => ({
      label: NAMES[filter],
      checked: !filters.includes(filter),
      run: () => toggleFilter(actions, filters, filter),
    }));
    const rows = {
      label: 'Details that do not fit',
      checked: !!allDetails,
      run: () => actions.change({ allDetails: !allDetails }),
    };
    return [['Show', [...items, rows]]];
  }
}
