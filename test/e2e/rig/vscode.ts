import { mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import { chromium, type Browser, type FrameLocator, type Locator, type Page } from 'playwright-core';
import type { Installation } from './installation';
import { Server, type ServerOptions } from './server';
import { eventually, PATIENCE } from './wait';

const CHROMIUM_ARGUMENTS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];
/** For a step that is tried again when it fails. */
const BRIEFLY = { timeout: 5000 };
/** The workbench logs errors of its own, such as those about being offline. */
const OURS = /mvtgg\.mvtgg|Content.Security.Policy|\/webview\/browser\/pre\/fake\.html/i;

export interface VsCodeOptions extends ServerOptions {
  readonly viewport?: { width: number; height: number };
}

/** The real VS Code with the extension installed, driven as a user would. */
export class VsCode {
  private readonly consoleErrors: string[] = [];
  private loggedErrorsSeen = 0;

  private constructor(
    readonly page: Page,
    readonly server: Server,
    private readonly browser: Browser,
  ) {
    page.on('console', (message) => {
      const text = `${message.text()} (${message.location().url})`;
      if (message.type() === 'error' && OURS.test(text)) this.consoleErrors.push(text);
    });
    page.on('pageerror', ({ stack, message }) => {
      if (OURS.test(stack ?? message)) this.consoleErrors.push(stack ?? message);
    });
  }

  static async launch(installation: Installation, options: VsCodeOptions = {}): Promise<VsCode> {
    const server = await Server.start(installation, options);
    const browser = await chromium.launch({
      executablePath: installation.chromium,
      args: CHROMIUM_ARGUMENTS,
    });
    const page = await browser.newPage({
      viewport: options.viewport ?? { width: 1440, height: 900 },
      permissions: ['clipboard-read', 'clipboard-write'],
    });
    page.setDefaultTimeout(PATIENCE);
    page.on('dialog', (dialog) => void dialog.accept());
    return new VsCode(page, server, browser);
  }

  /** Opens a folder or a `.code-workspace` file in the window, or nothing. */
  async open(path?: string): Promise<void> {
    const kind = path?.endsWith('.code-workspace') ? 'workspace' : 'folder';
    await this.page.goto(`${this.server.url}/?${path ? `${kind}=${encodeURIComponent(path)}` : 'ew=true'}`);
    await this.ready();
  }

  async reload(): Promise<void> {
    const loaded = this.page.waitForEvent('load');
    await this.run('Developer: Reload Window');
    await loaded;
    await this.ready();
  }

  /** Runs a command from the palette by its full title, such as `MVTGG: Open Explorer`. */
  async run(title: string): Promise<void> {
    await this.choose(`>${title}`, title);
  }

  /** Opens a file of the workspace by its path, at `line` and `column` if given. */
  async openFile(path: string, line?: number, column = 1): Promise<void> {
    const name = path.slice(path.lastIndexOf('/') + 1);
    await this.choose(line === undefined ? path : `${path}:${line}:${column}`, name);
    await this.page.locator(`.monaco-editor.focused[data-uri$="${encodeURI(name)}"]`).waitFor();
    // The editor may have had the focus already, with its cursor elsewhere.
    if (line !== undefined) await this.cursorAt(line, column);
  }

  /** Waits until the cursor of the active editor is in a line, and in `column` if given. */
  async cursorAt(line: number, column?: number): Promise<void> {
    const hasText = new RegExp(`Ln ${line}, Col ${column ?? '\\d+'}\\b`);
    await this.page.locator('.statusbar-item', { hasText }).waitFor();
  }

  /** Waits for a quick pick or an input box whose title, placeholder or prompt has some text. */
  async prompted(text: string): Promise<void> {
    await this.question(text).waitFor();
  }

  /** Answers the quick pick that asks `prompt` with the first row that has some text. */
  async pick(prompt: string, text: string): Promise<void> {
    await this.answer(prompt, text, () => this.quickRows.filter({ hasText: text }).first().click(BRIEFLY));
  }

  /** Answers the input box that asks `prompt`. */
  async enter(prompt: string, text: string): Promise<void> {
    await this.answer(prompt, text, () => this.quickInput.press('Enter', BRIEFLY));
  }

