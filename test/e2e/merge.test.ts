import { expect, test } from 'vitest';
import { ecore } from '../analysis/ecore-text';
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
