import type { Status } from '../../core/view/protocol';
import { Dropdown, iconButton, textField, type Option } from '../controls';
import { fill, html, icon, span } from '../dom';
import { counted } from '../text';
import { same, type Actions, type View } from '../view';
import type { History } from './history';
import { linesOf, matching } from './lines';
import { VersionList } from './list';

/** What the version graph shows besides the view's own choices. */
export interface Standing {
  readonly status: Extract<Status, { kind: 'ready' }>;
  readonly version?: string;
  readonly base?: string;
  /** Tell the versions that hold the selected element. */
  readonly flips?: readonly string[];
}

/** The version graph with its filter and search. */
export class VersionGraph {
  readonly element: HTMLElement;
  readonly list: VersionList;
  private readonly transformations: Dropdown;
  private readonly branches: Dropdown;
  private readonly foldButton: HTMLElement;
  private readonly count = html('span', { class: 'count', role: 'status' });
  private readonly unfolded = new Set<string>();
  private text = '';
  private found = new Set<string>();
  /** Those of `found` that are listed, in order. */
  private matches: readonly string[] = [];
  /** The match whose ref is just what was typed, until Enter has gone there. */
  private named?: string;
  private hidden = new Set<string>();
  private listed = { signature: '', count: 0 };
  private shown?: { readonly view: View; readonly standing: Standing };
  /** The first of two selected versions. */
  private anchor?: string;

  constructor(
    private readonly history: History,
    private readonly actions: Actions,
  ) {
    this.list = new VersionList(history, {
      choose: (version, second) => this.choose(version, second),
      unfold: (versions) => this.unfold(versions),
    });
    this.transformations = new Dropdown('Transformation', actions, (transformation) =>
      actions.host.post({ type: 'switch', transformation }),
    );
    this.branches = new Dropdown('Branch', actions, (branch) => this.filter(branch || undefined));
    this.foldButton = iconButton('fold', 'Fold commits without model changes', () => {
      this.unfolded.clear();
      actions.change({ folded: !this.shown?.view.folded });
    });
    const field = textField('Find a commit', (text) => this.search(text));
    field.addEventListener('keydown', ({ key, shiftKey }) => key === 'Enter' && this.next(shiftKey ? -1 : 1));
    const tools = [this.transformations.element, this.branches.element, field, this.count, this.foldButton];
    this.element = html(
      'section',
      { class: 'versions', 'aria-label': 'Version graph' },
      html('div', { class: 'bar' }, ...tools),
      this.list.element,
    );
  }

  show(view: View, standing: Standing): void {
    const { history } = this;
    const { status, version, base, flips } = standing;
    const moved = version !== this.shown?.standing.version;
    this.shown = { view, standing };
    const others = view.merge ? [view.merge.ours, view.merge.theirs] : base === undefined ? [] : [base];
    if (base === undefined) this.anchor = version;
    for (const key of [version, ...others]) if (key && this.hidden.has(key)) this.unfolded.add(key);
    this.relist(view, [version, ...others]);
    this.list.show({
      version,
      others,
      holders: flips && history.members(flips),
      matches: this.found,
    });
    if (moved) this.list.scrollTo(version);

    this.transformations.element.hidden = status.transformations.length < 2;
    this.transformations.show(
      status.transformations.map((name) => [name, name]),
      status.transformation,
    );
    this.foldButton.setAttribute('aria-pressed', String(view.folded));
    this.count.classList.toggle('telling', status.partial === true || this.text !== '');
    if (status.partial) fill(this.count, icon('loading codicon-modifier-spin'), span('', 'Loading more…'));
    else fill(this.count, span('', this.describeCount(version)));
  }

  /** Makes the lines anew if anything that they depend on has changed. */
  private relist({ branch, folded }: View, selected: readonly (string | undefined)[]): void {
    const { history } = this;
    const signature = JSON.stringify([history.revision, branch, folded, this.text, this.unfolded.size]);
    if (signature === this.listed.signature) return;
    const { refs } = history;
    const tip = refs.find(({ name }) => name === branch)?.key;
    const found = (this.found = new Set(matching(history, this.text)));
    const kept = new Set([...this.unfolded, ...found, ...selected.filter((key) => key !== undefined)]);
    const lines = linesOf(history, { tip, folds: folded, kept });
    this.matches = lines.flatMap(({ key }) => (found.has(key) ? key : []));
    this.hidden = new Set(lines.flatMap((line) => line.folded ?? []));
    this.listed = { signature, count: lines.reduce((sum, line) => sum + (line.folded?.length ?? 1), 0) };
    this.list.setLines(lines);
    const options = ['branch', 'remote', 'tag'].flatMap((kind) =>
      refs.filter((ref) => ref.kind === kind).map(({ name }): Option => [name, name]),
    );
    this.branches.element.hidden = options.length === 0;
    this.branches.show([['', 'All branches'], ...options], tip === undefined ? '' : branch!);
  }

  private describeCount(version: string | undefined): string {
    if (this.text.trim() === '') return counted(this.listed.count, 'version');
    const [index, total] = [this.matches.indexOf(version!), this.matches.length];
    return total === 0 ? 'No results' : index < 0 ? counted(total, 'result') : `${index + 1} of ${total}`;
  }

  private choose(version: string, second: boolean): void {
    const { history, anchor, actions } = this;
    if (history.get(version)?.kind === 'preview') return;
    if (!second || anchor === version || history.get(anchor)?.kind === 'preview')
      return actions.show(version);
    const [later, earlier] = history.order.filter((key) => key === version || key === anchor);
    actions.show(later, earlier);
  }

  private filter(branch: string | undefined): void {
    const { history, actions } = this;
    const tip = history.refs.find(({ name }) => name === branch)?.key;
    actions.change({ branch });
    const shown = this.shown?.standing.version;
    if (
      tip !== undefined &&
      !history.ancestry(tip).has(shown!) &&
      !same(history.get(shown)?.parents, [tip])
    ) {
      actions.show(tip);
    }
    this.list.scrollTo(this.shown?.standing.version);
  }

  private unfold(versions: readonly string[]): void {
    for (const version of versions) this.unfolded.add(version);
    this.showAgain();
  }

  private search(text: string): void {
    this.text = text;
    this.showAgain();
    const named = this.history.refs.find(({ name }) => name === text.trim())?.key;
    this.named = this.matches.find((key) => key === named);
    this.list.scrollTo(this.named ?? this.matches.at(0));
  }

  private next(step: 1 | -1): void {
    const { matches } = this;
    const index = matches.indexOf(this.shown?.standing.version ?? '');
    const next = this.named ?? matches.at(index < 0 ? Math.min(0, step) : (index + step) % matches.length);
    this.named = undefined;
    if (next !== undefined) this.actions.show(next);
  }

  private showAgain(): void {
    if (this.shown) this.show(this.shown.view, this.shown.standing);
  }
}
