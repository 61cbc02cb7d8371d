// How long the editor takes from an action to its picture. Usage: npm run bench:editor -- [--repo DIR] [--file PATH]
import { readFile, writeFile } from 'node:fs/promises';
import { join, posix, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import type { Locator } from 'playwright-core';
import { ExplorerPage } from './explorer-page';
import { Folder } from './rig/folder';
import { instrument, type Installation } from './rig/installation';
import { VsCode } from './rig/vscode';
import { eventually } from './rig/wait';

const SAMPLES = 20;
/** Between actions. It is long enough for the Problems panel to be brought up to date each time. */
const PAUSE = 700;

/** Makes the extension host append the longest delay of its event loop to a file, twice a second. */
const monitor = (file: string) => `
  const delays = require('perf_hooks').monitorEventLoopDelay({ resolution: 2 });
  delays.enable();
  setInterval(() => {
    require('fs').appendFile(${JSON.stringify(file)}, delays.max / 1e6 + '\\n', () => {});
    delays.reset();
  }, 500).unref();`;

export async function main(installation: Installation, args: string[]): Promise<void> {
  const { values } = parseArgs({ args, options: { repo: { type: 'string' }, file: { type: 'string' } } });
  const folder = values.repo
    ? await clone(installation, values.repo)
    : await Folder.example(installation, 'java');
  const file = values.file ?? (await typicalClass(folder));
  const delays = join(installation.folder, 'delays');
  await instrument(installation, 'dist/extension.js', monitor(delays));

  const vscode = await VsCode.launch(installation, { viewport: { width: 1920, height: 1080 } });
  try {
    await vscode.open(folder.path);
    await vscode.run('View: Close Primary Side Bar');
    const lines = (await folder.read(file)).split('\n');
    await vscode.openFile(file, lines.findLastIndex((line) => line.startsWith('}')) + 1);
    const start = Date.now();
    await vscode.run('MVTGG: Show in Model Explorer');
    const explorer = await ExplorerPage.attach(vscode);
    const title = posix.basename(file, '.java');
    await explorer.shape(title).first().waitFor();
    const first = Date.now() - start;
    await vscode.statusItem.getByText(/\d versions/).waitFor();
    const loaded = Date.now() - start;
    await sleep(5 * PAUSE);
    await explorer.drawn();
    const loading = await blocks(delays);

    const rows = {
      'Command to first picture': [first],
      'Command to all versions': [loaded],
      'Keystroke to picture': await keystrokes(vscode, explorer),
      'Click on a neighbouring version to picture': await steps(explorer),
      'New scope to picture': await scopes(explorer, folder),
      'Longest block of the extension host, each half second': await blocks(delays),
      'The same while loading': loading,
    };
    console.log(`${await vscode.statusItem.innerText()}, typing in ${file}\n\n${table(rows)}`);
  } finally {
    await vscode.screenshot('out/e2e/latency.png');
    await vscode.close();
  }
}

/** What the monitor has written since the last call. */
async function blocks(file: string): Promise<number[]> {
  const text = await readFile(file, 'utf8');
  await writeFile(file, '');
  return text.trim().split('\n').map(Number);
}

async function clone(installation: Installation, repository: string): Promise<Folder> {
  const folder = await Folder.create(installation, 'clone');
  await folder.git('clone', '--quiet', '--no-checkout', resolve(repository), '.');
  // A partial clone may lack large files.
  await folder.git('sparse-checkout', 'set', '--no-cone', '*.java', '.gitignore');
  await folder.git('checkout', '--quiet');
  return folder;
}

/** The Java files of HEAD that begin a top-level class of their name, from the smallest to the largest. */
async function classes(folder: Folder): Promise<string[]> {
  const files = (await folder.git('grep', '-lzE', '^(public )?(final )?class ', '--', '*.java'))
    .split('\0')
    .filter(Boolean);
  const sizes = new Map<string, number>();
  for (const file of files) sizes.set(file, (await folder.read(file)).length);
  return files.sort((a, b) => sizes.get(a)! - sizes.get(b)!);
}

async function typicalClass(folder: Folder): Promise<string> {
  const files = await classes(folder);
  return files[files.length >> 1];
}

/** Starts a clock in a page at its next event of a type. Both pages tell the time from the same epoch. */
function atNext(element: Element, type: string): void {
  const clock = () => Object.assign(window, { acted: performance.timeOrigin + performance.now() });
  element.ownerDocument.addEventListener(type, clock, { capture: true, once: true });
}

/** The milliseconds from an event in `where` to the last picture that the action brings about. */
async function timed(
  explorer: ExplorerPage,
  where: Locator,
  event: string,
  act: () => Promise<void>,
): Promise<number> {
  const body = explorer.frame.locator('body');
  await body.evaluate(() => performance.clearMarks('drawn'));
  await where.evaluate(atNext, event);
  await act();
  // Asking the page while it works would slow it down.
  await sleep(PAUSE);
  const drawn = await eventually(async () => {
    await explorer.drawn();
    return body.evaluate(
      () => performance.timeOrigin + performance.getEntriesByName('drawn').at(-1)!.startTime,
    );
  });
  return drawn - (await where.evaluate(() => (window as unknown as { acted: number }).acted));
}

/** Each keystroke gives a field another name. */
async function keystrokes(vscode: VsCode, explorer: ExplorerPage): Promise<number[]> {
  const { keyboard } = vscode.page;
  await vscode.type('int a;');
  await keyboard.press('ArrowLeft');
  await sleep(PAUSE);
  const times: number[] = [];
  for (let i = 1; i <= SAMPLES; i++) {
    times.push(await timed(explorer, vscode.page.locator('body'), 'keydown', () => keyboard.press('1')));
    await explorer.frame
      .locator('.pane.target .row', { hasText: `a${'1'.repeat(i)}` })
      .first()
      .waitFor({ state: 'attached' });
  }
  return times;
}

async function steps(explorer: ExplorerPage): Promise<number[]> {
  const row = explorer.frame.locator('.version.selected ~ .version').first();
  const times: number[] = [];
  while (times.length < SAMPLES && (await row.count()) > 0) {
    times.push(await timed(explorer, explorer.frame.locator('body'), 'pointerdown', () => row.click()));
  }
  await explorer.select('Working tree');
  return times;
}

/** Goes to a class of another package each time, through the search. */
async function scopes(explorer: ExplorerPage, folder: Folder): Promise<number[]> {
  const files = [
    ...new Map((await classes(folder)).map((file) => [posix.dirname(file), file])).values(),
  ].sort();
  const stride = Math.ceil(files.length / SAMPLES);
  const times: number[] = [];
  for (const file of files.filter((_, i) => i % stride === 0)) {
    await explorer.field('Find an element').fill(posix.basename(file, '.java'));
    await sleep(PAUSE);
    const hit = explorer.frame.locator('.hit:visible').first();
    times.push(await timed(explorer, explorer.frame.locator('body'), 'pointerdown', () => hit.click()));
  }
  return times;
}

function table(rows: Record<string, number[]>): string {
  const lines = Object.entries(rows).map(([name, times]) => {
    const sorted = times.toSorted((a, b) => a - b);
    const figures = [0.5, 0.95, 1].map(
      (share) => `${Math.round(sorted[Math.ceil(share * sorted.length) - 1])} ms`,
    );
    return `| ${[name, times.length, ...figures].join(' | ')} |`;
  });
  return ['| | Samples | Median | 95th percentile | Longest |', '|---|--:|--:|--:|--:|', ...lines].join('\n');
}