  /**
   * Accepts what a save dialog proposes, and gives that path. Nothing is typed, as the dialog overwrites its
   * field while it lists the folder.
   */
  async save(extension: string): Promise<string> {
    const path = await eventually(async () => {
      const proposed = await this.quickInput.inputValue(BRIEFLY);
      if (!proposed.startsWith('/') || !proposed.endsWith(extension)) throw new Error(`It is '${proposed}'.`);
      return proposed;
    });
    await this.quickInput.press('Enter');
    await this.quickInput.waitFor({ state: 'hidden' });
    return path;
  }

  /** Inserts text at the cursor of the focused editor, as one edit. */
  async type(text: string): Promise<void> {
    await this.page.keyboard.insertText(text);
  }

  async setTheme(name: string): Promise<void> {
    await this.run('Preferences: Color Theme');
    await this.pick('Select Color Theme', name);
  }

  get quickInput(): Locator {
    return this.page.locator('.quick-input-box input');
  }

  get quickRows(): Locator {
    return this.page.locator('.quick-input-list .monaco-list-row');
  }

  /** The page inside the visible webview that has an element matching `selector`. */
  async webview(selector = 'body'): Promise<FrameLocator> {
    return eventually(async () => {
      for (const outer of await this.page.locator('iframe.webview.ready:visible').all()) {
        const name = await outer.getAttribute('name', BRIEFLY);
        const frame = this.page.frameLocator(`iframe[name="${name}"]`).frameLocator('iframe#active-frame');
        if ((await frame.locator(selector).count()) > 0) return frame;
      }
      throw new Error(`No webview has ${selector}.`);
    });
  }

  notification(text: string | RegExp): Locator {
    return this.page.locator('.notification-list-item').filter({ hasText: text });
  }

  get statusItem(): Locator {
    return this.page.locator('.statusbar-item[id="mvtgg.mvtgg.status"]');
  }

  /** The visible rows of the trees in the side bar. */
  get sideBarRows(): Locator {
    return this.page.locator('.sidebar .monaco-list-row');
  }

  /** The visible rows of the Problems panel, once `View: Focus Problems` has opened it. */
  get problemRows(): Locator {
    return this.page.locator('.markers-panel .monaco-list-row');
  }

  async screenshot(path: string): Promise<void> {
    await mkdir(dirname(path), { recursive: true });
    await this.page.screenshot({ path });
  }

  /** The extension's console errors, policy violations and logged bugs since the last call. */
  async takeErrors(): Promise<string[]> {
    const logged = (await this.server.log()).split(/^(?=\d{4}-)/m).filter((line) => / \[error\] /.test(line));
    const fresh = logged.slice(this.loggedErrorsSeen);
    this.loggedErrorsSeen = logged.length;
    return [...this.consoleErrors.splice(0), ...fresh];
  }

  async close(): Promise<void> {
    await this.browser.close();
    await this.server.stop();
  }

  private async ready(): Promise<void> {
    await this.page.locator('.monaco-workbench .statusbar-item[id="status.problems"]').waitFor();
  }

  private question(text: string): Locator {
    const widget = this.page.locator('.quick-input-widget:visible');
    return widget
      .getByPlaceholder(text)
      .or(widget.getByText(text).filter({ visible: true }))
      .first();
  }

  /** A click is lost if the rows are replaced just then, so `accept` is repeated while the question stays. */
  private async answer(prompt: string, text: string, accept: () => Promise<void>): Promise<void> {
    const question = this.question(prompt);
    await question.waitFor();
    await this.quickInput.fill(text);
    await eventually(async () => {
      if (await question.isVisible()) await accept();
      await question.waitFor({ ...BRIEFLY, state: 'hidden' });
    });
  }

  /** Quick Open lists what is known when it opens, and closes when it loses focus, so it is opened anew. */
  private async choose(query: string, label: string): Promise<void> {
    const row = this.quickRows.filter({ has: this.page.getByText(label, { exact: true }) }).first();
    await eventually(async () => {
      if (await this.quickInput.isVisible()) await this.page.keyboard.press('Escape');
      await this.page.keyboard.press('F1');
      await this.quickInput.fill(query, BRIEFLY);
      await row.waitFor(BRIEFLY);
      await row.click({ ...BRIEFLY, noWaitAfter: true });
      if ((await this.quickInput.isVisible()) && (await this.quickInput.inputValue(BRIEFLY)) === query)
        throw new Error(`The click on '${label}' was lost.`);
    });
  }
}
