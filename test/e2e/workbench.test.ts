import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ExplorerPage } from './explorer-page';
import { emptyFolder, eventually, useVsCode } from './rig';

const HOSTILE = '<img src=x onerror=alert(1)> $(bug) [run](command:workbench.action.quit) "注文"';
const COMMITS = 400;

const vscode = await useVsCode();
const folder = await emptyFolder('orders');
await folder.commitAll(
  Array.from({ length: COMMITS }, (_, i) => ({
    message: i === COMMITS - 1 ? HOSTILE : `Step ${i}.`,
    files: { 'shop/Order.java': `package shop;\n\nclass Order {\n  int field${i};\n}\n` },
  })),
);
const row = (text: string | RegExp) => vscode.sideBarRows.filter({ hasText: text }).first();
let explorer: ExplorerPage;
const fields = async () => (await explorer.rows('Order', 'target')).join();

test('an empty window offers the walkthrough and an example, which opens in the explorer', async () => {
  await vscode.open();
  await vscode.run('Welcome: Open Walkthrough...');
  await vscode.pick('Select a walkthrough', 'Get Started with MVTGG');
  await vscode.page.getByText('Browse the versions').first().waitFor();
  await vscode.page.locator('.activitybar').getByLabel('MVTGG').first().click();
  await vscode.page.locator('.sidebar').getByRole('button', { name: 'Open Example' }).click();
  const loaded = vscode.page.waitForEvent('load');
  await vscode.pick('Choose an example', 'java');
  await loaded;
  const example = await ExplorerPage.attach(vscode);
  await expect.poll(async () => (await example.titles()).length).toBeGreaterThan(0);
});

test('a long history shows HEAD first', async () => {
  await vscode.open(folder.path);
  explorer = await ExplorerPage.open(vscode);
  await expect.poll(() => vscode.statusItem.innerText()).toContain(`java2uml: ${COMMITS + 1} versions`);
  await expect.poll(() => explorer.subjects()).toContain(`Step ${COMMITS - 2}.`);
  await vscode.run('MVTGG: Show Log');
  const log = vscode.page.locator('.panel .view-lines');
  await expect.poll(() => log.innerText()).toMatch(/transformed\s2\sversions[^]*transformed\s401\sversions/);
  await vscode.run('View: Toggle Panel Visibility');
});

test('Show Version finds a commit by its message, which stays text', async () => {
  await vscode.run('MVTGG: Show Version…');
  await vscode.prompted('Choose a version to show');
  const hostile = vscode.quickRows.filter({ hasText: 'onerror' }).last();
  expect((await hostile.innerText()).replaceAll('\u2060', '')).toContain(HOSTILE);
  expect(await hostile.locator('img, a[href], .codicon-bug').count()).toBe(0);
  await vscode.pick('Choose a version to show', 'Step 7.');
  await expect.poll(fields).toContain('field7');
});

test('the view is back after a reload', async () => {
  await vscode.reload();
  explorer = await ExplorerPage.attach(vscode);
  await expect.poll(fields).toContain('field7');
});

test('the side bar leads by keyboard from a version to an element and its old file', async () => {
  await vscode.run('View: Show MVTGG');
  await row('java2uml').click();
  expect(await row('onerror').innerText()).toContain(HOSTILE);
  await row('Step 397.').click();
  await expect.poll(fields).toContain('field397');
  // VS Code drops a key that comes while it refreshes the tree, so each is chosen by what the tree shows.
  const path = [/^Step 397/, /^Target/, /^shop/, /^Order/];
  await eventually(async () => {
    const focused = vscode.sideBarRows.and(vscode.page.locator('.focused'));
    const [text, expanded] = [await focused.innerText(), await focused.getAttribute('aria-expanded')];
    const isOnPath = path.some((label) => label.test(text));
    if (isOnPath && expanded === 'false') await vscode.page.keyboard.press('ArrowRight');
    else if (/^Step 396/.test(text)) await vscode.page.keyboard.press('ArrowUp');
    else if (!/^field397/.test(text)) await vscode.page.keyboard.press('ArrowDown');
    expect(text).toMatch(/^field397/);
  });
  expect(await row('field397').getAttribute('aria-label')).toMatch(/field397.*Attribute/);
  await row('field397').hover();
  await row('field397').getByLabel('Go to Source').click();
  await vscode.page.locator('.tab.active', { hasText: /Order\.java \([0-9a-f]{7}\)/ }).waitFor();
  await vscode.cursorAt(4);
  await vscode.page.locator('.view-line', { hasText: 'field397' }).waitFor();
});

test('Export Projection writes any revision', async () => {
  await vscode.run('MVTGG: Export Projection…');
  await vscode.pick('Choose a version to export', 'HEAD~9');
  await vscode.pick('Choose a model', 'Target');
  await vscode.pick('Choose a format', 'PlantUML');
  const name = `java2uml-target-${(await folder.git('rev-parse', 'HEAD~9')).slice(0, 7)}.puml`;
  expect(await vscode.save('.puml')).toBe(join(folder.path, name));
  await vscode.page.locator('.tab.active', { hasText: name }).waitFor();
  expect(await folder.read(name)).toMatch(/^@startuml[^]*field390/);
});

test('Transform All Versions sums up its run', async () => {
  await vscode.run('MVTGG: Transform All Versions');
  await vscode.notification(/transformed 401 versions with 402 rule applications/).waitFor();
});

test('a folder with nothing to transform says what to do, until it has something', async () => {
  const empty = await emptyFolder();
  await vscode.open(empty.path);
  explorer = await ExplorerPage.open(vscode);
  await expect.poll(() => explorer.notice.innerText()).toContain('no Java or Ecore files');
  await empty.write({ 'Order.java': 'class Order { int first; }' });
  await expect.poll(fields).toContain('first');
  await empty.commit('Start a repository');
  await expect.poll(() => explorer.subjects()).toContain('Start a repository');
});
