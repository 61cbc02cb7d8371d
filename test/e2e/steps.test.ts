import { expect, test } from 'vitest';
import { ExplorerPage } from './explorer-page';
import { exampleFolder, useVsCode } from './rig';

const vscode = await useVsCode();
const folder = await exampleFolder('families');
const renamed = (await folder.read('families.xmi')).replace('"Amy"', '"Amelia"');
await folder.commit('Rename Amy in the families only', { 'families.xmi': renamed });
await vscode.open(folder.path);
const explorer = await ExplorerPage.open(vscode);

const mark = (version: string) => explorer.version(version).locator('.out-of-step');
const problems = async () => (await vscode.problemRows.allInnerTexts()).join('\n');

test('the version graph marks a commit that is out of step, and the details say why', async () => {
  await expect.poll(() => mark('Rename Amy').getAttribute('title')).toMatch(/out of step.*March, Amelia/);
  expect(await explorer.frame.locator('.out-of-step').count()).toBe(2);
  await expect.poll(() => explorer.inspector.innerText()).toMatch(/out of step.*March, Amelia/);
});

test('the working tree has the problem until the target is mended', async () => {
  await vscode.run('View: Focus Problems');
  await expect.poll(problems).toMatch(/persons\.xmi[^]*are out of step/);
  await folder.write({ 'persons.xmi': (await folder.read('persons.xmi')).replace('Amy"', 'Amelia"') });
  await expect.poll(problems).not.toContain('out of step');
  await expect.poll(() => mark('Working tree').count()).toBe(0);
  expect(await mark('Rename Amy').count()).toBe(1);
});
