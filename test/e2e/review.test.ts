import type { Locator } from 'playwright-core';
import { expect, test } from 'vitest';
import { ExplorerPage } from './explorer-page';
import { emptyFolder, eventually, useVsCode } from './rig';

const java = (name: string, ...members: string[]) => ({
  [`shop/${name}.java`]: ['package shop;', `public class ${name} {`, ...members, '}', ''].join('\n'),
});
const order = (total: number, ...members: string[]) =>
  java('Order', `  public int total() { return ${total}; }`, '  Item item;', ...members);

const vscode = await useVsCode({ viewport: { width: 1600, height: 1000 } });
const { page } = vscode;
const folder = await emptyFolder();
await folder.commit('Model the domain', { ...order(0), ...java('Item'), ...java('Stock', '  long units;') });
await folder.git('tag', 'v1');
await folder.git('switch', '--create', 'topic');
await folder.commit('Pay orders', order(1, '  public void pay(long cents) {}'));
const tip = await folder.commit(
  'Count payments',
  order(1, '  public void pay(long cents) {}', '  private int tries;'),
);
await folder.git('switch', 'main');
await folder.commit('Name items', { ...order(2), ...java('Item', '  public String name;') });
await vscode.open(folder.path);
const explorer = await ExplorerPage.open(vscode);
await explorer.drawn();

const changes = () => explorer.frame.locator('.change .words').allTextContents();
const panel = (name: 'version' | 'element') => explorer.frame.locator(`.of-${name}`);

/** The menu may close again if the page redraws just then, so the whole gesture is repeated. */
async function rightClick(target: Locator, item: string): Promise<void> {
  await eventually(async () => {
    const entry = page.getByRole('menuitem', { name: item });
    if (!(await entry.isVisible())) await target.click({ button: 'right', force: true, timeout: 5000 });
    await entry.hover({ timeout: 5000 });
    await page.keyboard.press('Enter');
    await entry.waitFor({ state: 'hidden', timeout: 5000 });
  });
}

test("a commit's menu copies its hash, and shows the changes of its branch as a tree", async () => {
  await rightClick(explorer.version('Count payments'), 'Copy Hash');
  await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe(tip);
  await rightClick(explorer.version('Count payments'), 'Changes on This Branch');
  await panel('version').getByText('From v1 to topic').waitFor();
  await expect.poll(changes).toEqual(['shop', 'Order', 'pay(cents: long)', 'tries: int']);
  await explorer.button('Public API only').click();
  await expect.poll(changes).toEqual(['shop', 'Order', 'pay(cents: long)']);
  await explorer.button('Public API only').click();
  await expect.poll(changes).toHaveLength(4);
});

test('the tree stays while changes are selected, and the diff editor follows', async () => {
  await explorer.button('Next change').click();
  await panel('element').getByRole('heading', { name: 'pay' }).waitFor();
  await explorer.frame.getByRole('tree', { name: 'Changes' }).press('Enter');
  const cursorLine = page.locator('.monaco-diff-editor .editor.modified .active-line-number');
  await expect.poll(() => cursorLine.allTextContents()).toEqual(['5']);
  await explorer.button('Next change').click();
  await expect.poll(() => cursorLine.allTextContents()).toEqual(['6']);
  expect(await changes()).toHaveLength(4);
  await page.locator('.tab', { hasText: 'Order.java' }).click({ button: 'middle' });
});

test('a commit shows its details beside those of the selected element', async () => {
  await explorer.select('Pay orders');
  await panel('version').getByRole('heading', { name: 'Pay orders' }).waitFor();
  await panel('element').getByRole('heading', { name: 'tries' }).waitFor();
});

test("an element's menu leads to its history and its neighbourhood", async () => {
  await rightClick(explorer.shape('Item'), 'History');
  await panel('element')
    .getByText(/Added in \w{7} by mvtgg example on .*First tag: v1/)
    .waitFor();
  await explorer.button('Show 1 more from later versions and other branches').click();
  await panel('element').getByText('Name items').waitFor();
  await rightClick(explorer.shape('Item'), 'Neighbourhood');
  await expect.poll(() => explorer.titles()).toEqual(['Item', 'Order']);
});

test('a merge preview says what Git finds too', async () => {
  await rightClick(explorer.version('Count payments'), 'Preview Merge into HEAD');
  await panel('version').getByText('Model: No conflicts.').waitFor();
  await panel('version')
    .getByText(/Git: Conflicts in 1 file.*Order\.java|That takes Git 2\.38/)
    .waitFor();
});

test('the name of a branch and Enter check out that branch, and no commit that mentions it', async () => {
  await folder.git('switch', 'topic');
  await folder.git('branch', 'twin', 'main');
  await explorer.version('Name items').getByText('twin').waitFor();
  await vscode.run('MVTGG: Check Out Version…');
  await vscode.quickRows.filter({ hasText: 'Model the domain' }).first().waitFor();
  await vscode.quickInput.fill('main');
  await expect
    .poll(() => vscode.quickRows.allInnerTexts())
    .toEqual([expect.stringMatching(/^main/), expect.stringMatching(/^Model the domain[^]*commits/)]);
  await page.keyboard.press('Enter');
  await expect.poll(() => folder.git('branch', '--show-current')).toBe('main');
});
