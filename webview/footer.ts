import type { Scene, Shape } from '../core/view/protocol';
import { link } from './controls';
import type { Board } from './diagram/board';
import { fill, html, icon, span, type Child } from './dom';
import { toggleFilter } from './filters';
import { CHANGES, counted, CYCLE_SIGN, LETTERS, shortName } from './text';
import type { History } from './versions/history';
import { inScope, WORKTREE, type Actions } from './view';

const MESSAGE_MS = 5000;

/** The line below the diagram, which says what the picture leaves out, and the words on an empty picture. */
export class Footer {
  readonly element = html('div', { class: 'footer' });
  readonly blank = html('div', { class: 'blank', hidden: true });
  private readonly message = html('span', { class: 'message', role: 'status' });
  private readonly notes = span('notes');
  private readonly reduced = span('notes');
  private readonly legend = span('legend');
  private looked = '';
  private timer?: number;

  constructor(
    private readonly board: Board,
    private readonly history: History,
    private readonly actions: Actions,
  ) {
    this.element.append(this.reduced, this.notes, this.message, this.legend);
  }

  /** Shows a message for a moment. */
  tell(text: string, kind: 'check' | 'error' = 'check'): void {
    fill(this.message, icon(kind), html('span', { title: text }, text));
    clearTimeout(this.timer);
    this.timer = setTimeout(() => fill(this.message), kind === 'error' ? 3 * MESSAGE_MS : MESSAGE_MS);
  }

  show(scene: Scene): void {
    const { actions, history } = this;
    const { hiddenLinks, elsewhere, tests, query } = scene.frame;
    const everywhere = (): void => actions.change({ ...inScope({ kind: 'contents' }), mode: 'changes' });
    const [ours, theirs] = history.get(WORKTREE)?.parents ?? [];
    fill(
      this.notes,
      query.version === WORKTREE && this.staleNote(),
      query.version === WORKTREE &&
        theirs !== undefined &&
        span(
          'note',
          icon('git-merge'),
          'A merge is under way.',
          link('Resolve conflicts', () => actions.preview(ours, theirs)),
        ),
      hiddenLinks > 0 &&
        note(
          `${counted(hiddenLinks, 'link')} not drawn.`,
          link('Draw them', () => actions.change({ allLinks: true })),
        ),
      elsewhere > 0 &&
        (query.mode !== 'changes' || scene.frame.crumbs.length > 1) &&
        note(`${counted(elsewhere, 'change')} elsewhere.`, link('Show all changes', everywhere)),
      tests.changed > 0 && note(`${counted(tests.changed, 'change')} in tests.`, this.showTests(scene)),
    );
    fill(this.legend, ...this.legendOf(scene));
    this.look();
    this.blank.hidden = scene.shapes.length > 0;
    fill(this.blank, ...(this.blank.hidden ? [] : this.blankOf(scene)));
  }

  /** Follows the picture and the viewport. */
  look(): void {
    const { board, actions } = this;
    if (!board.drawn || !board.scene) return;
    const { plan, omitted, reduction, sides, scene } = board.drawn.draft;
    const { hidden, nouns, query } = board.scene.frame;
    const withChanges = (shapes: readonly Shape[]): string => {
      const changed = shapes.filter(({ change }) => change).length;
      return changed > 0 && query.mode !== 'changes' ? `, ${changed} with changes` : '';
    };
    const [shown, left] = [plan.slots.length, omitted.length + hidden];
    const which = query.scope.kind === 'neighbourhood' ? 'nearest' : 'most connected';
    const noun = nouns[sides.length === 1 ? sides[0] : scene.frame.mainSide];
    const changed = query.mode === 'changes' ? [] : omitted.filter(({ change }) => change);
    const cut =
      left > 0 &&
      `The ${shown} ${which} of ${(shown + left).toLocaleString('en')} ${noun}${changed.length > 0 ? `, without ${changed.length} that changed` : ''}.`;
    const more = omitted.length + Math.min(hidden, query.limit);
    const out = board.outOfView();
    const away = out.length > 0 && `${out.length} out of view${withChanges(out)}.`;
    const looked = JSON.stringify([cut, more, query.limit, reduction.detail, away]);
    if (looked === this.looked) return;
    this.looked = looked;
    const showMore = (): void =>
      actions.change({ allBoxes: true, limit: query.limit * (hidden > 0 ? 2 : 1) });
    fill(
      this.reduced,
      cut && note(cut, link('more', showMore, more === left ? 'Show all' : `Show ${more} more`)),
      reduction.detail !== 'full' &&
        note(
          reduction.detail === 'names' ? 'Names only.' : 'Few rows.',
          link('Show details', () => actions.change({ allDetails: true })),
        ),
      away &&
        note(
          away,
          link('Fit', () => board.fit()),
        ),
    );
  }

