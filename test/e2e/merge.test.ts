import { expect, test } from 'vitest';
import { ecore } from '../analysis/ecore-text';
import { ExplorerPage } from './explorer-page';
import { emptyFolder, eventually, useVsCode } from './rig';

const vscode = await useVsCode();
const folder = await emptyFolder();
await folder.commit('Start', { 'shop.ecore': ecore('Order: total') });
await vscode.open(folder.path);

async function fork(branch: string, ours: string, theirs: string): Promise<void> {
  await folder.git('switch', '--create', branch);
  await folder.commit('Theirs', { 'shop.ecore': theirs });
  await folder.git('switch', 'main');
  await folder.commit('Ours', { 'shop.ecore': ours });
}

test('the driver that the editor sets up merges two added classes', async () => {
  await vscode.run('MVTGG: Set Up Merge Driver');
  await vscode.notification('Git now merges *.ecore by element.').waitFor();
  await folder.commit('Merge by element');
  await fork('invoices', ecore('Order: total', 'Parcel'), ecore('Order: total', 'Invoice'));
  await folder.git('merge', '--no-edit', 'invoices');
  expect(await folder.read('shop.ecore')).toBe(ecore('Order: total', 'Parcel', 'Invoice'));
});

test('a line whose runtime has gone is mended when the folder is opened', async () => {
  const current = await folder.git('config', 'merge.mvtgg.driver');
  await folder.git('config', 'merge.mvtgg.driver', current.replace(/^runtime='/, "runtime='/gone"));
  await vscode.open(folder.path);
  await eventually(async () => expect(await folder.git('config', 'merge.mvtgg.driver')).toBe(current));
});

test('a conflict of the driver is resolved from the palette, and staged', async () => {
  const theirs = ecore('Order: total, parcel -> Parcel', 'Parcel', 'Invoice');
  await fork('parcels', ecore('Order: total', 'Invoice: sum'), theirs);
  await expect(folder.git('merge', 'parcels')).rejects.toThrow();
  await vscode.run('MVTGG: Resolve Model Conflicts…');
  await vscode.pick('main deletes EClass shop.Parcel, while parcels uses it', 'Keep shop.Parcel');
  await vscode.notification('Wrote the merge to shop.ecore.').getByText('Mark as Resolved').click();
  expect(await folder.read('shop.ecore')).toBe(
    ecore('Order: total, parcel -> Parcel', 'Parcel', 'Invoice: sum'),
  );
  await eventually(async () => expect(await folder.git('status', '--short')).toBe('M  shop.ecore'));
});

/** `main` has `z` in the place of `y`, and the branch edits `y`. Both change `x`. */
async function stopAtDoubt(branch: string): Promise<void> {
  await folder.commit('Start anew', { 'shop.ecore': ecore('A: x upperBound="2", y', 'B: k') });
  await fork(
    branch,
    ecore('A: x upperBound="3", z', 'B: k'),
    ecore('A: x upperBound="4", y upperBound="9"', 'B: k'),
  );
  await expect(folder.git('merge', branch)).rejects.toThrow();
}

test('the list asks which element is which, and then about what follows from the answer', async () => {
  await stopAtDoubt('doubt');
  await vscode.run('MVTGG: Resolve Model Conflicts…');
  await vscode.pick('main deletes EAttribute shop.A.y or turns it into shop.A.z', 'It is deleted');
  await vscode.pick('Before both: upperBound = 2', 'upperBound = 4');
  await vscode.pick('main deletes EAttribute shop.A.y, while', 'Delete shop.A.y');
  await expect.poll(() => folder.read('shop.ecore')).toBe(ecore('A: x upperBound="4", z', 'B: k'));
});

test('a folder that is opened in a conflict shows the last good model, and its editor leads to the answers', async () => {
  await vscode.run('View: Close All Editors');
  await stopAtDoubt('second-doubt');
  await vscode.open(folder.path);
  const explorer = await ExplorerPage.open(vscode);
  await explorer.inspector.getByText('Git is merging second-doubt into main.').waitFor();
  await expect.poll(() => explorer.titles('source')).toEqual(['A', 'B']);
  expect(await explorer.titles('source', 'removed')).toEqual([]);

  await vscode.openFile('shop.ecore');
  // A click is lost if the lenses are drawn anew just then.
  await eventually(async () => {
    const lens = vscode.page.getByText('Resolve by element', { exact: true }).first();
    if (await lens.isVisible()) await lens.click({ timeout: 5000 });
    await vscode.page.locator('.tab.active', { hasText: 'Model Explorer' }).waitFor({ timeout: 5000 });
  });
  await explorer.inspector.getByText('Before both: upperBound = 2').waitFor();
  await explorer.inspector.getByRole('button', { name: 'It is now shop.A.z' }).click();
  await explorer.inspector.getByText('2 conflicts, 1 open.').waitFor();
  await explorer.inspector.locator('.choice', { hasText: 'upperBound = 3' }).click();
  await explorer.inspector.getByText('2 conflicts, none open.').waitFor();
  await explorer.button('Write Resolved Files').click();
  await expect
    .poll(() => folder.read('shop.ecore'))
    .toBe(ecore('A: x upperBound="3", z upperBound="9"', 'B: k'));
});
