import type { Scene } from '../core/view/protocol';
import { link } from './controls';
import type { Board } from './diagram/board';
import { fill, html, icon, span, type Child } from './dom';
import { CHANGES, counted, LETTERS, shortName } from './text';
import type { History } from './versions/history';
import { inScope, WORKTREE, type Actions } from './view';

const MESSAGE_MS = 5000;

/** The line below the diagram, which says what the picture leaves out, and the words on an empty picture. */
export class Footer {
  readonly element = html('div', { class: 'footer' });
  readonly blank = html('div', { class: 'blank', hidden: true });
  private readonly message = html('span', { class: 'message', role: 'status' });
  private readonly notes = span('notes');
  private readonly away = span('note');
  private readonly legend = span('legend');
  private outOfView = '';
  private timer?: number;

  constructor(
    private readonly board: Board,
    private readonly history: History,
    private readonly actions: Actions,
  ) {
    this.element.append(this.notes, this.away, this.message, this.legend);
  }

  /** Shows a message for a moment. */
  tell(text: string, kind: 'check' | 'error' = 'check'): void {
    fill(this.message, icon(kind), html('span', { title: text }, text));
    clearTimeout(this.timer);
    this.timer = setTimeout(() => fill(this.message), kind === 'error' ? 3 * MESSAGE_MS : MESSAGE_MS);
  }

  show(scene: Scene): void {
    const { actions, history } = this;
    const { hidden, hiddenLinks, total, noun, elsewhere, query } = scene.frame;
    const more = Math.min(hidden, query.limit);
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
      hidden > 0 &&
        span(
          'note cut',
          `${(total - hidden).toLocaleString('en')} of ${total.toLocaleString('en')} ${noun} shown.`,
          link(
            'more',
            () => actions.change({ limit: 2 * query.limit }),
            more === hidden ? 'Show all' : `Show ${more} more`,
          ),
        ),
      hiddenLinks > 0 &&
        span(
          'note',
          `${counted(hiddenLinks, 'link')} shown as rows.`,
          link('Draw them', () => actions.change({ allLinks: true })),
        ),
      elsewhere > 0 &&
        span('note', `${counted(elsewhere, 'change')} elsewhere.`, link('Show all changes', everywhere)),
    );
    fill(this.legend, ...this.legendOf(scene));
    this.blank.hidden = scene.shapes.length > 0;
    fill(this.blank, ...(this.blank.hidden ? [] : this.blankOf(scene)));
  }

  /** Follows the viewport. */
  look(): void {
    const shapes = this.board.outOfView();
    const changed = shapes.filter(({ change }) => change).length;
    const text =
      shapes.length === 0
        ? ''
        : `${shapes.length} out of view${changed > 0 ? `, ${changed} with changes` : ''}.`;
    if (text === this.outOfView) return;
    this.outOfView = text;
    fill(this.away, ...(text ? [text, link('Fit', () => this.board.fit())] : []));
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
      ...changes.map((change) => entry(change, LETTERS[change])),
      isTallied && span('', '+ − ~ count changes inside'),
      (changes.length > 0 || isTallied) && span('', `since ${shortName(base!)}`),
    ];
  }

  private blankOf({ frame: { missing, crumbs, query, base } }: Scene): Child[] {
    const { actions } = this;
    const say = (text: string): HTMLElement => html('p', {}, text);
    const overview =
      crumbs.length > 1 && link('Go to the overview', () => actions.change(inScope({ kind: 'contents' })));
    if (missing) return [say(`${crumbs.at(-1)!.label} is not in this version.`), overview];
    if (query.mode === 'changes' && base !== undefined) {
      const text = `Nothing ${crumbs.length > 1 ? 'here' : 'in the model'} has changed since ${shortName(base)}.`;
      return [say(text), link('Show everything', () => actions.change({ mode: 'marked' }))];
    }
    return [
      say(
        crumbs.length > 1 ? 'There is nothing here in this version.' : 'The model is empty in this version.',
      ),
      overview,
    ];
  }
}
