import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { ExplorerPage } from './explorer-page';
import { emptyFolder, eventually, useVsCode } from './rig';

const vscode = await useVsCode({ viewport: { width: 1600, height: 1000 } });
const { keyboard } = vscode.page;
let explorer: ExplorerPage;

const PREFIX = 'com.example.enterprise.warehouse';
const STEMS = [
  'InventoryReconciliation',
  'ShipmentNotification',
  'CustomerEntitlement',
  'WarehouseAllocation',
  'SupplierOnboarding',
  'PurchaseAuthorization',
];
const KINDS = [
  'Service',
  'Repository',
  'Controller',
  'Configuration',
  'StrategyFactory',
  'EventListener',
  'RequestValidator',
  'ResponseAssembler',
  'ExceptionHandler',
  'Scheduler',
];
const NAMES = STEMS.flatMap((stem) => KINDS.map((kind) => stem + kind));
const packageOf = (i: number) => `${PREFIX}.${i < 45 ? 'core' : i < 54 ? 'billing' : 'web'}`;

/** Sixty classes with long names in three packages, with subtypes, fields, a cycle of packages and a nested class. */
function project(extra = ''): Record<string, string> {
  const named = (i: number) => `${packageOf(i % 60)}.${NAMES[i % 60]}`;
  const files = NAMES.map((name, i) => {
    const fields = [i + 1, 7 * i + 3]
      .slice(0, 1 + (i % 2))
      .map((it, n) => `private ${named(it)} primaryCollaborator${n};`);
    const operations = Array.from(
      { length: i % 12 },
      (_, n) => `public void handleIncomingRequest${n}(${named(0)} service) {}`,
    );
    const nested = i === 1 ? 'static class Cursor { void readByteDataUnchecked() {} }' : '';
    const head = `public class ${name} ${i % 10 > 6 ? `extends ${named(i - (i % 10))}` : ''}`;
    const path = `src/main/java/${packageOf(i).replaceAll('.', '/')}/${name}.java`;
    return [
      path,
      `package ${packageOf(i)}; ${head} { ${[...fields, ...operations, nested, i % 3 === 0 ? extra : ''].join(' ')} }`,
    ];
  });
  return Object.fromEntries(files);
}

const texts = (selector: string) => explorer.frame.locator(selector).allTextContents();
const sees = <T>(read: () => Promise<T>, expected: T) =>
  eventually(async () => expect(await read()).toEqual(expected));

/** Waits for a picture that has a title, and checks that all of it is in view and can be read. */
async function expectLegible(title: string, side: 'source' | 'target' = 'target') {
  await explorer.shape(title, side).waitFor();
  await eventually(async () => {
    await explorer.drawn();
    expect(await explorer.footer.innerText()).not.toContain('out of view');
  });
  const { smallest, overlaps } = await explorer.legibility();
  expect(smallest).toBeGreaterThanOrEqual(11);
  expect(overlaps).toEqual([]);
}

beforeAll(async () => {
  const folder = await emptyFolder();
  await folder.commit('Start', {
    ...project(),
    'src/test/java/CoreTest.java': `package ${packageOf(0)}; class CoreTest {}`,
  });
  await folder.commit('Count retries', project('public int maximumNumberOfRetries;'));
  await vscode.open(folder.path);
  explorer = await ExplorerPage.open(vscode);
});

test('the overview is one picture of the packages and their dependencies', async () => {
  await expectLegible('core');
  expect(await texts('.column:visible h2')).toEqual(['TargetClassDiagram']);
  expect(await explorer.titles()).toEqual(['billing', 'core', 'web']);
  expect(await texts('.crumbs .quiet')).toEqual([PREFIX]);
  expect(await texts('.toolbar .summary')).toEqual(['Tests hidden']);
  expect(await texts('.badge.cycle')).toHaveLength(3);
  expect((await explorer.links()).length).toBeGreaterThan(1);
});

test('no text is under 11 pixels and none overlaps, in a small package or a large one', async () => {
  await explorer.click(explorer.shape('billing'), { double: true });
  await expectLegible(NAMES[45]);
  expect(await texts('.pane.target .label')).not.toEqual([]);
  await explorer.button('Overview').click();
  await expectLegible('core');
  await explorer.click(explorer.shape('core'), { double: true });
  await expectLegible(NAMES[0]);
  await explorer.footer.getByText(/The \d+ most connected of 45 classes/).waitFor();
  expect((await explorer.titles()).length).toBeGreaterThan(15);
});

test('the same holds for three columns, where only the selection has lines and the chips are one stop', async () => {
  await explorer.button('Show three columns').click();
  await expectLegible(NAMES[0], 'source');
  await explorer.click(explorer.shape(NAMES[0]));
  await sees(() => explorer.frame.locator('.guides .active').count(), 1);
  await sees(() => texts('.triple .rule'), ['TopLevelType']);
  expect(await explorer.frame.locator('.chip:visible').count()).toBeGreaterThan(8);
  expect(await explorer.frame.locator('.guides .faint').count()).toBe(0);

  await explorer.frame.locator('.version-list').focus();
  for (const stop of ['.source .canvas', '.chip', '.target .canvas']) {
    await keyboard.press('Tab');
    await explorer.frame.locator(`${stop}:focus`).waitFor();
  }
  for (const column of ['Source', 'Correspondence']) await explorer.button(column).click();
});

test('and for a neighbourhood, for changes, and for a narrow editor', async () => {
  await explorer.button('Show the neighbourhood').click();
  await eventually(async () => expect((await explorer.links()).join()).toContain('-dependency->'));
  await expectLegible(NAMES[0]);
  await explorer.button('Overview').click();
  await explorer.select('Count retries');
  await explorer.choose('What to show', 'Changes only');
  await sees(() => explorer.rows(NAMES[0]), ['+ maximumNumberOfRetries: int']);
  await expectLegible(NAMES[0]);
  const wide = (await explorer.titles()).length;
  await vscode.page.setViewportSize({ width: 950, height: 800 });
  await eventually(async () => expect((await explorer.titles()).length).toBeLessThan(wide));
  await expectLegible(NAMES[0]);
  await vscode.page.setViewportSize({ width: 1600, height: 1000 });
  await explorer.choose('What to show', 'Mark changes');
});

test('a member of a nested class is found, and shown in its box', async () => {
  await explorer.find('readByteDataUnchecked');
  await sees(() => explorer.rows('Cursor', 'target', 'selected'), ['~ readByteDataUnchecked()']);
  await expectLegible('Cursor');
});

test('a saved picture is named for what it shows, and has nothing to click', async () => {
  await explorer.find(NAMES[11]);
  await explorer.shape(NAMES[11]).locator('.action.more').waitFor();
  await explorer.drawn();
  await explorer.button('Export').click();
  await explorer.frame.getByRole('menuitem', { name: 'Save as SVG…' }).click();
  const path = await vscode.save('.svg');
  expect(basename(path)).toBe(`${PREFIX}.core-ClassDiagram-main.svg`);
  await eventually(async () => expect(await readFile(path, 'utf8')).toContain('>…</text>'));
  expect(await readFile(path, 'utf8')).not.toMatch(/more…|›/);
});

test('filters are kept for the next explorer', async () => {
  for (const filter of ['Tests', 'Accessors']) await explorer.toggle(filter);
  await vscode.run('View: Close All Editors');
  explorer = await ExplorerPage.open(vscode);
  await sees(() => texts('.toolbar .summary'), ['Accessors hidden']);
});
