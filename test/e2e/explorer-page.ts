import type { Core } from 'cytoscape';
import type { FrameLocator, Locator } from 'playwright-core';
import type { VsCode } from './rig/vscode';
import { eventually } from './rig/wait';

type Side = 'source' | 'target';

const exactly = (text: string) => new RegExp(`^${text.replace(/[^\w\s]/g, '\\$&')}$`);

/** The explorer's webview, read and driven as a user would. What it reads may lag, so assert `eventually`. */
export class ExplorerPage {
  constructor(readonly frame: FrameLocator) {}

  /** Runs the command that opens the explorer. */
  static async open(vscode: VsCode): Promise<ExplorerPage> {
    await vscode.run('MVTGG: Open Explorer');
    return ExplorerPage.attach(vscode);
  }

  static async attach(vscode: VsCode): Promise<ExplorerPage> {
    return new ExplorerPage(await vscode.webview('main.explorer'));
  }

  /** The loading, empty, error or Restricted Mode state. */
  get notice(): Locator {
    return this.frame.locator('.notice:not([hidden])');
  }

  get stale(): Locator {
    return this.frame.locator('.footer .stale');
  }

  get inspector(): Locator {
    return this.frame.locator('.inspector');
  }

  get footer(): Locator {
    return this.frame.locator('.footer');
  }

  button(name: string): Locator {
    return this.frame.getByRole('button', { name, exact: true });
  }

  /** The first row of the version graph that has some text. */
  version(text: string): Locator {
    return this.frame.locator('.version').filter({ hasText: text }).first();
  }

  /** The messages of the rows in and near the window. */
  subjects(): Promise<string[]> {
    return this.frame.locator('.version .subject').allTextContents();
  }

  /** Clicks a version, and waits for its picture. With `second` it joins the selected one. */
  async select(text: string, { second = false } = {}): Promise<void> {
    const list = this.frame.locator('.version-list');
    await eventually(async () => {
      if ((await this.version(text).count()) > 0) return;
      await list.evaluate((it) => {
        it.scrollTop =
          it.scrollTop + it.clientHeight >= it.scrollHeight - 1 ? 0 : it.scrollTop + it.clientHeight;
      });
      throw new Error(`No version has "${text}".`);
    });
    await this.version(text).click({ modifiers: second ? ['Shift'] : [] });
    await this.drawn();
  }

  /** Waits until the picture is that of the selected version, and laid out. */
  async drawn(): Promise<void> {
    await eventually(async () => {
      const version = await this.frame.locator('.version.selected').getAttribute('data-version');
      const drawn = await this.frame.locator('.board:not([aria-busy])').getAttribute('data-version');
      if (drawn !== version) throw new Error(`The picture is of ${drawn}, not of ${version}.`);
    });
  }

  /** Chooses from the drop-down list with a label. */
  async choose(label: 'Branch' | 'What to show' | 'Transformation', option: string): Promise<void> {
    const dropdown = this.frame.locator(`vscode-dropdown[aria-label="${label}"]`);
    await dropdown.click();
    await dropdown.getByRole('option', { name: option, exact: true }).click();
  }

  /** Turns an item of the menu of filters on or off. */
  async toggle(item: string): Promise<void> {
    await this.button('Filters').click();
    await this.frame.getByRole('menuitemcheckbox', { name: item }).click();
  }

  field(placeholder: 'Find a commit' | 'Find an element'): Locator {
    return this.frame.locator(`input[placeholder="${placeholder}"]`);
  }

  /** Searches for an element, and takes the first hit. */
  async find(text: string): Promise<void> {
    await this.field('Find an element').fill(text);
    await this.frame.locator('.hit:visible').first().click();
  }

  shape(title: string, side: Side = 'target'): Locator {
    const named = this.frame.locator('.far', { hasText: exactly(title) });
    return this.frame.locator(`.pane.${side} .shape`).filter({ has: named });
  }

  row(title: string, name: string, side: Side = 'target'): Locator {
    return this.shape(title, side).locator('.row').filter({ hasText: name }).first();
  }

  /** Sorted. @param mark Only those with a mark, such as `added`, `flagged` or `selected`. */
  async titles(side: Side = 'target', mark?: string): Promise<string[]> {
    return (
      await this.frame.locator(`.pane.${side} .shape${mark ? `.${mark}` : ''} .far`).allTextContents()
    ).sort();
  }

  /** Such as `- total: int`. @param mark Only those with a mark. */
  rows(title: string, side: Side = 'target', mark?: string): Promise<string[]> {
    return this.shape(title, side)
      .locator(mark ? `.row.${mark}` : '.row')
      .evaluateAll((rows) =>
        rows.map((row) => [...row.querySelectorAll('.sign, .words')].map((it) => it.textContent).join(' ')),
      );
  }

  /** Sorted, and such as `Order -association items-> Item` or `Book -inheritance-> Product`. */
  links(side: Side = 'target'): Promise<string[]> {
    return this.frame.locator(`.pane.${side} .graph`).evaluate((container) => {
      const edges = (container as unknown as { _cyreg: { cy: Core } })._cyreg.cy
        .edges()
        .map((it) => it.data());
      return edges
        .map(({ ends, kind, label }) => `${ends[0]} -${kind}${label ? ` ${label}` : ''}-> ${ends[1]}`)
        .sort();
    });
  }

  /** Where each shape is in the window, by its title. */
  async places(side: Side = 'target'): Promise<Record<string, string>> {
    const entries = await this.frame.locator(`.pane.${side} .shape`).evaluateAll((shapes) =>
      shapes.map((shape) => {
        const { e, f } = (shape as SVGGraphicsElement).getCTM()!;
        return [shape.querySelector('.far')!.textContent, `${Math.round(e)} ${Math.round(f)}`];
      }),
    );
    return Object.fromEntries(entries);
  }

  /** The size of the smallest text on the board, in pixels as rendered, and the diagram's texts that overlap. */
  legibility(): Promise<{ smallest: number; overlaps: string[] }> {
    return this.frame.locator('.board').evaluate((board) => {
      const hasText = (it: Element) =>
        [...it.childNodes].some((node) => node instanceof Text && node.data.trim());
      const texts = [...board.querySelectorAll('*')].filter(
        (it) => hasText(it) && it.getBoundingClientRect().width > 0,
      );
      const sizes = texts.map(
        (it) =>
          parseFloat(getComputedStyle(it).fontSize) *
          (it instanceof SVGGraphicsElement ? it.getScreenCTM()!.a : 1),
      );
      const overlaps = [...board.querySelectorAll('.pane:not([hidden])')].flatMap((pane) => {
        const parts = (selector: string) =>
          [...pane.querySelectorAll(selector)].map((it) => ({ it, rect: it.getBoundingClientRect() }));
        const pairs = (some: ReturnType<typeof parts>) =>
          some.flatMap(({ it, rect: a }, i) =>
            some
              .slice(0, i)
              .filter(
                ({ rect: b }) =>
                  Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
                  Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 2,
              )
              .map((other) => `${it.textContent} | ${other.it.textContent}`),
          );
        return [...pairs(parts('text')), ...pairs(parts('.ground, .label'))];
      });
      return { smallest: Math.min(...sizes), overlaps };
    });
  }

  /** Clicks a part of the diagram. The canvas below it takes the click. */
  async click(part: Locator, { double = false } = {}): Promise<void> {
    const title = part.locator('.title:visible, .mid:visible, .far:visible');
    const target = (await title.count()) > 0 ? title : part;
    await (double ? target.dblclick({ force: true }) : target.click({ force: true }));
  }
}