  private showTests({ frame }: Scene): HTMLElement {
    return link('Show tests', () => toggleFilter(this.actions, frame.query.filters ?? [], 'tests'));
  }

  private staleNote(): Child {
    const { staleFiles } = this.history;
    if (staleFiles.length === 0) return undefined;
    const [file] = staleFiles;
    const open = (): void => this.actions.host.post({ type: 'open', version: WORKTREE, place: { file } });
    const title = `Shown as last read without errors:\n${staleFiles.join('\n')}`;
    const others = staleFiles.length > 1 && `and ${counted(staleFiles.length - 1, 'other file')}`;
    const name = link('stale', open, file.slice(file.lastIndexOf('/') + 1));
    return html(
      'span',
      { class: 'note stale', title },
      icon('warning'),
      'Stale: ',
      name,
      others,
      others ? ' have errors' : ' has errors',
    );
  }

  private legendOf({ frame: { base, query }, shapes, links }: Scene): Child[] {
    if (query.mode === 'overlay') return [span('', 'Numbers count versions. Faded is what this one lacks.')];
    const marks = [...shapes, ...shapes.flatMap(({ rows }) => rows), ...links];
    const entry = (kind: string, letter: string, text = kind): HTMLElement =>
      span('entry', span(`letter ${kind}`, letter), text);
    const isPreview = this.history.get(query.version)?.kind === 'preview';
    const changes = CHANGES.filter((change) => marks.some((it) => it.change === change));
    const isTallied = shapes.some(({ inside }) => CHANGES.some((change) => inside?.tally[change]));
    return [
      marks.some(({ findings }) => findings) &&
        entry('finding', '!', isPreview ? 'conflict or finding' : 'finding'),
      marks.some(({ untranslated }) => untranslated !== undefined) && entry('untranslated', '?'),
      shapes.some(({ cyclic }) => cyclic) && entry('cycle', CYCLE_SIGN, 'in a cycle'),
      links.some(({ kind }) => kind === 'dependency') &&
        span('', query.scope.kind === 'neighbourhood' ? '⇢ uses in a signature' : '⇢ depends on'),
      ...changes.map((change) => entry(change, LETTERS[change])),
      isTallied && span('', '+ − ~ count changes inside'),
      (changes.length > 0 || isTallied) && span('', `since ${shortName(base!)}`),
    ];
  }

  private blankOf(scene: Scene): Child[] {
    const { missing, crumbs, query, base, tests } = scene.frame;
    const { actions } = this;
    const say = (text: string): HTMLElement => html('p', {}, text);
    const overview =
      crumbs.length > 1 && link('Go to the overview', () => actions.change(inScope({ kind: 'contents' })));
    if (missing) return [say(`${crumbs.at(-1)!.label} is not in this version.`), overview];
    if (query.mode === 'changes' && base !== undefined) {
      if (tests.changed > 0 && crumbs.length === 1)
        return [say(`Only tests have changed since ${shortName(base)}.`), this.showTests(scene)];
      const text = `Nothing ${crumbs.length > 1 ? 'here' : 'in the model'} has changed since ${shortName(base)}.`;
      return [say(text), link('Show everything', () => actions.change({ mode: 'marked' }))];
    }
    if (tests.hidden > 0)
      return [
        say('There is nothing here in this version, apart from any tests.'),
        this.showTests(scene),
        overview,
      ];
    return [
      say(
        crumbs.length > 1 ? 'There is nothing here in this version.' : 'The model is empty in this version.',
      ),
      overview,
    ];
  }
}

/** Where the line is too short, the text gives way and the link stays. */
function note(text: string, action: HTMLElement): HTMLElement {
  return span('note', html('span', { class: 'text', title: text }, text), action);
}
